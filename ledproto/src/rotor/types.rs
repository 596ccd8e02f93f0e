//! The table of type bytes.

use core::fmt;

use super::PING;
use crate::propeller::is_header;

/// What a request is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Kind {
    /// Text that the PC has drawn.
    Text,
    /// A picture.
    Picture,
    /// Scrolling text.
    Animation,
    /// The time.
    Clock,
    /// A ping.
    Ping,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Text => "text",
            Self::Picture => "picture",
            Self::Animation => "animation",
            Self::Clock => "clock",
            Self::Ping => "ping",
        })
    }
}

/// The type bytes of text, picture, animation and clock, which the original does not document.
///
/// ```
/// use ledproto::rotor::{Message, Time, Types};
///
/// let types = Types::new(*b"1234").unwrap();
/// let midnight = Message::Clock(Time::default());
/// assert!(midnight.bytes_with(types).eq(*b"RRR4000000k"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Types([u8; 4]);

/// This byte cannot be a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct TypesError(pub u8);

impl TypesError {
    /// The rule that it breaks.
    pub const fn reason(&self) -> &'static str {
        "the four type bytes must differ from each other and from R, S and !"
    }
}

impl fmt::Display for TypesError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let byte = self.0.escape_ascii();
        write!(f, "'{byte}' will not do: {}", self.reason())
    }
}

impl core::error::Error for TypesError {}

impl Types {
    /// `T`, `O`, `A` and `H`.
    pub const OURS: Self = Self(*b"TOAH");

    /// The bytes for text, picture, animation and clock, in that order.
    pub const fn new(bytes: [u8; 4]) -> Result<Self, TypesError> {
        let mut rest = bytes.as_slice();
        while let [byte, later @ ..] = rest {
            let mut taken = is_header(*byte) || *byte == PING;
            let mut others = later;
            while let [other, after @ ..] = others {
                (taken, others) = (taken || *other == *byte, after);
            }
            if taken {
                return Err(TypesError(*byte));
            }
            rest = later;
        }
        Ok(Self(bytes))
    }

    /// The type byte of a request.
    pub const fn byte(self, kind: Kind) -> u8 {
        let [text, picture, animation, clock] = self.0;
        match kind {
            Kind::Text => text,
            Kind::Picture => picture,
            Kind::Animation => animation,
            Kind::Clock => clock,
            Kind::Ping => PING,
        }
    }

    /// The request that a type byte stands for.
    #[inline]
    pub const fn kind(self, byte: u8) -> Option<Kind> {
        let [text, picture, animation, clock] = self.0;
        Some(match byte {
            PING => Kind::Ping,
            _ if byte == text => Kind::Text,
            _ if byte == picture => Kind::Picture,
            _ if byte == animation => Kind::Animation,
            _ if byte == clock => Kind::Clock,
            _ => return None,
        })
    }
}

impl Default for Types {
    fn default() -> Self {
        Self::OURS
    }
}
