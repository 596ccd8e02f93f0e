//! The reasons for refusing a picture, and their wording.

use std::fmt;

use image::ImageError;

use super::{MAX_ANIMATION_PIXELS, MAX_FILE_BYTES, MAX_FRAMES, MAX_PIXELS};

const MEGAPIXEL: u64 = 1_000_000;

#[derive(Debug, Clone, Copy)]
pub(super) enum Fault {
    Empty,
    UnknownFormat,
    FileTooLong,
    Truncated,
    Damaged,
    Unsupported,
    NoPicture,
    NoPixels { width: u32, height: u32 },
    TooManyPixels { width: u32, height: u32 },
    TooManyFrames,
    AnimationTooLarge,
    OutOfMemory,
}

/// The decoders' own texts are dropped, because many are dumps of their internal types.
impl From<ImageError> for Fault {
    fn from(error: ImageError) -> Self {
        match error {
            ImageError::Unsupported(_) => Self::Unsupported,
            ImageError::Limits(_) => Self::OutOfMemory,
            _ => Self::Damaged,
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => f.write_str("it is empty"),
            Self::UnknownFormat => f.write_str("it is not a PNG, BMP, JPEG or GIF picture"),
            Self::FileTooLong => {
                write!(f, "it is over the limit of {} MiB", MAX_FILE_BYTES >> 20)
            }
            Self::Truncated => f.write_str("it is truncated, ending before the picture does"),
            Self::Damaged => f.write_str("its picture data is damaged"),
            Self::Unsupported => f.write_str(
                "it uses a variant of its format that is not supported, so save it as a PNG",
            ),
            Self::NoPicture => f.write_str("it has a header but no picture"),
            Self::NoPixels { width, height } => {
                write!(f, "it has no pixels, being {width}×{height}")
            }
            Self::TooManyPixels { width, height } => write!(
                f,
                "its {width}×{height} pixels are over the limit of {} megapixels",
                MAX_PIXELS / MEGAPIXEL
            ),
            Self::TooManyFrames => write!(f, "it is over the limit of {MAX_FRAMES} frames"),
            Self::AnimationTooLarge => write!(
                f,
                "its frames together are over the limit of {} megapixels",
                MAX_ANIMATION_PIXELS / MEGAPIXEL
            ),
            Self::OutOfMemory => f.write_str("decoding it would take too much memory"),
        }
    }
}
