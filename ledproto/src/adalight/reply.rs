//! The device's greeting.

use core::fmt;

use crate::{Decode, Encode};

const GREETING: [u8; 4] = *b"Ada\n";

/// `Ada\n`, with which a device makes itself known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Reply;

impl Encode for Reply {
    fn bytes(&self) -> impl Iterator<Item = u8> {
        GREETING.into_iter()
    }
}

impl fmt::Display for Reply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("greeting")
    }
}

/// Why bytes from a device made no greeting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ReplyError {
    /// This byte is in no greeting. Bytes up to the next are skipped.
    Stray(u8),
    /// The line paused inside a greeting.
    Cut,
}

impl fmt::Display for ReplyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stray(byte) => write!(f, "byte {byte:02X} is in no whole greeting"),
            Self::Cut => f.write_str("a greeting breaks off"),
        }
    }
}

impl core::error::Error for ReplyError {}

/// Finds greetings.
#[derive(Clone, Debug, Default)]
pub struct ReplyDecoder {
    matched: u8,
    skipping: bool,
}

impl ReplyDecoder {
    /// A decoder that waits for a greeting.
    pub const fn new() -> Self {
        Self {
            matched: 0,
            skipping: false,
        }
    }
}

impl Decode for ReplyDecoder {
    type Message<'a> = Reply;
    type Error = ReplyError;
    type Found = ();

    fn scan(&mut self, byte: u8) -> Option<Result<(), ReplyError>> {
        if GREETING.get(usize::from(self.matched)) != Some(&byte) {
            self.matched = u8::from(byte == GREETING[0]);
            let reported = core::mem::replace(&mut self.skipping, true);
            return (!reported).then_some(Err(ReplyError::Stray(byte)));
        }
        self.matched += 1;
        (usize::from(self.matched) == GREETING.len()).then(|| {
            *self = Self::new();
            Ok(())
        })
    }

    fn scan_pause(&mut self) -> Option<Result<(), ReplyError>> {
        let Self { matched, skipping } = core::mem::take(self);
        (matched > 0 && !skipping).then_some(Err(ReplyError::Cut))
    }

    fn open(&self, (): ()) -> Reply {
        Reply
    }
}
