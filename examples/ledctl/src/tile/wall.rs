//! A grid of tiles, each with its address.

use anyhow::{Context, Result, bail, ensure};
use ledframes::layout::Rotation;
use ledframes::tile::{HEIGHT, ShiftOrder, WIDTH};
use ledproto::tile::{Address, Selection};

use crate::grid::{self, Mounted};

const MODULES: usize = Address::MAX.get() as usize;

/// The options that describe a [`Wall`].
#[derive(Debug, Clone, clap::Args)]
#[command(about = None, long_about = None)]
pub struct WallArgs {
    /// One module by its place in the chain, or a wall's first [default: all modules alike]
    #[arg(long, value_name = "N", value_parser = parse_address)]
    address: Option<Address>,
    /// A wall of so many modules across and down, such as 4x2, chained row by row
    #[arg(long, value_name = "COLUMNSxROWS", value_parser = grid::parse_size::<MODULES>)]
    wall: Option<(usize, usize)>,
    /// Each module's place in the chain, row by row, and @180 if it is upside down: 1,2,4@180,3@180
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        conflicts_with = "address"
    )]
    #[arg(value_parser = parse_module)]
    modules: Vec<Mounted<Address>>,
}

fn parse_address(text: &str) -> Result<Address> {
    let address = text.trim().parse().ok().and_then(|n| Address::new(n).ok());
    address.with_context(|| format!("an address is a number from 1 to {MODULES}"))
}

fn parse_module(text: &str) -> Result<Mounted<Address>> {
    let module = Mounted::parse(text, parse_address)?;
    ensure!(
        matches!(module.rotation, Rotation::Deg0 | Rotation::Deg180),
        "a tile is not square, so it is turned by 0 or 180 degrees"
    );
    Ok(module)
}

impl WallArgs {
    /// The wall.
    pub fn wall(&self) -> Result<Wall> {
        let (columns, rows) = self.wall.unwrap_or((1, 1));
        if !self.modules.is_empty() {
            grid::check_list(&self.modules, columns, rows)?;
            let modules = self.modules.clone();
            return Ok(Wall {
                columns,
                modules,
                is_addressed: true,
            });
        }
        Ok(Wall {
            is_addressed: self.address.is_some() || self.wall.is_some(),
            ..Wall::counted(columns, rows, self.address.unwrap_or(Address::FIRST))?
        })
    }

    pub(super) fn address(&self) -> Option<Address> {
        self.address.filter(|_| self.wall.is_none())
    }
}

/// Some or all modules of a chain, as one display.
#[derive(Debug, Clone)]
pub struct Wall {
    pub(super) columns: usize,
    /// Row by row.
    pub(super) modules: Vec<Mounted<Address>>,
    /// If not, the one module stands for all.
    pub(super) is_addressed: bool,
}

impl Wall {
    /// Upright modules whose addresses count from `first`.
    pub fn counted(columns: usize, rows: usize, first: Address) -> Result<Self> {
        let count = columns * rows;
        let addresses = Address::all().filter(|&address| address >= first);
        let modules: Vec<_> = addresses.take(count).map(Mounted::upright).collect();
        if count == 0 || modules.len() < count {
            bail!("{count} modules from address {first} do not fit into a chain of {MODULES}");
        }
        Ok(Self {
            columns,
            modules,
            is_addressed: true,
        })
    }

    /// Width and height in LEDs.
    pub fn size(&self) -> (usize, usize) {
        let rows = self.modules.len() / self.columns;
        (self.columns * WIDTH, rows * HEIGHT)
    }

    /// The modules of the shortest chain that has all of the wall's.
    pub fn chain_len(&self) -> u8 {
        let addresses = self.modules.iter().map(|module| module.address.get());
        addresses.max().unwrap_or(1)
    }

    /// How each module is selected, row by row.
    pub fn selections(&self) -> impl Iterator<Item = Selection> {
        self.modules.iter().map(|module| match self.is_addressed {
            true => Selection::One(module.address),
            false => Selection::All,
        })
    }

    /// Each module's picture, row by row, where `is_lit` gives the wall's pixels.
    pub fn split(&self, is_lit: impl Fn(usize, usize) -> bool) -> Vec<ShiftOrder> {
        let picture = |(place, module): (usize, &Mounted<Address>)| {
            let (left, top) = (place % self.columns * WIDTH, place / self.columns * HEIGHT);
            let layout = match module.rotation {
                Rotation::Deg0 => ledframes::tile::LAYOUT,
                _ => ledframes::tile::LAYOUT.rotated_180(),
            };
            let mut frame = ledframes::Mono::<WIDTH, HEIGHT>::new();
            for (x, y) in (0..HEIGHT).flat_map(|y| (0..WIDTH).map(move |x| (x, y))) {
                frame.set(x, y, is_lit(left + x, top + y));
            }
            ShiftOrder(layout.pack(&frame, ledframes::tile::PACKING))
        };
        self.modules.iter().enumerate().map(picture).collect()
    }
}
