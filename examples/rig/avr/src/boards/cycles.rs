//! Times the functions of the `cycles` firmware, which has no board.

use std::time::Duration;

use anyhow::{Result, ensure};
use ledproto::{Encode, tile};
use rig_report::{Image, Stats};

use super::rotor::{numbered_picture, picture_frame};
use crate::BOOT;
use crate::mcu::{Clock, CodeAddress, Line, Mcu, Part};

/// Measures each library call that has a hand-written twin, and each decoder on frames of its own.
pub fn bench(image: &Image) -> Result<Stats> {
    let mut stats = Stats::new();
    let mut time = |function: &str, bytes: &[u8], unit: &str| {
        let mut mcu = Mcu::new(Part::Atmega8, Clock::from_mhz(16), image)?;
        let probe = mcu.probe(CodeAddress(image.symbol(function)?.address));
        let end = mcu.send_at(BOOT, Line::new(9600), bytes.iter().copied());
        mcu.run_for(end.max(BOOT) + Duration::from_millis(1))?;
        let usage = mcu.probed(probe);
        ensure!(usage.calls > 0, "{function} was never called");
        stats.set(
            &format!("{function}{unit}"),
            usage.cycles.0.div_ceil(usage.calls),
        );
        Ok(())
    };
    for transport in ["pins", "awkward", "spi"] {
        for author in ["library", "hand"] {
            time(&format!("{transport}_by_{author}"), &[], "")?;
        }
    }
    let picture = std::array::from_fn(|place| (37 * place % 128) as u8);
    let all = tile::Message::Select(tile::Selection::All);
    let messages = [all, tile::Message::Load(&picture), tile::Message::Show];
    let tile_picture: Vec<u8> = messages.iter().flat_map(Encode::bytes).collect();
    for (decoder, frames) in [
        ("rotor_request", &picture_frame(&numbered_picture())[..]),
        ("rotor_reply", b"RRR!rRRROrRRRKr"),
        ("stator_request", b"SSSZsSSSVsSSSIsSSS!s"),
        ("stator_reply", b"SSSIsSSSD033300c8003200960bb8sSSSFs"),
        ("tile_request", &tile_picture),
        ("tile_reply", &tile_picture),
    ] {
        time(decoder, frames, "_per_byte")?;
    }
    Ok(stats)
}
