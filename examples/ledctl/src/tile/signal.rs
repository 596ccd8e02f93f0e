//! Characters on the wires of a simulated chain.

use std::time::Duration;

use leddrivers::model::bypass::{Bypass, Passage, Source};
use ledproto::tile::{Character, Mode, Unpacker};

use super::{character_time, mode_of};
use crate::link::LineSettings;

/// A character on a wire.
#[derive(Debug, Clone, Copy)]
pub struct Passing {
    /// Its bits.
    pub character: Character,
    /// Whether a receiver finds its stop bit low.
    pub is_damaged: bool,
    /// When its start bit begins.
    pub start: Duration,
    /// Its sender's true rate.
    pub baud: u32,
}

impl Passing {
    /// The moment at which so many halves of its first stop bit have gone.
    pub fn stop_bit(&self, mode: Mode, halves: u64) -> Duration {
        let bits = if mode == Mode::Hex { 9 } else { 10 };
        self.start + Duration::from_secs(2 * bits + halves) / (2 * self.baud)
    }

    /// What a module's switch lets through of it.
    pub fn through(mut self, switch: &mut Bypass, source: Source, mode: Mode) -> Option<Self> {
        // A filler is there to be cut, and nothing listens to what is left of it.
        if self.character == mode.filler() {
            return None;
        }
        // The idle UART carries an incoming stop bit on, but its own has to leave whole.
        let end = self.stop_bit(mode, if source == Source::Uart { 2 } else { 0 });
        let passage = switch.pass(source, self.start..end);
        self.is_damaged |= passage == Passage::Cut;
        (passage != Passage::Blocked).then_some(self)
    }
}

/// The controller's UART, which takes the bytes of a file or pipe.
#[derive(Debug, Clone)]
pub struct Feed {
    line: LineSettings,
    unpacker: Unpacker,
    free_at: Duration,
}

impl Feed {
    /// One that begins no earlier than `ready_at`.
    pub fn new(line: LineSettings, ready_at: Duration) -> Self {
        Self {
            line,
            unpacker: Unpacker::new(mode_of(line)),
            free_at: ready_at,
        }
    }

    /// The line's mode.
    pub fn mode(&self) -> Mode {
        self.unpacker.mode()
    }

    /// When the last stop bit ends.
    pub fn free_at(&self) -> Duration {
        self.free_at
    }

    /// Sends bytes back to back. One that is out of step with the pairs has a framing error.
    pub fn send(&mut self, now: Duration, bytes: &[u8]) -> Vec<Passing> {
        self.free_at = self.free_at.max(now);
        let characters = bytes.iter().filter_map(|&byte| self.unpacker.push(byte));
        let timed = characters.map(|character| {
            let start = self.free_at;
            self.free_at += character_time(self.line);
            Passing {
                character: character.unwrap_or_else(Character::from),
                is_damaged: character.is_err(),
                start,
                baud: self.line.baud,
            }
        });
        timed.collect()
    }

    /// What the controller reads of the return line, as bytes.
    pub fn read(&self, returned: impl IntoIterator<Item = Passing>) -> Vec<u8> {
        let sound = returned.into_iter().filter(|passing| !passing.is_damaged);
        let bytes = sound.flat_map(|passing| self.mode().pack(passing.character));
        bytes.collect()
    }
}
