//! The spinner's commands, in [`sign`] frames: the [`ticker`]'s for line 0, and these of ours.
//!
//! | FC | DL | Message |
//! | --- | --- | --- |
//! | `40` | 3 | [`Rgb`](Message::Rgb) |
//! | `41` | 3 | [`Hsv`](Message::Hsv) |
//! | `42` | 0 | [`Rainbow`](Message::Rainbow) |
//! | `43` | 1 | [`Motor`](Message::Motor) |
//! | `44` | 0 | [`ShowRpm`](Message::ShowRpm) |
//! | `45` | 2 | [`ColumnTime`](Message::ColumnTime) in microseconds, high byte first, or 0 |
//!
//! ```
//! use ledproto::Encode;
//! use ledproto::spinner::{Message, Power};
//!
//! let message = Message::Motor(Power::from_percent(60)?);
//! assert!(message.bytes().eq([0xAA, 0x43, 0x01, 0x3C, 0x80, 0x66]));
//! # Ok::<(), ledproto::OutOfRange>(())
//! ```

use core::fmt;

use crate::range::require;
use crate::sign::{self, CommandSet, Frame, exactly};
pub use crate::sign::{Error, PAUSE_MS};
use crate::{Encode, OutOfRange, ticker};

/// The line's speed, with 8 data bits, no parity and one stop bit.
pub const BAUD: u32 = 115_200;

/// Decodes these commands.
pub type Decoder = sign::Decoder<Commands, { ticker::Text::MAX + sign::OVERHEAD }>;

/// The share of the time that the motor is on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Power(u8);

impl Power {
    /// 0, which is off, to 100.
    pub const fn from_percent(percent: u8) -> Result<Self, OutOfRange> {
        require!(Percent, percent, 0, 100);
        Ok(Self(percent))
    }

    /// In percent.
    pub const fn percent(self) -> u8 {
        self.0
    }
}

/// A time that every column lasts, whatever the speed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ColumnTime(u16);

impl ColumnTime {
    /// The original's: 85 µs to shift and 600 to wait.
    pub const ORIGINAL: Self = Self(685);

    /// 300 to 5,000 microseconds. Eight WS2812B take 290.
    pub const fn from_micros(micros: u16) -> Result<Self, OutOfRange> {
        require!(Microseconds, micros, 300, 5000);
        Ok(Self(micros))
    }

    /// In microseconds.
    pub const fn micros(self) -> u16 {
        self.0
    }
}

/// One command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Message<'a> {
    /// Text, and how it moves.
    Ticker(ticker::Message<'a>),
    /// Sets the colour by red, green and blue.
    Rgb([u8; 3]),
    /// Sets it by hue, in 256ths of a turn from red, saturation and value.
    Hsv([u8; 3]),
    /// Spreads the colour circle round the turn.
    Rainbow,
    /// Sets the motor.
    Motor(Power),
    /// Shows the measured turns a minute, until the next text.
    ShowRpm,
    /// Gives columns a fixed time, or with `None` lets them follow the measured turn.
    ColumnTime(Option<ColumnTime>),
}

/// This command set, as a [`sign::Decoder`] takes it.
#[derive(Clone, Copy, Debug)]
pub struct Commands;

impl CommandSet for Commands {
    type Message<'a> = Message<'a>;

    #[inline(always)]
    fn parse(command: u8, data: &[u8]) -> Result<Message<'_>, Error> {
        Ok(match command {
            0x40 => Message::Rgb(*exactly(data)?),
            0x41 => Message::Hsv(*exactly(data)?),
            0x42 => exactly(data).map(|&[]| Message::Rainbow)?,
            0x43 => {
                Message::Motor(exactly(data).and_then(|&[percent]| Power::from_percent(percent))?)
            }
            0x44 => exactly(data).map(|&[]| Message::ShowRpm)?,
            0x45 => Message::ColumnTime(match u16::from_be_bytes(*exactly(data)?) {
                0 => None,
                micros => Some(ColumnTime::from_micros(micros)?),
            }),
            0x46.. => return Err(Error::Command(command)),
            _ => Message::Ticker(ticker::Commands::parse(command, data)?),
        })
    }

    fn blank<'a>() -> Message<'a> {
        Message::Ticker(ticker::Message::Blank)
    }
}

impl<'a> From<Message<'a>> for Frame<'a> {
    fn from(message: Message<'a>) -> Self {
        match message {
            Message::Ticker(message) => message.into(),
            Message::Rgb(color) => Self::short(0x40, color),
            Message::Hsv(color) => Self::short(0x41, color),
            Message::Rainbow => Self::short(0x42, []),
            Message::Motor(power) => Self::short(0x43, [power.0]),
            Message::ShowRpm => Self::short(0x44, []),
            Message::ColumnTime(time) => {
                Self::short(0x45, time.map_or(0, ColumnTime::micros).to_be_bytes())
            }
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
            Self::Ticker(message) => message.fmt(f),
            Self::Rgb([r, g, b]) => write!(f, "colour {r:02x}{g:02x}{b:02x}"),
            Self::Hsv([h, s, v]) => write!(f, "colour of hue {h}, saturation {s}, value {v}"),
            Self::Rainbow => f.write_str("rainbow"),
            Self::Motor(Power(percent)) => write!(f, "motor {percent}%"),
            Self::ShowRpm => f.write_str("show turns a minute"),
            Self::ColumnTime(Some(ColumnTime(micros))) => write!(f, "columns of {micros} us"),
            Self::ColumnTime(None) => f.write_str("columns follow the turn"),
        }
    }
}
