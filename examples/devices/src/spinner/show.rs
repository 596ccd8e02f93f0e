//! What the spinner has been told to show, and how that moves.

use core::fmt::Write;

use heapless::{String, Vec};
use ledframes::animation::{Animation, Dissolve, Pace, Script};
use ledframes::text::{Align, Text};
use ledproto::ticker::{Movement, Speed};

use crate::ticker;

/// F, E and L as the original draws them. They show until something is sent.
const FIRST_COLUMNS: [u8; 21] = [
    0xFF, 0x90, 0x90, 0x80, 0x80, 0x00, 0x00, //
    0xFF, 0x91, 0x91, 0x91, 0x91, 0x00, 0x00, //
    0xFF, 0x01, 0x01, 0x01, 0x01, 0x00, 0x00,
];

const DISSOLVE_MS: u16 = 2000;

/// What the stored bytes are, or what shows in their place. Only text moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Content {
    Text,
    Columns,
    Speed,
}

#[derive(Clone, Debug)]
pub(super) struct Show<const STEPS: usize> {
    content: Content,
    bytes: Vec<u8, 255>,
    pub(super) movement: Option<Movement>,
    pace: Pace,
    /// `None` until new content is first drawn.
    animation: Option<Animation>,
    /// The LEDs of each column that have not dissolved.
    remaining: [u8; STEPS],
    dissolve: Option<(Dissolve, Pace)>,
}

impl<const STEPS: usize> Show<STEPS> {
    pub(super) fn new() -> Self {
        Self {
            content: Content::Columns,
            bytes: Vec::from_array(FIRST_COLUMNS),
            movement: None,
            pace: pace(Speed::DEFAULT),
            animation: None,
            remaining: [u8::MAX; STEPS],
            dissolve: None,
        }
    }

    pub(super) fn set(&mut self, content: Content, bytes: impl IntoIterator<Item = u8>) {
        self.bytes.clear();
        for byte in bytes {
            // A frame holds no more than this does.
            _ = self.bytes.push(byte);
        }
        (self.content, self.animation) = (content, None);
        (self.remaining, self.dissolve) = ([u8::MAX; STEPS], None);
    }

    pub(super) fn set_speed(&mut self, speed: Speed) {
        self.pace = pace(speed);
    }

    pub(super) fn dissolve(&mut self) {
        const { assert!(STEPS <= 255, "a spinner has at most 255 columns") };
        let pace = Pace::new(STEPS as u8, DISSOLVE_MS / 8);
        (self.dissolve).get_or_insert((Dissolve::new(8 * STEPS as u16), pace));
    }

    /// One turn's columns, `elapsed_ms` after the last.
    pub(super) fn columns(&mut self, elapsed_ms: u16, rpm: u16, align: Align) -> [u8; STEPS] {
        let mut columns = [0; STEPS];
        if self.content == Content::Columns {
            let spare = STEPS.saturating_sub(self.bytes.len());
            let before = if align == Align::Left { 0 } else { spare / 2 };
            let places = columns.iter_mut().skip(before);
            places.zip(&self.bytes).for_each(|(to, from)| *to = *from);
        } else {
            self.write(&mut columns, elapsed_ms, rpm, align);
        }

        if let Some((order, pace)) = &mut self.dissolve {
            for led in order.take(pace.steps(elapsed_ms).into()) {
                if let Some(column) = self.remaining.get_mut(usize::from(led / 8)) {
                    *column &= !(1 << (led % 8));
                }
            }
        }
        (columns.iter_mut().zip(self.remaining)).for_each(|(column, left)| *column &= left);
        columns
    }

    fn write(&mut self, columns: &mut [u8; STEPS], elapsed_ms: u16, rpm: u16, align: Align) {
        let mut speed = String::<9>::new();
        let (text, script) = if self.content == Content::Speed {
            // It holds the longest number and its unit.
            _ = write!(speed, "{rpm} rpm");
            (speed.as_bytes(), Script::STILL)
        } else {
            let text = self.bytes.as_slice();
            (text, ticker::script(self.movement, text.width() <= STEPS))
        };
        let script = script.aligned(align);
        let animation = match &mut self.animation {
            Some(animation) if animation.script() == script => {
                (0..self.pace.steps(elapsed_ms)).for_each(|_| _ = animation.step(text));
                animation
            }
            other => other.insert(Animation::new(script, STEPS as u16).at_rest()),
        };
        let drawn = columns.iter_mut().zip(animation.columns(text));
        drawn.for_each(|(to, from)| *to = from);
    }
}

const fn pace(speed: Speed) -> Pace {
    let (pixels, ms) = speed.ratio();
    Pace::new(pixels, ms)
}
