//! Simulated time.

use alloc::rc::Rc;
use core::cell::Cell;
use core::time::Duration;

use embedded_hal::delay::DelayNs;

/// Time since power-up, which passes only when something says so. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Clock(Rc<Cell<Duration>>);

impl Clock {
    /// A clock at zero.
    pub fn new() -> Self {
        Self::default()
    }

    /// The time now.
    pub fn now(&self) -> Duration {
        self.0.get()
    }

    /// Lets time pass.
    pub fn advance(&self, by: Duration) {
        self.0.set(self.now().saturating_add(by));
    }

    /// Lets time pass until `time`, unless that is already past.
    pub fn advance_to(&self, time: Duration) {
        self.0.set(self.now().max(time));
    }

    /// An embedded-hal delay that advances this clock.
    pub fn delay(&self) -> Delay {
        Delay(self.clone())
    }
}

/// A delay in simulated time. It returns at once.
#[derive(Clone, Debug)]
pub struct Delay(Clock);

impl DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        self.0.advance(Duration::from_nanos(ns.into()));
    }
}
