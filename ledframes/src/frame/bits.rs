//! Frames as bitvec slices.

use bitvec::order::Msb0;
use bitvec::slice::BitSlice;

use super::{Mono, Packed, Rgb, Width};

/// Needs the feature `bitvec`.
impl<const W: usize, const H: usize> Mono<W, H>
where
    Width<W>: Packed,
{
    /// Each row as `W` bits, leftmost first.
    pub fn bit_rows(&self) -> impl Iterator<Item = &BitSlice<u8, Msb0>> {
        let rows = self.rows.iter();
        rows.map(|row| &BitSlice::from_slice(row.as_ref())[..W])
    }

    /// Each row as `W` bits to change.
    ///
    /// ```
    /// let mut frame = ledframes::Mono::<3, 2>::from_art(&["#..", ".#."]);
    /// frame.bit_rows_mut().for_each(|row| row.rotate_left(1));
    /// assert_eq!(frame.to_string(), "..#\n#..\n");
    /// ```
    pub fn bit_rows_mut(&mut self) -> impl Iterator<Item = &mut BitSlice<u8, Msb0>> {
        let rows = self.rows.iter_mut();
        rows.map(|row| &mut BitSlice::from_slice_mut(row.as_mut())[..W])
    }
}

/// Needs the feature `bitvec`.
impl<const W: usize, const H: usize> Rgb<W, H> {
    /// [`as_bytes`](Self::as_bytes) as bits, the most significant of each byte first.
    pub fn as_bits(&self) -> &BitSlice<u8, Msb0> {
        BitSlice::from_slice(self.as_bytes())
    }

    /// The same bits to change.
    pub fn as_bits_mut(&mut self) -> &mut BitSlice<u8, Msb0> {
        BitSlice::from_slice_mut(self.as_bytes_mut())
    }
}
