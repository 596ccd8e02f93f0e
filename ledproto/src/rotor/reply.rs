//! The rotor's answer.

use core::fmt;

use super::PING;
pub use crate::propeller::FrameError as ReplyError;
use crate::propeller::{Frames, ROTOR};
use crate::{Decode, Encode};

/// `RRR`, one letter and `r`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(u8)]
#[non_exhaustive]
pub enum Reply {
    /// `RRR!r` answers a ping.
    Ping = PING,
    /// `RRROr`: the frame was good.
    Good = b'O',
    /// `RRRKr`: the frame was bad.
    Bad = b'K',
}

impl Reply {
    /// One of its bytes, for a transmitter that keeps only a count. `None` past the end.
    #[inline]
    pub const fn byte(self, at: u8) -> Option<u8> {
        match at {
            ..3 => Some(ROTOR),
            3 => Some(self as u8),
            4 => Some(b'r'),
            _ => None,
        }
    }
}

impl fmt::Display for Reply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Ping => "ping answered",
            Self::Good => "frame good",
            Self::Bad => "frame bad",
        })
    }
}

impl Encode for Reply {
    fn bytes(&self) -> impl Iterator<Item = u8> {
        (0..u8::MAX).map_while(|at| self.byte(at))
    }
}

/// Decodes the rotor's replies. The original's last byte is uncertain, so `k` and `s` also do.
#[derive(Clone, Debug)]
pub struct ReplyDecoder(Frames<ROTOR, Reply>);

impl ReplyDecoder {
    /// A decoder that waits for a header.
    pub const fn new() -> Self {
        Self(Frames::new())
    }
}

impl Default for ReplyDecoder {
    fn default() -> Self {
        Self::new()
    }
}

impl Decode for ReplyDecoder {
    type Message<'a> = Reply;
    type Error = ReplyError;
    type Found = Reply;

    fn scan(&mut self, byte: u8) -> Option<Result<Reply, ReplyError>> {
        let type_of = |letter| match letter {
            PING => Some(Reply::Ping),
            b'O' => Some(Reply::Good),
            b'K' => Some(Reply::Bad),
            _ => None,
        };
        let ends = matches!(byte, b'r' | b'k' | b's');
        self.0.push(byte, type_of, ends)
    }

    fn scan_pause(&mut self) -> Option<Result<Reply, ReplyError>> {
        self.0.pause().map(Err)
    }

    fn open(&self, reply: Reply) -> Reply {
        reply
    }
}
