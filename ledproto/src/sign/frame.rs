//! A frame on its way out.

use core::fmt;

use super::{END, START};
use crate::range::require;
use crate::{Encode, OutOfRange};

/// The description's "MOD $FF" can be read in two ways. Both ends must use the same, since a
/// receiver that took either would let single-bit errors through.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Checksum {
    /// As written.
    #[default]
    Modulo255,
    /// As an 8-bit sum gives it.
    Modulo256,
}

impl Checksum {
    /// The checksum of a frame whose command, length and data add up to `sum`.
    pub(super) const fn of(self, sum: u16) -> u8 {
        let (carries, low) = ((sum >> 8) as u8, sum as u8);
        match (self, low.overflowing_add(carries)) {
            (Self::Modulo256, _) => low,
            // 256 is 1 modulo 255, so carries add in.
            (Self::Modulo255, (folded, carry)) => match folded + carry as u8 {
                255 => 0,
                rest => rest,
            },
        }
    }

    pub(super) const fn other(self) -> Self {
        match self {
            Self::Modulo255 => Self::Modulo256,
            Self::Modulo256 => Self::Modulo255,
        }
    }
}

impl fmt::Display for Checksum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Modulo255 => "modulo 255",
            Self::Modulo256 => "modulo 256",
        })
    }
}

/// The most that 257 bytes add up to is 65,535.
pub(super) fn sum(bytes: impl Iterator<Item = u8>) -> u16 {
    bytes.fold(0, |sum, byte| sum.wrapping_add(byte.into()))
}

/// Any command with its data. Every command set's message converts into one.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Frame<'a> {
    command: u8,
    length: u8,
    /// The data is the first `length` bytes of these two together.
    borrowed: &'a [u8],
    own: [u8; 4],
    checksum: Checksum,
}

impl<'a> Frame<'a> {
    /// A frame with up to 255 bytes of data.
    pub const fn new(command: u8, data: &'a [u8]) -> Result<Self, OutOfRange> {
        require!(DataLength, data.len(), 0, 255);
        Ok(Self::of_checked(command, data))
    }

    pub(crate) const fn of_checked(command: u8, data: &'a [u8]) -> Self {
        Self {
            command,
            length: data.len() as u8,
            borrowed: data,
            own: [0; 4],
            checksum: Checksum::Modulo255,
        }
    }

    /// A frame that holds up to 4 bytes of data itself.
    pub const fn short<const N: usize>(command: u8, data: [u8; N]) -> Self {
        const { assert!(N <= 4, "a short frame has at most 4 bytes of data") };
        let mut frame = Self::of_checked(command, &[]);
        frame.own.split_at_mut(N).0.copy_from_slice(&data);
        frame.length = N as u8;
        frame
    }

    /// The same frame under another rule than the default.
    #[must_use]
    pub const fn with_checksum(self, checksum: Checksum) -> Self {
        Self { checksum, ..self }
    }

    /// Like [`Encode::bytes`], but the frame need not outlive them.
    pub fn into_bytes(self) -> impl Iterator<Item = u8> + use<'a> {
        let data = self.borrowed.iter().copied().chain(self.own);
        let summed = [self.command, self.length]
            .into_iter()
            .chain(data.take(self.length.into()));
        let checksum = self.checksum.of(sum(summed.clone()));
        [START].into_iter().chain(summed).chain([checksum, END])
    }
}

impl Encode for Frame<'_> {
    fn bytes(&self) -> impl Iterator<Item = u8> {
        self.into_bytes()
    }
}
