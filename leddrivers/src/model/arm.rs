//! An arm of LEDs that turns, as the eye sees it.
//!
//! The arm knows where it is, and the firmware only gets its index pulses. Light lands wherever the
//! arm points while an LED is on, so wrong timing gives a wrong picture.
//!
//! ```
//! use core::time::Duration;
//! use leddrivers::model::arm::Arm;
//!
//! let millis = Duration::from_millis;
//! let mut arm = Arm::new(4, 1);
//! arm.set_speed(50.0, 0.0);
//! arm.shine(millis(5), &[255]);
//! arm.shine(millis(15), &[0]);
//! arm.advance(millis(21));
//! assert_eq!(arm.seen().to_string(), ".##.\n");
//! assert_eq!([arm.take_pulse(), arm.take_pulse()], [Some(millis(20)), None]);
//! assert_eq!(arm.next_pulse(millis(100)), Some(millis(40)));
//! ```

use alloc::vec;
use alloc::vec::Vec;
use core::fmt::{self, Write};
use core::time::Duration;

use super::Exposure;
use crate::rotation::Direction;

/// The light of one turn: a row for each LED and a column for each step.
///
/// It prints with `#` where an LED was on for most of a step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sweep {
    /// How long each LED shone in each step, counted at full brightness.
    pub exposure: Exposure,
    stays: Vec<Duration>,
}

impl Sweep {
    fn new(steps: usize, leds: usize, start: Duration) -> Self {
        Self {
            exposure: Exposure::new(leds, steps, start),
            stays: vec![Duration::ZERO; steps],
        }
    }

    /// The light of an LED in a step, from 0 to 1.
    pub fn share(&self, led: usize, step: usize) -> f64 {
        let stay = self.stays.get(step).filter(|stay| !stay.is_zero());
        stay.map_or(0.0, |&stay| {
            self.exposure.light(led, step).div_duration_f64(stay)
        })
    }

    /// Whether there was no light at all.
    pub fn is_dark(&self) -> bool {
        self.exposure.rows().flatten().all(Duration::is_zero)
    }
}

impl fmt::Display for Sweep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for led in 0..self.exposure.rows().len() {
            for step in 0..self.stays.len() {
                f.write_char(if self.share(led, step) > 0.5 {
                    '#'
                } else {
                    '.'
                })?;
            }
            f.write_char('\n')?;
        }
        Ok(())
    }
}

/// The way covered since power-up, in turns, under a constant acceleration.
#[derive(Clone, Copy, Debug, Default)]
struct Motion {
    since: Duration,
    turns: f64,
    speed: f64,
    acceleration: f64,
}

impl Motion {
    /// The seconds in motion up to `at`. An arm that has slowed to a stop stays there.
    fn moving(&self, at: Duration) -> f64 {
        let time = at.saturating_sub(self.since).as_secs_f64();
        match self.acceleration < 0.0 {
            true => time.min(-self.speed / self.acceleration),
            false => time,
        }
    }

    fn turns_at(&self, at: Duration) -> f64 {
        let time = self.moving(at);
        self.turns + time * (self.speed + time * self.acceleration / 2.0)
    }

    /// The first nanosecond after `from`, and up to `to`, at which it has covered `turns`.
    fn reaches(&self, turns: f64, mut from: Duration, mut to: Duration) -> Option<Duration> {
        // This keeps a boundary that falls on a whole nanosecond from being lost to rounding.
        let turns = turns - 1e-11;
        if self.turns_at(to) < turns {
            return None;
        }
        while to.saturating_sub(from) > Duration::from_nanos(1) {
            let middle = from + (to - from) / 2;
            *(if self.turns_at(middle) < turns {
                &mut from
            } else {
                &mut to
            }) = middle;
        }
        Some(to)
    }
}

/// The arm. At power-up it stands dark, pointing right, which is where step 0 begins.
#[derive(Clone, Debug)]
pub struct Arm {
    direction: Direction,
    /// The way from the start to the barrier, in turns.
    barrier: f64,
    motion: Motion,
    now: Duration,
    /// Steps left behind since power-up.
    passed: u64,
    levels: Vec<u8>,
    sweep: Sweep,
    last_sweep: Option<Sweep>,
    sweeps: u64,
    step_error: f64,
    pulse: Option<Duration>,
}

impl Arm {
    /// A sweep ends after this long even if the turn has not, as the eye does not wait for ever.
    pub const PERSISTENCE: Duration = Duration::from_millis(500);

