//! The built Nucleo firmware, judged by the light on its pins.

mod outside;
mod panics;
mod spinner;
mod starters;
mod strip;
mod ws281x;

use rig_report::{Image, built};

fn image(name: &str) -> Image {
    Image::open(built::firmware(name)).unwrap()
}
