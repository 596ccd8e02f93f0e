//! The speed and framing of a serial line.

use std::time::Duration;

const NANOS_PER_SECOND: u128 = 1_000_000_000;

/// A serial line with no parity and no flow control.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct LineSettings {
    /// Bits a second. A port refuses 0, and timing takes it as 1.
    pub baud: u32,
    /// The size of a character.
    pub data_bits: DataBits,
    /// The stop bits after each byte.
    pub stop_bits: StopBits,
}

/// The size of a character.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DataBits {
    /// A byte.
    Eight,
    /// Written as two bytes, low first. A serial port sends the ninth bit as mark or space parity,
    /// and reads only the low byte.
    Nine,
}

impl DataBits {
    /// The bytes that are written for one character.
    pub const fn bytes(self) -> usize {
        match self {
            Self::Eight => 1,
            Self::Nine => 2,
        }
    }
}

/// How long the line idles after a byte.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum StopBits {
    /// One bit time.
    One,
    /// Two bit times.
    Two,
}

impl LineSettings {
    /// 8N1 at `baud`.
    pub const fn new(baud: u32) -> Self {
        Self {
            baud,
            data_bits: DataBits::Eight,
            stop_bits: StopBits::One,
        }
    }

    /// How long `bytes` take back to back.
    pub fn time_for(self, bytes: usize) -> Duration {
        let bits = bytes as u128 * self.bits_per_character();
        let rate = u128::from(self.baud.max(1)) * self.data_bits.bytes() as u128;
        let nanos = (bits * NANOS_PER_SECOND).div_ceil(rate);
        Duration::from_nanos(nanos.try_into().unwrap_or(u64::MAX))
    }

    /// How many whole bytes pass in `time`.
    pub(super) fn bytes_in(self, time: Duration) -> usize {
        let bits = time.as_nanos() * u128::from(self.baud) / NANOS_PER_SECOND;
        (bits / self.bits_per_character()) as usize * self.data_bits.bytes()
    }

    fn bits_per_character(self) -> u128 {
        let ninth = u128::from(self.data_bits == DataBits::Nine);
        match self.stop_bits {
            StopBits::One => 10 + ninth,
            StopBits::Two => 11 + ninth,
        }
    }
}
