//! Turns a surveyed file into upright, opaque RGB pictures.

use std::io::Cursor;
use std::time::Duration;

use image::codecs::gif::GifDecoder;
use image::metadata::Orientation;
use image::{AnimationDecoder, DynamicImage, ImageDecoder, ImageFormat, ImageReader};
use image::{RgbImage, RgbaImage};

use super::Frame;
use super::fault::Fault;

/// GIFs are made for browsers, which take any shorter delay to mean [`USUAL_DELAY`].
const SHORTEST_DELAY: Duration = Duration::from_millis(20);
const USUAL_DELAY: Duration = Duration::from_millis(100);

pub(super) fn still(bytes: &[u8], format: ImageFormat) -> Result<RgbImage, Fault> {
    let mut decoder = ImageReader::with_format(Cursor::new(bytes), format).into_decoder()?;
    // Damaged metadata is no reason to refuse the pixels.
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let image = DynamicImage::from_decoder(decoder)?;
    let mut image = DynamicImage::from(if image.color().has_alpha() {
        on_black(&image.into_rgba8())
    } else {
        image.into_rgb8()
    });
    image.apply_orientation(orientation);
    Ok(image.into_rgb8())
}

/// Decodes a GIF's frames, keeping only what `fit` makes of each.
pub(super) fn animation(
    bytes: &[u8],
    fit: impl Fn(RgbImage) -> RgbImage,
) -> Result<Vec<Frame>, Fault> {
    let frames = GifDecoder::new(Cursor::new(bytes))?.into_frames();
    frames
        .map(|frame| {
            let frame = frame?;
            let delay = Duration::from(frame.delay());
            Ok(Frame {
                image: fit(on_black(frame.buffer())),
                delay: if delay < SHORTEST_DELAY {
                    USUAL_DELAY
                } else {
                    delay
                },
            })
        })
        .collect()
}

fn on_black(image: &RgbaImage) -> RgbImage {
    let mut opaque = RgbImage::new(image.width(), image.height());
    let sources = image.as_chunks::<4>().0;
    for (to, &[red, green, blue, alpha]) in opaque.as_chunks_mut().0.iter_mut().zip(sources) {
        let dim = |value: u8| ((u16::from(value) * u16::from(alpha) + 127) / 255) as u8;
        *to = [dim(red), dim(green), dim(blue)];
    }
    opaque
}
