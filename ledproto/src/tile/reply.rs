//! What the return line tells the controller.

use core::fmt;

use super::{Character, Command, Decoder, Error, Message, Mode, Status};
use crate::short_path::scan_and_push;
use crate::{Decode, Encode};

/// A message on the return line that is more than the controller's own coming back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Reply {
    /// [`Message::Number`] has passed this many modules.
    Count(u8),
    /// A module's answer to [`Message::Ask`]. The last module's comes first.
    Status(Status),
    /// [`Message::Echo`] has gone round.
    Echo,
}

impl From<Reply> for Message<'_> {
    fn from(reply: Reply) -> Self {
        match reply {
            Reply::Count(count) => Self::Number(count),
            Reply::Status(status) => Self::Status(status),
            Reply::Echo => Self::Echo,
        }
    }
}

/// In [`Mode::Hex`]. For either mode, make it a [`Message`].
impl Encode for Reply {
    fn bytes(&self) -> impl Iterator<Item = u8> {
        let characters = Message::from(*self).coded(Mode::Hex).characters();
        characters.map(|character| character.byte)
    }
}

impl fmt::Display for Reply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Count(count) => write!(f, "count {count}"),
            reply => Message::from(reply).fmt(f),
        }
    }
}

/// Decodes the return line, and skips the messages that are no replies.
#[derive(Clone, Debug)]
pub struct ReplyDecoder(Decoder);

impl ReplyDecoder {
    /// A decoder for [`Mode::Hex`].
    pub const fn new() -> Self {
        Self::with_mode(Mode::Hex)
    }

    /// A decoder for either mode.
    pub const fn with_mode(mode: Mode) -> Self {
        Self(Decoder::with_mode(mode))
    }

    /// Like [`push`](Decode::push), for a whole character.
    pub fn push_character(&mut self, character: Character) -> Option<Result<Reply, Error>> {
        let found = self.0.scan_character(character);
        self.sift(found)
    }

    #[inline(always)]
    fn sift(&self, found: Option<Result<Command, Error>>) -> Option<Result<Reply, Error>> {
        let reply = found?.map(|command| match self.0.open(command) {
            Message::Number(count) => Some(Reply::Count(count)),
            Message::Status(status) => Some(Reply::Status(status)),
            Message::Echo => Some(Reply::Echo),
            _ => None,
        });
        reply.transpose()
    }

    #[inline(always)]
    fn absorb(&mut self, byte: u8) -> bool {
        self.0.absorb(byte)
    }

    #[inline]
    fn examine(&mut self, byte: u8) -> Option<Result<Reply, Error>> {
        let found = self.0.examine(byte);
        self.sift(found)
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
    type Found = Reply;

    scan_and_push!();

    fn scan_pause(&mut self) -> Option<Result<Reply, Error>> {
        let found = self.0.scan_pause();
        self.sift(found)
    }

    fn scan_backlog(&mut self) -> Option<Result<Reply, Error>> {
        let found = self.0.scan_backlog();
        self.sift(found)
    }

    fn open(&self, reply: Reply) -> Reply {
        reply
    }
}
