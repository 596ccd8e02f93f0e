//! Light as lines of text.

use std::borrow::Cow;

use super::round;
use crate::light::{Kind, Light, Linear, Matrix};

/// From dark to bright.
const SHADES: [char; 10] = ['.', ':', '-', '=', '+', '*', 'o', '%', '#', '@'];

/// The characters across a disc, where the window has room for them.
const DISC_COLUMNS: usize = 78;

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
/// Digits are one line, with two hex figures each.
pub fn grid(light: &Light) -> String {
    if let Light::Digits(digits) = light {
        let figures: Vec<_> = digits
            .segments()
            .iter()
            .map(|digit| format!("{digit:02x}"))
            .collect();
        return figures.join(" ") + "\n";
    }
    let matrix = light.leds();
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

/// The cells to draw. A disc shrinks to fit, with so many of its rows to a line of text.
fn cells(light: &Light, window: Window, rows_a_line: usize) -> Cow<'_, Matrix> {
    let lines = (DISC_COLUMNS.min(window.columns) / 2).min(window.lines);
    match light {
        Light::Matrix(_) | Light::Digits(_) => Cow::Borrowed(light.leds()),
        Light::Disc(disc) => Cow::Owned(round::flatten(disc, 2 * lines, rows_a_line * lines)),
    }
}

pub(super) fn half_blocks_within(light: &Light, window: Window) -> String {
    let matrix = &cells(light, window, 2);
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
    let matrix = cells(light, window, 1);
    let repeats = if matches!(light, Light::Disc(_)) {
        1
    } else {
        2
    };
    let shade = |led: &Linear| {
        // By the strongest colour, so that full blue is as plain to see as full green.
        let [red, green, blue] = led.to_srgb();
        let level = usize::from(red.max(green).max(blue));
        std::iter::repeat_n(SHADES[(level * (SHADES.len() - 1)).div_ceil(255)], repeats)
    };
    let line = |row: &[Linear]| {
        let characters = row.iter().flat_map(shade).take(window.columns);
        characters.chain(['\n']).collect::<String>()
    };
    matrix.rows().take(window.lines).map(line).collect()
}
