//! Both halves in one.

use super::{Planner, Step, Stepper, Timing};
use crate::{Count, Timestamp};

/// Turns index pulses into steps, on a free-running 16-bit timer that starts at 0. If it is
/// running already, begin with [`skip_to`](Self::skip_to) its count. Of a wider timer, use the low
/// 16 bits.
///
/// Call [`pulse`](Self::pulse) and [`step`](Self::step) so that neither interrupts the other. A
/// pulse takes several multiplications. Where a step cannot wait for those, as on an AVR, use the
/// two halves, [`Planner`] and [`Stepper`].
#[derive(Clone, Debug)]
pub struct Scanner<const STEPS: usize> {
    planner: Planner<STEPS>,
    stepper: Stepper<STEPS>,
    /// When the step that was last handed out is due.
    pending: Timestamp,
}

impl<const STEPS: usize> Scanner<STEPS> {
    /// An arm that stands still. Its picture begins after the third pulse.
    pub const fn new(timing: Timing<STEPS>) -> Self {
        Self {
            planner: Planner::new(timing),
            stepper: Stepper::new(),
            pending: Timestamp(0),
        }
    }

    /// Takes the timer's count at an index pulse. Says whether that was a true one, at a speed at
    /// which the picture shows.
    pub fn pulse(&mut self, at: Count) -> bool {
        let plan = self.planner.pulse(self.pending.nearest(at));
        plan.map(|plan| self.stepper.follow(plan)).is_some()
    }

    /// Gives the step after the one that has just come due. Call it once to start, and then
    /// whenever the timer reaches [`Step::due`].
    pub fn step(&mut self) -> Step {
        if !self.planner.poll(self.pending) {
            self.stepper.stop();
        }
        let step = self.stepper.step();
        self.pending = self.pending.nearest(step.due);
        step
    }

    /// Stands in for [`step`](Self::step) where you time a step yourself, up to 32,767 counts after
    /// the last. Says whether the picture may show. Steps are then dark until the next pulse.
    pub fn skip_to(&mut self, due: Count) -> bool {
        let is_lit = self.planner.poll(self.pending);
        self.stepper.resume_at(due);
        self.pending = self.pending.nearest(due);
        is_lit
    }

    /// The measured turns a minute, down to half the slowest speed, and 0 below that.
    pub fn rpm(&self) -> u16 {
        let timer_hz = self.planner.timing.timer_hz();
        self.planner.turn().map_or(0, |turn| turn.rpm(timer_hz))
    }
}
