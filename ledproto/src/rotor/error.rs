//! Why a request to the rotor is refused.

use core::fmt;

use super::Kind;
use crate::OutOfRange;

/// Why bytes on the line made no request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// This byte is outside any frame. Bytes up to the next header are skipped. It may be a
    /// damaged frame for the stator, so a rotor does not answer it.
    Stray(u8),
    /// This byte follows a header and is no type.
    Type(u8),
    /// A pause followed a header.
    NoType,
    /// This byte stands among a frame's hex digits.
    NotHex(Kind, u8),
    /// `k` came too early.
    Short {
        /// The request.
        kind: Kind,
        /// The hex digits that came.
        digits: u16,
        /// Those that it takes. For an animation, its count decides.
        expected: u16,
    },
    /// A frame goes on after this many hex digits, which is all that it takes.
    Long(Kind, u16),
    /// A pause, or the next frame, came before `k`.
    Cut {
        /// The request.
        kind: Kind,
        /// The hex digits that came.
        digits: u16,
        /// Whether it was a frame for the stator that broke in.
        by_stator: bool,
    },
    /// An animation's count or a part of the time is impossible.
    Range(OutOfRange),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Stray(byte) => write!(f, "byte {byte:02X} is outside any frame"),
            Self::Type(byte) => write!(f, "'{}' is no type of rotor request", byte.escape_ascii()),
            Self::NoType => f.write_str("nothing follows the header"),
            Self::NotHex(kind, byte) => {
                let byte = byte.escape_ascii();
                write!(f, "'{byte}' in the {kind} frame is not a hex digit")
            }
            Self::Short {
                kind,
                digits,
                expected,
            } => write!(
                f,
                "the {kind} frame has {digits} hex digits, but takes {expected}"
            ),
            Self::Long(kind, digits) => {
                write!(f, "the {kind} frame has more than its {digits} hex digits")
            }
            Self::Cut { kind, digits, .. } => {
                write!(f, "the {kind} frame breaks off after {digits} hex digits")
            }
            Self::Range(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for Error {}
