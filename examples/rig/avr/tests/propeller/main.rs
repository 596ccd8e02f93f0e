//! The built `rotor`, `stator` and `modem` firmware, judged by their pins.

mod rotor;
mod stator;
#[cfg(target_os = "linux")]
mod together;

use std::time::Duration;

use rig_avr::boards::{cycles, modem};
use rig_report::{Image, built};

const MS: Duration = Duration::from_millis(1);

fn image(name: &str) -> Image {
    Image::open(built::firmware(name)).unwrap()
}

#[test]
fn the_modem_keys_500_khz_within_10_microseconds() {
    let stats = modem::bench(&image("modem")).unwrap();
    assert!(
        (490e3..=510e3).contains(&stats.number("carrier_hz")),
        "{stats}"
    );
    assert!((1.0..=10e3).contains(&stats.number("lag_ns")), "{stats}");
    assert_eq!(stats.number("bytes_heard_of_256"), 256.0);
}

#[test]
fn the_transport_is_within_a_tenth_of_a_hand_written_loop_and_decoders_are_cheap() {
    let stats = cycles::bench(&image("cycles")).unwrap();
    for transport in ["pins", "awkward", "spi"] {
        let [library, hand] =
            ["library", "hand"].map(|by| stats.number(&format!("{transport}_by_{by}")));
        assert!(library <= 1.1 * hand, "{stats}");
    }
    for decoder in [
        "rotor_request",
        "rotor_reply",
        "stator_request",
        "stator_reply",
        "tile_request",
        "tile_reply",
    ] {
        assert!(
            stats.number(&format!("{decoder}_per_byte")) <= 100.0,
            "{stats}"
        );
    }
}

#[test]
fn no_image_has_a_path_to_a_panic() {
    for name in ["rotor", "stator", "modem", "cycles"] {
        let image = image(name);
        let names: Vec<_> = image.symbols().iter().map(|symbol| &symbol.name).collect();
        assert!(names.iter().any(|name| name.contains("main")));
        assert!(
            !names.iter().any(|name| name.contains("panic")),
            "{names:?}"
        );
    }
}
