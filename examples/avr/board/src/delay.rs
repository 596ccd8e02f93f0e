//! Waiting by counting cycles.

use embedded_hal::delay::DelayNs;

/// A busy wait. Interrupts make it longer.
#[derive(Clone, Copy)]
pub struct Delay;

/// Four cycles, or 250 ns, for each round.
#[inline(always)]
fn spin(rounds: u16) {
    // SAFETY: only counts down.
    unsafe {
        core::arch::asm!("2: sbiw {0}, 1", "brcc 2b", inout(reg_iw) rounds => _, options(nostack, nomem));
    }
}

impl DelayNs for Delay {
    #[inline(always)]
    fn delay_ns(&mut self, ns: u32) {
        for _ in 0..ns >> 23 {
            spin(0x8400);
        }
        // 33/32 of a 256th is just over a 250th, and needs no division.
        let rounds = (ns >> 8) as u16 & 0x7FFF;
        spin(rounds + rounds / 32 + 1);
    }

    #[inline(always)]
    fn delay_us(&mut self, us: u32) {
        for _ in 0..us >> 14 {
            spin(u16::MAX);
        }
        spin(4 * (us as u16 & 0x3FFF));
    }
}

/// For a driver that would wait where the firmware has better things to do.
pub struct NoDelay;

impl DelayNs for NoDelay {
    fn delay_ns(&mut self, _: u32) {}
}