    /// A counter-clockwise arm with its barrier at step 0. An RGB pixel is three `leds`.
    pub fn new(steps: usize, leds: usize) -> Self {
        Self::with_mounting(steps, leds, Direction::CounterClockwise, 0.0)
    }

    /// An arm with its barrier so many degrees counter-clockwise from the right.
    pub fn with_mounting(steps: usize, leds: usize, direction: Direction, degrees: f64) -> Self {
        let barrier = match direction {
            Direction::CounterClockwise => degrees,
            Direction::Clockwise => -degrees,
        };
        Self {
            direction,
            barrier: (barrier / 360.0 % 1.0 + 1.0) % 1.0,
            motion: Motion::default(),
            now: Duration::ZERO,
            passed: 0,
            levels: vec![0; leds],
            sweep: Sweep::new(steps.max(1), leds, Duration::ZERO),
            last_sweep: None,
            sweeps: 0,
            step_error: 0.0,
            pulse: None,
        }
    }

    /// From now on it makes `speed` turns a second, and gains `acceleration` of those each second.
    pub fn set_speed(&mut self, speed: f64, acceleration: f64) {
        self.motion = Motion {
            since: self.now,
            turns: self.motion.turns_at(self.now),
            speed: speed.max(0.0),
            acceleration,
        };
    }

    /// Turns a second, now.
    pub fn speed(&self) -> f64 {
        self.motion.speed + self.motion.moving(self.now) * self.motion.acceleration
    }

    /// When it last passed the barrier, if it has since the last call: what an input capture holds.
    pub fn take_pulse(&mut self) -> Option<Duration> {
        self.pulse.take()
    }

    /// When it next passes the barrier, if that is no later than `until`. For an emulator, which
    /// must know in advance.
    pub fn next_pulse(&self, until: Duration) -> Option<Duration> {
        let behind = (self.motion.turns_at(self.now) + 2e-11 - self.barrier + 1.0) as u64;
        (self.motion).reaches(behind as f64 + self.barrier, self.now, until)
    }

    /// From `at` on the LEDs have these levels, of 255. Those left out stay as they are.
    pub fn shine(&mut self, at: Duration, levels: &[u8]) {
        if self.levels.iter().zip(levels).all(|(old, new)| old == new) {
            return;
        }
        self.advance(at);
        self.levels
            .iter_mut()
            .zip(levels)
            .for_each(|(old, new)| *old = *new);
        let into_step = self.motion.turns_at(self.now) * self.sweep.stays.len() as f64 % 1.0;
        self.step_error = self.step_error.max(into_step.min(1.0 - into_step));
    }

    /// Lets time pass.
    pub fn advance(&mut self, to: Duration) {
        let steps = self.sweep.stays.len();
        while self.now < to {
            let faded = self.sweep.exposure.start + Self::PERSISTENCE;
            let (until, boundary) = (to.min(faded), (self.passed + 1) as f64 / steps as f64);
            let left = self.motion.reaches(boundary, self.now, until);
            let until = left.unwrap_or(until);
            self.pulse = self.next_pulse(until).or(self.pulse);
            self.stay(until);
            self.passed += u64::from(left.is_some());
            if self.now == faded || left.is_some() && self.passed.is_multiple_of(steps as u64) {
                let next = Sweep::new(steps, self.levels.len(), self.now);
                self.last_sweep = Some(core::mem::replace(&mut self.sweep, next));
                self.sweeps += 1;
            }
        }
    }

    /// The last whole turn, or before there is one, the light so far.
    pub fn seen(&self) -> &Sweep {
        self.last_sweep.as_ref().unwrap_or(&self.sweep)
    }

    /// How many sweeps have ended.
    pub fn sweeps(&self) -> u64 {
        self.sweeps
    }

    /// The farthest from a step's beginning that the LEDs have changed since the last call, in
    /// steps. It is at most 0.5: a greater error shows as a wrong picture.
    pub fn take_step_error(&mut self) -> f64 {
        core::mem::take(&mut self.step_error)
    }

    fn stay(&mut self, until: Duration) {
        let steps = self.sweep.stays.len();
        let along = (self.passed % steps as u64) as usize;
        let step = match self.direction {
            Direction::CounterClockwise => along,
            Direction::Clockwise => steps - 1 - along,
        };
        let time = until - self.now;
        self.sweep.stays[step] += time;
        for (led, &level) in self.levels.iter().enumerate() {
            let light = match level {
                0 => continue,
                u8::MAX => time,
                _ => time * level.into() / 255,
            };
            self.sweep.exposure.add(led, step, light);
        }
        (self.now, self.sweep.exposure.end) = (until, until);
    }
}
