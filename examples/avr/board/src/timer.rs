//! Timer 1 as the clock of a scanner.

use leddrivers::Ticks;

use crate::pac::TC1;

/// Counts CPU cycles without end, and raises `TIMER1_COMPA` at each step. Steps are spaced from each
/// other, not from the interrupt, so its latency never adds up.
pub struct StepTimer(TC1);

impl StepTimer {
    /// Starts counting. The first step comes after `first`.
    pub fn start(timer: TC1, first: Ticks) -> Self {
        timer.tccr1b().write(|w| w.cs1().direct());
        timer.tcnt1().write(|w| w.set(0));
        timer.ocr1a().write(|w| w.set(first.0));
        timer.timsk1().write(|w| w.ocie1a().set_bit());
        let mut timer = Self(timer);
        timer.skip_interrupt();
        timer
    }

    /// Puts the next step `period` after this one. If that is already past, it comes 4 ms late.
    #[inline(always)]
    pub fn advance(&mut self, period: Ticks) {
        self.0
            .ocr1a()
            .modify(|r, w| w.set(r.bits().wrapping_add(period.0)));
    }

    /// Like [`advance`](Self::advance), but no sooner than `least` from now. Use it where other
    /// interrupts can make a step late.
    #[inline(always)]
    pub fn advance_at_least(&mut self, period: Ticks, least: Ticks) {
        let step = self.0.ocr1a().read().bits();
        let soonest = self
            .0
            .tcnt1()
            .read()
            .bits()
            .wrapping_sub(step)
            .wrapping_add(least.0);
        self.0
            .ocr1a()
            .write(|w| w.set(step.wrapping_add(period.0.max(soonest))));
    }

    /// Moves a step that has come due with interrupts off to just ahead, so that those after it are
    /// not past before they are set.
    #[inline(always)]
    pub fn postpone_if_due(&mut self) {
        const SOON: u16 = 48;
        if self.0.tifr1().read().ocf1a().bit_is_set() {
            let now = self.0.tcnt1().read().bits();
            self.0.ocr1a().write(|w| w.set(now.wrapping_add(SOON)));
            self.skip_interrupt();
        }
    }

    /// Drops the interrupt of a step that has been done without it.
    #[inline(always)]
    pub fn skip_interrupt(&mut self) {
        self.0.tifr1().write(|w| w.ocf1a().set_bit());
    }
}

/// Counts CPU cycles without end, for a scanner that runs in the main loop.
pub struct PolledTimer {
    timer: TC1,
    due: u16,
}

impl PolledTimer {
    /// Starts counting. The first step is due at once.
    #[inline]
    pub fn start(timer: TC1) -> Self {
        timer.tccr1b().write(|w| w.cs1().direct());
        Self { timer, due: 0 }
    }

    /// Whether the next step's time has come. That holds for 2 ms.
    #[inline(always)]
    pub fn is_due(&self) -> bool {
        self.timer.tcnt1().read().bits().wrapping_sub(self.due) < 0x8000
    }

    /// Puts the next step `period` after this one's time, so that being late never adds up.
    #[inline(always)]
    pub fn advance(&mut self, period: Ticks) {
        self.due = self.due.wrapping_add(period.0);
    }
}
