//! The base of the propeller display, on an ATmega8 at 16 MHz.
//!
//! | Pin | Goes to |
//! | --- | --- |
//! | PB3 | the RC filter before the TB6588FG's speed input, with 10 kΩ to ground |
//! | PB0 | the CNY70, high at the mark |
//! | PC0 | the supply, through 48 kΩ over 10 kΩ |
//! | PC1, PC2, PC3 | the 0.5 Ω shunts: total, transformer, motor |
//! | PD0, PD1 | the line from and to the PC |
//!
//! A reset lets PB3 float, and its resistor then stops the motor.
#![no_std]
#![no_main]
#![allow(static_mut_refs, reason = "`entry` makes the only reference to each")]

use board::mega8::{self, Adc, CaptureTimer, Edge, Pwm, Serial};
use board::watchdog::Watchdog;
use leddevices::stator::{Input, Settings, Stator};
use ledproto::stator::BAUD;

/// What ADC0 to ADC3 read.
const INPUTS: [Input; 4] = [
    Input::Supply,
    Input::Total,
    Input::Transformer,
    Input::Motor,
];

const SETTINGS: Settings = Settings::new(CaptureTimer::HZ);

#[avr_device::entry]
fn main() -> ! {
    static mut STATOR: Stator = Stator::new(SETTINGS);

    let chip = board::peripherals();
    let mut motor = Pwm::start(chip.TC2);
    let mut watchdog = Watchdog::start(chip.WDT);
    let mut serial = Serial::new::<BAUD>(chip.USART);
    let mut adc = Adc::<{ INPUTS.len() as u8 }>::start(chip.ADC);
    let mut timer = CaptureTimer::start(chip.TC1, Edge::Rising);

    if mega8::was_reset_by_watchdog(&chip.CPU) {
        STATOR.fault();
    }
    let (mut now, mut sampled) = (timer.now(), false);
    loop {
        if let Some(byte) = serial.receive() {
            STATOR.receive(byte);
        }
        serial.transmit(|| STATOR.transmit());
        if let Some((input, counts)) = adc.sample() {
            STATOR.sample(INPUTS[usize::from(input) % INPUTS.len()], counts);
            sampled = true;
        }
        let before = core::mem::replace(&mut now, timer.now());
        if let Some(at) = timer.edge() {
            STATOR.pulse(at);
        }
        STATOR.poll(now);
        motor.set(STATOR.duty());

        // With the timer or the ADC stopped, no fault would be noticed.
        if now != before && core::mem::take(&mut sampled) {
            watchdog.feed();
        }
    }
}
