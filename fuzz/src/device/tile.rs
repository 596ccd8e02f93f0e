//! A chain of two tiles, in hex or in nine bits.

use ledctl::tile::{VirtualWall, Wall, line_settings};
use leddrivers::model::Model;
use ledproto::tile::{Address, BAUD};

use super::Bench;
use crate::grammar::{Grammar, Tile};
use crate::script::{bit, closing, head, repeated};

const MODULES: usize = 2;
/// Half a second ends a message, and a module counts it in frames.
const PAUSE_MS: u32 = 520;

/// A sender that does not wait for the switches gets characters cut, which is its own fault.
fn cuts(wall: &VirtualWall) -> Vec<u64> {
    wall.switches()
        .map(|switch| switch.violations().count())
        .collect()
}

pub fn run(input: &[u8]) {
    let ([setup], script) = head(input);
    let grammar = Tile::new(setup);
    let wall = Wall::counted(MODULES, 1, Address::FIRST).unwrap();
    let mut bench = Bench::new(VirtualWall::new(&wall, line_settings(grammar.mode, BAUD)));
    bench.play(script, &grammar, 5);
    bench.send(&[], PAUSE_MS);
    if bit(setup, 1) {
        bench.light();
    }
    let cut_before = cuts(&bench.display);

    // The documented way to send a wall its picture, from any state.
    let pictures = repeated(closing(script), 50 * MODULES);
    let mut send = |message: &[u8]| bench.send(&grammar.sealed(message), 8);
    for message in [&[0x19][..], &[0x12, 0], &[0x17]] {
        send(message);
    }
    for (address, picture) in (1..).zip(pictures.chunks(50)) {
        send(&[0x10, address]);
        send(&[0x14, 255, 255]);
        send(&[&[0x02], picture].concat());
    }
    send(&[0x0C]);
    send(&[0x19]);

    assert_eq!(cuts(&bench.display), cut_before);
    bench.assert_lit(|x, y| {
        let (picture, x) = (&pictures[x / 25 * 50..], x % 25);
        bit(picture[x % 5 * 10 + x / 5 * 2 + y / 7], y as u8 % 7)
    });
}
