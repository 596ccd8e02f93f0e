//! The calendar clock.

use ledproto::dcf77::{DateTime, Decoder};

use crate::Instant;

const MINUTE_MS: u32 = 60_000;

/// A clock that DCF77 sets, and that runs on by itself through lost reception.
#[derive(Clone, Debug, Default)]
pub struct RadioClock {
    decoder: Decoder,
    /// The time, and when its minute began.
    minute: Option<(DateTime, Instant)>,
}

impl RadioClock {
    /// A clock that has no time.
    pub const fn new() -> Self {
        Self {
            decoder: Decoder::new(),
            minute: None,
        }
    }

    /// Takes the receiver's level, and gives the time once two minutes have agreed on it.
    pub fn poll(&mut self, now: Instant, level: bool) -> Option<DateTime> {
        if let Some(minute) = self
            .decoder
            .update(now.0, level)
            .filter(|minute| minute.confirmed)
        {
            self.minute = Some((minute.time, Instant(minute.mark_ms)));
        }
        let (time, began) = self.minute.as_mut()?;
        while now.millis_since(*began) >= MINUTE_MS {
            (*time, began.0) = (time.next_minute(), began.0.wrapping_add(MINUTE_MS));
        }
        Some(*time)
    }
}
