//! Runs the exercise that `EXERCISE` named when it was built. It faults if that ends early.
#![no_std]
#![no_main]

use core::hint::black_box;

use rig_exercises::{Exercise, Pictures};
use stm32_metapac as _;

const EXERCISE: Exercise = rig_exercises::named(option_env!("EXERCISE"));

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut PICTURES: Pictures = Pictures::DARK;

    if black_box(EXERCISE)(black_box(PICTURES)).is_none() {
        cortex_m::asm::udf();
    }
    loop {
        cortex_m::asm::bkpt();
    }
}

/// It is like no other function, so it cannot lose its name by being merged with one.
#[inline(never)]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    cortex_m::interrupt::disable();
    cortex_m::asm::udf()
}
