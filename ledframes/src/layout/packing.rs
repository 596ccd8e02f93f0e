//! One-colour pictures as the bytes that are shifted out.

use super::Layout;
use crate::Frame;

/// How LEDs that follow each other in the shift order share bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Packing {
    /// One less than the LEDs in a byte, so that there is no division by zero.
    last: u8,
    msb_first: bool,
}

/// Where one LED is in packed bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Bit {
    /// The byte's offset.
    pub byte: usize,
    /// The byte's value if only this LED is lit.
    pub mask: u8,
}

impl Bit {
    /// Whether the LED is lit. Past the end of `bytes` none is.
    #[inline(always)]
    pub const fn get(self, bytes: &[u8]) -> bool {
        self.byte < bytes.len() && bytes[self.byte] & self.mask != 0
    }

    /// Sets the LED, unless it is past the end of `bytes`.
    #[inline(always)]
    pub const fn set(self, bytes: &mut [u8], lit: bool) {
        if self.byte < bytes.len() {
            bytes[self.byte] = bytes[self.byte] & !self.mask | if lit { self.mask } else { 0 };
        }
    }
}

impl Packing {
    /// `LEDS` in a byte, the first in bit 0. The bits above the last stay 0.
    pub const fn lsb_first<const LEDS: u8>() -> Self {
        const { assert!(matches!(LEDS, 1..=8), "a byte holds 1 to 8 LEDs") };
        Self {
            last: LEDS - 1,
            msb_first: false,
        }
    }

    /// `LEDS` in a byte, the first in bit 7. The bits below the last stay 0.
    pub const fn msb_first<const LEDS: u8>() -> Self {
        Self {
            msb_first: true,
            ..Self::lsb_first::<LEDS>()
        }
    }

    /// The bytes that so many LEDs take.
    pub const fn bytes(self, leds: usize) -> usize {
        leds.div_ceil(self.last as usize + 1)
    }

    /// Where the LED with this place in the shift order is.
    #[inline]
    pub const fn bit(self, index: usize) -> Bit {
        let leds = self.last as usize + 1;
        let bit = (index % leds) as u32;
        Bit {
            byte: index / leds,
            mask: match self.msb_first {
                true => 0x80u8.wrapping_shr(bit),
                false => 1u8.wrapping_shl(bit),
            },
        }
    }
}

impl<const W: usize, const H: usize> Layout<'_, W, H> {
    /// Where a pixel is in packed bytes, or `None` outside the display.
    #[inline]
    pub const fn bit(&self, x: usize, y: usize, packing: Packing) -> Option<Bit> {
        match self.index(x, y) {
            Some(index) => Some(packing.bit(index)),
            None => None,
        }
    }

    /// A frame as the first `N` bytes of its shift order. See [`Packing::bytes`].
    pub fn pack<const N: usize>(
        &self,
        frame: &impl Frame<Pixel = bool>,
        packing: Packing,
    ) -> [u8; N] {
        let mut bytes = [0; N];
        for (index, lit) in self.shift_order(frame).enumerate() {
            packing.bit(index).set(&mut bytes, lit);
        }
        bytes
    }

    /// The inverse of [`pack`](Self::pack). What `bytes` does not reach becomes dark.
    pub fn unpack(&self, bytes: &[u8], packing: Packing, frame: &mut impl Frame<Pixel = bool>) {
        self.unshift((0..).map(|index| packing.bit(index).get(bytes)), frame);
    }

    /// Like [`pack`](Self::pack), at compile time, from art as
    /// [`Mono::from_art`](crate::Mono::from_art) takes it.
    ///
    /// ```
    /// use ledframes::layout::{Layout, Packing};
    ///
    /// const ARROW: [u8; 3] =
    ///     Layout::<3, 4>::columns().pack_art(&[".#.", "###", ".#.", ".#."], Packing::lsb_first::<4>());
    /// assert_eq!(ARROW, [0b0010, 0b1111, 0b0010]);
    /// ```
    pub const fn pack_art<const N: usize>(&self, art: &[&str], packing: Packing) -> [u8; N] {
        let (mut bytes, mut y) = ([0; N], 0);
        while y < art.len() {
            let (mut marks, mut x) = (art[y].as_bytes(), 0);
            while let [mark, rest @ ..] = marks {
                marks = rest;
                // These bytes continue a character of UTF-8.
                if matches!(*mark, 0x80..0xC0) {
                    continue;
                }
                if let Some(bit) = self.bit(x, y, packing) {
                    bit.set(&mut bytes, !matches!(*mark, b'.' | b' '));
                }
                x += 1;
            }
            y += 1;
        }
        bytes
    }
}
