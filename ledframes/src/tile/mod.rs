//! The 25×14 tile, whose picture is kept in the order in which it is shifted out.
//!
//! A tile lights every fifth column at a time. That is all that [`LAYOUT`] says, and the transform
//! and its inverse follow from it.
//!
//! ```
//! use ledframes::Mono;
//! use ledframes::tile::ShiftOrder;
//!
//! // At compile time:
//! const LOGO: ShiftOrder = ShiftOrder::from_art(&[".#", "#."]);
//! assert_eq!((LOGO.0[0], LOGO.0[10]), (0b10, 0b01));
//!
//! // From any frame, and back:
//! let mut frame = Mono::<25, 14>::new();
//! frame.set(7, 9, true);
//! let picture = ShiftOrder::from_frame(&frame);
//! assert_eq!(picture.0[23], 0x04);
//! assert_eq!(picture.to_frame(), frame);
//! ```
//!
//! A [`ShiftOrder`] is a [`Frame`] itself, and so is a [`Wall`] of them.

mod wall;

pub use wall::Wall;

use crate::layout::{Bit, Layout, Packing};
use crate::{Frame, Mono};

/// A tile's LEDs in a row.
pub const WIDTH: usize = 25;
/// Its rows.
pub const HEIGHT: usize = 14;

/// Five phases from left to right, each of which has five columns that run down.
pub const LAYOUT: Layout<WIDTH, HEIGHT> =
    Layout::<5, HEIGHT>::columns().interleaved(&Layout::<5, 1>::rows());

/// A byte is half a column: what one of the two MM5451 drives.
pub const PACKING: Packing = Packing::lsb_first::<7>();

/// The bytes of a picture.
pub const PICTURE_LEN: usize = PACKING.bytes(WIDTH * HEIGHT);

/// Where a pixel is in a picture's bytes, or `None` outside the tile.
pub const fn bit(x: usize, y: usize) -> Option<Bit> {
    LAYOUT.bit(x, y, PACKING)
}

/// One tile's picture, as the line carries it and the module shifts it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ShiftOrder(pub [u8; PICTURE_LEN]);

impl ShiftOrder {
    /// A dark picture.
    pub const fn new() -> Self {
        Self([0; PICTURE_LEN])
    }

    /// A picture from art as [`Mono::from_art`] takes it.
    pub const fn from_art(art: &[&str]) -> Self {
        Self(LAYOUT.pack_art(art, PACKING))
    }

    /// Transforms a frame of 25×14 pixels. Another size does not compile.
    pub fn from_frame(frame: &impl Frame<Pixel = bool>) -> Self {
        Self(LAYOUT.pack(frame, PACKING))
    }

    /// The inverse of [`from_frame`](Self::from_frame).
    pub fn to_frame(&self) -> Mono<WIDTH, HEIGHT> {
        let mut frame = Mono::new();
        LAYOUT.unpack(&self.0, PACKING, &mut frame);
        frame
    }

    /// Whether a pixel is lit. Outside the tile none is.
    pub const fn get(&self, x: usize, y: usize) -> bool {
        matches!(bit(x, y), Some(bit) if bit.get(&self.0))
    }

    /// Sets a pixel. One outside the tile is clipped.
    pub const fn set(&mut self, x: usize, y: usize, lit: bool) {
        if let Some(bit) = bit(x, y) {
            bit.set(&mut self.0, lit);
        }
    }

    /// Sets every pixel.
    pub const fn fill(&mut self, lit: bool) {
        self.0 = [if lit { 0x7F } else { 0 }; PICTURE_LEN];
    }
}

impl Default for ShiftOrder {
    fn default() -> Self {
        Self::new()
    }
}

impl Frame for ShiftOrder {
    type Pixel = bool;
    const WIDTH: usize = WIDTH;
    const HEIGHT: usize = HEIGHT;

    crate::frame::own_methods!();
}
