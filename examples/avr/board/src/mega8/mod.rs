//! The ATmega8's peripherals, whose registers differ from those of later chips. All are polled.

mod adc;
mod capture;
mod serial;
mod waves;

pub use adc::Adc;
pub use capture::{Alarm, CaptureTimer, Edge};
pub use serial::Serial;
pub use waves::{Carrier, Pwm};

/// Whether it was the watchdog that reset the chip. Only the first call after a reset can tell.
pub fn was_reset_by_watchdog(cpu: &crate::pac::CPU) -> bool {
    let by_watchdog = cpu.mcucsr().read().wdrf().bit_is_set();
    cpu.mcucsr().write(|w| w.wdrf().clear_bit());
    by_watchdog
}
