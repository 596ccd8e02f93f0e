//! What the libraries cost on an AVR, and that they cannot panic there.

mod compiler;

use rig_avr::cycles::decoders;
use rig_report::Stats;

const FIRMWARE: [&str; 7] = [
    "panel", "segment", "ticker", "tile", "rotor", "stator", "modem",
];

/// The figures whose names end like this.
fn figures<'a>(stats: &'a Stats, end: &str) -> Vec<(&'a str, f64)> {
    let names = stats.iter().map(|(name, _)| name);
    let names = names.filter(|name| name.ends_with(end));
    names.map(|name| (name, stats.number(name))).collect()
}

#[test]
fn each_decoder_takes_100_cycles_a_byte_at_most() {
    let stats = decoders::bench().unwrap();
    let averages = figures(&stats, ".cycles_per_byte");
    assert_eq!(averages.len(), 24, "{stats}");
    for (name, cycles) in averages {
        assert!((5.0..=100.0).contains(&cycles), "{name} in\n{stats}");
    }
    // A byte at 115,200 baud lasts 1,389 cycles.
    for (name, cycles) in figures(&stats, ".worst_good_byte") {
        assert!(cycles <= 800.0, "{name} in\n{stats}");
    }
}
