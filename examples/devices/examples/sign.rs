//! A seven-segment sign from end to end, on a PC: a message becomes bytes, the sign's controller
//! takes them, and its driver lights modelled chips.

use std::error::Error;
use std::time::Duration;

use leddevices::Instant;
use leddevices::segment::{Controller, Switches};
use leddevices::signs::Readings;
use leddrivers::cd4094::{Cd4094, OnOff};
use leddrivers::model::{Clock, Wired, cd4094};
use leddrivers::seven_segment::SevenSegment;
use leddrivers::shift::Pins;
use leddrivers::store::NoEeprom;
use ledframes::segments::{self, Align};
use ledproto::Encode;
use ledproto::segment::{Digits, Message};
use ledproto::sign::Checksum;

fn main() -> Result<(), Box<dyn Error>> {
    // The PC's side of the line.
    let digits = segments::render::<4>("12.34", Align::Left)?.map(|digit| digit.0);
    let message = Message::Show {
        digits: Digits::new(&digits)?,
        store: false,
    };

    // The board.
    let chips =
        Wired::new(&Clock::new(), cd4094::Cd4094::new(4)).with_write_time(Duration::from_micros(1));
    let [data, clock, strobe, enable] = chips.pins(cd4094::Pin::ALL);

    // The firmware.
    let chain = Cd4094::new(Pins::new(data, clock), strobe, OnOff(enable))?;
    let mut display = SevenSegment::<_, 4>::new(chain);
    let mut sign = Controller::new(NoEeprom, Checksum::Modulo255);
    for byte in message.bytes() {
        sign.receive(byte, Instant(0));
    }
    sign.poll(Instant(1), Switches(0), &Readings::NONE);
    display.show_segments(sign.digits())?;

    chips.check()?;
    println!("The chips drive {:02X?}.", chips.model().outputs());
    Ok(())
}
