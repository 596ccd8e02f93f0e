//! Which port bit drives which column.

use core::fmt;

/// One bit of one eight-bit port. A wider port counts as several.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct PortBit {
    /// The port's place among those that the matrix uses, from 0.
    pub port: u8,
    /// The bit, 0 to 7.
    pub bit: u8,
}

/// A `PortBit` with the shift already done: AVR shifts one place a cycle, in a loop.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    /// Eight times the port, plus the bit.
    pub(super) pin: u8,
    pub(super) mask: u8,
}

/// The pins of `W` columns with `COLORS` LEDs each, in any order over `PORTS` ports.
#[derive(Clone, Debug)]
pub struct PinMap<const W: usize, const COLORS: usize, const PORTS: usize> {
    pub(super) columns: [[Slot; COLORS]; W],
}

impl<const W: usize, const COLORS: usize, const PORTS: usize> PinMap<W, COLORS, PORTS> {
    /// `pins[x]` has the pins of column `x`: red, green and blue, or just one. See
    /// [`checked!`](crate::checked).
    pub const fn new(pins: [[PortBit; COLORS]; W]) -> Result<Self, PinMapError> {
        let mut map = Self::in_order();
        let mut used = [0; PORTS];
        let mut line = 0;
        while line < W * COLORS {
            let pin = pins.as_flattened()[line];
            if pin.port as usize >= PORTS || pin.bit > 7 {
                return Err(PinMapError::NoSuchPin(pin));
            }
            let (port, mask) = (pin.port, 1 << pin.bit);
            if used[port as usize] & mask != 0 {
                return Err(PinMapError::UsedTwice(pin));
            }
            used[port as usize] |= mask;
            map.columns.as_flattened_mut()[line] = Slot {
                pin: 8 * port + pin.bit,
                mask,
            };
            line += 1;
        }
        Ok(map)
    }

    /// The columns from the left, each with its colours, from bit 0 of port 0 on. This is the map
    /// for an array of single pins.
    pub const fn in_order() -> Self {
        const {
            assert!(
                W * COLORS <= 8 * PORTS,
                "the ports have fewer pins than the columns need"
            );
            assert!(COLORS <= 4, "a pixel has at most four LEDs");
            assert!(PORTS <= 32, "a pin map has at most 32 ports");
        }
        let mut columns = [[Slot { pin: 0, mask: 0 }; COLORS]; W];
        let mut line = 0;
        while line < W * COLORS {
            let (pin, mask) = (line as u8, 1 << (line % 8));
            columns.as_flattened_mut()[line] = Slot { pin, mask };
            line += 1;
        }
        Self { columns }
    }

    /// For each port, the bits that are columns. A port write must leave the others alone.
    pub const fn masks(&self) -> [u8; PORTS] {
        let mut masks = [0; PORTS];
        let mut line = 0;
        while line < W * COLORS {
            let slot = self.columns.as_flattened()[line];
            if slot.pin as usize / 8 < PORTS {
                masks[slot.pin as usize / 8] |= slot.mask;
            }
            line += 1;
        }
        masks
    }
}

/// Why a table of pins is no pin map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum PinMapError {
    /// The port is past the last, or the bit is above 7.
    NoSuchPin(PortBit),
    /// Two LEDs of a row share this pin.
    UsedTwice(PortBit),
}

impl PinMapError {
    /// The error without its values, which a compile error cannot hold.
    pub const fn reason(&self) -> &'static str {
        match self {
            Self::NoSuchPin(_) => "the pin map names a port or a bit that does not exist",
            Self::UsedTwice(_) => "the pin map uses a pin twice",
        }
    }
}

impl fmt::Display for PinMapError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::NoSuchPin(pin) | Self::UsedTwice(pin)) = self;
        write!(f, "{}: port {} bit {}", self.reason(), pin.port, pin.bit)
    }
}

impl core::error::Error for PinMapError {}
