//! Follows requests byte by byte, and holds none of their pictures.

use super::{Animation, END, Error, Kind, PICTURE_LEN, Time, Types};
use crate::propeller::{Between, Headers, ROTOR, STATOR, is_header};
use crate::{Quantity, hex};

/// A good request, without the bytes that went into the buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Found {
    /// The buffer holds text.
    Text,
    /// The buffer holds a picture.
    Picture,
    /// The buffer begins with the characters of an [`Animation`].
    Animation {
        /// How many: 1 to 120.
        count: u8,
        /// The time for one step, in units of 10 ms.
        speed: u8,
    },
    /// The time. The buffer is as it was.
    Clock(Time),
    /// A ping. The buffer is as it was.
    Ping,
}

/// What one byte on the line means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Event {
    /// A request has begun that will write over the buffer.
    Loading,
    /// This byte belongs in the buffer.
    Store {
        /// Its place, below [`PICTURE_LEN`].
        at: u16,
        /// Its value.
        byte: u8,
    },
    /// A frame is over.
    End(Result<Found, Error>),
}

/// The [`Decoder`](super::Decoder) without its buffer.
///
/// ```
/// use ledproto::rotor::{Event, Parser};
///
/// let mut parser = Parser::new();
/// let events: Vec<Event> = b"RRRO80".iter().filter_map(|&byte| parser.push(byte)).collect();
/// assert_eq!(events, [Event::Loading, Event::Store { at: 0, byte: 0x80 }]);
/// ```
#[derive(Clone, Debug)]
pub struct Parser {
    types: Types,
    headers: Headers<ROTOR>,
    within: Option<Kind>,
    digits: u16,
    expected: u16,
    /// Of those, the ones that come before any for the buffer.
    head_digits: u8,
    /// The last two hex digits.
    value: u8,
    /// The latest bytes that are not for the buffer, newest last.
    head: [u8; 3],
}

impl Parser {
    /// Digits before an animation's characters.
    const ANIMATION_HEAD: u8 = 4;

    /// A parser that waits for a header.
    pub const fn new() -> Self {
        Self::with_types(Types::OURS)
    }

    /// The same, for other type bytes than ours.
    pub const fn with_types(types: Types) -> Self {
        Self {
            types,
            headers: Headers::new(),
            within: None,
            digits: 0,
            expected: 0,
            head_digits: 0,
            value: 0,
            head: [0; 3],
        }
    }

    /// Takes one byte.
    #[inline]
    pub fn push(&mut self, byte: u8) -> Option<Event> {
        let mut event = None;
        match self.absorb(byte, |at, byte| event = Some(Event::Store { at, byte })) {
            true => event,
            false => self.examine(byte),
        }
    }

    /// Takes a digit that is for the buffer. `store` gets the byte that it ends, with its place.
    #[inline(always)]
    pub(super) fn absorb(&mut self, byte: u8, store: impl FnOnce(u16, u8)) -> bool {
        let (Some(_), Some(digit)) = (self.within, hex::value(byte)) else {
            return false;
        };
        let digits = self.digits;
        let place = digits.checked_sub(self.head_digits.into());
        let Some(place) = place.filter(|_| digits != self.expected) else {
            return false;
        };
        (self.value, self.digits) = (self.value << 4 | digit, digits + 1);
        if digits as u8 & 1 == 1 {
            store(place / 2, self.value);
        }
        true
    }

    /// Takes any other byte.
    #[inline]
    pub(super) fn examine(&mut self, byte: u8) -> Option<Event> {
        let Some(kind) = self.within else {
            return match self.headers.push(byte)? {
                Between::Type(byte) => self.begin(byte),
                Between::Stray(byte) => Some(Event::End(Err(Error::Stray(byte)))),
            };
        };
        let (digits, expected) = (self.digits, self.expected);
        let error = match hex::value(byte) {
            Some(_) if digits == expected => Error::Long(kind, expected),
            Some(digit) => self.head_digit(kind, digit).err()?,
            None if byte == END => {
                self.within = None;
                return Some(Event::End(self.end(kind)));
            }
            None if is_header(byte) => Error::Cut {
                kind,
                digits,
                by_stator: byte == STATOR,
            },
            None => Error::NotHex(kind, byte),
        };
        self.give_up(byte, error)
    }

    /// Tells the parser that the line went idle, and gives the fate of a frame in progress.
    #[inline]
    pub fn reset(&mut self) -> Option<Error> {
        let no_type = self.headers.pause().then_some(Error::NoType);
        let cut = self.within.take().map(|kind| Error::Cut {
            kind,
            digits: self.digits,
            by_stator: false,
        });
        cut.or(no_type)
    }

    #[inline]
    fn give_up(&mut self, byte: u8, error: Error) -> Option<Event> {
        self.within = None;
        self.headers.give_up(byte);
        Some(Event::End(Err(error)))
    }

    #[inline]
    fn begin(&mut self, byte: u8) -> Option<Event> {
        let Some(kind) = self.types.kind(byte) else {
            return self.give_up(byte, Error::Type(byte));
        };
        (self.within, self.digits, self.expected) = (Some(kind), 0, 0);
        self.head_digits = 0;
        if kind == Kind::Clock {
            self.head_digits = 2 * self.head.len() as u8;
            self.expected = self.head_digits.into();
        } else if kind != Kind::Ping {
            self.expected = 2 * PICTURE_LEN as u16;
            if kind == Kind::Animation {
                (self.head_digits, self.expected) =
                    (Self::ANIMATION_HEAD, Self::animation_digits(1));
            }
            return Some(Event::Loading);
        }
        None
    }

    const fn animation_digits(count: u8) -> u16 {
        Self::ANIMATION_HEAD as u16 + 2 * count as u16 * Animation::COLUMNS as u16
    }

    #[inline]
    fn head_digit(&mut self, kind: Kind, digit: u8) -> Result<(), Error> {
        let (byte, digits) = (self.value << 4 | digit, self.digits as u8 + 1);
        (self.value, self.digits) = (byte, digits.into());
        if digits.is_multiple_of(2) {
            self.head = [self.head[1], self.head[2], byte];
        }
        if (kind, digits) == (Kind::Animation, 2) {
            let count = Quantity::CharacterCount;
            (count.check(byte.into(), 1, Animation::MAX_CHARACTERS)).map_err(Error::Range)?;
            self.expected = Self::animation_digits(byte);
        }
        Ok(())
    }

    #[inline]
    fn end(&self, kind: Kind) -> Result<Found, Error> {
        let (digits, expected) = (self.digits, self.expected);
        Ok(match (kind, self.head) {
            _ if digits != expected => Err(Error::Short {
                kind,
                digits,
                expected,
            })?,
            (Kind::Text, _) => Found::Text,
            (Kind::Picture, _) => Found::Picture,
            (Kind::Animation, [_, count, speed]) => Found::Animation { count, speed },
            (Kind::Clock, [hour, minute, second]) => {
                Found::Clock(Time::new(hour, minute, second).map_err(Error::Range)?)
            }
            (Kind::Ping, _) => Found::Ping,
        })
    }
}

impl Default for Parser {
    fn default() -> Self {
        Self::new()
    }
}
