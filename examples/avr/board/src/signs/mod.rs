//! What both signs have on their boards: time, an EEPROM and the sensors' sockets.

mod counters;
mod i2c;
mod one_wire;
#[cfg(feature = "atmega328p")]
mod pwm;
mod sockets;

pub use counters::Millis;
#[cfg(feature = "atmega328p")]
pub use pwm::Pwm;
pub use sockets::Sockets;

use crate::gpio::Pin;

/// A 24C16 on SDA and SCL, whose writes do not wait. For another size, change the constructor here.
pub fn eeprom(pins: [Pin; 2]) -> impl embedded_storage::Storage {
    let [data, clock] = pins.map(Pin::into_open_drain);
    let bus = i2c::I2c { data, clock };
    let chip = eeprom24x::Eeprom24x::new_24x16(bus, eeprom24x::SlaveAddr::Default);
    eeprom24x::Storage::new(chip, crate::delay::NoDelay)
}
