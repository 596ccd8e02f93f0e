//! What the stator measures, and the scale of its 10-bit ADC.

use core::fmt;

/// One count is 2.56 V / 1024.
const MICROVOLTS_PER_COUNT: u32 = 2500;

/// The supply in ADC counts, read through a divider of 48 kΩ over 10 kΩ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Voltage(pub u16);

impl Voltage {
    /// The voltage before the divider, rounded.
    pub const fn millivolts(self) -> u32 {
        const MICROVOLTS: u32 = MICROVOLTS_PER_COUNT * (48 + 10) / 10;
        (self.0 as u32 * MICROVOLTS + 500) / 1000
    }
}

/// A current in ADC counts, read across 0.5 Ω.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Current(pub u16);

impl Current {
    const MILLIAMPERES_PER_COUNT: u16 = (MICROVOLTS_PER_COUNT / 500) as u16;

    /// The counts for a current, rounded down.
    pub const fn from_milliamps(milliamperes: u16) -> Self {
        Self(milliamperes / Self::MILLIAMPERES_PER_COUNT)
    }

    /// The current.
    pub const fn milliamps(self) -> u32 {
        self.0 as u32 * Self::MILLIAMPERES_PER_COUNT as u32
    }
}

/// The stator's answer to [`Message::Measure`](super::Message::Measure), in line order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Measurements {
    /// The supply's voltage.
    pub supply: Voltage,
    /// The current of the whole display.
    pub total: Current,
    /// The current of the transformer that feeds the rotor.
    pub transformer: Current,
    /// The motor's current.
    pub motor: Current,
    /// Turns a minute.
    pub rpm: u16,
}

impl Measurements {
    pub(super) const fn numbers(&self) -> [u16; 5] {
        let (supply, total) = (self.supply.0, self.total.0);
        [supply, total, self.transformer.0, self.motor.0, self.rpm]
    }

    pub(super) const fn from_numbers([supply, total, transformer, motor, rpm]: [u16; 5]) -> Self {
        Self {
            supply: Voltage(supply),
            total: Current(total),
            transformer: Current(transformer),
            motor: Current(motor),
            rpm,
        }
    }
}

/// Thousandths, rounded to two decimals.
fn write_milli(f: &mut fmt::Formatter<'_>, milli: u32, unit: char) -> fmt::Result {
    let centi = (milli + 5) / 10;
    write!(f, "{}.{:02} {unit}", centi / 100, centi % 100)
}

impl fmt::Display for Voltage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_milli(f, self.millivolts(), 'V')
    }
}

impl fmt::Display for Current {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_milli(f, self.milliamps(), 'A')
    }
}

impl fmt::Display for Measurements {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "supply {}, total {}, ", self.supply, self.total)?;
        write!(
            f,
            "transformer {}, motor {}, ",
            self.transformer, self.motor
        )?;
        write!(f, "{} turns a minute", self.rpm)
    }
}
