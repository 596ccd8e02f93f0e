//! The watchdog, at its shortest time.

use crate::pac::WDT;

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

    /// Starts the 16 ms anew.
    #[inline(always)]
    pub fn feed(&mut self) {
        avr_device::asm::wdr();
    }
}
