//! The look of PNG and GIF files: round LEDs on a dark board.
//!
//! An LED is a few concentric zones of flat colour. That lets a GIF choose its palette from the
//! LEDs instead of from every pixel.

use std::ops::Range;

use anyhow::{Result, ensure};
use image::RgbImage;

use super::round::Round;
use crate::light::Light;

/// A colour in sRGB.
pub(super) type Color = [u8; 3];

/// Pixels from one LED to the next. Large displays get less, to stay near [`PREFERRED_SIDE`].
const WIDEST_PITCH: usize = 24;
const NARROWEST_PITCH: usize = 8;
const PREFERRED_SIDE: usize = 1200;
/// The width and height of a disc.
const DISC_SIDE: usize = 688;
/// The longest side that a GIF can have.
const LONGEST_SIDE: usize = u16::MAX as usize;

struct Zone {
    /// The outer radius, in pitches.
    radius: f32,
    /// The grey of the zone when the LED is dark.
    unlit: u8,
    /// How much of the LED's colour is added to it.
    glow: f32,
}

impl Zone {
    const fn new(radius: f32, unlit: u8, glow: f32) -> Self {
        Self {
            radius,
            unlit,
            glow,
        }
    }

    fn color(&self, led: Color) -> Color {
        let headroom = f32::from(255 - self.unlit) / 255.0;
        led.map(|value| self.unlit + (f32::from(value) * self.glow * headroom).round() as u8)
    }
}

/// The lens has the LED's exact colour, even black. The rim around it shows where a dark LED is.
const ZONES: [Zone; 7] = [
    Zone::new(0.335, 0, 1.0),
    Zone::new(0.36, 12, 0.86),
    Zone::new(0.385, 26, 0.6),
    Zone::new(0.415, 34, 0.34),
    Zone::new(0.45, 24, 0.18),
    Zone::new(0.5, 17, 0.08),
    Zone::new(f32::INFINITY, 16, 0.0),
];

/// The colour round a disc, and at its hub.
pub(super) const BARE: Color = [16; 3];

/// Something for each zone of an LED, from the lens outwards.
pub(super) type PerZone<T> = [T; ZONES.len()];

/// The colours of the zones of an LED that shines in `led`.
pub(super) fn zone_colors(led: Color) -> PerZone<Color> {
    ZONES.each_ref().map(|zone| zone.color(led))
}

/// The zone at this many pitches from an LED's centre.
fn zone_at(radius: f32) -> usize {
    ZONES.partition_point(|zone| zone.radius < radius)
}

/// A snapshot laid out in pixels.
#[derive(PartialEq)]
pub(super) struct Board {
    pub pitch: usize,
    /// The colour of each LED, top row first.
    pub rows: Vec<Vec<Color>>,
    /// Present if the rows are rings.
    round: Option<Round>,
}

impl Board {
    pub fn new(light: &Light) -> Result<Self> {
        let matrix = light.leds();
        let (width, height) = (matrix.width(), matrix.height());
        let side = width.max(height);
        ensure!(
            width.min(height) > 0 && side <= LONGEST_SIDE / NARROWEST_PITCH,
            "a display of {width}×{height} LEDs cannot be drawn"
        );
        let color = |&led| matrix.kind().appearance(led);
        let rows = matrix.rows().map(|row| row.iter().map(color).collect());
        Ok(Self {
            pitch: (PREFERRED_SIDE / side).clamp(NARROWEST_PITCH, WIDEST_PITCH),
            rows: rows.collect(),
            round: match light {
                Light::Matrix(_) | Light::Digits(_) => None,
                Light::Disc(disc) => Some(Round::of(disc)),
            },
        })
    }

    /// The width and height in pixels.
    pub fn size(&self) -> (u16, u16) {
        let width = self
            .round
            .map_or(self.rows[0].len() * self.pitch, |_| DISC_SIDE);
        (width as u16, self.lines(0..self.rows.len()).end as u16)
    }

    /// The lines of pixels that [`paint`](Self::paint) gives for some rows of LEDs.
    pub fn lines(&self, rows: Range<usize>) -> Range<usize> {
        match self.round {
            Some(_) => 0..DISC_SIDE,
            None => rows.start * self.pitch..rows.end * self.pitch,
        }
    }

    pub fn draw(&self) -> RgbImage {
        let (width, height) = self.size();
        let fill = |x: usize, y: usize| zone_colors(self.rows[y][x]);
        let pixels = self.paint(0..self.rows.len(), BARE, fill);
        let mut image = RgbImage::new(width.into(), height.into());
        image.copy_from_slice(pixels.as_flattened());
        image
    }

    /// The pixels of some `rows` of LEDs, with the zones of the LED at (x, y) filled by `fill`.
    /// Where no LED is, they are `bare`.
    pub fn paint<T: Copy>(
        &self,
        rows: Range<usize>,
        bare: T,
        fill: impl Fn(usize, usize) -> PerZone<T>,
    ) -> Vec<T> {
        if let Some(round) = self.round {
            let ring = |y: usize| (0..self.rows[y].len()).map(|x| fill(x, y)).collect();
            let rings: Vec<Vec<_>> = (0..self.rows.len()).map(ring).collect();
            let place = |pixel: usize| (pixel as f32 + 0.5) / DISC_SIDE as f32;
            let pixel = |at: usize| {
                let spot = round.spot(place(at % DISC_SIDE), place(at / DISC_SIDE));
                spot.map_or(bare, |spot| {
                    rings[spot.ring][spot.step][zone_at(spot.off_track)]
                })
            };
            return (0..DISC_SIDE * DISC_SIDE).map(pixel).collect();
        }
        let stencil = self.stencil();
        let mut pixels = Vec::new();
        for y in rows {
            let leds: Vec<_> = (0..self.rows[y].len()).map(|x| fill(x, y)).collect();
            for line in stencil.chunks(self.pitch) {
                for led in &leds {
                    pixels.extend(line.iter().map(|&zone| led[zone]));
                }
            }
        }
        pixels
    }

    /// How many pixels of an LED each zone has.
    pub fn zone_areas(&self) -> PerZone<u64> {
        let mut areas = PerZone::default();
        for zone in self.stencil() {
            areas[zone] += 1;
        }
        areas
    }

    /// The zone of each pixel in one LED's square.
    fn stencil(&self) -> Vec<usize> {
        let offset = |pixel: usize| (pixel as f32 + 0.5) / self.pitch as f32 - 0.5;
        let zone = |at: usize| zone_at(offset(at % self.pitch).hypot(offset(at / self.pitch)));
        (0..self.pitch * self.pitch).map(zone).collect()
    }
}
