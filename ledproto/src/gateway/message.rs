//! A picture on its way to the gateway.

use core::borrow::BorrowMut;
use core::fmt;

use crate::panel::{Address, Color, Levels, Picture, Position};
use crate::short_path::scan_and_push;
use crate::{Decode, Encode, OutOfRange};

const HEADER: [u8; 3] = *b"LED";
const ADDRESS_AT: u16 = HEADER.len() as u16;
const LAST_AT: u16 = Message::LEN as u16 - 1;

/// A picture for one module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Message<'a> {
    to: Address,
    picture: &'a Picture,
}

impl<'a> Message<'a> {
    /// Bytes on the wire.
    pub const LEN: usize = 773;

    /// Fails for the master's address, which has no LEDs.
    pub const fn new(to: Address, picture: &'a Picture) -> Result<Self, OutOfRange> {
        match Address::module(to.get()) {
            Ok(to) => Ok(Self { to, picture }),
            Err(error) => Err(error),
        }
    }

    /// The module.
    pub const fn to(&self) -> Address {
        self.to
    }

    /// What it is to show.
    pub const fn picture(&self) -> &'a Picture {
        self.picture
    }
}

impl Encode for Message<'_> {
    fn bytes(&self) -> impl Iterator<Item = u8> {
        let levels = self.picture.0.iter().flat_map(|color| color.levels());
        (HEADER.into_iter().chain([self.to.get()]))
            .chain(levels)
            .chain([0])
    }
}

/// One line of text, as `ledctl decode` prints it.
impl fmt::Display for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lit = self.picture.0.iter().filter(|&&c| c != Color::BLACK);
        write!(f, "picture to {}: {} pixels lit", self.to, lit.count())
    }
}

/// Why a message was refused. Each text fits into a [`Reply`](super::Reply).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// This byte stands where `LED` belongs.
    Header(u8),
    /// The address is no module's.
    Range(OutOfRange),
    /// A level is above 31.
    Level {
        /// The first such level.
        level: u8,
        /// Its pixel.
        at: Position,
    },
    /// The stream paused or ended after this many bytes of a message.
    Cut(u16),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Header(byte) => write!(f, "header is not LED: byte {byte:02X}"),
            Self::Range(error) => error.fmt(f),
            Self::Level { level, at } => {
                write!(f, "level {level} > 31 at x {} y {}", at.column(), at.row())
            }
            Self::Cut(count) => write!(f, "only {count} of {} bytes came", Message::LEN),
        }
    }
}

impl core::error::Error for Error {}

/// Streams messages into a [`Picture`], which it owns or borrows.
///
/// The buffer holds a whole picture only while a message is open. A bad message gets one error, at
/// its first bad byte. The rest of its 773 bytes is skipped, unless a new `LED` comes sooner.
#[derive(Clone, Debug)]
#[repr(C)]
pub struct Decoder<B> {
    /// Bytes of this message so far.
    count: u16,
    /// Bytes of `LED` at the very end of the stream, wherever in a message that is.
    matched: u8,
    damaged: bool,
    to: Address,
    levels: Levels,
    buffer: B,
}

impl<B: BorrowMut<Picture>> Decoder<B> {
    /// A decoder that waits for a header.
    pub const fn new(buffer: B) -> Self {
        Self {
            count: 0,
            matched: 0,
            damaged: false,
            to: Address::MASTER,
            levels: Levels::NONE,
            buffer,
        }
    }

    /// Whether part of a message, good or bad, has come and the rest has not.
    pub const fn is_within_message(&self) -> bool {
        self.count != 0
    }

    /// Hands the buffer back.
    pub fn release(self) -> B {
        self.buffer
    }

    /// Takes the byte at `offset` of a message that is good so far. It is no good level.
    fn accept(&mut self, offset: u16, byte: u8) -> Result<(), Error> {
        match offset {
            // A header may also have begun in the last bytes of the message before.
            ..ADDRESS_AT if u16::from(self.matched) <= offset => return Err(Error::Header(byte)),
            ..ADDRESS_AT | LAST_AT.. => {}
            ADDRESS_AT => {
                self.to = Address::module(byte).map_err(Error::Range)?;
                self.levels = Levels::NONE;
            }
            _ => {
                let at = Position::from_index(self.levels.pixels);
                return Err(Error::Level { level: byte, at });
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn absorb(&mut self, byte: u8) -> bool {
        let is_due = !self.damaged && (ADDRESS_AT + 1..LAST_AT).contains(&self.count);
        if !is_due || byte > Color::MAX_LEVEL {
            return false;
        }
        (self.count, self.matched) = (self.count + 1, 0);
        self.levels.push(byte, &mut self.buffer.borrow_mut().0);
        true
    }

    #[inline]
    fn examine(&mut self, byte: u8) -> Option<Result<(), Error>> {
        self.matched = match (self.matched, byte) {
            (_, b'L') => 1,
            (1, b'E') => 2,
            (2, b'D') => 3,
            _ => 0,
        };
        let offset = self.count;
        self.count += 1;
        let mut outcome = None;
        if !self.damaged {
            outcome = self.accept(offset, byte).err().map(Err);
            self.damaged = outcome.is_some();
        }
        if self.matched == 3 {
            (self.count, self.damaged) = (ADDRESS_AT, false);
        } else if offset == LAST_AT {
            outcome = (!self.damaged).then_some(Ok(()));
            (self.count, self.damaged) = (0, false);
        }
        outcome
    }
}

impl<B: BorrowMut<Picture>> Decode for Decoder<B> {
    type Message<'a>
        = Message<'a>
    where
        B: 'a;
    type Error = Error;
    type Found = ();

    scan_and_push!();

    fn scan_pause(&mut self) -> Option<Result<(), Error>> {
        let short = (self.count != 0 && !self.damaged).then_some(Error::Cut(self.count));
        (self.count, self.matched, self.damaged) = (0, 0, false);
        short.map(Err)
    }

    fn open(&self, (): ()) -> Message<'_> {
        Message {
            to: self.to,
            picture: self.buffer.borrow(),
        }
    }
}
