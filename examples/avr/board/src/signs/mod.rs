//! What both signs have on their boards: time, a light sensor's counter, I²C and 1-Wire.

mod counters;
mod i2c;
mod one_wire;
#[cfg(feature = "atmega328p")]
mod pwm;

pub use counters::{Millis, PulseCounter};
pub use i2c::I2c;
pub use one_wire::OneWire;
#[cfg(feature = "atmega328p")]
pub use pwm::Pwm;

/// A 24C16 whose writes do not wait. For another size, change the constructor here.
pub fn eeprom(bus: I2c) -> impl embedded_storage::Storage {
    let chip = eeprom24x::Eeprom24x::new_24x16(bus, eeprom24x::SlaveAddr::Default);
    eeprom24x::Storage::new(chip, crate::delay::NoDelay)
}
