//! Positions, colours and pictures, limited to what the bus can carry.

use core::ops::{Index, IndexMut};

use super::{FIELD, SIZE};
use crate::OutOfRange;
use crate::range::require;

/// One of a module's 256 LEDs. Positions order as text reads: along the top row first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Position(u8);

impl Position {
    /// The LED in `column` from the left and `row` from the top, both 0 to 15.
    pub const fn new(column: u8, row: u8) -> Result<Self, OutOfRange> {
        require!(Row, row, 0, SIZE - 1);
        require!(Column, column, 0, SIZE - 1);
        Ok(Self(row << 4 | column))
    }

    /// The LED that has `index` others before it in reading order.
    pub const fn from_index(index: u8) -> Self {
        Self(index)
    }

    /// Every position, in reading order.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..=u8::MAX).map(Self)
    }

    /// The number of LEDs before this one in reading order.
    pub const fn index(self) -> u8 {
        self.0
    }

    /// The column, from 0 at the left.
    pub const fn column(self) -> u8 {
        self.0 & 0xF
    }

    /// The row, from 0 at the top.
    pub const fn row(self) -> u8 {
        self.0 >> 4
    }
}

/// Red, green and blue, each at a level from 0 to 31.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Color([u8; 3]);

impl Color {
    /// The highest level.
    pub const MAX_LEVEL: u8 = FIELD;
    /// No light.
    pub const BLACK: Self = Self([0; 3]);
    /// All three colours at the highest level.
    pub const WHITE: Self = Self([Self::MAX_LEVEL; 3]);

    /// A colour from three levels.
    pub const fn new(red: u8, green: u8, blue: u8) -> Result<Self, OutOfRange> {
        require!(Level, red, 0, Self::MAX_LEVEL as usize);
        require!(Level, green, 0, Self::MAX_LEVEL as usize);
        require!(Level, blue, 0, Self::MAX_LEVEL as usize);
        Ok(Self([red, green, blue]))
    }

    /// Scales 8-bit colour as the original PC program does: `v × 31 / 255`, rounded down.
    pub const fn from_rgb8([red, green, blue]: [u8; 3]) -> Self {
        const fn scale(value: u8) -> u8 {
            (value as u16 * Color::MAX_LEVEL as u16 / 255) as u8
        }
        Self([scale(red), scale(green), scale(blue)])
    }

    /// The levels of red, green and blue.
    pub const fn levels(self) -> [u8; 3] {
        self.0
    }
}

/// Collects the levels of pixels, for decoders that have refused anything above the highest.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Levels {
    /// Whole pixels so far. It wraps.
    pub(crate) pixels: u8,
    /// Levels since the last of them.
    pub(crate) channels: u8,
    red: u8,
    green: u8,
}

impl Levels {
    pub(crate) const NONE: Self = Self {
        pixels: 0,
        channels: 0,
        red: 0,
        green: 0,
    };

    /// Takes a level. The pixel that it ends goes to its place in `colors`, if there is one.
    #[inline(always)]
    pub(crate) fn push(&mut self, level: u8, colors: &mut [Color]) {
        match self.channels {
            0 => (self.red, self.channels) = (level, 1),
            1 => (self.green, self.channels) = (level, 2),
            _ => {
                if let Some(color) = colors.get_mut(usize::from(self.pixels)) {
                    *color = Color([self.red, self.green, level]);
                }
                (self.pixels, self.channels) = (self.pixels.wrapping_add(1), 0);
            }
        }
    }
}

/// What one module shows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Picture(pub [Color; SIZE * SIZE]);

impl Picture {
    /// A dark picture.
    pub const fn new() -> Self {
        Self([Color::BLACK; SIZE * SIZE])
    }

    /// A picture with the colour that `color` gives for each position.
    pub fn from_fn(mut color: impl FnMut(Position) -> Color) -> Self {
        Self(core::array::from_fn(|index| color(Position(index as u8))))
    }
}

impl Default for Picture {
    fn default() -> Self {
        Self::new()
    }
}

impl Index<Position> for Picture {
    type Output = Color;

    fn index(&self, at: Position) -> &Color {
        &self.0[usize::from(at.0)]
    }
}

impl IndexMut<Position> for Picture {
    fn index_mut(&mut self, at: Position) -> &mut Color {
        &mut self.0[usize::from(at.0)]
    }
}
