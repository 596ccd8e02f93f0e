//! The frame that the signs share. [`segment`](crate::segment) and [`ticker`](crate::ticker) are
//! command sets on it.
//!
//! | Start | Command | Length | Data | Checksum | End |
//! | --- | --- | --- | --- | --- | --- |
//! | `AA` | FC | DL | DL bytes | FC + DL + data, modulo 255 or 256 | `66` |
//!
//! Nothing is escaped, so a frame that fails is searched again for good ones that began inside it.
//! One byte can then end several frames: call [`poll`](crate::Decode::poll) after each result, or
//! use [`feed`](crate::Decode::feed).
//!
//! ```
//! use ledproto::sign::{Checksum, Frame};
//! use ledproto::{Encode, segment};
//!
//! let message = segment::Message::Show {
//!     digits: segment::Digits::new(&[0xAA, 0x66])?,
//!     store: false,
//! };
//! assert!(message.bytes().eq([0xAA, 0x03, 0x02, 0xAA, 0x66, 0x16, 0x66]));
//!
//! let other_rule = Frame::from(message).with_checksum(Checksum::Modulo256);
//! assert!(other_rule.bytes().eq([0xAA, 0x03, 0x02, 0xAA, 0x66, 0x15, 0x66]));
//! # Ok::<(), ledproto::OutOfRange>(())
//! ```

mod decoder;
mod error;
mod frame;

use core::fmt;

pub use decoder::{CommandSet, Decoder};
pub use error::Error;
pub use frame::{Checksum, Frame};

/// The line's usual speed, with 8 data bits, no parity and one stop bit.
pub const BAUD: u32 = 9600;

/// After this many milliseconds of silence, [`reset`](crate::Decode::reset) the decoder.
pub const PAUSE_MS: u32 = 50;

/// The bytes of a frame around its data.
pub const OVERHEAD: usize = 5;

const START: u8 = 0xAA;
const END: u8 = 0x66;

/// Command `0E` of both signs: 1 to 255, or 0 to follow the light sensor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Brightness(pub u8);

impl Brightness {
    /// Follows the light sensor, or is full if there is none.
    pub const SENSOR: Self = Self(0);
}

impl fmt::Display for Brightness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::SENSOR => f.write_str("brightness by the sensor"),
            Self(level) => write!(f, "brightness {level}"),
        }
    }
}

/// For a [`CommandSet`]: the data of a command that has a fixed length.
#[inline(always)]
pub fn exactly<const N: usize>(data: &[u8]) -> Result<&[u8; N], crate::OutOfRange> {
    match data.first_chunk() {
        Some(bytes) if data.len() == N => Ok(bytes),
        _ => Err(crate::OutOfRange {
            quantity: crate::Quantity::DataLength,
            value: data.len(),
            min: N,
            max: N,
        }),
    }
}
