//! The driver's figures.

use ledframes::color::{Hue, Rainbow};
use rig_arm::ws281x::{self, LEDS};

use crate::image;

#[test]
fn encoding_takes_25_instructions_an_led_at_most_and_streaming_512_bytes() {
    let stats = ws281x::bench().unwrap();
    for level in ["s", "3"] {
        let cost = |driver| stats.number(&format!("{driver}.instructions_per_led_at_{level}"));
        assert!((10.0..=25.0).contains(&cost("ours")), "{stats}");
        assert!(cost("ours_with_table") < cost("ours"), "{stats}");
        assert!(cost("ws2812_spi") > 3.0 * cost("ours"), "{stats}");
    }
    assert!(
        stats.number("streaming.ram_bytes_with_stack") <= 512.0,
        "{stats}"
    );
}

#[test]
fn a_thousand_leds_stream_through_circular_dma_with_no_gap() {
    let chain = ws281x::stream(&image("bench-stream")).unwrap().board.chain;
    let expected = Rainbow::new(Hue::RED, LEDS as u16).map(|c| [c.r, c.g, c.b, 0]);
    assert_eq!(chain.leds(), expected.collect::<Vec<_>>());
    assert_eq!((chain.frames(), chain.pauses()), (1, 0));
}
