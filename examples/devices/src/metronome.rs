//! Milliseconds from a free-running timer.

use leddrivers::Timestamp;

/// Beats exactly 1,000 times in `timer_hz` counts, whatever that number is.
#[derive(Clone, Debug)]
pub(crate) struct Metronome {
    last: Timestamp,
    counts: u32,
    thousandths: u16,
    /// Thousandths of a count by which the beats are early.
    owed: u16,
}

impl Metronome {
    /// The timer starts at 0.
    pub(crate) const fn new(timer_hz: u32) -> Self {
        Self {
            last: Timestamp(0),
            counts: timer_hz / 1000,
            thousandths: (timer_hz % 1000) as u16,
            owed: 0,
        }
    }

    /// Whether a millisecond has ended that has not been reported yet.
    #[inline]
    pub(crate) fn beat(&mut self, now: Timestamp) -> bool {
        if now.since(self.last) < self.counts {
            return false;
        }
        self.last = self.last.after(self.counts);
        self.owed += self.thousandths;
        if self.owed >= 1000 {
            (self.last, self.owed) = (self.last.after(1), self.owed - 1000);
        }
        true
    }
}
