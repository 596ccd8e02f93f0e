//! Turns the index pulses of a spinning arm into the time of each step.
//!
//! It follows acceleration, ignores a bounce, a spike or a missed pulse, and goes dark when the arm
//! is too slow or too fast. Nothing has to be quick at the index, provided that the pulse's time is
//! exact. A timer's input capture is best for that.
//!
//! ```
//! use embedded_hal::digital::OutputPin;
//! use leddrivers::Count;
//! use leddrivers::rotation::{Scanner, Settings, Timing};
//! use leddrivers::shift::{ErrorOf, Latched, Shift};
//! use ledframes::{checked, polar::Polar};
//!
//! // A 1 MHz timer, and an arm that shows its picture from 600 to 6,000 turns a minute.
//! const TIMING: Timing<100> = checked!(Timing::new(Settings::new(1_000_000, 600, 6000)));
//!
//! /// The compare's interrupt. It returns the next compare value. If the timer
//! /// `has_reached` that already, call it again at once.
//! fn on_compare<S: Shift, L: OutputPin>(
//!     scanner: &mut Scanner<100>,
//!     leds: &mut Latched<S, L>,
//!     picture: &Polar<100, 16>,
//! ) -> Result<Count, ErrorOf<S, L>> {
//!     leds.latch()?;
//!     let step = scanner.step();
//!     leds.load(&picture.step(step.index))?;
//!     Ok(step.due)
//! }
//!
//! /// The capture's interrupt, at the same priority.
//! fn on_capture(scanner: &mut Scanner<100>, captured: u16) {
//!     scanner.pulse(Count(captured));
//! }
//!
//! let mut scanner = Scanner::new(TIMING);
//! on_capture(&mut scanner, 1000);
//! on_capture(&mut scanner, 21_000);
//! assert_eq!(scanner.rpm(), 3000);
//! ```
//!
//! The example `propeller` is a whole firmware on this, with its test.
//!
//! # On a slow chip
//!
//! [`Scanner`] is made of two halves, which can run apart. [`Planner`] runs in the main loop, and
//! makes a [`Plan`] from the last three pulses. [`Stepper`] runs in the timer's interrupt, only
//! adds, and keeps to its plan until it gets the next. Neither divides.
//!
//! ```
//! use leddrivers::Timestamp;
//! use leddrivers::rotation::{Planner, Settings, Stepper, Timing};
//! use ledframes::checked;
//!
//! const TIMING: Timing<100> = checked!(Timing::new(Settings::new(1_000_000, 600, 6000)));
//! let (mut planner, mut stepper) = (Planner::new(TIMING), Stepper::<100>::new());
//!
//! let mut shown = Vec::new();
//! let mut due = Timestamp(0);
//! for pulse in [0, 20_000, 40_000, 60_000, 80_000].map(Timestamp) {
//!     // The interrupt: latch what was loaded, set the timer to `step.due`, load `step.index`.
//!     while pulse.since(due) > 0 {
//!         let step = stepper.step();
//!         due = due.nearest(step.due);
//!         shown.push((due.0, step.index));
//!     }
//!     // The main loop. It holds the interrupt off only while it uses the stepper.
//!     if let Some(plan) = planner.pulse(pulse) {
//!         let correction = plan.correction(stepper.progress());
//!         stepper.correct(correction);
//!     }
//!     if !planner.poll(pulse) {
//!         stepper.stop();
//!     }
//! }
//! assert!(shown.contains(&(60_000, Some(0))) && shown.contains(&(65_000, Some(25))));
//! ```

mod scanner;
mod stepper;
mod tachometer;
mod timing;

pub use scanner::Scanner;
pub use stepper::{Correction, Plan, Progress, Step, Stepper};
pub use tachometer::{Tachometer, Turn};
pub use timing::{Direction, Settings, Timing, TimingError};

use crate::Timestamp;

/// Decides from index pulses whether an arm can show a picture of `STEPS` steps, and when.
#[derive(Clone, Debug)]
pub struct Planner<const STEPS: usize> {
    timing: Timing<STEPS>,
    tachometer: Tachometer,
    lit: bool,
    too_fast: bool,
}

impl<const STEPS: usize> Planner<STEPS> {
    /// An arm that stands still. Its picture begins after the third pulse.
    pub const fn new(timing: Timing<STEPS>) -> Self {
        Self {
            tachometer: Tachometer::new(timing.shortest / 2, 2 * timing.longest),
            timing,
            lit: false,
            too_fast: false,
        }
    }

    /// Takes an index pulse. Gives a new plan if it was a true one and the speed is right.
    #[inline]
    pub fn pulse(&mut self, at: Timestamp) -> Option<Plan<STEPS>> {
        if !self.tachometer.pulse(at) {
            return None;
        }
        let timing = &self.timing;
        let margin = if self.too_fast {
            timing.shortest / 64
        } else {
            0
        };
        let longest = if self.lit {
            timing.longest
        } else {
            timing.resume_longest
        };
        let lengths = timing.shortest + margin..=longest;
        self.too_fast = self
            .tachometer
            .turn()
            .is_some_and(|turn| turn.length < *lengths.start());
        let usable = |turn: &Turn| turn.steady && lengths.contains(&turn.length);
        let turn = self.tachometer.turn().filter(usable);
        self.lit = turn.is_some();
        Some(Plan::new(timing, at, turn?))
    }

    /// Says whether the picture may show. Call it several times a turn, to notice the arm stopping.
    #[inline]
    pub fn poll(&mut self, now: Timestamp) -> bool {
        self.tachometer.poll(now);
        self.lit &= self.tachometer.turn().is_some();
        self.lit
    }

    /// The latest turn, down to half the slowest speed.
    pub const fn turn(&self) -> Option<Turn> {
        self.tachometer.turn()
    }
}
