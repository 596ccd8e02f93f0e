//! What the libraries cost on an AVR, and that they cannot panic there.

mod compiler;

use rig_avr::cost::{decoders, shift};
use rig_report::{Stats, panics};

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

#[test]
fn each_shift_register_driver_is_within_a_tenth_of_a_hand_written_loop() {
    let stats = shift::bench().unwrap();
    let drivers = figures(&stats, ".cycles");
    assert_eq!(drivers.len(), 18, "{stats}");
    for (name, cycles) in drivers {
        let by_hand = stats.number(&format!("{name}_by_hand"));
        assert!(
            (0.9..=1.1).contains(&(cycles / by_hand)),
            "{name} in\n{stats}"
        );
    }
}

#[test]
fn no_decoder_encoder_or_driver_has_a_path_to_a_panic() {
    panics::check_libraries("bench-avr").unwrap();
}

#[test]
fn no_firmware_has_a_path_to_a_panic() {
    for name in FIRMWARE {
        panics::check(name).unwrap();
    }
}
