//! Runs the exercise that `EXERCISE` named when it was built, and then tells the rig that it is ready.
#![no_std]
#![no_main]
#![allow(static_mut_refs, reason = "`entry` makes the only reference to each")]

use core::hint::black_box;

use rig_exercises::{Exercise, Pictures};

const EXERCISE: Exercise = rig_exercises::named(option_env!("EXERCISE"));

#[avr_device::entry]
fn main() -> ! {
    static mut PICTURES: Pictures = Pictures::DARK;

    bench::count(Some(black_box(EXERCISE)(black_box(PICTURES)).ok_or(())));
    loop {
        bench::receive();
    }
}
