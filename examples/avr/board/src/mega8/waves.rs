//! Waves that a timer makes on a pin.

use embedded_hal::digital::{OutputPin, PinState};

use crate::CLOCK_HZ;
use crate::gpio::{FixedOutput, pin};
use crate::pac::{TC1, TC2};

/// 8-bit PWM at 977 Hz on OC2, which is PB3.
pub struct Pwm {
    timer: TC2,
    pin: FixedOutput<{ pin("PB3").number() }>,
    duty: u8,
}

impl Pwm {
    /// Starts with the pin low.
    pub fn start(timer: TC2) -> Self {
        let pin = FixedOutput::new(PinState::Low);
        (timer.tccr2()).write(|w| w.wgm20().set_bit().wgm21().set_bit().cs2().prescale_64());
        Self {
            timer,
            pin,
            duty: 0,
        }
    }

    /// Makes the pin high for so many 256ths of the time.
    pub fn set(&mut self, duty: u8) {
        if core::mem::replace(&mut self.duty, duty) == duty {
            return;
        }
        // The timer's shortest pulse is one count, so for none it must let go of the pin.
        if let Some(top) = duty.checked_sub(1) {
            self.timer.ocr2().write(|w| w.set(top));
            self.timer.tccr2().modify(|_, w| w.com2().match_clear());
        } else {
            self.timer.tccr2().modify(|_, w| w.com2().disconnected());
            let Ok(()) = self.pin.set_low();
        }
    }
}

/// A square wave on OC1B, which is PB2, that can be keyed.
pub struct Carrier {
    timer: TC1,
    pin: FixedOutput<{ pin("PB2").number() }>,
}

impl Carrier {
    /// Starts with the pin low. A frequency that the crystal cannot make exactly does not compile.
    pub fn start<const HZ: u32>(timer: TC1) -> Self {
        let top = const {
            let half = CLOCK_HZ / (2 * HZ);
            let exact = half * 2 * HZ == CLOCK_HZ && half <= 0x1_0000;
            assert!(exact, "the crystal cannot make this frequency");
            (half - 1) as u16
        };
        let pin = FixedOutput::new(PinState::Low);
        timer.tccr1b().write(|w| w.wgm1().set(0b01).cs1().direct());
        timer.ocr1a().write(|w| w.set(top));
        timer.ocr1b().write(|w| w.set(top));
        // The count may have passed the new top, and would then first run round.
        timer.tcnt1().write(|w| w.set(0));
        Self { timer, pin }
    }

    /// Switches the wave on, or holds the pin low.
    #[inline]
    pub fn key(&mut self, on: bool) {
        if on {
            self.timer.tccr1a().write(|w| w.com1b().match_toggle());
        } else {
            self.timer.tccr1a().write(|w| w.com1b().disconnected());
            let Ok(()) = self.pin.set_low();
        }
    }
}
