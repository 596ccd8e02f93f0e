//! The commands of the dot-matrix sign, in [`sign`] frames. `x` is the line, 0 to 2.
//!
//! | FC | DL | Message |
//! | --- | --- | --- |
//! | `01` | 0 | [`Blank`](Message::Blank) |
//! | `x2`, `x3`, `x4` | 0 | [`Show`](Message::Show) the time, temperature or date |
//! | `x5` | 1–255 | [`Text`](Message::Text) |
//! | `x6` to `xA` | 0 | [`Move`](Message::Move) left, right, down, up, or not at all |
//! | `0B` | 0 | [`Dissolve`](Message::Dissolve) |
//! | `0C` | 1 | [`Speed`](Message::Speed) in pixels a minute |
//! | `0D` | 1 | ours: `Speed` in pixels a second |
//! | `0E` | 1 | ours: [`Brightness`](Message::Brightness) |
//! | `xF` | 64 | ours: [`Columns`](Message::Columns) |
//!
//! ```
//! use ledproto::Encode;
//! use ledproto::ticker::{Line, Message, Text};
//!
//! let message = Message::Text { line: Line::new(1)?, text: Text::new(b"Ahoj")? };
//! assert!(message.bytes().eq(*b"\xAA\x15\x04Ahoj\x9C\x66"));
//! # Ok::<(), ledproto::OutOfRange>(())
//! ```

use core::fmt;

use crate::range::require;
use crate::sign::{self, CommandSet, Frame};
pub use crate::sign::{BAUD, Brightness, Error, PAUSE_MS};
use crate::{Encode, OutOfRange};

/// The columns of the widest display.
pub const COLUMNS: usize = 64;

/// Decodes these commands.
pub type Decoder = sign::Decoder<Commands, { Text::MAX + sign::OVERHEAD }>;

/// One of the lines of text, from 0 at the top.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Line(u8);

impl Line {
    /// The lines of the highest display.
    pub const ALL: [Self; 3] = [Self(0), Self(1), Self(2)];

    /// 0 to 2.
    pub const fn new(line: u8) -> Result<Self, OutOfRange> {
        require!(Line, line, 0, Self::ALL.len() - 1);
        Ok(Self(line))
    }

    /// The number of lines above it.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A line's characters: ASCII, and ISO 8859-2 above 127.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Text<'a>(&'a [u8]);

impl<'a> Text<'a> {
    /// The most characters.
    pub const MAX: usize = 255;
    /// The description also gives this limit, so an original may refuse more.
    pub const SAFE: usize = 196;

    /// 1 to 255 characters.
    pub const fn new(text: &'a [u8]) -> Result<Self, OutOfRange> {
        require!(CharacterCount, text.len(), 1, Self::MAX);
        Ok(Self(text))
    }

    /// A byte for each character.
    pub const fn get(self) -> &'a [u8] {
        self.0
    }
}

/// What a sign knows by itself. The number is the low half of its command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Reading {
    /// From the radio clock.
    Time = 2,
    /// From the thermometer.
    Temperature = 3,
    /// From the radio clock.
    Date = 4,
}

impl Reading {
    /// The one with this number.
    pub const fn from_code(code: u8) -> Option<Self> {
        match code {
            2 => Some(Self::Time),
            3 => Some(Self::Temperature),
            4 => Some(Self::Date),
            _ => None,
        }
    }
}

/// Which way a line's text goes. The number is the low half of its command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Movement {
    /// From right to left.
    Left = 6,
    /// From left to right.
    Right = 7,
    /// Downwards.
    Down = 8,
    /// Upwards.
    Up = 9,
    /// It stands still, centred.
    Still = 10,
}

impl Movement {
    /// The one with this number.
    pub const fn from_code(code: u8) -> Option<Self> {
        match code {
            6 => Some(Self::Left),
            7 => Some(Self::Right),
            8 => Some(Self::Down),
            9 => Some(Self::Up),
            10 => Some(Self::Still),
            _ => None,
        }
    }
}

/// How fast all lines scroll.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Speed {
    pixels: u8,
    per_second: bool,
}

impl Speed {
    /// Until a sign is told otherwise: 20 pixels a second.
    pub const DEFAULT: Self = Self {
        pixels: 20,
        per_second: true,
    };

    /// 1 to 255 pixels a minute, as documented.
    pub const fn per_minute(pixels: u8) -> Result<Self, OutOfRange> {
        require!(Speed, pixels, 1, 255);
        Ok(Self {
            pixels,
            per_second: false,
        })
    }

