//! The motor and the button that switches it.

use crate::Instant;

/// The button's first press gives this much, unless a command has set something else.
const FIRST_PERCENT: u8 = 50;
/// A press counts if the button had been up for this long.
const BOUNCE_MS: u32 = 30;

#[derive(Clone, Debug)]
pub(super) struct Motor {
    is_on: bool,
    percent: u8,
    last_down: Option<Instant>,
}

impl Motor {
    pub(super) const OFF: Self = Self {
        is_on: false,
        percent: FIRST_PERCENT,
        // A button that is down at power-up has not been pressed.
        last_down: Some(Instant(0)),
    };

    pub(super) const fn percent(&self) -> u8 {
        if self.is_on { self.percent } else { 0 }
    }

    pub(super) fn set(&mut self, percent: u8) {
        self.is_on = percent > 0;
        if self.is_on {
            self.percent = percent;
        }
    }

    pub(super) fn button(&mut self, is_down: bool, now: Instant) {
        if is_down {
            self.is_on ^= self.last_down.replace(now).is_none();
        } else {
            (self.last_down).take_if(|down| now.millis_since(*down) >= BOUNCE_MS);
        }
    }
}
