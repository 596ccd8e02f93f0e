//! Turns a message into characters.

use super::{Character, ETX, Message, Mode, Selection};
use crate::check::Check;
use crate::{Encode, hex};

/// A message in one of the two modes, made by [`Message::coded`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Coded<'a> {
    message: Message<'a>,
    mode: Mode,
}

impl<'a> Message<'a> {
    /// The message as it is sent in `mode`.
    #[inline(always)]
    pub const fn coded(self, mode: Mode) -> Coded<'a> {
        Coded {
            message: self,
            mode,
        }
    }
}

impl<'a> Coded<'a> {
    /// Its characters in line order, made one at a time.
    #[inline(always)]
    pub fn characters(self) -> impl Iterator<Item = Character> + Clone + use<'a> {
        let byte = |byte| [byte, 0, 0, 0, 0];
        let (short, picture) = match self.message {
            Message::Load(picture) => (byte(0), &picture[..]),
            Message::Status(status) => (status.to_bytes(), &[][..]),
            Message::Brightness(levels) => ([levels.upper, levels.lower, 0, 0, 0], &[][..]),
            Message::Number(before) => (byte(before), &[][..]),
            Message::Select(Selection::One(address)) => (byte(address.get()), &[][..]),
            Message::Icons([first, second]) => {
                (byte(u8::from(first) | u8::from(second) << 1), &[][..])
            }
            _ => (byte(0), &[][..]),
        };
        let command = self.message.command();
        Characters {
            mode: self.mode,
            next: Some(self.mode.control(command as u8)),
            check: Check::START.add(command as u8),
            place: 0,
            data_len: command.data_len(),
            short,
            picture,
        }
    }
}

#[derive(Clone)]
struct Characters<'a> {
    mode: Mode,
    /// The command, or a byte's second digit.
    next: Option<Character>,
    check: Check,
    /// Counts through the data, the check and ETX.
    place: u8,
    data_len: u8,
    /// The data, unless there is a picture.
    short: [u8; 5],
    picture: &'a [u8],
}

impl Iterator for Characters<'_> {
    type Item = Character;

    #[inline]
    fn next(&mut self) -> Option<Character> {
        if self.next.is_some() || self.data_len == 0 {
            return self.next.take();
        }
        let [high, low] = self.check.get().to_be_bytes();
        let place = usize::from(self.place);
        let byte = match self.place.checked_sub(self.data_len) {
            None => {
                let byte = *self.picture.get(place).or(self.short.get(place))?;
                self.check = self.check.add(byte);
                byte
            }
            Some(0) => high,
            Some(1) => low,
            Some(_) => {
                self.data_len = 0;
                return Some(self.mode.control(ETX));
            }
        };
        self.place += 1;
        if self.mode == Mode::NineBit {
            return Some(byte.into());
        }
        self.next = Some(hex::upper(byte).into());
        Some(hex::upper(byte >> 4).into())
    }
}

impl Encode for Coded<'_> {
    fn bytes(&self) -> impl Iterator<Item = u8> {
        (self.characters()).flat_map(|character| self.mode.pack(character))
    }
}

/// In [`Mode::Hex`].
impl Encode for Message<'_> {
    fn bytes(&self) -> impl Iterator<Item = u8> {
        let characters = self.coded(Mode::Hex).characters();
        characters.map(|character| character.byte)
    }
}
