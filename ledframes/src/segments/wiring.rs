//! Which output drives which segment.

use core::fmt;

use super::Segments;

/// How a digit hangs on a register's eight outputs.
///
/// ```
/// use ledframes::segments::{Segments, Wiring};
///
/// const BACKWARDS: Wiring = ledframes::checked!(Wiring::new([7, 6, 5, 4, 3, 2, 1, 0]));
/// assert_eq!(BACKWARDS.outputs(Segments::hex(1)), 0b0110_0000);
/// assert_eq!(BACKWARDS.active_low().outputs(Segments::hex(1)), 0b1001_1111);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Wiring {
    /// The levels for each choice of segments a to d, then the outputs that each choice of e to h flips.
    table: [u8; 32],
}

impl Wiring {
    /// Segments a to h on outputs 0 to 7, lit when high.
    pub const IN_ORDER: Self = crate::checked!(Self::new([0, 1, 2, 3, 4, 5, 6, 7]));

    /// The outputs, 0 to 7, of segments a to h. See [`checked!`](crate::checked).
    pub const fn new(outputs: [u8; 8]) -> Result<Self, WiringError> {
        let (mut table, mut used, mut segment) = ([0; 32], 0u8, 0);
        while segment < 8 {
            let output = outputs[segment];
            if output > 7 || used & 1 << output != 0 {
                return Err(WiringError { output });
            }
            let mut lit = 0;
            while lit < 16 {
                table[segment / 4 * 16 + lit] |= (lit as u8 >> (segment % 4) & 1) << output;
                lit += 1;
            }
            used |= 1 << output;
            segment += 1;
        }
        Ok(Self { table })
    }

    /// A low output lights its segment, as with a common anode and no driver between.
    #[must_use]
    pub const fn active_low(mut self) -> Self {
        let (inversion, mut lit) = (!self.table[0], 0);
        while lit < 16 {
            self.table[lit] ^= inversion;
            lit += 1;
        }
        self
    }

    /// The levels of the outputs, with output 0 in bit 0.
    #[inline]
    pub fn outputs(&self, Segments(lit): Segments) -> u8 {
        self.table[usize::from(lit & 15)] ^ self.table[16 + usize::from(lit >> 4)]
    }
}

/// A wiring names an output that is above 7, or one that it has named before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct WiringError {
    /// That output.
    pub output: u8,
}

impl WiringError {
    /// The error without its value, which a compile error cannot hold.
    pub const fn reason(&self) -> &'static str {
        "a digit's wiring must name each of the outputs 0 to 7 once"
    }
}

impl fmt::Display for WiringError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, and {} breaks that", self.reason(), self.output)
    }
}

impl core::error::Error for WiringError {}
