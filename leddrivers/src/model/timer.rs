//! A microcontroller's free-running timer.

use core::time::Duration;

use super::Clock;
use crate::Count;

const SECOND_NS: u128 = 1_000_000_000;

/// A 16-bit timer that has counted from 0 since power-up, with a compare and a capture.
///
/// ```
/// use core::time::Duration;
/// use leddrivers::Count;
/// use leddrivers::model::{Clock, Timer};
///
/// let clock = Clock::new();
/// let timer = Timer::new(&clock, 1_000_000);
/// for due in [30_000, 60_000, 464] {
///     timer.wait_for(Count(due));
/// }
/// assert_eq!(clock.now(), Duration::from_millis(66));
///
/// timer.wait_for(Count(400));
/// assert_eq!(timer.count(), Count(464), "that had just passed");
/// ```
#[derive(Clone, Debug)]
pub struct Timer {
    clock: Clock,
    hz: u128,
}

impl Timer {
    /// A timer that counts `hz` times in each second of `clock`.
    pub fn new(clock: &Clock, hz: u32) -> Self {
        Self {
            clock: clock.clone(),
            hz: hz.max(1).into(),
        }
    }

    /// What it reads now.
    pub fn count(&self) -> Count {
        self.count_at(self.clock.now())
    }

    /// What it captures at an edge.
    pub fn count_at(&self, at: Duration) -> Count {
        Count(self.counts(at) as u16)
    }

    /// Lets time pass until it reads `due`, unless it has within the last 32,768 counts.
    pub fn wait_for(&self, due: Count) {
        let now = self.counts(self.clock.now());
        let ahead = due.0.wrapping_sub(now as u16);
        if ahead < 0x8000 {
            let ns = ((now + u128::from(ahead)) * SECOND_NS).div_ceil(self.hz);
            self.clock.advance_to(Duration::from_nanos(ns as u64));
        }
    }

    fn counts(&self, at: Duration) -> u128 {
        at.as_nanos() * self.hz / SECOND_NS
    }
}
