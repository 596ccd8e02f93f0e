//! Counts of milliseconds and of pulses.

use leddrivers::Instant;

use crate::pac::TC0;
#[cfg(feature = "atmega328p")]
pub(super) use crate::pac::TC1 as Counter;
#[cfg(feature = "atmega2560")]
pub(super) use crate::pac::TC5 as Counter;
use crate::shared::Byte;

static TICKS: Byte = Byte::new(0);

/// The time, from timer 0. Its interrupt, `TIMER0_COMPA`, calls [`tick`](Self::tick).
pub struct Millis(Instant);

impl Millis {
    /// Starts at 0.
    pub fn start(timer: TC0) -> Self {
        timer.tccr0a().write(|w| w.wgm0().ctc());
        timer.tccr0b().write(|w| w.cs0().prescale_64());
        timer
            .ocr0a()
            .write(|w| w.set((crate::CLOCK_HZ / 64 / 1000 - 1) as u8));
        timer.timsk0().write(|w| w.ocie0a().set_bit());
        Self(Instant(0))
    }

    /// Counts one millisecond.
    #[inline(always)]
    pub fn tick() {
        TICKS.set(TICKS.get().wrapping_add(1));
    }

    /// The time now. Ask at least every 255 ms.
    pub fn now(&mut self) -> Instant {
        let passed = TICKS.get().wrapping_sub(self.0.0 as u8);
        self.0 = Instant(self.0.0.wrapping_add(passed.into()));
        self.0
    }
}

/// Counts rising edges with no interrupt.
pub(super) struct PulseCounter(Counter);

impl PulseCounter {
    pub(super) fn start(timer: Counter) -> Self {
        #[cfg(feature = "atmega328p")]
        timer.tccr1b().write(|w| w.cs1().ext_rising());
        #[cfg(feature = "atmega2560")]
        timer.tccr5b().write(|w| w.cs5().ext_rising());
        Self(timer)
    }

    /// The edges so far, which wraps.
    pub(super) fn count(&self) -> u16 {
        #[cfg(feature = "atmega328p")]
        return self.0.tcnt1().read().bits();
        #[cfg(feature = "atmega2560")]
        self.0.tcnt5().read().bits()
    }
}
