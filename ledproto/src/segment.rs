//! The commands of the seven-segment sign, in [`sign`] frames.
//!
//! | FC | DL | Message |
//! | --- | --- | --- |
//! | `01` | 0 | [`Blank`](Message::Blank) |
//! | `02` | 0 | [`Auto`](Message::Auto) |
//! | `03`, or `13` to store | 0–64 | [`Show`](Message::Show) |
//! | `04`, or `14` to store | 2: segments, position | [`Digit`](Message::Digit) |
//! | `0E` | 1 | [`Brightness`](Message::Brightness), which is ours |
//!
//! Bits 0 to 7 of a digit are segments a to h, where h is the point or the colon.
//!
//! ```
//! use ledproto::{Decode, segment};
//!
//! let mut wire: &[u8] = &[0xAA, 0x14, 0x02, 0x7F, 0x50, 0xE5, 0x66];
//! let position = segment::Position::new(80)?;
//! let eight = segment::Message::Digit { segments: 0x7F, position, store: true };
//! assert_eq!(segment::Decoder::new().feed(&mut wire), Some(Ok(eight)));
//! # Ok::<(), ledproto::OutOfRange>(())
//! ```

use core::fmt;

use crate::range::require;
use crate::sign::{self, CommandSet, Frame};
pub use crate::sign::{BAUD, Brightness, Error, PAUSE_MS};
use crate::{Encode, OutOfRange};

const STORE: u8 = 0x10;

/// Decodes these commands.
pub type Decoder = sign::Decoder<Commands, { Digits::MAX + sign::OVERHEAD }>;

/// A digit's place in the chain, from 1 at the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Position(u8);

impl Position {
    /// The longest chain.
    pub const MAX: usize = 80;

    /// 1 to 80.
    pub const fn new(position: u8) -> Result<Self, OutOfRange> {
        require!(Position, position, 1, Self::MAX);
        Ok(Self(position))
    }

    /// The number of digits to its left.
    pub const fn index(self) -> usize {
        self.0 as usize - 1
    }
}

/// The segments of the first digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Digits<'a>(&'a [u8]);

impl<'a> Digits<'a> {
    /// The most in one message. Later digits are set one by one.
    pub const MAX: usize = 64;

    /// Up to 64 digits.
    pub const fn new(digits: &'a [u8]) -> Result<Self, OutOfRange> {
        require!(DataLength, digits.len(), 0, Self::MAX);
        Ok(Self(digits))
    }

    /// A byte for each digit.
    pub const fn get(self) -> &'a [u8] {
        self.0
    }
}

/// One command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Message<'a> {
    /// Turns every digit off.
    Blank,
    /// Returns to the preset mode now.
    Auto,
    /// Sets digits from the first position on. Later ones stay as they are.
    Show {
        /// Their segments.
        digits: Digits<'a>,
        /// Whether they also become the stored data.
        store: bool,
    },
    /// Sets one digit.
    Digit {
        /// Its segments.
        segments: u8,
        /// Its place.
        position: Position,
        /// Whether it also becomes part of the stored data.
        store: bool,
    },
    /// Dims the chain.
    Brightness(Brightness),
}

/// This command set, as a [`sign::Decoder`] takes it.
#[derive(Clone, Copy, Debug)]
pub struct Commands;

impl CommandSet for Commands {
    type Message<'a> = Message<'a>;

    #[inline(always)]
    fn parse(command: u8, data: &[u8]) -> Result<Message<'_>, Error> {
        let store = command & STORE != 0;
        Ok(match command {
            0x01 => sign::exactly(data).map(|&[]| Message::Blank)?,
            0x02 => sign::exactly(data).map(|&[]| Message::Auto)?,
            0x03 | 0x13 => Message::Show {
                digits: Digits::new(data)?,
                store,
            },
            0x04 | 0x14 => {
                let &[segments, position] = sign::exactly(data)?;
                Message::Digit {
                    segments,
                    position: Position::new(position)?,
                    store,
                }
            }
            0x0E => sign::exactly(data).map(|&[level]| Message::Brightness(Brightness(level)))?,
            _ => return Err(Error::Command(command)),
        })
    }

    fn blank<'a>() -> Message<'a> {
        Message::Blank
    }
}

impl<'a> From<Message<'a>> for Frame<'a> {
    fn from(message: Message<'a>) -> Self {
        let stored = |command, store| command | if store { STORE } else { 0 };
        match message {
            Message::Blank => Self::short(0x01, []),
            Message::Auto => Self::short(0x02, []),
            Message::Show { digits, store } => Self::of_checked(stored(0x03, store), digits.0),
            Message::Digit {
                segments,
                position,
                store,
            } => Self::short(stored(0x04, store), [segments, position.0]),
            Message::Brightness(level) => Self::short(0x0E, [level.0]),
        }
    }
}

impl Encode for Message<'_> {
    fn bytes(&self) -> impl Iterator<Item = u8> {
        Frame::from(*self).into_bytes()
    }
}

/// One line of text, as `ledctl decode` prints it.
impl fmt::Display for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verb = |store| if store { "store" } else { "show" };
        match *self {
            Self::Blank => f.write_str("blank"),
            Self::Auto => f.write_str("auto"),
            Self::Show { digits, store } => {
                write!(f, "{} from position 1:", verb(store))?;
                digits
                    .0
                    .iter()
                    .try_for_each(|digit| write!(f, " {digit:02x}"))
            }
            Self::Digit {
                segments,
                position,
                store,
            } => {
                write!(
                    f,
                    "{} at position {}: {segments:02x}",
                    verb(store),
                    position.0
                )
            }
            Self::Brightness(level) => level.fmt(f),
        }
    }
}
