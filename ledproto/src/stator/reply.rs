//! What the stator sends.

use core::fmt;

use super::{END, Error, Measurements, Message};
use crate::propeller::{Frames, STATOR};
use crate::short_path::scan_and_push;
use crate::{Decode, Encode, hex};

const MEASUREMENTS: u8 = b'D';
const FULL_SPEED: u8 = b'F';
const FAULT: u8 = b'E';
const DIGITS: u8 = 20;

/// An answer from the stator, or news that it sends unasked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Reply {
    /// The echo of a request.
    Heard(Message),
    /// Follows the echo of [`Message::Measure`].
    Measurements(Measurements),
    /// The motor has reached its speed.
    FullSpeed,
    /// The stator has stopped the motor because something was wrong.
    Fault,
}

impl Reply {
    /// One of its bytes, for a transmitter that keeps only a count. `None` past the end.
    #[inline]
    pub fn byte(&self, at: u8) -> Option<u8> {
        match (at, self) {
            (..3, _) => Some(STATOR),
            (3, Self::Heard(message)) => Some(*message as u8),
            (3, Self::Measurements(_)) => Some(MEASUREMENTS),
            (3, Self::FullSpeed) => Some(FULL_SPEED),
            (3, Self::Fault) => Some(FAULT),
            (_, Self::Measurements(measured)) => {
                let digit = at - 4;
                match measured.numbers().get(usize::from(digit / 4)) {
                    Some(number) => Some(hex::lower((number >> (12 - digit % 4 * 4)) as u8)),
                    None => (digit == DIGITS).then_some(END),
                }
            }
            _ => (at == 4).then_some(END),
        }
    }
}

impl fmt::Display for Reply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Heard(message) => write!(f, "heard {message}"),
            Self::Measurements(measured) => measured.fmt(f),
            Self::FullSpeed => f.write_str("full speed"),
            Self::Fault => f.write_str("motor stopped on a fault"),
        }
    }
}

impl Encode for Reply {
    fn bytes(&self) -> impl Iterator<Item = u8> {
        (0..u8::MAX).map_while(|at| self.byte(at))
    }
}

/// Decodes what the stator sends.
#[derive(Clone, Debug)]
pub struct ReplyDecoder {
    frames: Frames<STATOR, u8>,
    digits: u8,
    /// The measurements, high bytes first.
    bytes: [u8; DIGITS as usize / 2],
}

/// A good frame, until the decoder opens it.
#[derive(Clone, Copy, Debug)]
pub struct Found(u8);

impl ReplyDecoder {
    /// A decoder that waits for a header.
    pub const fn new() -> Self {
        Self {
            frames: Frames::new(),
            digits: 0,
            bytes: [0; DIGITS as usize / 2],
        }
    }

    #[inline(always)]
    fn absorb(&mut self, byte: u8) -> bool {
        if self.frames.within != Some(MEASUREMENTS) {
            return self.frames.absorb(byte);
        }
        let slot = self.bytes.get_mut(usize::from(self.digits / 2));
        let (Some(slot), Some(digit)) = (slot, hex::value(byte)) else {
            return false;
        };
        (*slot, self.digits) = (*slot << 4 | digit, self.digits + 1);
        true
    }

    #[inline]
    fn examine(&mut self, byte: u8) -> Option<Result<Found, Error>> {
        if self.frames.within == Some(MEASUREMENTS) && self.digits < DIGITS {
            let error = match byte {
                END => Error::Cut,
                _ => Error::NotHex(byte),
            };
            return Some(Err(self.frames.give_up(byte, error)));
        }
        self.digits = 0;
        let type_of = |letter| {
            let own = matches!(letter, MEASUREMENTS | FULL_SPEED | FAULT);
            (own || Message::from_type(letter).is_some()).then_some(letter)
        };
        Some(self.frames.push(byte, type_of, byte == END)?.map(Found))
    }
}

impl Default for ReplyDecoder {
    fn default() -> Self {
        Self::new()
    }
}

impl Decode for ReplyDecoder {
    type Message<'a> = Reply;
    type Error = Error;
    type Found = Found;

    scan_and_push!();

    fn scan_pause(&mut self) -> Option<Result<Found, Error>> {
        self.frames.pause().map(Err)
    }

    #[inline]
    fn open(&self, Found(letter): Found) -> Reply {
        let number = |at: usize| u16::from_be_bytes([self.bytes[2 * at], self.bytes[2 * at + 1]]);
        let numbers = || [number(0), number(1), number(2), number(3), number(4)];
        match (Message::from_type(letter), letter) {
            (Some(message), _) => Reply::Heard(message),
            (_, MEASUREMENTS) => Reply::Measurements(Measurements::from_numbers(numbers())),
            (_, FULL_SPEED) => Reply::FullSpeed,
            _ => Reply::Fault,
        }
    }
}
