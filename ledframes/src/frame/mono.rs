//! The one-colour frame.

use core::fmt::{self, Write};

use super::{Frame, Packed, Width};

/// A one-colour picture, at one bit a pixel. Each row takes whole bytes.
///
/// It prints as ASCII art, so a failed test shows the picture.
///
/// ```
/// use ledframes::Mono;
///
/// let mut frame = Mono::<3, 2>::new();
/// frame.set(1, 0, true);
/// assert_eq!(frame, Mono::from_art(&[".#"]));
/// assert_eq!(frame.to_string(), ".#.\n...\n");
/// assert_eq!(size_of::<Mono<25, 14>>(), 4 * 14);
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Mono<const W: usize, const H: usize>
where
    Width<W>: Packed,
{
    pub(crate) rows: [<Width<W> as Packed>::Row; H],
}

impl<const W: usize, const H: usize> Mono<W, H>
where
    Width<W>: Packed,
{
    /// A dark frame.
    pub const fn new() -> Self {
        Self {
            rows: [Width::<W>::DARK; H],
        }
    }

    /// A frame that is lit where `lit` says so for x and y.
    pub fn from_fn(mut lit: impl FnMut(usize, usize) -> bool) -> Self {
        let mut frame = Self::new();
        for y in 0..H {
            (0..W).for_each(|x| frame.set(x, y, lit(x, y)));
        }
        frame
    }

    /// A frame from one string for each row, in which `.` and space are dark and all else is lit.
    /// What the art leaves out is dark, and what does not fit is clipped.
    pub fn from_art(art: &[&str]) -> Self {
        let mut frame = Self::new();
        super::draw_art(art, &mut frame);
        frame
    }

    /// Whether a pixel is lit. Outside the frame none is.
    pub fn get(&self, x: usize, y: usize) -> bool {
        let byte = self.row(y).get(x / 8);
        byte.is_some_and(|byte| byte & Self::mask(x) != 0)
    }

    /// Sets a pixel. One outside the frame is clipped.
    pub fn set(&mut self, x: usize, y: usize, lit: bool) {
        let row = self.rows.get_mut(y).filter(|_| x < W);
        if let Some(byte) = row.and_then(|row| row.as_mut().get_mut(x / 8)) {
            *byte = *byte & !Self::mask(x) | if lit { Self::mask(x) } else { 0 };
        }
    }

    /// Sets every pixel.
    pub fn fill(&mut self, lit: bool) {
        let mut row = Width::<W>::DARK;
        if let (true, [whole @ .., last]) = (lit, row.as_mut()) {
            whole.fill(0xFF);
            // The spare bits stay 0, so that equal pictures have equal bytes.
            *last = 0xFF << (W.next_multiple_of(8) - W);
        }
        self.rows.fill(row);
    }

    /// A row's bytes, with the leftmost pixel in bit 7 of the first. Empty below the last row.
    pub fn row(&self, y: usize) -> &[u8] {
        self.rows.get(y).map_or(&[], AsRef::as_ref)
    }

    const fn mask(x: usize) -> u8 {
        0x80 >> (x % 8)
    }
}

impl<const W: usize, const H: usize> Default for Mono<W, H>
where
    Width<W>: Packed,
{
    fn default() -> Self {
        Self::new()
    }
}

impl<const W: usize, const H: usize> Frame for Mono<W, H>
where
    Width<W>: Packed,
{
    type Pixel = bool;
    const WIDTH: usize = W;
    const HEIGHT: usize = H;

    crate::frame::own_methods!();
}

impl<const W: usize, const H: usize> fmt::Display for Mono<W, H>
where
    Width<W>: Packed,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for y in 0..H {
            for x in 0..W {
                f.write_char(if self.get(x, y) { '#' } else { '.' })?;
            }
            f.write_char('\n')?;
        }
        Ok(())
    }
}

impl<const W: usize, const H: usize> fmt::Debug for Mono<W, H>
where
    Width<W>: Packed,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}
