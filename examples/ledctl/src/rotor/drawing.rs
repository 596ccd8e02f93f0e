//! What the PC draws for the rotor.

use anyhow::{Result, anyhow, ensure};
use leddevices::rotor::Picture;
use ledframes::polar::{Disc, ring};
use ledframes::text::{Glyph, Text};
use ledproto::rotor::{Animation, LEDS, PICTURE_LEN};

use crate::picture::{Ground, RgbImage};
use crate::text::Typed;

const LINES: usize = LEDS / Glyph::HEIGHT;
const LINE_LEN: usize = 14;
/// A picture whose brightness spans less than this is one colour with some noise.
const LEAST_CONTRAST: u8 = 32;

fn bytes(picture: &Picture) -> [u8; PICTURE_LEN] {
    std::array::from_fn(|at| picture.byte(at))
}

/// Up to four lines, the first outermost, each centred on the top.
pub(super) fn text(text: &Typed) -> Result<[u8; PICTURE_LEN]> {
    let count = text.lines().count();
    ensure!(
        count <= LINES,
        "the text has {count} lines, but at most {LINES} fit"
    );
    let mut picture = Picture::new();
    for (number, line) in text.lines().enumerate() {
        line.check_line(&format!("line {}", number + 1), LINE_LEN)?;
        let ring = (number * Glyph::HEIGHT) as isize;
        ring::draw_centred(&mut picture, line.as_str(), ring, true)?;
    }
    text.warn_of_lacking();
    Ok(bytes(&picture))
}

/// The columns of each character of an animation.
pub(super) fn characters(text: &Typed) -> Result<Vec<[u8; Animation::COLUMNS]>> {
    ensure!(!text.as_str().is_empty(), "there is no text to scroll");
    text.check_line("the text", Animation::MAX_CHARACTERS)?;
    text.warn_of_lacking();
    Ok(text.as_str().glyphs().map(Glyph::columns).collect())
}

/// Which pixels of a picture are lit.
#[derive(Debug, Clone, Copy, Default, clap::Args)]
#[command(about = None, long_about = None)]
pub struct Contrast {
    /// Light the dark pixels, as for a drawing on white
    #[arg(long)]
    invert: bool,
    /// The brightness, 1 to 255, from which a pixel is bright [default: the middle of the picture's]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..))]
    threshold: Option<u8>,
}

impl Contrast {
    /// The ground on which what is transparent stays unlit.
    pub(super) fn ground(self) -> Ground {
        match self.invert {
            true => Ground::White,
            false => Ground::Black,
        }
    }
}

/// Halfway between luma and the strongest colour, so that pure blue stands out from black, and
/// from white too.
fn brightness(&[red, green, blue]: &[u8; 3]) -> u8 {
    let luma = (54 * u16::from(red) + 183 * u16::from(green) + 19 * u16::from(blue)) >> 8;
    luma.midpoint(red.max(green).max(blue).into()) as u8
}

/// The picture on the disc. Thin lines survive in whichever of lit and dark is the rarer.
pub(super) fn picture(
    image: &RgbImage,
    contrast: Contrast,
    disc: Disc,
) -> Result<[u8; PICTURE_LEN]> {
    let (width, height) = image.dimensions();
    let size = u16::try_from(width).ok().zip(u16::try_from(height).ok());
    let size = size.ok_or_else(|| {
        anyhow!("the picture is {width}×{height}, but a side may have at most 65535 pixels")
    })?;
    let levels: Vec<u8> = image.as_chunks().0.iter().map(brightness).collect();
    let (darkest, brightest) = (levels.iter().min(), levels.iter().max());
    let threshold = contrast.threshold.unwrap_or(match darkest.zip(brightest) {
        Some((low, high)) if high - low >= LEAST_CONTRAST => low.midpoint(*high) + 1,
        _ => 128,
    });
    let is_lit = |level: u8| (level >= threshold) != contrast.invert;
    let background = 2 * levels.iter().filter(|&&level| is_lit(level)).count() > levels.len();

    let pixel = |x, y| is_lit(levels[usize::from(y) * usize::from(size.0) + usize::from(x)]);
    let mut picture = Picture::new();
    disc.project_with(size, pixel, background, &mut picture);
    Ok(bytes(&picture))
}
