//! A grid of modules, each with its address and rotation.

use anyhow::{Context, Result, ensure};
use ledframes::layout::{Layout, Rotation};
use ledproto::panel::{Address, Color, Picture, Position, SIZE};

use super::MODULES;
use crate::grid::{self, Mounted};
use crate::picture::RgbImage;

/// The options that describe a [`Wall`].
#[derive(Debug, Clone, clap::Args)]
#[command(about = None, long_about = None)]
pub struct WallArgs {
    /// The module's address, or a wall's first, from which the others count row by row
    #[arg(long, value_name = "N", default_value = "1", value_parser = parse_address)]
    address: Address,
    /// A wall of so many modules across and down, such as 4x2
    #[arg(long, value_name = "COLUMNSxROWS", default_value = "1x1", value_parser = grid::parse_size::<MODULES>)]
    wall: (usize, usize),
    /// Each module's address and clockwise turn, row by row, such as 1,2,4@180,3@180
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        conflicts_with = "address"
    )]
    #[arg(value_parser = |text: &str| Mounted::parse(text, parse_address))]
    modules: Vec<Mounted<Address>>,
}

/// One module or many.
#[derive(Debug, Clone)]
pub struct Wall {
    pub(super) columns: usize,
    /// Row by row.
    pub(super) modules: Vec<Mounted<Address>>,
}

/// Reads a bus address, 0 to 31.
pub fn parse_address(text: &str) -> Result<Address> {
    let address = text.trim().parse().ok().and_then(|n| Address::new(n).ok());
    address.context("an address is a number from 1 to 31, or 0 for the test picture")
}

impl WallArgs {
    /// The wall, in which a module may be switched to 0.
    pub fn wall(&self) -> Result<Wall> {
        let (columns, rows) = self.wall;
        if self.modules.is_empty() {
            return Wall::counted(columns, rows, self.address);
        }
        let modules = self.modules.clone();
        grid::check_list(&modules, columns, rows)?;
        Ok(Wall { columns, modules })
    }

    /// The wall, if every module in it listens to the bus.
    pub fn wall_to_send_to(&self) -> Result<Wall> {
        let wall = self.wall()?;
        ensure!(
            wall.modules
                .iter()
                .all(|module| module.address != Address::MASTER),
            "address 0 is the master's, and modules have 1 to 31"
        );
        Ok(wall)
    }
}

impl Wall {
    /// Upright modules whose addresses count from `first`.
    pub fn counted(columns: usize, rows: usize, first: Address) -> Result<Self> {
        let count = columns * rows;
        let modules = (first.get()..=Address::MAX.get()).map(|address| Mounted {
            address: Address::from_bits(address),
            rotation: Rotation::Deg0,
        });
        let modules: Vec<_> = modules.take(count).collect();
        ensure!(
            count > 0 && modules.len() == count,
            "{count} modules from address {first} do not fit below address 32"
        );
        Ok(Self { columns, modules })
    }

    /// Width and height in LEDs.
    pub fn size(&self) -> (usize, usize) {
        (
            self.columns * SIZE,
            self.modules.len() / self.columns * SIZE,
        )
    }

    /// The module and the LED at a point of the wall.
    pub fn locate(&self, x: usize, y: usize) -> Option<(Address, Position)> {
        let place = (x / SIZE < self.columns).then(|| y / SIZE * self.columns + x / SIZE)?;
        let module = self.modules.get(place)?;
        let index = layout(module).index(x % SIZE, y % SIZE)?;
        Some((module.address, Position::from_index(index as u8)))
    }

    /// Each module's part of an image. What the image does not cover is dark.
    pub fn split(&self, image: &RgbImage) -> impl Iterator<Item = (Address, Picture)> {
        self.modules.iter().enumerate().map(|(place, module)| {
            let (left, top) = (place % self.columns * SIZE, place / self.columns * SIZE);
            let picture = Picture::from_fn(|at| {
                let (x, y) = layout(module).xy(at.index().into()).unwrap_or_default();
                let pixel = image.get_pixel_checked((left + x) as u32, (top + y) as u32);
                pixel.map_or(Color::BLACK, |pixel| Color::from_rgb8(pixel.0))
            });
            (module.address, picture)
        })
    }
}

fn layout(module: &Mounted<Address>) -> Layout<'static, SIZE, SIZE> {
    Layout::rows().rotated(module.rotation)
}
