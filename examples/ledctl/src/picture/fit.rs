//! Brings a picture to the size of a display.

use image::{Rgb, RgbImage, imageops};

use super::Ground;

/// What to do with a picture that is not of the display's size.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Fit {
    /// Shows all of it, with its aspect ratio, centred on dark.
    ///
    /// Shrinking averages the sRGB values of the area that each LED covers. Enlarging repeats
    /// pixels, which keeps pixel art crisp.
    #[default]
    Scale,
    /// Shows its top left corner pixel for pixel, padded with dark.
    Crop,
}

impl Fit {
    pub(super) fn apply(
        self,
        image: RgbImage,
        width: u32,
        height: u32,
        ground: Ground,
    ) -> RgbImage {
        if image.dimensions() == (width, height) {
            return image;
        }
        let mut display = RgbImage::from_pixel(width, height, Rgb([ground as u8; 3]));
        match self {
            Self::Crop => imageops::replace(&mut display, &image, 0, 0),
            Self::Scale => {
                let scaled = scale(&image, width, height);
                let left = (width - scaled.width()) / 2;
                let top = (height - scaled.height()) / 2;
                imageops::replace(&mut display, &scaled, left.into(), top.into());
            }
        }
        display
    }
}

/// The largest picture of the same shape within `width` × `height`.
fn scale(image: &RgbImage, width: u32, height: u32) -> RgbImage {
    let other_side = |side: u32, to: u32, from: u32, limit: u32| {
        let scaled = (u64::from(side) * u64::from(to) + u64::from(from / 2)) / u64::from(from);
        scaled.clamp(1, limit.into()) as u32
    };
    let columns = other_side(image.width(), height, image.height(), width);
    let rows = other_side(image.height(), width, image.width(), height);
    let columns = spans(image.width(), columns);
    let rows = spans(image.height(), rows);

    let pixels = image.as_chunks::<3>().0;
    RgbImage::from_fn(columns.len() as u32, rows.len() as u32, |x, y| {
        let (across, down) = (&columns[x as usize], &rows[y as usize]);
        let mut sums = [0; 3];
        for row in down.first..=down.last {
            let line = &pixels[(row * u64::from(image.width())) as usize..];
            let row_weight = down.weight(row);
            for column in across.first..across.last + 1 {
                let weight = row_weight * across.weight(column);
                let [red, green, blue] = line[column as usize];
                sums[0] += weight * u64::from(red);
                sums[1] += weight * u64::from(green);
                sums[2] += weight * u64::from(blue);
            }
        }
        let area = across.length() * down.length();
        Rgb(sums.map(|sum| ((sum + area / 2) / area) as u8))
    })
}

/// The source pixels that one LED covers along one axis.
///
/// Positions are counted in parts of a source pixel, so that the weights are exact.
struct Span {
    start: u64,
    end: u64,
    parts: u64,
    first: u64,
    last: u64,
}

impl Span {
    fn new(start: u64, length: u64, parts: u64) -> Self {
        let end = start + length;
        Self {
            start,
            end,
            parts,
            first: start / parts,
            last: (end - 1) / parts,
        }
    }

    fn length(&self) -> u64 {
        self.end - self.start
    }

    fn weight(&self, pixel: u64) -> u64 {
        self.end.min((pixel + 1) * self.parts) - self.start.max(pixel * self.parts)
    }
}

fn spans(pixels: u32, leds: u32) -> Vec<Span> {
    let (pixels, leds) = (u64::from(pixels), u64::from(leds));
    let span = |led| {
        if leds < pixels {
            Span::new(led * pixels, pixels, leds)
        } else {
            let under_centre = (2 * led + 1) * pixels / (2 * leds);
            Span::new(under_centre, 1, 1)
        }
    };
    (0..leds).map(span).collect()
}
