//! The calendar clock.

use super::{DateTime, Decoder};

const MINUTE_MS: u32 = 60_000;

/// A clock that DCF77 sets, and that runs on by itself through lost reception.
#[derive(Clone, Debug, Default)]
pub struct Clock {
    decoder: Decoder,
    /// The time, and when its minute began.
    minute: Option<(DateTime, u32)>,
}

impl Clock {
    /// A clock that has no time.
    pub const fn new() -> Self {
        Self {
            decoder: Decoder::new(),
            minute: None,
        }
    }

    /// Takes the receiver's level as [`Decoder::update`] does, and gives the time once two minutes
    /// have agreed on it.
    pub fn update(&mut self, now_ms: u32, high: bool) -> Option<DateTime> {
        if let Some(minute) = self
            .decoder
            .update(now_ms, high)
            .filter(|minute| minute.confirmed)
        {
            self.minute = Some((minute.time, minute.mark_ms));
        }
        let (time, began) = self.minute.as_mut()?;
        while now_ms.wrapping_sub(*began) >= MINUTE_MS {
            (*time, *began) = (time.next_minute(), began.wrapping_add(MINUTE_MS));
        }
        Some(*time)
    }
}
