//! The speed and framing of a serial line.

use std::time::Duration;

const NANOS_PER_SECOND: u128 = 1_000_000_000;

/// A serial line with 8 data bits, no parity and no flow control.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct LineSettings {
    /// Bits a second. A port refuses 0, and timing takes it as 1.
    pub baud: u32,
    /// The stop bits after each byte.
    pub stop_bits: StopBits,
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
            stop_bits: StopBits::One,
        }
    }

    /// How long `bytes` take back to back.
    pub fn time_for(self, bytes: usize) -> Duration {
        let bits = bytes as u128 * self.bits_per_byte();
        let nanos = (bits * NANOS_PER_SECOND).div_ceil(self.baud.max(1).into());
        Duration::from_nanos(nanos.try_into().unwrap_or(u64::MAX))
    }

    /// How many whole bytes pass in `time`.
    pub(super) fn bytes_in(self, time: Duration) -> usize {
        let bits = time.as_nanos() * u128::from(self.baud) / NANOS_PER_SECOND;
        (bits / self.bits_per_byte()) as usize
    }

    fn bits_per_byte(self) -> u128 {
        match self.stop_bits {
            StopBits::One => 10,
            StopBits::Two => 11,
        }
    }
}
