//! Light as lines of text.

use crate::light::{Kind, Light, Linear, Matrix};

/// From dark to bright.
const SHADES: [char; 10] = ['.', ':', '-', '=', '+', '*', 'o', '%', '#', '@'];

/// The part of a picture that is drawn, in characters from its top left.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub columns: usize,
    pub lines: usize,
}

impl Window {
    pub const WHOLE: Self = Self {
        columns: usize::MAX,
        lines: usize::MAX,
    };
}

/// The text of `--grid`: a line a row, with `rrggbb` in linear light or `#` and `.` for each LED.
pub fn grid(light: &Light) -> String {
    let Light::Matrix(matrix) = light;
    let hex = |&Linear([red, green, blue]): &Linear| format!("{red:02x}{green:02x}{blue:02x}");
    let mark = |led: &Linear| if led.0 == [0; 3] { '.' } else { '#' };
    let line = |row: &[Linear]| match matrix.kind() {
        Kind::Rgb => row.iter().map(hex).collect::<Vec<_>>().join(" "),
        Kind::Mono { .. } => row.iter().map(mark).collect(),
    };
    matrix.rows().map(|row| line(row) + "\n").collect()
}

/// Two rows a line in 24-bit colour. Every line ends with the colours reset.
pub fn half_blocks(light: &Light) -> String {
    half_blocks_within(light, Window::WHOLE)
}

/// A row a line and two characters an LED, denser for more light. Only a dark LED is `..`.
pub fn shading(light: &Light) -> String {
    shading_within(light, Window::WHOLE)
}

pub(super) fn half_blocks_within(light: &Light, window: Window) -> String {
    let Light::Matrix(matrix) = light;
    let rows: Vec<_> = matrix.rows().collect();
    let mut text = String::new();
    for pair in rows.chunks(2).take(window.lines) {
        let mut current = String::new();
        for x in 0..matrix.width().min(window.columns) {
            let colors = half_block_colors(matrix, pair, x);
            if colors != current {
                text += &colors;
                current = colors;
            }
            text.push('▀');
        }
        text += "\x1b[0m\n";
    }
    text
}

/// The upper LED is the foreground. The lower is the background, unless the rows have run out.
fn half_block_colors(matrix: &Matrix, pair: &[&[Linear]], x: usize) -> String {
    let escape = |(row, layer): (&&[Linear], u8)| {
        let [red, green, blue] = matrix.kind().appearance(row[x]);
        format!("\x1b[{layer};2;{red};{green};{blue}m")
    };
    pair.iter().zip([38, 48]).map(escape).collect()
}

pub(super) fn shading_within(light: &Light, window: Window) -> String {
    let Light::Matrix(matrix) = light;
    let shade = |led: &Linear| {
        // By the strongest colour, so that full blue is as plain to see as full green.
        let [red, green, blue] = led.to_srgb();
        let level = usize::from(red.max(green).max(blue));
        [SHADES[(level * (SHADES.len() - 1)).div_ceil(255)]; 2]
    };
    let line = |row: &[Linear]| {
        let characters = row.iter().flat_map(shade).take(window.columns);
        characters.chain(['\n']).collect::<String>()
    };
    matrix.rows().take(window.lines).map(line).collect()
}
