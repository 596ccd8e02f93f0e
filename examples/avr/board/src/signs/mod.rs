//! What both signs have on their boards: time, an EEPROM and the sensors' sockets.

mod counters;
mod i2c;
mod one_wire;
#[cfg(feature = "atmega328p")]
mod pwm;
mod sockets;

pub use counters::Millis;
use eeprom24x::{Eeprom24x, SlaveAddr, Storage};
#[cfg(feature = "atmega328p")]
pub use pwm::Pwm;
pub use sockets::Sockets;

use crate::delay::NoDelay;
use crate::gpio::Pin;

/// A 24C02 on SDA and SCL, whose writes do not wait. Of a 24C04 to 24C16 it uses the first 256 bytes.
pub fn eeprom_24c02(pins: [Pin; 2]) -> impl embedded_storage::Storage {
    Storage::new(Eeprom24x::new_24x02(bus(pins), SlaveAddr::Default), NoDelay)
}

/// A 24C16, likewise. A smaller chip counts as absent.
pub fn eeprom_24c16(pins: [Pin; 2]) -> impl embedded_storage::Storage {
    Storage::new(Eeprom24x::new_24x16(bus(pins), SlaveAddr::Default), NoDelay)
}

fn bus(pins: [Pin; 2]) -> i2c::I2c {
    let [data, clock] = pins.map(Pin::into_open_drain);
    i2c::I2c { data, clock }
}
