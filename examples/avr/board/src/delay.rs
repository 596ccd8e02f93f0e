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
//! Waiting, by counting cycles.

use embedded_hal::delay::DelayNs;

/// Seven jumps of two cycles each.
const STEP_NS: u32 = 14 * 1_000 / (crate::CLOCK_HZ / 1_000_000);

/// Waits in steps of 875 ns. A constant time up to that is exactly one step, and a longer one is
/// over by the cycles of the loop.
#[derive(Clone, Copy)]
pub struct Delay;

impl DelayNs for Delay {
    #[inline(always)]
    fn delay_ns(&mut self, mut ns: u32) {
        loop {
            // SAFETY: each jump goes to the next instruction.
            unsafe {
                core::arch::asm!(
                    ".rept 7",
                    "rjmp 2f",
                    "2:",
                    ".endr",
                    options(nostack, preserves_flags)
                )
            }
            if ns <= STEP_NS {
                return;
            }
            ns -= STEP_NS;
        }
    }
}
