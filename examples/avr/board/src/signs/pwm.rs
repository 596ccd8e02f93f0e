//! Slow PWM, for dimming through slow lines.

use core::convert::Infallible;

use embedded_hal::digital::{OutputPin, PinState};
use embedded_hal::pwm::{ErrorType, SetDutyCycle};

use crate::gpio::{Output, pin};
use crate::pac::TC2;

/// 244 Hz on OC2B, which is PD3. No level is shorter than 16 µs.
pub struct Pwm {
    timer: TC2,
    pin: Output,
}

impl Pwm {
    /// Starts with the pin steady at `level`.
    pub fn start(timer: TC2, level: PinState) -> Self {
        let pin = const { pin("PD3") }.into_output(level);
        timer.tccr2a().write(|w| w.wgm2().pwm_fast());
        timer.tccr2b().write(|w| w.cs2().prescale_256());
        Self { timer, pin }
    }
}

impl ErrorType for Pwm {
    type Error = Infallible;
}

impl SetDutyCycle for Pwm {
    fn max_duty_cycle(&self) -> u16 {
        256
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Infallible> {
        if let 1..256 = duty {
            self.timer.ocr2b().write(|w| w.set(duty as u8 - 1));
            self.timer.tccr2a().modify(|_, w| w.com2b().match_clear());
            return Ok(());
        }
        // For a steady level the timer must let go of the pin.
        self.timer.tccr2a().modify(|_, w| w.com2b().disconnected());
        self.pin.set_state((duty != 0).into())
    }
}
