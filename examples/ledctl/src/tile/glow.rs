//! From the models of tiles to the light of a wall.

use std::time::Duration;

use leddrivers::model::Exposure;
use leddrivers::model::tile::Tile;
use ledframes::layout::Rotation;
use ledframes::tile::{HEIGHT, WIDTH};

use super::Wall;
use crate::light::{Light, Linear, share};

const AMBER: Linear = Linear([255, 70, 0]);

/// What one module gave in a frame.
#[derive(Debug, Clone, Default)]
pub struct Glow {
    frame: Option<Exposure>,
    /// The light of the LED that had the most.
    full: Duration,
    brightness: [u8; 2],
    /// Whether each icon is lit.
    pub icons: [bool; 2],
}

impl Glow {
    /// The board as it is now, with `frame` from its matrix.
    pub fn of(board: &Tile, frame: Option<&Exposure>) -> Self {
        let lights = frame.into_iter().flat_map(|frame| frame.rows().flatten());
        Self {
            full: lights.max().copied().unwrap_or_default(),
            frame: frame.map(Tile::as_seen),
            brightness: board.brightness(),
            icons: board.icons(),
        }
    }

    /// An LED's current is taken to be in proportion to its half's wiper.
    fn level(&self, x: usize, y: usize) -> u8 {
        let wiper = self.brightness[2 * y / HEIGHT].into();
        let light = self.frame.as_ref().map(|frame| frame.light(y, x) * wiper);
        share(light.unwrap_or_default(), self.full * 255)
    }
}

impl Wall {
    /// The wall's light, from that of each module in the chain.
    pub fn light(&self, chain: &[Glow]) -> Light {
        let (width, height) = self.size();
        Light::mono(width, height, AMBER, |x, y| {
            let module = self.modules[y / HEIGHT * self.columns + x / WIDTH];
            let (x, y) = (x % WIDTH, y % HEIGHT);
            // The mounting is worked out here again, so that it checks the sender's layout.
            let (x, y) = match module.rotation {
                Rotation::Deg0 => (x, y),
                _ => (WIDTH - 1 - x, HEIGHT - 1 - y),
            };
            let glow = chain.get(usize::from(module.address.get()) - 1);
            glow.map_or(0, |glow| glow.level(x, y))
        })
    }
}
