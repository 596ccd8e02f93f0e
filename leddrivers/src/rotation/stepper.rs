//! The times of the steps, by additions alone.

use super::{Direction, Timing, Turn};
use crate::{Count, Timestamp};

/// Times have this many bits below a timer count, so that rounding does not add up along a turn.
const FRACTION: u32 = 16;

/// When each step begins, from one index pulse on. It runs on into the following turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Plan<const STEPS: usize> {
    due: u32,
    interval: u32,
    change: i32,
    index: u16,
    /// What is added to the index, modulo `STEPS`. It is 0 in a stepper with no plan.
    stride: u16,
}

impl<const STEPS: usize> Plan<STEPS> {
    /// The parabola through the last three pulses: `x` turns after the latest takes
    /// `length × x + change × x × (x + 1) / 2`.
    #[inline]
    pub(super) fn new(timing: &Timing<STEPS>, pulse: Timestamp, turn: Turn) -> Self {
        let steps = STEPS as u32;
        let whole = Self::per_step(turn.length);
        let growth = Self::per_step(turn.change.unsigned_abs());
        let signed = |size: u32| {
            if turn.change < 0 {
                size.wrapping_neg()
            } else {
                size
            }
        };
        let change = growth / steps;
        let interval = whole.wrapping_add(signed((growth + change) / 2));

        let start = pulse.0.wrapping_sub(timing.latency.0.into()) << FRACTION;
        // On average a pulse comes half a count after the count that it is stamped with, and
        // cutting off the fraction takes another half.
        let lead = (interval >> 8) * u32::from(timing.lead) + (1 << FRACTION) - 1;
        Self {
            due: start.wrapping_add(lead),
            interval,
            change: signed(change) as i32,
            index: timing.first,
            stride: match timing.direction {
                Direction::CounterClockwise => 1,
                Direction::Clockwise => STEPS as u16 - 1,
            },
        }
    }

    fn per_step(counts: u32) -> u32 {
        let steps = STEPS as u32;
        ((counts / steps) << FRACTION) + ((counts % steps) << FRACTION) / steps
    }

    /// Drops the steps that are too early to follow the one that is due at `pending`.
    #[inline]
    pub fn skip_past(&mut self, pending: Count) {
        // The bound ends the search in a plan so stale that its steps have shrunk to nothing.
        for _ in 0..STEPS {
            if self.comes_after(pending) {
                return;
            }
            self.advance();
        }
        self.due = u32::from(pending.0.wrapping_add(0x4000)) << FRACTION;
    }

    /// Whether the next step is at least half a step later than `pending`.
    #[inline(always)]
    fn comes_after(&self, pending: Count) -> bool {
        let half = (self.interval >> FRACTION) as u16 / 2;
        self.count().0.wrapping_sub(half).wrapping_sub(pending.0) as i16 > 0
    }

    #[inline(always)]
    fn count(&self) -> Count {
        Count((self.due >> FRACTION) as u16)
    }

    #[inline(always)]
    fn advance(&mut self) {
        self.due = self.due.wrapping_add(self.interval);
        self.interval = self.interval.wrapping_add_signed(self.change);
        let index = self.index + self.stride;
        self.index = index.checked_sub(STEPS as u16).unwrap_or(index);
    }
}

/// What the LEDs show next, and from when.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Step {
    /// The step of the picture, or `None` for dark.
    pub index: Option<usize>,
    /// The timer's count at which to latch it, and to call [`Stepper::advance`] again.
    pub due: Count,
}

/// The interrupt's half. With no plan it goes on ticking, dark, so the timer is never stopped.
#[derive(Clone, Debug)]
pub struct Stepper<const STEPS: usize> {
    plan: Plan<STEPS>,
    pending: Count,
}

impl<const STEPS: usize> Stepper<STEPS> {
    const IDLE_COUNTS: u16 = 1024;

    /// A stepper with no plan, on a timer that starts at 0. All its bytes are zero.
    pub const fn new() -> Self {
        Self {
            plan: Plan {
                due: 0,
                interval: 0,
                change: 0,
                index: 0,
                stride: 0,
            },
            pending: Count(0),
        }
    }

    /// Gives the step after the one that has just come due.
    #[inline(always)]
    pub fn advance(&mut self) -> Step {
        let mut index = None;
        if self.plan.stride == 0 {
            self.pending.0 = self.pending.0.wrapping_add(Self::IDLE_COUNTS);
        } else {
            (index, self.pending) = (Some(self.plan.index.into()), self.plan.count());
            self.plan.advance();
        }
        let due = self.pending;
        Step { index, due }
    }

    /// Goes over to a plan, within 32,767 counts of its pulse.
    ///
    /// # Errors
    ///
    /// The plan begins too early. Give the error to [`Plan::skip_past`], and try again.
    #[inline(always)]
    pub fn follow(&mut self, plan: &Plan<STEPS>) -> Result<(), Count> {
        if !plan.comes_after(self.pending) {
            return Err(self.pending);
        }
        self.plan = *plan;
        Ok(())
    }

    /// Drops the plan. What follows the pending step is dark.
    #[inline(always)]
    pub fn stop(&mut self) {
        self.plan.stride = 0;
    }
}

impl<const STEPS: usize> Default for Stepper<STEPS> {
    fn default() -> Self {
        Self::new()
    }
}
