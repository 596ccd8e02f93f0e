//! Turns a surveyed file into upright, opaque RGB pictures.

use std::io::Cursor;
use std::time::Duration;

use image::codecs::gif::GifDecoder;
use image::metadata::Orientation;
use image::{AnimationDecoder, DynamicImage, ImageDecoder, ImageFormat, ImageReader};
use image::{RgbImage, RgbaImage};

use super::fault::Fault;
use super::{Frame, Ground};

/// GIFs are made for browsers, which take any shorter delay to mean [`USUAL_DELAY`].
const SHORTEST_DELAY: Duration = Duration::from_millis(20);
const USUAL_DELAY: Duration = Duration::from_millis(100);

pub(super) fn still(bytes: &[u8], format: ImageFormat, ground: Ground) -> Result<RgbImage, Fault> {
    let mut decoder = ImageReader::with_format(Cursor::new(bytes), format).into_decoder()?;
    // Damaged metadata is no reason to refuse the pixels.
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let image = DynamicImage::from_decoder(decoder)?;
    let mut image = DynamicImage::from(if image.color().has_alpha() {
        on_ground(&image.into_rgba8(), ground)
    } else {
        image.into_rgb8()
    });
    image.apply_orientation(orientation);
    Ok(image.into_rgb8())
}

/// Decodes a GIF's frames, keeping only what `fit` makes of each.
pub(super) fn animation(
    bytes: &[u8],
    ground: Ground,
    fit: impl Fn(RgbImage) -> RgbImage,
) -> Result<Vec<Frame>, Fault> {
    let frames = GifDecoder::new(Cursor::new(bytes))?.into_frames();
    frames
        .map(|frame| {
            let frame = frame?;
            let delay = Duration::from(frame.delay());
            Ok(Frame {
                image: fit(on_ground(frame.buffer(), ground)),
                delay: if delay < SHORTEST_DELAY {
                    USUAL_DELAY
                } else {
                    delay
                },
            })
        })
        .collect()
}

fn on_ground(image: &RgbaImage, ground: Ground) -> RgbImage {
    let mut opaque = RgbImage::new(image.width(), image.height());
    let sources = image.as_chunks::<4>().0;
    for (to, &[red, green, blue, alpha]) in opaque.as_chunks_mut().0.iter_mut().zip(sources) {
        let behind = ground as u16 * u16::from(!alpha);
        let mix = |value: u8| ((u16::from(value) * u16::from(alpha) + behind + 127) / 255) as u8;
        *to = [mix(red), mix(green), mix(blue)];
    }
    opaque
}
