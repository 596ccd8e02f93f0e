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
    /// The last two hex digits.
    value: u8,
    /// The latest bytes that are not for the buffer, newest last.
    head: [u8; 3],
}

impl Parser {
    /// Bytes before an animation's characters.
    const ANIMATION_HEAD: u16 = 2;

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
            value: 0,
            head: [0; 3],
        }
    }

    /// Takes one byte.
    #[inline]
    pub fn push(&mut self, byte: u8) -> Option<Event> {
        let Some(kind) = self.within else {
            return match self.headers.push(byte)? {
                Between::Type(byte) => self.begin(byte),
                Between::Stray(byte) => Some(Event::End(Err(Error::Stray(byte)))),
            };
        };
        let (digits, expected) = (self.digits, self.expected);
        let error = match hex::value(byte) {
            Some(_) if digits == expected => Error::Long(kind, expected),
            Some(digit) => match self.digit(kind, digit) {
                Ok(event) => return event,
                Err(error) => error,
            },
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
        if kind == Kind::Clock {
            self.expected = 2 * self.head.len() as u16;
        } else if kind != Kind::Ping {
            self.expected = match kind {
                Kind::Animation => Self::animation_digits(1),
                _ => 2 * PICTURE_LEN as u16,
            };
            return Some(Event::Loading);
        }
        None
    }

    const fn animation_digits(count: u8) -> u16 {
        2 * (Self::ANIMATION_HEAD + count as u16 * Animation::COLUMNS as u16)
    }

    #[inline]
    fn digit(&mut self, kind: Kind, digit: u8) -> Result<Option<Event>, Error> {
        let (place, first) = (self.digits / 2, self.digits.is_multiple_of(2));
        (self.value, self.digits) = (self.value << 4 | digit, self.digits + 1);
        if first {
            return Ok(None);
        }
        let byte = self.value;
        let at = match kind {
            Kind::Clock => None,
            Kind::Animation => place.checked_sub(Self::ANIMATION_HEAD),
            _ => Some(place),
        };
        if at.is_none() {
            self.head = [self.head[1], self.head[2], byte];
            if (kind, place) == (Kind::Animation, 0) {
                let count = Quantity::CharacterCount;
                (count.check(byte.into(), 1, Animation::MAX_CHARACTERS)).map_err(Error::Range)?;
                self.expected = Self::animation_digits(byte);
            }
        }
        Ok(at.map(|at| Event::Store { at, byte }))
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
