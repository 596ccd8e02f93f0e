//! A module, which shows what the good messages on its bus say and nothing else.

use ledctl::panel::{VirtualWall, Wall};
use ledproto::Decode;
use ledproto::panel::{Address, Decoder, Message};

use super::Bench;
use crate::grammar::{Grammar, Panel};
use crate::script::{bursts, closing, head};

pub(super) const ADDRESS: u8 = 3;

/// Sends `bus` to a module whose light is in proportion to the level.
pub(super) fn assert_shows(bus: &[u8], levels: &[[u8; 3]]) {
    let wall = Wall::counted(1, 1, Address::from_bits(ADDRESS)).unwrap();
    let mut bench = Bench::new(VirtualWall::new(&wall, true));
    bench.send(bus, 0);
    let light = |level| (255 * u16::from(level) / 31) as u8;
    bench.assert_light(1, |x, y| levels[16 * y + x].map(light));
}

pub fn run(input: &[u8]) {
    let ([pixel], script) = head(input);
    let bursts = bursts(script, &Panel).into_iter();
    let mut bus: Vec<u8> = bursts.flat_map(|burst| burst.bytes).collect();

    let (mut shown, mut loaded) = ([[0; 3]; 256], [[0; 3]; 256]);
    let (mut decoder, mut rest) = (Decoder::new(), &bus[..]);
    while let Some(outcome) = decoder.feed(&mut rest) {
        match outcome {
            Ok(Message::SetPixel { to, at, color, .. }) if to.get() == ADDRESS => {
                let at = usize::from(at.index());
                (shown[at], loaded[at]) = (color.levels(), color.levels());
            }
            Ok(Message::Load { to, run, .. }) if to.get() == ADDRESS => {
                let pixels = run.pixels();
                pixels.for_each(|(at, color)| loaded[usize::from(at.index())] = color.levels());
            }
            Ok(Message::Show { .. }) => shown = loaded,
            _ => {}
        }
    }
    let color = head::<3>(closing(script)).0.map(|level| level % 32);
    bus.extend(Panel.good(&[[ADDRESS, 0, pixel], color].concat()));
    shown[usize::from(pixel)] = color;
    assert_shows(&bus, &shown);
}
