//! The framing that TPM2 and TPM2.net share.

use core::fmt;

use crate::OutOfRange;
use crate::payload::Payload;

pub(super) const DATA_TYPE: u8 = 0xDA;
pub(super) const END: u8 = 0x36;

/// Why bytes made no frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// This byte stands where the start belongs. Bytes up to the next header are skipped.
    Stray(u8),
    /// A frame has this type, which is not data.
    Type(u8),
    /// This byte stands where the end belongs.
    End(u8),
    /// The line paused, or the packet ended, inside a frame.
    Cut,
    /// A packet's number is not within its count.
    Range(OutOfRange),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stray(byte) => write!(f, "byte {byte:02X} stands where the start belongs"),
            Self::Type(byte) => write!(f, "the type is {byte:02X}, but only DA carries data"),
            Self::End(byte) => write!(f, "byte {byte:02X} stands where the end, 36, belongs"),
            Self::Cut => f.write_str("a frame is shorter than its length says"),
            Self::Range(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for Error {}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Start,
    Type,
    Fields(u8),
    Data,
}

/// Finds frames that begin with `START`, and have `FIELDS` bytes between type and data.
#[derive(Clone, Debug)]
pub(super) struct Framing<B, const START: u8, const FIELDS: usize> {
    state: State,
    skipping: bool,
    due: u16,
    pub(super) fields: [u8; FIELDS],
    pub(super) payload: Payload<B>,
}

impl<B: AsRef<[u8]> + AsMut<[u8]>, const START: u8, const FIELDS: usize> Framing<B, START, FIELDS> {
    pub(super) const fn new(buffer: B) -> Self {
        Self {
            state: State::Start,
            skipping: false,
            due: 0,
            fields: [0; FIELDS],
            payload: Payload::new(buffer),
        }
    }

    const fn len(&self) -> u16 {
        u16::from_be_bytes([self.fields[0], self.fields[1]])
    }

    pub(super) const fn announced(&self) -> Option<u32> {
        match self.state {
            State::Data => Some(self.len() as u32),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn scan(&mut self, byte: u8) -> Option<Result<(), Error>> {
        let error = match self.state {
            State::Data if self.due > 0 => {
                self.due -= 1;
                self.payload.push(byte);
                return None;
            }
            State::Data if byte == END => {
                self.state = State::Start;
                return Some(Ok(()));
            }
            State::Data => Error::End(byte),
            State::Start if byte == START => {
                self.state = State::Type;
                return None;
            }
            State::Start => Error::Stray(byte),
            State::Type if byte == DATA_TYPE => {
                (self.state, self.skipping) = (State::Fields(0), false);
                self.payload.clear();
                return None;
            }
            State::Type => Error::Type(byte),
            State::Fields(at) => {
                *self.fields.get_mut(usize::from(at))? = byte;
                self.due = self.len();
                self.state = match usize::from(at) + 1 == FIELDS {
                    true => State::Data,
                    false => State::Fields(at + 1),
                };
                return None;
            }
        };
        self.state = match byte == START {
            true => State::Type,
            false => State::Start,
        };
        (!core::mem::replace(&mut self.skipping, true)).then_some(Err(error))
    }

    pub(super) fn pause(&mut self) -> Option<Error> {
        let cut = self.state != State::Start && !self.skipping;
        (self.state, self.skipping) = (State::Start, false);
        cut.then_some(Error::Cut)
    }
}
