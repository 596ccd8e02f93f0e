//! Turns a surveyed file into upright, opaque RGB pictures.

use std::cell::Cell;
use std::io::Cursor;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::time::Duration;

use image::codecs::gif::GifDecoder;
use image::metadata::Orientation;
use image::{AnimationDecoder, DynamicImage, ImageDecoder, ImageFormat, ImageReader};
use image::{ImageResult, RgbImage, RgbaImage};

use super::fault::Fault;
use super::{Frame, Ground};

/// GIFs are made for browsers, which take any shorter delay to mean [`USUAL_DELAY`].
const SHORTEST_DELAY: Duration = Duration::from_millis(20);
const USUAL_DELAY: Duration = Duration::from_millis(100);

pub(super) fn still(bytes: &[u8], format: ImageFormat, ground: Ground) -> Result<RgbImage, Fault> {
    let (image, orientation) = guarded(|| {
        let mut decoder = ImageReader::with_format(Cursor::new(bytes), format).into_decoder()?;
        // Damaged metadata is no reason to refuse the pixels.
        let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
        Ok((DynamicImage::from_decoder(decoder)?, orientation))
    })?;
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
    let mut frames = guarded(|| GifDecoder::new(Cursor::new(bytes)))?.into_frames();
    std::iter::from_fn(|| guarded(|| frames.next().transpose()).transpose())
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

/// Runs a decoder of another crate's. Some panic on rare files, which are then refused like any
/// other, with no panic message.
fn guarded<T>(decode: impl FnOnce() -> ImageResult<T>) -> Result<T, Fault> {
    static HOOK: Once = Once::new();
    thread_local! {
        static IS_DECODING: Cell<bool> = const { Cell::new(false) };
    }
    HOOK.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_DECODING.get() {
                report(panic);
            }
        }));
    });
    IS_DECODING.set(true);
    let decoded = panic::catch_unwind(AssertUnwindSafe(decode));
    IS_DECODING.set(false);
    Ok(decoded.map_err(|_| Fault::Unsupported)??)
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
