//! The watchdog, at its shortest time unless it is told otherwise.

use crate::pac::WDT;

/// A longer time than 16 ms.
#[derive(Clone, Copy)]
pub enum Timeout {
    /// 125 ms.
    Eighth = 3,
    /// 1 s.
    Second = 6,
}

/// Resets the chip when it has not been fed for 16 ms.
pub struct Watchdog(());

impl Watchdog {
    /// Starts it. After a reset by the watchdog it is already running, so do this first.
    pub fn start(watchdog: WDT) -> Self {
        // The shortest time is the reset value, and switching on needs no timed sequence.
        #[cfg(feature = "atmega8")]
        watchdog.wdtcr().write(|w| w.wde().set_bit());
        #[cfg(not(feature = "atmega8"))]
        watchdog.wdtcsr().write(|w| w.wde().set_bit());
        avr_device::asm::wdr();
        Self(())
    }

    /// Gives the firmware longer.
    #[cfg(not(feature = "atmega8"))]
    pub fn set_timeout(&mut self, timeout: Timeout) {
        const MCUSR: u8 = 0x34;
        const WDTCSR: u8 = 0x60;
        const WDE: u8 = 0x08;
        const WDCE: u8 = 0x10;
        // SAFETY: the datasheet's timed sequence, with the reset flags cleared before it.
        avr_device::interrupt::free(|_| unsafe {
            core::arch::asm!(
                "wdr", "out {flags}, r1", "sts {control}, {open}", "sts {control}, {setting}", "wdr",
                flags = const MCUSR,
                control = const WDTCSR,
                open = in(reg) WDE | WDCE,
                setting = in(reg) WDE | timeout as u8,
            );
        });
    }

    /// Starts the time anew.
    #[inline(always)]
    pub fn feed(&mut self) {
        avr_device::asm::wdr();
    }
}

/// Whether it was the watchdog that reset the chip. Only the first call after a reset says so.
#[cfg(not(feature = "atmega8"))]
#[inline]
pub fn take_reset_flag(cpu: &crate::pac::CPU) -> bool {
    let was_reset = cpu.mcusr().read().wdrf().bit();
    cpu.mcusr().write(|w| w.wdrf().clear_bit());
    was_reset
}
