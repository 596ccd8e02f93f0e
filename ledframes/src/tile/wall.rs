//! Many tiles as one picture.

use super::{HEIGHT, ShiftOrder, WIDTH};
use crate::Frame;
use crate::layout::Layout;

/// Tiles in a grid, as one frame and draw target. Each pixel goes straight to its place in its
/// tile's shift order, so a wall takes 50 bytes a tile and sending it needs no conversion.
///
/// ```
/// use ledframes::layout::Layout;
/// use ledframes::text::Text;
/// use ledframes::tile::Wall;
///
/// // The chain runs right along the top row, and back along the bottom one, which hangs upside down.
/// let mut wall = Wall::<2, 2>::new(Layout::rows().serpentine())
///     .with_upside_down([[false, false], [true, true]]);
/// "Gleis 13".draw(&mut wall, 1, 3, true);
/// wall.set(49, 27, true);
///
/// let third = wall.pictures().nth(2).unwrap();
/// assert!(third.get(0, 0));
/// ```
#[derive(Clone, Debug)]
pub struct Wall<'a, const COLUMNS: usize, const ROWS: usize> {
    chain: Layout<'a, COLUMNS, ROWS>,
    upside_down: [[bool; COLUMNS]; ROWS],
    tiles: [[ShiftOrder; COLUMNS]; ROWS],
}

impl<'a, const COLUMNS: usize, const ROWS: usize> Wall<'a, COLUMNS, ROWS> {
    /// A dark wall of upright tiles. `chain` is their order on the line.
    pub const fn new(chain: Layout<'a, COLUMNS, ROWS>) -> Self {
        Self {
            chain,
            upside_down: [[false; COLUMNS]; ROWS],
            tiles: [[ShiftOrder::new(); COLUMNS]; ROWS],
        }
    }

    /// Says, as `tiles[row][column]`, which are turned by 180°. That leaves their order alone.
    #[must_use]
    pub const fn with_upside_down(mut self, tiles: [[bool; COLUMNS]; ROWS]) -> Self {
        self.upside_down = tiles;
        self
    }

    /// Each tile's picture, first in the chain first.
    pub fn pictures(&self) -> impl Iterator<Item = &ShiftOrder> + Clone {
        let places = (0..).map_while(|index| self.chain.xy(index));
        places.filter_map(|(column, row)| self.tiles.get(row)?.get(column))
    }

    /// Whether a pixel is lit. Outside the wall none is.
    pub const fn get(&self, x: usize, y: usize) -> bool {
        let (column, row) = (x / WIDTH, y / HEIGHT);
        column < COLUMNS && row < ROWS && {
            let (x, y) = on_tile(x, y, self.upside_down[row][column]);
            self.tiles[row][column].get(x, y)
        }
    }

    /// Sets a pixel. One outside the wall is clipped.
    pub const fn set(&mut self, x: usize, y: usize, lit: bool) {
        let (column, row) = (x / WIDTH, y / HEIGHT);
        if column < COLUMNS && row < ROWS {
            let (x, y) = on_tile(x, y, self.upside_down[row][column]);
            self.tiles[row][column].set(x, y, lit);
        }
    }

    /// Sets every pixel.
    pub fn fill(&mut self, lit: bool) {
        let tiles = self.tiles.as_flattened_mut();
        tiles.iter_mut().for_each(|tile| tile.fill(lit));
    }
}

const fn on_tile(x: usize, y: usize, upside_down: bool) -> (usize, usize) {
    match upside_down {
        false => (x % WIDTH, y % HEIGHT),
        true => (WIDTH - 1 - x % WIDTH, HEIGHT - 1 - y % HEIGHT),
    }
}

impl<const COLUMNS: usize, const ROWS: usize> Frame for Wall<'_, COLUMNS, ROWS> {
    type Pixel = bool;
    const WIDTH: usize = COLUMNS * WIDTH;
    const HEIGHT: usize = ROWS * HEIGHT;

    crate::frame::own_methods!();
}
