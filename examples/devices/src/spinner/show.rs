//! What the spinner has been told to show, and how that moves.

use core::fmt::Write;

use heapless::{String, Vec};
use ledframes::text::{Glyph, Text};
use ledproto::ticker::{Movement, Speed};

/// F, E and L as the original draws them. They show until something is sent.
const FIRST_COLUMNS: [u8; 21] = [
    0xFF, 0x90, 0x90, 0x80, 0x80, 0x00, 0x00, //
    0xFF, 0x91, 0x91, 0x91, 0x91, 0x00, 0x00, //
    0xFF, 0x01, 0x01, 0x01, 0x01, 0x00, 0x00,
];

const MINUTE_MS: u64 = 60_000;
const DISSOLVE_MS: u32 = 2048;

/// What the stored bytes are, or what shows in their place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Content {
    Text,
    Columns,
    Speed,
}

#[derive(Clone, Debug)]
pub(super) struct Show {
    content: Content,
    bytes: Vec<u8, 255>,
    /// Until one is set, text stands still if it fits, and otherwise moves left.
    movement: Option<Movement>,
    pub(super) speed: Speed,
    /// The way covered, in pixels times the milliseconds of a minute.
    moved: u64,
    /// Milliseconds since dissolving began.
    dissolving: Option<u32>,
}

impl Show {
    pub(super) fn new() -> Self {
        Self {
            content: Content::Columns,
            bytes: Vec::from_array(FIRST_COLUMNS),
            movement: None,
            speed: Speed::DEFAULT,
            moved: 0,
            dissolving: None,
        }
    }

    pub(super) fn set(&mut self, content: Content, bytes: impl IntoIterator<Item = u8>) {
        self.bytes.clear();
        for byte in bytes {
            // A frame holds no more than this does.
            _ = self.bytes.push(byte);
        }
        (self.content, self.moved, self.dissolving) = (content, 0, None);
    }

    pub(super) fn set_movement(&mut self, movement: Movement) {
        (self.movement, self.moved) = (Some(movement), 0);
    }

    pub(super) fn dissolve(&mut self) {
        self.dissolving.get_or_insert(0);
    }

    pub(super) fn pass(&mut self, ms: u32) {
        let (pixels, in_ms) = self.speed.ratio();
        let a_minute = u64::from(pixels) * MINUTE_MS.checked_div(in_ms.into()).unwrap_or(0);
        self.moved = self.moved.wrapping_add(u64::from(ms) * a_minute);
        self.dissolving = self.dissolving.map(|so_far| so_far.saturating_add(ms));
    }

    /// One turn's columns. What stands still is centred on the top, or else begins at once.
    pub(super) fn columns<const STEPS: usize>(&self, rpm: u16, centred: bool) -> [u8; STEPS] {
        let mut speed = String::<9>::new();
        let (bytes, movement) = match self.content {
            Content::Speed => {
                // It holds the longest number and its unit.
                _ = write!(speed, "{rpm} rpm");
                (speed.as_bytes(), Some(Movement::Still))
            }
            _ => (self.bytes.as_slice(), self.movement),
        };
        let width = match self.content {
            Content::Columns => bytes.len(),
            _ => bytes.width(),
        };
        let movement = movement.unwrap_or(match self.content {
            Content::Text if width > STEPS => Movement::Left,
            _ => Movement::Still,
        });
        let rest = (STEPS / 2).saturating_sub(1 + width / 2) * usize::from(centred);
        let (first, down) = self.place(movement, width, rest, STEPS);

        let mut columns = [0; STEPS];
        for (along, column) in columns.iter_mut().enumerate() {
            let lit = along.checked_add_signed(first).map(|x| match self.content {
                Content::Columns => bytes.get(x).copied().unwrap_or(0),
                _ => bytes.column(x),
            });
            let lit = (u32::from(lit.unwrap_or(0)) << Glyph::HEIGHT >> down) as u8;
            *column = lit & self.undissolved(along);
        }
        columns
    }

    /// Which column of the content comes first in a turn, and how far down it is, with 8 for its
    /// usual place. Every movement begins where the content would rest.
    fn place(&self, movement: Movement, width: usize, rest: usize, steps: usize) -> (isize, usize) {
        let pixels = self.moved / MINUTE_MS;
        let after =
            |start: usize, period: usize| ((start as u64 + pixels) % period as u64) as isize;
        let (round, still) = (width + steps, -(rest as isize));
        let lines = after(Glyph::HEIGHT, 2 * Glyph::HEIGHT) as usize;
        match movement {
            Movement::Still => (still, Glyph::HEIGHT),
            Movement::Left => (after(steps - rest, round) - steps as isize, Glyph::HEIGHT),
            Movement::Right => (width as isize - after(width + rest, round), Glyph::HEIGHT),
            Movement::Down => (still, lines),
            Movement::Up => (still, 2 * Glyph::HEIGHT - lines),
        }
    }

    /// The LEDs of a column that may still shine. Each goes out at a time that its place hashes to.
    fn undissolved(&self, along: usize) -> u8 {
        let Some(so_far) = self.dissolving else {
            return u8::MAX;
        };
        let lasts = |led: u32| {
            let mixed = (along as u32 * 8 + led + 1).wrapping_mul(0x9E37_79B9);
            ((mixed ^ mixed >> 15).wrapping_mul(0x2C1B_3C6D) >> 16) % DISSOLVE_MS
        };
        (0..8)
            .map(|led| u8::from(lasts(led) >= so_far) << led)
            .sum()
    }
}
