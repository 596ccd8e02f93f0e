//! What the firmwares for the NUCLEO-F302R8 share: clocks, logging, the serial port and an
//! arm's timer.
#![no_std]

pub mod index;
pub mod serial;
pub mod spinner;

use embassy_stm32::Peripherals;
use embassy_stm32::rcc::{APBPrescaler, Hse, HseMode, Pll, PllMul, PllPreDiv, PllSource, Sysclk};
use embassy_stm32::time::Hertz;
use {defmt_rtt as _, panic_probe as _};

/// The LEDs of `strip` and `spinner-rgb`. `leddrivers::ws281x::part` has the others.
pub type Led = leddrivers::ws281x::part::Ws2812b;

/// The clock of the processor and of every timer.
pub const SYSTEM_HZ: u32 = 72_000_000;

/// The clock of SPI2 and USART2.
pub const APB1_HZ: u32 = SYSTEM_HZ / 2;

defmt::timestamp!("{=u64:us}", embassy_time::Instant::now().as_micros());

/// Starts the clocks from the 8 MHz that the board's ST-LINK supplies.
pub fn init() -> Peripherals {
    let mut config = embassy_stm32::Config::default();
    config.rcc.hse = Some(Hse {
        freq: Hertz::mhz(8),
        mode: HseMode::Bypass,
    });
    config.rcc.pll = Some(Pll {
        src: PllSource::HSE,
        prediv: PllPreDiv::DIV1,
        mul: PllMul::MUL9,
    });
    config.rcc.sys = Sysclk::PLL1_P;
    config.rcc.apb1_pre = APBPrescaler::DIV2;
    embassy_stm32::init(config)
}

/// The time as a device takes it.
pub fn now() -> leddevices::Instant {
    leddevices::Instant(embassy_time::Instant::now().as_millis() as u32)
}