    /// 1 to 255 pixels a second, which an original does not understand.
    pub const fn per_second(pixels: u8) -> Result<Self, OutOfRange> {
        require!(Speed, pixels, 1, 255);
        Ok(Self {
            pixels,
            per_second: true,
        })
    }

    /// So many pixels in so many milliseconds.
    pub const fn ratio(self) -> (u8, u16) {
        (self.pixels, if self.per_second { 1_000 } else { 60_000 })
    }
}

/// One command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Message<'a> {
    /// Turns every LED off.
    Blank,
    /// Shows a reading in a line.
    Show {
        /// The line.
        line: Line,
        /// The reading.
        reading: Reading,
    },
    /// Stores a line's text, and shows it.
    Text {
        /// The line.
        line: Line,
        /// The text.
        text: Text<'a>,
    },
    /// Sets how a line moves.
    Move {
        /// The line.
        line: Line,
        /// The direction.
        movement: Movement,
    },
    /// Turns the LEDs off one by one, at random.
    Dissolve,
    /// Sets the speed of scrolling.
    Speed(Speed),
    /// Dims the display.
    Brightness(Brightness),
    /// Draws a line directly.
    Columns {
        /// The line.
        line: Line,
        /// From the left, with the top row in bit 0.
        columns: &'a [u8; COLUMNS],
    },
}

/// This command set, as a [`sign::Decoder`] takes it.
#[derive(Clone, Copy, Debug)]
pub struct Commands;

impl CommandSet for Commands {
    type Message<'a> = Message<'a>;

    #[inline(always)]
    fn parse(command: u8, data: &[u8]) -> Result<Message<'_>, Error> {
        let (line, code) = (|| Line::new(command >> 4), command & 0xF);
        let bare = || sign::exactly(data).map(|&[]| ());
        let value = || sign::exactly(data).map(|&[value]| value);
        Ok(match command {
            0x01 => bare().map(|()| Message::Blank)?,
            0x0B => bare().map(|()| Message::Dissolve)?,
            0x0C => Message::Speed(Speed::per_minute(value()?)?),
            0x0D => Message::Speed(Speed::per_second(value()?)?),
            0x0E => Message::Brightness(Brightness(value()?)),
            _ if code == 0x5 => Message::Text {
                line: line()?,
                text: Text::new(data)?,
            },
            _ if code == 0xF => Message::Columns {
                line: line()?,
                columns: sign::exactly(data)?,
            },
            _ => match (Reading::from_code(code), Movement::from_code(code)) {
                (Some(reading), _) => Message::Show {
                    line: bare().and_then(|()| line())?,
                    reading,
                },
                (_, Some(movement)) => Message::Move {
                    line: bare().and_then(|()| line())?,
                    movement,
                },
                _ => return Err(Error::Command(command)),
            },
        })
    }

    fn blank<'a>() -> Message<'a> {
        Message::Blank
    }
}

impl<'a> From<Message<'a>> for Frame<'a> {
    fn from(message: Message<'a>) -> Self {
        let command = |Line(line), code: u8| line << 4 | code;
        match message {
            Message::Blank => Self::short(0x01, []),
            Message::Show { line, reading } => Self::short(command(line, reading as u8), []),
            Message::Text { line, text } => Self::of_checked(command(line, 0x5), text.0),
            Message::Move { line, movement } => Self::short(command(line, movement as u8), []),
            Message::Dissolve => Self::short(0x0B, []),
            Message::Speed(speed) => Self::short(0x0C + u8::from(speed.per_second), [speed.pixels]),
            Message::Brightness(level) => Self::short(0x0E, [level.0]),
            Message::Columns { line, columns } => Self::of_checked(command(line, 0xF), columns),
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
        match *self {
            Self::Blank => f.write_str("blank"),
            Self::Dissolve => f.write_str("dissolve"),
            Self::Brightness(level) => level.fmt(f),
            Self::Show { line, reading } => write!(f, "line {}: {reading:?}", line.0),
            Self::Move { line, movement } => write!(f, "line {}: {movement:?}", line.0),
            Self::Text { line, text } => {
                write!(f, "line {}: text \"{}\"", line.0, text.0.escape_ascii())
            }
            Self::Speed(Speed { pixels, per_second }) => {
                write!(
                    f,
                    "speed {pixels} pixels a {}",
                    if per_second { "second" } else { "minute" }
                )
            }
            Self::Columns { line, columns } => {
                write!(f, "line {}: columns", line.0)?;
                columns
                    .iter()
                    .try_for_each(|column| write!(f, " {column:02x}"))
            }
        }
    }
}
