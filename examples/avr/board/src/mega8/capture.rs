//! Timer 1 as a clock that also stamps the edges on ICP1, which is PB0.

use avr_device::interrupt;
use leddrivers::{Count, Timestamp};

use crate::CLOCK_HZ;
use crate::pac::TC1;

/// The edge that is stamped.
#[derive(Clone, Copy, PartialEq)]
pub enum Edge {
    /// Low to high.
    Rising,
    /// High to low.
    Falling,
}

/// Counts without end. Ask it for the time at least every 16 ms.
pub struct CaptureTimer {
    timer: TC1,
    now: Timestamp,
}

// The 16-bit registers share one byte of storage, so no interrupt may come within an access.
impl CaptureTimer {
    /// Counts in a second.
    pub const HZ: u32 = CLOCK_HZ / 8;

    /// Starts counting from 0.
    pub fn start(timer: TC1, edge: Edge) -> Self {
        timer.tccr1b().write(|w| {
            w.icnc1().set_bit().ices1().bit(edge == Edge::Rising);
            w.cs1().prescale_8()
        });
        timer.tifr().write(|w| w.icf1().set_bit());
        let now = Timestamp(0);
        Self { timer, now }
    }

    /// Raises `TIMER1_COMPA` at `first`, and then whenever the result is set for.
    pub fn alarm(&mut self, first: Count) -> Alarm {
        let mut alarm = Alarm(());
        interrupt::free(|_| alarm.set(first));
        self.timer.tifr().write(|w| w.ocf1a().set_bit());
        self.timer.timsk().modify(|_, w| w.ocie1a().set_bit());
        alarm
    }

    /// The time.
    #[inline]
    pub fn now(&mut self) -> Timestamp {
        let count = interrupt::free(|_| self.timer.tcnt1().read().bits());
        self.now = self.now.nearest(Count(count));
        self.now
    }

    /// The time of the latest edge, if there has been one since the last call.
    #[inline]
    pub fn edge(&mut self) -> Option<Timestamp> {
        self.timer.tifr().read().icf1().bit_is_set().then(|| {
            let count = interrupt::free(|_| self.timer.icr1().read().bits());
            self.timer.tifr().write(|w| w.icf1().set_bit());
            self.now.nearest(Count(count))
        })
    }
}

/// The timer's compare register, for its interrupt to keep.
pub struct Alarm(());

impl Alarm {
    /// Sets the next interrupt. If that time is past it comes at once, not a round later.
    ///
    /// Interrupts must be off, as they are within one.
    #[inline(always)]
    pub fn set(&mut self, due: Count) {
        // SAFETY: `CaptureTimer` leaves this register to the alarm.
        let timer = unsafe { TC1::steal() };
        let soonest = timer.tcnt1().read().bits().wrapping_add(3);
        let is_past = !due.has_reached(Count(soonest));
        timer
            .ocr1a()
            .write(|w| w.set(if is_past { soonest } else { due.0 }));
    }
}
