//! The stator's requests.

use core::fmt;

use super::{END, Error};
use crate::propeller::{Frames, STATOR};
use crate::{Decode, Encode};

/// A request to the stator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(u8)]
#[non_exhaustive]
pub enum Message {
    /// `SSSZs` starts the motor.
    MotorOn = b'Z',
    /// `SSSVs` stops it.
    MotorOff = b'V',
    /// `SSSIs` asks for measurements.
    Measure = b'I',
    /// `SSS!s` asks whether the stator is there.
    Ping = b'!',
}

impl Message {
    pub(super) const fn from_type(letter: u8) -> Option<Self> {
        match letter {
            b'Z' => Some(Self::MotorOn),
            b'V' => Some(Self::MotorOff),
            b'I' => Some(Self::Measure),
            b'!' => Some(Self::Ping),
            _ => None,
        }
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::MotorOn => "motor on",
            Self::MotorOff => "motor off",
            Self::Measure => "measure",
            Self::Ping => "ping",
        })
    }
}

impl Encode for Message {
    fn bytes(&self) -> impl Iterator<Item = u8> {
        [STATOR, STATOR, STATOR, *self as u8, END].into_iter()
    }
}

/// Decodes requests. Only an exact frame is one.
#[derive(Clone, Debug)]
pub struct Decoder(Frames<STATOR, Message>);

impl Decoder {
    /// A decoder that waits for a header.
    pub const fn new() -> Self {
        Self(Frames::new())
    }
}

impl Default for Decoder {
    fn default() -> Self {
        Self::new()
    }
}

impl Decode for Decoder {
    type Message<'a> = Message;
    type Error = Error;
    type Found = Message;

    #[inline]
    fn scan(&mut self, byte: u8) -> Option<Result<Message, Error>> {
        self.0.push(byte, Message::from_type, byte == END)
    }

    #[inline]
    fn scan_pause(&mut self) -> Option<Result<Message, Error>> {
        self.0.pause().map(Err)
    }

    fn open(&self, message: Message) -> Message {
        message
    }
}
