//! Turns the line's bytes into requests.

use core::borrow::BorrowMut;

use super::{Animation, Error, Event, Found, Message, PICTURE_LEN, Parser, Types};
use crate::Decode;
use crate::short_path::scan_and_push;

/// Decodes requests into a buffer of yours: an array, or a reference to one.
///
/// A bad text, picture or animation leaves the buffer part old and part new.
#[derive(Clone, Debug)]
#[repr(C)]
pub struct Decoder<B> {
    parser: Parser,
    buffer: B,
}

impl<B: BorrowMut<[u8; PICTURE_LEN]>> Decoder<B> {
    /// A decoder that waits for a header.
    pub const fn new(buffer: B) -> Self {
        Self::with_types(buffer, Types::OURS)
    }

    /// The same, for other type bytes than ours.
    pub const fn with_types(buffer: B, types: Types) -> Self {
        let parser = Parser::with_types(types);
        Self { parser, buffer }
    }

    /// Hands the buffer back.
    pub fn release(self) -> B {
        self.buffer
    }

    #[inline(always)]
    fn absorb(&mut self, byte: u8) -> bool {
        self.parser.absorb(byte, |at, byte| {
            if let Some(slot) = self.buffer.borrow_mut().get_mut(usize::from(at)) {
                *slot = byte;
            }
        })
    }

    #[inline]
    fn examine(&mut self, byte: u8) -> Option<Result<Found, Error>> {
        match self.parser.examine(byte)? {
            Event::End(outcome) => Some(outcome),
            Event::Loading | Event::Store { .. } => None,
        }
    }
}

impl<B: BorrowMut<[u8; PICTURE_LEN]>> Decode for Decoder<B> {
    type Message<'a>
        = Message<'a>
    where
        B: 'a;
    type Error = Error;
    type Found = Found;

    scan_and_push!();

    #[inline]
    fn scan_pause(&mut self) -> Option<Result<Found, Error>> {
        self.parser.reset().map(Err)
    }

    #[inline]
    fn open(&self, found: Found) -> Message<'_> {
        let buffer = self.buffer.borrow();
        match found {
            Found::Text => Message::Text(buffer),
            Found::Picture => Message::Picture(buffer),
            Found::Animation { count, speed } => {
                let (all, _) = buffer.as_chunks();
                let characters = all.get(..count.max(1).into()).unwrap_or(all);
                Message::Animation(Animation { characters, speed })
            }
            Found::Clock(time) => Message::Clock(time),
            Found::Ping => Message::Ping,
        }
    }
}
