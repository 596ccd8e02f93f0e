//! The extension's check value.

/// A running CRC-16/MCRF4XX: polynomial 0x1021 reflected, starting from 0xFFFF.
#[derive(Clone, Copy, Debug)]
pub(super) struct Check(u16);

impl Check {
    pub(super) const START: Self = Self(0xFFFF);

    /// Eight rounds of the division at once. A table would take 512 bytes of an AVR's RAM.
    pub(super) const fn add(self, byte: u8) -> Self {
        let [low, high] = self.0.to_le_bytes();
        let feedback = low ^ byte;
        let quotient = feedback ^ (feedback << 4);
        Self(u16::from_le_bytes([
            high ^ (quotient << 3) ^ (quotient >> 4),
            quotient ^ (quotient >> 5),
        ]))
    }

    /// The four data bytes that carry the check.
    pub(super) const fn digits(self) -> [u8; 4] {
        let [high, low] = self.0.to_be_bytes();
        [high >> 4, high & 0xF, low >> 4, low & 0xF]
    }
}
