//! The line that rotor and stator share: its headers and its short frames.

use core::fmt;

/// The line's speed, with 8 data bits, no parity and one stop bit.
pub const BAUD: u32 = 9600;

/// After this many milliseconds of silence, [`reset`](crate::Decode::reset) the decoder.
pub const PAUSE_MS: u32 = 100;

pub(crate) const ROTOR: u8 = b'R';
pub(crate) const STATOR: u8 = b'S';
const HEADER_LEN: u8 = 3;

pub(crate) const fn is_header(byte: u8) -> bool {
    matches!(byte, ROTOR | STATOR)
}

/// Finds the frames of the station `OWN`, and passes over the other's in silence.
#[derive(Clone, Debug)]
pub(crate) struct Headers<const OWN: u8> {
    letter: u8,
    run: u8,
    /// Within the other station's frame, or damage that has been reported.
    skipping: bool,
}

/// What stood between frames.
pub(crate) enum Between {
    /// The byte after a header.
    Type(u8),
    /// The first byte of a stretch that belongs to no frame.
    Stray(u8),
}

impl<const OWN: u8> Headers<OWN> {
    pub(crate) const fn new() -> Self {
        Self {
            letter: 0,
            run: 0,
            skipping: false,
        }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, byte: u8) -> Option<Between> {
        if is_header(byte) {
            let before = if byte == self.letter { self.run } else { 0 };
            (self.letter, self.run) = (byte, before + u8::from(before < HEADER_LEN));
            return None;
        }
        let whole = core::mem::take(&mut self.run) == HEADER_LEN;
        let own = whole && self.letter == OWN;
        let skipped = core::mem::replace(&mut self.skipping, !own);
        match own {
            true => Some(Between::Type(byte)),
            false => (!whole && !skipped).then_some(Between::Stray(byte)),
        }
    }

    /// Skips the rest of a broken frame. The byte that broke it may begin the next.
    #[inline]
    pub(crate) fn give_up(&mut self, byte: u8) {
        (self.letter, self.run, self.skipping) = (byte, u8::from(is_header(byte)), true);
    }

    /// Starts afresh, and says whether a header was waiting for its type.
    #[inline]
    pub(crate) fn pause(&mut self) -> bool {
        let waiting = self.run == HEADER_LEN && self.letter == OWN;
        *self = Self::new();
        waiting
    }
}

/// Why bytes made no frame of those that are a header, a letter and an end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum FrameError {
    /// This byte is outside any frame. Bytes up to the next header are skipped.
    Stray(u8),
    /// This byte follows a header and is no type.
    Type(u8),
    /// This byte stands among the hex digits of measurements.
    NotHex(u8),
    /// This byte stands where the frame should end.
    End(u8),
    /// A pause, or the next frame, came before the end.
    Cut,
}

impl fmt::Display for FrameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (byte, fault) = match *self {
            Self::Stray(byte) => return write!(f, "byte {byte:02X} is outside any frame"),
            Self::Cut => return f.write_str("the frame breaks off"),
            Self::Type(byte) => (byte, "is no type of frame here"),
            Self::NotHex(byte) => (byte, "in the measurements is not a hex digit"),
            Self::End(byte) => (byte, "stands where the frame should end"),
        };
        write!(f, "'{}' {fault}", byte.escape_ascii())
    }
}

impl core::error::Error for FrameError {}

/// Finds frames of the station `OWN` whose type is a `T`.
#[derive(Clone, Debug)]
pub(crate) struct Frames<const OWN: u8, T> {
    headers: Headers<OWN>,
    pub(crate) within: Option<T>,
}

impl<const OWN: u8, T> Frames<OWN, T> {
    pub(crate) const fn new() -> Self {
        Self {
            headers: Headers::new(),
            within: None,
        }
    }

    /// Takes a header's letter between frames, and no other byte.
    #[inline(always)]
    pub(crate) fn absorb(&mut self, byte: u8) -> bool {
        self.within.is_none() && is_header(byte) && self.headers.push(byte).is_none()
    }

    /// Takes a byte that is not data. `type_of` reads a type, and `ends` says if it ends a frame.
    #[inline]
    pub(crate) fn push(
        &mut self,
        byte: u8,
        type_of: impl FnOnce(u8) -> Option<T>,
        ends: bool,
    ) -> Option<Result<T, FrameError>> {
        let error = match self.within.take() {
            Some(found) if ends => return Some(Ok(found)),
            Some(_) => FrameError::End(byte),
            None => match self.headers.push(byte)? {
                Between::Stray(byte) => FrameError::Stray(byte),
                Between::Type(byte) => {
                    self.within = type_of(byte);
                    self.within.is_none().then_some(FrameError::Type(byte))?
                }
            },
        };
        Some(Err(self.give_up(byte, error)))
    }

    /// Ends the frame that `byte` has broken.
    #[inline]
    pub(crate) fn give_up(&mut self, byte: u8, error: FrameError) -> FrameError {
        self.within = None;
        self.headers.give_up(byte);
        match is_header(byte) {
            true => FrameError::Cut,
            false => error,
        }
    }

    #[inline]
    pub(crate) fn pause(&mut self) -> Option<FrameError> {
        (self.headers.pause() | self.within.take().is_some()).then_some(FrameError::Cut)
    }
}
