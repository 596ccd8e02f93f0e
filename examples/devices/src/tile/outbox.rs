//! Characters that wait for the transmitter.

use ledproto::tile::Character;

/// A status of 16 characters, and what a clock that is 1% slow falls behind while the statuses of
/// a whole chain pass.
const LENGTH: u8 = 32;

/// A ring with byte-sized counts. On an AVR, heapless's takes several times the flash.
#[derive(Clone, Debug)]
#[repr(C)]
pub(super) struct Outbox {
    pushed: u8,
    popped: u8,
    characters: [Character; LENGTH as usize],
}

impl Outbox {
    pub(super) const fn new() -> Self {
        let blank = Character {
            byte: 0,
            ninth: false,
        };
        Self {
            pushed: 0,
            popped: 0,
            characters: [blank; LENGTH as usize],
        }
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.pushed == self.popped
    }

    /// Says whether there was room.
    #[inline]
    pub(super) fn push(&mut self, character: Character) -> bool {
        let has_room = self.pushed.wrapping_sub(self.popped) < LENGTH;
        if has_room {
            self.characters[usize::from(self.pushed % LENGTH)] = character;
            self.pushed = self.pushed.wrapping_add(1);
        }
        has_room
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<Character> {
        (!self.is_empty()).then(|| {
            let character = self.characters[usize::from(self.popped % LENGTH)];
            self.popped = self.popped.wrapping_add(1);
            character
        })
    }
}
