//! The `counter` of leddrivers' examples. Both clears of the 74HC594s are tied high.
//!
//! | Pin | Goes to |
//! | --- | --- |
//! | PC7 (Arduino D9) | DS |
//! | PA9 (Arduino D8) | SHCP |
//! | PA8 (Arduino D7) | STCP |
#![no_std]
#![no_main]

#[path = "../../../../../leddrivers/examples/counter/firmware.rs"]
mod firmware;

use embassy_stm32::gpio::{Level, Output, Speed};

#[embassy_executor::main]
async fn main(_spawner: embassy_executor::Spawner) {
    let p = nucleo::init();
    let data = Output::new(p.PC7, Level::Low, Speed::High);
    let clock = Output::new(p.PA9, Level::Low, Speed::High);
    let latch = Output::new(p.PA8, Level::Low, Speed::High);
    firmware::run(
        [data, clock, latch],
        embassy_time::Delay,
        (0..10_000).cycle(),
    )
    .unwrap();
}
