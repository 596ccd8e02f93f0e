//! What travels on the line, and how files and pipes hold it.

use core::fmt;

/// The two forms of the line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Mode {
    /// Eight data bits. A byte is two hex digits.
    #[default]
    Hex,
    /// Nine data bits. A byte is one character, and the ninth bit marks commands.
    NineBit,
}

impl Mode {
    /// The character that carries an ASCII control code.
    #[inline]
    pub const fn control(self, code: u8) -> Character {
        Character {
            byte: code,
            ninth: matches!(self, Self::NineBit),
        }
    }

    /// Stands for a pause where time cannot be kept, as in a file. Only its start bit is low, so a
    /// switch that cuts it makes no other character of it. Decoders skip it.
    #[inline]
    pub const fn filler(self) -> Character {
        self.control(0xFF)
    }

    /// A character as files and pipes hold it: one byte, or two with the low one first.
    pub fn pack(self, character: Character) -> impl Iterator<Item = u8> + Clone {
        let ninth = (self == Self::NineBit).then_some(character.ninth.into());
        core::iter::once(character.byte).chain(ninth)
    }
}

/// One character of the line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Character {
    /// Its low eight bits.
    pub byte: u8,
    /// Its ninth, which is never set in [`Mode::Hex`].
    pub ninth: bool,
}

/// The ninth bit is clear.
impl From<u8> for Character {
    fn from(byte: u8) -> Self {
        Self { byte, ninth: false }
    }
}

impl From<Character> for u16 {
    fn from(character: Character) -> Self {
        Self::from_le_bytes([character.byte, character.ninth.into()])
    }
}

/// Its value in hex.
impl fmt::Display for Character {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:02X}", u16::from(*self))
    }
}

/// The inverse of [`Mode::pack`].
#[derive(Clone, Debug)]
pub struct Unpacker {
    mode: Mode,
    pub(super) low: Option<u8>,
}

impl Unpacker {
    /// One that waits for a character's first byte.
    pub const fn new(mode: Mode) -> Self {
        Self { mode, low: None }
    }

    /// The mode that it was made for.
    pub const fn mode(&self) -> Mode {
        self.mode
    }

    /// Takes a byte, and returns the character that it ended.
    ///
    /// A second byte above 1 shows that the pairs are out of step. It begins the next character,
    /// and the byte before it is the error.
    #[inline]
    pub fn push(&mut self, byte: u8) -> Option<Result<Character, u8>> {
        if self.mode == Mode::Hex {
            return Some(Ok(byte.into()));
        }
        let low = self.low.replace(byte)?;
        if byte > 1 {
            return Some(Err(low));
        }
        self.low = None;
        Some(Ok(Character {
            byte: low,
            ninth: byte == 1,
        }))
    }

    /// Starts afresh, and returns a first byte that has had no second.
    #[inline]
    pub fn reset(&mut self) -> Option<u8> {
        self.low.take()
    }
}
