//! One line of the ticker.

use ledframes::animation::{Animation, Dissolve, Effect, Script};
use ledframes::text::Text as _;
use ledproto::ticker::{Movement, Text};

/// Steps for which a text that scrolls up or down stands, so that it can be read.
const READING_STEPS: u16 = 16;

#[derive(Debug)]
pub(super) enum Mode {
    /// The line plays a text.
    Text,
    /// Its columns stay as they are.
    Fixed,
    Dissolving(Dissolve),
}

#[derive(Debug)]
pub(super) struct TextLine<const COLUMNS: usize> {
    pub(super) mode: Mode,
    /// A text that the EEPROM has no room for. Empty if there is none.
    unstored: heapless::Vec<u8, { Text::MAX }, u8>,
    /// With the top row in bit 7.
    pub(super) columns: [u8; COLUMNS],
    /// `None` until the text is drawn from its start.
    animation: Option<Animation>,
}

impl<const COLUMNS: usize> TextLine<COLUMNS> {
    pub(super) const fn new() -> Self {
        Self {
            mode: Mode::Text,
            unstored: heapless::Vec::new(),
            columns: [0; COLUMNS],
            animation: None,
        }
    }

    /// Goes back to the text. One that is playing and has not `changed` runs on undisturbed, so a
    /// sender may repeat itself.
    pub(super) fn resume(&mut self, changed: bool) {
        if changed || !matches!(self.mode, Mode::Text) {
            (self.mode, self.animation) = (Mode::Text, None);
        }
    }

    /// Plays `unstored`, or with none the preset, which may have `changed`.
    pub(super) fn replace(&mut self, unstored: &[u8], changed: bool) {
        self.resume(changed || self.unstored != unstored);
        self.unstored.clear();
        // No text is longer than this buffer.
        let _ = self.unstored.extend_from_slice(unstored);
    }

    /// Moves a line in [`Mode::Text`] on by `steps`, and says whether it was drawn anew.
    pub(super) fn play(
        &mut self,
        stored: &[u8],
        movement: Option<Movement>,
        steps: u16,
        is_new: bool,
    ) -> bool {
        let text = if self.unstored.is_empty() {
            stored
        } else {
            &self.unstored
        };
        let script = script(movement, text.width() <= COLUMNS);
        let (animation, changed) = match &mut self.animation {
            Some(animation) if animation.script() == script => {
                let changed = (0..steps).fold(is_new, |changed, _| animation.step(text) | changed);
                (animation, changed)
            }
            slot => (
                slot.insert(Animation::new(script, COLUMNS as u16).at_rest()),
                true,
            ),
        };
        if changed {
            self.columns
                .iter_mut()
                .zip(animation.columns(text))
                .for_each(|(slot, column)| *slot = column);
        }
        changed
    }

    /// Turns so many more pixels off, if the line is dissolving.
    pub(super) fn dissolve(&mut self, pixels: u16) -> bool {
        let Mode::Dissolving(order) = &mut self.mode else {
            return false;
        };
        let mut changed = false;
        for pixel in order.take(pixels.into()) {
            if let Some(column) = self.columns.get_mut(usize::from(pixel / 8)) {
                *column &= !(1 << (pixel % 8));
                changed = true;
            }
        }
        changed
    }
}

/// How a text moves. Until it is told, that depends on whether it fits.
pub(crate) const fn script(movement: Option<Movement>, fits: bool) -> Script {
    match movement {
        None if fits => Script::STILL,
        Some(Movement::Still) => Script::STILL,
        None | Some(Movement::Left) => Script::scroll(Effect::Left),
        Some(Movement::Right) => Script::scroll(Effect::Right),
        Some(Movement::Up) => Script::new(Effect::Up, READING_STEPS, Effect::Up),
        Some(Movement::Down) => Script::new(Effect::Down, READING_STEPS, Effect::Down),
    }
}
