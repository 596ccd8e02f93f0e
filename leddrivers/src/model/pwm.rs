//! A microcontroller's PWM output, as a HAL would offer it.

use alloc::rc::Rc;
use core::cell::Cell;
use core::convert::Infallible;
use core::time::Duration;

use embedded_hal::pwm::{ErrorType, SetDutyCycle};

use super::{Model, Wire};

/// An 8-bit PWM output that is wired to a model. Clones share it: give one to the code under test,
/// and [`run`](Self::run) the other.
pub struct Pwm<M: Model> {
    line: Wire<M>,
    period: Duration,
    duty: Rc<Cell<u16>>,
}

impl<M: Model> Pwm<M> {
    /// An output at `hz`, with a duty of 0.
    pub fn new(line: Wire<M>, hz: u32) -> Self {
        Self {
            line,
            period: Duration::from_secs(1) / hz.max(1),
            duty: Rc::default(),
        }
    }

    /// Lets so many whole periods pass. The output keeps its level until the next call.
    pub fn run(&mut self, periods: u32) {
        for _ in 0..periods {
            let (start, duty) = (self.line.clock().now(), self.duty.get());
            self.line.schedule(start, duty > 0);
            self.line
                .schedule(start + self.period * duty.into() / 255, duty >= 255);
            self.line.clock().advance(self.period);
        }
    }
}

impl<M: Model> Clone for Pwm<M> {
    fn clone(&self) -> Self {
        Self {
            line: self.line.clone(),
            period: self.period,
            duty: self.duty.clone(),
        }
    }
}

impl<M: Model> ErrorType for Pwm<M> {
    type Error = Infallible;
}

impl<M: Model> SetDutyCycle for Pwm<M> {
    fn max_duty_cycle(&self) -> u16 {
        255
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Infallible> {
        self.duty.set(duty.min(255));
        Ok(())
    }
}
