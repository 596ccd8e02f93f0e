//! The rotor's requests and their bytes.

use core::fmt;

use super::{END, Kind, PICTURE_LEN, Types};
use crate::propeller::ROTOR;
use crate::range::require;
use crate::{Encode, OutOfRange, hex};

/// A time of day. The default is midnight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Time([u8; 3]);

impl Time {
    /// 00:00:00 to 23:59:59.
    pub const fn new(hour: u8, minute: u8, second: u8) -> Result<Self, OutOfRange> {
        require!(Hour, hour, 0, 23);
        require!(Minute, minute, 0, 59);
        require!(Second, second, 0, 59);
        Ok(Self([hour, minute, second]))
    }

    /// Hour, minute and second.
    pub const fn parts(self) -> [u8; 3] {
        self.0
    }

    /// One second later.
    #[must_use]
    pub const fn next(self) -> Self {
        Self(match self.0 {
            [23, 59, 59] => [0, 0, 0],
            [hour, 59, 59] => [hour + 1, 0, 0],
            [hour, minute, 59] => [hour, minute + 1, 0],
            [hour, minute, second] => [hour, minute, second + 1],
        })
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [hour, minute, second] = self.0;
        write!(f, "{hour:02}:{minute:02}:{second:02}")
    }
}

/// Characters that scroll through the outermost 8 LEDs for ever.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Animation<'a> {
    pub(super) characters: &'a [[u8; Animation::COLUMNS]],
    pub(super) speed: u8,
}

impl<'a> Animation<'a> {
    /// Bytes in a character: its columns from the left, with the top in bit 7.
    pub const COLUMNS: usize = 6;
    /// The most characters.
    pub const MAX_CHARACTERS: usize = PICTURE_LEN / Self::COLUMNS;
    /// The unit of the speed.
    pub const SPEED_UNIT_MS: u8 = 10;

    /// 1 to 120 characters that move by a step every `speed` × 10 ms, or stand still at 0.
    pub const fn new(
        characters: &'a [[u8; Animation::COLUMNS]],
        speed: u8,
    ) -> Result<Self, OutOfRange> {
        require!(CharacterCount, characters.len(), 1, Self::MAX_CHARACTERS);
        Ok(Self { characters, speed })
    }

    /// The characters, in reading order.
    pub const fn characters(&self) -> &'a [[u8; Animation::COLUMNS]] {
        self.characters
    }

    /// The time for one step, in units of 10 ms.
    pub const fn speed(&self) -> u8 {
        self.speed
    }
}

/// A request to the rotor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Message<'a> {
    /// Shows text that the PC has drawn. It has a picture's layout.
    Text(&'a [u8; PICTURE_LEN]),
    /// Shows a picture: four bytes for each step.
    Picture(&'a [u8; PICTURE_LEN]),
    /// Scrolls text.
    Animation(Animation<'a>),
    /// Shows a clock, which runs on from this time.
    Clock(Time),
    /// Asks whether the rotor is there.
    Ping,
}

impl<'a> Message<'a> {
    /// Which request it is.
    pub const fn kind(&self) -> Kind {
        match self {
            Self::Text(_) => Kind::Text,
            Self::Picture(_) => Kind::Picture,
            Self::Animation(_) => Kind::Animation,
            Self::Clock(_) => Kind::Clock,
            Self::Ping => Kind::Ping,
        }
    }

    /// Its bytes, for a rotor with other type bytes than ours.
    pub fn bytes_with(&self, types: Types) -> impl Iterator<Item = u8> + use<'a> {
        let (head, head_len, body): ([u8; 3], usize, &'a [u8]) = match *self {
            Self::Text(picture) | Self::Picture(picture) => ([0; 3], 0, picture),
            Self::Animation(Animation { characters, speed }) => {
                let head = [characters.len() as u8, speed, 0];
                (head, 2, characters.as_flattened())
            }
            Self::Clock(time) => (time.parts(), 3, &[]),
            Self::Ping => ([0; 3], 0, &[]),
        };
        let data = head.into_iter().take(head_len).chain(body.iter().copied());
        [ROTOR, ROTOR, ROTOR, types.byte(self.kind())]
            .into_iter()
            .chain(data.flat_map(|byte| [hex::lower(byte >> 4), hex::lower(byte)]))
            .chain([END])
    }
}

impl fmt::Display for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.kind().fmt(f)?;
        match self {
            Self::Text(bytes) | Self::Picture(bytes) => {
                let lit: u32 = bytes.iter().map(|byte| byte.count_ones()).sum();
                write!(f, " with {lit} of {} pixels lit", 8 * PICTURE_LEN)
            }
            Self::Animation(Animation { characters, speed }) => {
                write!(f, " with count {} and speed {speed}", characters.len())
            }
            Self::Clock(time) => write!(f, " {time}"),
            Self::Ping => Ok(()),
        }
    }
}

impl Encode for Message<'_> {
    fn bytes(&self) -> impl Iterator<Item = u8> {
        self.bytes_with(Types::OURS)
    }
}
