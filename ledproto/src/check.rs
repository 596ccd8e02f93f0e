//! The check value of the protocols that are ours.

/// A running CRC-16/MCRF4XX: polynomial 0x1021 reflected, starting from 0xFFFF.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Check(u16);

impl Check {
    pub(crate) const START: Self = Self(0xFFFF);

    /// Eight rounds of the division at once. A table would take 512 bytes of an AVR's RAM.
    pub(crate) const fn add(self, byte: u8) -> Self {
        let [low, high] = self.0.to_le_bytes();
        let feedback = low ^ byte;
        let quotient = feedback ^ (feedback << 4);
        Self(u16::from_le_bytes([
            high ^ (quotient << 3) ^ (quotient >> 4),
            quotient ^ (quotient >> 5),
        ]))
    }

    pub(crate) const fn get(self) -> u16 {
        self.0
    }

    /// The check in four groups of four bits, high bits first.
    pub(crate) const fn digits(self) -> [u8; 4] {
        let [high, low] = self.0.to_be_bytes();
        [high >> 4, high & 0xF, low >> 4, low & 0xF]
    }
}
