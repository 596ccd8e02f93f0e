//! The check value of the protocols that are ours.

/// A running CRC-16/MCRF4XX: polynomial 0x1021 reflected, starting from 0xFFFF.
///
/// It is kept as two bytes, which an AVR would otherwise join and part again in each round.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Check {
    low: u8,
    high: u8,
}

impl Check {
    pub(crate) const START: Self = Self {
        low: 0xFF,
        high: 0xFF,
    };

    /// Eight rounds of the division at once. A table would take 512 bytes of an AVR's RAM.
    #[inline(always)]
    pub(crate) const fn add(self, byte: u8) -> Self {
        let feedback = self.low ^ byte;
        let quotient = feedback ^ (feedback << 4);
        Self {
            low: self.high ^ (quotient << 3) ^ (quotient >> 4),
            high: quotient ^ (quotient >> 5),
        }
    }

    pub(crate) const fn get(self) -> u16 {
        u16::from_le_bytes([self.low, self.high])
    }

    /// The check in four groups of four bits, high bits first.
    pub(crate) const fn digits(self) -> [u8; 4] {
        [
            self.high >> 4,
            self.high & 0xF,
            self.low >> 4,
            self.low & 0xF,
        ]
    }
}
