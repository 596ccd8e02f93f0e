//! Why a sign refuses a frame.

use core::fmt;

use super::Checksum;
use crate::OutOfRange;

/// Why bytes on a sign's line made no message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// This byte came outside any frame. Those up to the next `AA` are skipped.
    Stray(u8),
    /// This byte stands where the length puts the `66`.
    End(u8),
    /// The line paused after this many bytes of a frame.
    Cut(u16),
    /// The frame was damaged.
    Check {
        /// The checksum that came.
        sent: u8,
        /// The one that would fit.
        computed: u8,
    },
    /// The checksum fails the receiver's rule, but fits this other one.
    OtherChecksum(Checksum),
    /// The command set has no such command.
    Command(u8),
    /// A length, a line, a position or a speed is impossible.
    Range(OutOfRange),
}

impl From<OutOfRange> for Error {
    fn from(error: OutOfRange) -> Self {
        Self::Range(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stray(byte) => write!(f, "byte {byte:02X} is outside any frame"),
            Self::End(byte) => write!(f, "a frame ends with {byte:02X} instead of 66"),
            Self::Cut(count) => write!(f, "a frame stops after {count} bytes"),
            Self::Check { sent, computed } => {
                write!(
                    f,
                    "the checksum is {sent:02X}, but the frame gives {computed:02X}"
                )
            }
            Self::OtherChecksum(rule) => {
                write!(f, "the checksum fails {}, but fits {rule}", rule.other())
            }
            Self::Command(command) => write!(f, "there is no command {command:02X}"),
            Self::Range(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for Error {}
