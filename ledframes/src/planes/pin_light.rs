//! A picture sorted by pin, from which planes are made eight pins at a time.

use super::PinMap;

/// The light of each pin in each row, at 8 bytes for each port and row.
///
/// Setting a pixel here is one store for each colour, and [`Planes::load_row`](super::Planes::load_row)
/// is three times as fast as setting a row's pixels one by one. So this is the place to collect a
/// picture that is to appear in one step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PinLight<const ROWS: usize, const PORTS: usize> {
    pub(super) rows: [[[u8; 8]; PORTS]; ROWS],
}

impl<const ROWS: usize, const PORTS: usize> PinLight<ROWS, PORTS> {
    /// A dark picture.
    pub const fn new() -> Self {
        Self {
            rows: [[[0; 8]; PORTS]; ROWS],
        }
    }

    /// Sets one pixel's light, 0 to 255 for each colour. One outside the matrix is clipped.
    #[inline(always)]
    pub fn set<const W: usize, const COLORS: usize>(
        &mut self,
        pins: &PinMap<W, COLORS, PORTS>,
        x: usize,
        y: usize,
        light: [u8; COLORS],
    ) {
        let (Some(row), Some(slots)) = (self.rows.get_mut(y), pins.columns.get(x)) else {
            return;
        };
        unrolled!(color in 0 1 2 3 => {
            if let (Some(slot), Some(&light)) = (slots.get(color), light.get(color))
                && let Some(pin) = row.as_flattened_mut().get_mut(usize::from(slot.pin))
            {
                *pin = light;
            }
        });
    }
}

impl<const ROWS: usize, const PORTS: usize> Default for PinLight<ROWS, PORTS> {
    fn default() -> Self {
        Self::new()
    }
}

/// Bit `b` of byte `n` becomes bit `n` of byte `b`, by swapping ever smaller squares of bits.
#[inline(always)]
pub(super) fn transpose(mut bytes: [u8; 8]) -> [u8; 8] {
    #[inline(always)]
    fn swap(bytes: &mut [u8; 8], first: usize, distance: usize, mask: u8) {
        let differing = (bytes[first] >> distance ^ bytes[first + distance]) & mask;
        bytes[first + distance] ^= differing;
        bytes[first] ^= differing << distance;
    }
    unrolled!(first in 0 1 2 3 => { swap(&mut bytes, first, 4, 0x0F) });
    unrolled!(first in 0 1 4 5 => { swap(&mut bytes, first, 2, 0x33) });
    unrolled!(first in 0 2 4 6 => { swap(&mut bytes, first, 1, 0x55) });
    bytes
}
