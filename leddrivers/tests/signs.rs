//! The signs' drivers, through models of their slow, inverting lines.

use std::time::Duration;

use leddrivers::cd4094::{Cd4094, OnOff};
use leddrivers::matrix::{ColumnPins, Settings};
use leddrivers::model::cd4094::{self, Pin};
use leddrivers::model::walking::{self, Fault, WalkingMatrix};
use leddrivers::model::{Clock, Model, Pwm, Spi, Transistors, Wired};
use leddrivers::seven_segment::SevenSegment;
use leddrivers::shift::{Bus, Chain, Inverted, MsbFirst, Pins, Reversed, Slow};
use leddrivers::walking::{Feed, Scanner, Timing};
use leddrivers::{Polarity, Ticks};
use ledframes::light::Brightness;
use ledframes::planes::Planes;
use ledframes::segments::Wiring;

const RISE: Duration = Transistors::<WalkingMatrix>::RISE;
const MICRO: Duration = Duration::from_micros(1);

/// What 80 chips hold after one frame with levels of `NS`, and how often that changed.
fn through_transistors<const NS: u32>(bytes: &[u8; 80]) -> (Vec<u8>, u64) {
    let time = Clock::new();
    let chips = Wired::new(
        &time,
        Transistors::new(cd4094::Cd4094::new(80), &Pin::ALL, RISE),
    );
    let slow = |pin| Slow::<_, _, NS>::new(Inverted(chips.pin(pin)), time.delay());
    let pins = Pins::with_format(
        chips.pin(Pin::Data),
        slow(Pin::Clock),
        Inverted(Reversed(MsbFirst)),
    );
    let mut chain = Cd4094::new(
        pins,
        slow(Pin::Strobe),
        Inverted(OnOff(chips.pin(Pin::Enable))),
    )
    .unwrap();
    time.advance(100 * MICRO);
    assert!(!chips.model().board.exposure().to_string().contains('#'));
    chain.show(bytes).unwrap();
    time.advance(100 * MICRO);
    chips.check().unwrap();
    let chips = &chips.model().board;
    (chips.outputs(), chips.changes())
}

#[test]
fn eighty_digits_change_once_and_only_if_every_level_is_long_enough() {
    let bytes = std::array::from_fn(|n| (37 * n) as u8);
    assert_eq!(through_transistors::<10_000>(&bytes), (bytes.to_vec(), 1));
    assert_ne!(through_transistors::<5_000>(&bytes).0, bytes);
}

#[test]
fn light_follows_the_brightness_but_only_from_the_first_frame() {
    let chips = Wired::new(&Clock::new(), cd4094::Cd4094::new(1)).with_write_time(MICRO);
    let spi = Spi::new(chips.pin(Pin::Data), chips.pin(Pin::Clock), 1_000_000);
    let mut pwm = Pwm::new(chips.pin(Pin::Enable), 250);
    let mut chain = Cd4094::new(Bus::new(spi), chips.pin(Pin::Strobe), pwm.clone()).unwrap();
    chain.set_brightness(Brightness(51)).unwrap();
    pwm.run(2);
    assert_eq!(chips.model().exposure().to_string(), "........\n");

    chain.show(&[0x05]).unwrap();
    pwm.run(5);
    assert_eq!(chips.model().exposure().to_string(), "#.#.....\n");
    assert_eq!(chips.model().exposure().light(0, 2), 4000 * MICRO);
    chips.check().unwrap();
}

#[test]
fn digits_take_any_wiring_and_keep_their_content_after_an_error() {
    let chips = Wired::new(&Clock::new(), cd4094::Cd4094::new(3)).with_write_time(MICRO);
    let [data, clock, strobe, enable] = chips.pins(Pin::ALL);
    let chain = Cd4094::new(
        Pins::with_format(data, clock, Reversed(MsbFirst)),
        strobe,
        OnOff(enable),
    )
    .unwrap();
    let wiring = Wiring::new([7, 6, 5, 4, 3, 2, 1, 0]).unwrap();
    let mut digits = SevenSegment::<_, 3>::new(chain).with_wiring(wiring);
    digits.show(-7).unwrap();
    assert_eq!(
        digits.show(1000).unwrap_err().to_string(),
        "the text takes 4 digits, but there are 3"
    );
    assert_eq!(chips.model().outputs(), [0, 0b0000_0010, 0b1110_0000]);
}

#[cfg(feature = "async")]
#[test]
fn digits_show_over_async_spi() {
    let chips = Wired::new(&Clock::new(), cd4094::Cd4094::new(2)).with_write_time(MICRO);
    let spi = Spi::new(chips.pin(Pin::Data), chips.pin(Pin::Clock), 1_000_000);
    let chain = Cd4094::new(
        Bus::new(spi),
        chips.pin(Pin::Strobe),
        OnOff(chips.pin(Pin::Enable)),
    )
    .unwrap();
    embassy_futures::block_on(SevenSegment::<_, 2>::new(chain).show_async("1.7")).unwrap();
    assert_eq!(chips.model().outputs(), [0x07, 0x86]);
    chips.check().unwrap();
}

fn walk(feed: Feed, brightness: u8, planes: &Planes<64, 1, 1>) -> WalkingMatrix {
    use walking::Pin::{Clock as Tick, Data, Row};
    let time = Clock::new();
    let leds = Wired::new(
        &time,
        Transistors::new(WalkingMatrix::new(8, 64), &[Data, Tick], RISE),
    );
    let rows = ColumnPins::new(
        std::array::from_fn::<_, 8, _>(|y| leds.pin(Row(y))),
        Polarity::ActiveHigh,
        time.delay(),
    );
    let timing = Timing::new(Settings::new(10_000_000, 100), 10_000).unwrap();
    let mut scanner = Scanner::new(
        Inverted(leds.pin(Data)),
        Inverted(leds.pin(Tick)),
        rows,
        feed,
        timing,
    )
    .unwrap();
    scanner.set_brightness(Brightness(brightness));
    while time.now() < 35_000 * MICRO {
        let called = time.now();
        let Ticks(wait) = scanner.step(planes).unwrap();
        time.advance_to(called + MICRO * wait.into() / 10);
    }
    leds.check().unwrap();
    leds.model().board.clone()
}

#[test]
fn one_lit_pixel_lights_no_other_from_either_end() {
    for x in [0, 1, 40, 63] {
        let mut planes = Planes::new();
        planes.set_plane(x, 0, [0b100]);
        for (feed, place) in [(Feed::Left, x), (Feed::Right, 63 - x)] {
            let leds = walk(feed, 255, &planes);
            assert_eq!(leds.exposure().to_string().matches('#').count(), 1);
            assert!(!leds.last_frame().unwrap().light(2, place).is_zero());
        }
    }
}

#[test]
fn every_column_gets_the_same_light_in_proportion_to_the_brightness() {
    let mut planes = Planes::new();
    (0..64).for_each(|x| planes.set_plane(x, 0, [0xFF]));
    for brightness in [0, 1, 20, 128, 255] {
        let leds = walk(Feed::Left, brightness, &planes);
        let frame = leds.last_frame().unwrap();
        // A column has 156.2 µs, less 20 for each of the two dark steps.
        let expected = 1162 * MICRO / 10 * brightness.into() / 255;
        assert!(
            frame
                .rows()
                .flatten()
                .all(|light| light.abs_diff(expected) <= MICRO / 10),
            "{brightness}"
        );
        assert!(
            frame.length() <= 10_000 * MICRO && frame.light(0, 0).is_zero() == (brightness == 0)
        );
    }
}

#[test]
fn the_model_sees_a_row_that_is_on_around_a_clock() {
    use walking::Pin::{Clock as Tick, Row};
    for edges in [
        [(0, Row(0), true), (10, Row(0), false), (14, Tick, true)],
        [(10, Tick, true), (12, Tick, false), (14, Row(0), true)],
    ] {
        let mut leds = WalkingMatrix::new(1, 1);
        edges
            .into_iter()
            .for_each(|(at, pin, high)| leds.set(at * MICRO, pin, high));
        assert_eq!(
            leds.violations().check().unwrap_err().fault,
            Fault::Ghost(0)
        );
    }
}

#[test]
fn a_pwm_keeps_an_error_type_of_its_own() {
    use embedded_hal::pwm::{ErrorKind, ErrorType, SetDutyCycle};

    struct OnlyOff;

    impl ErrorType for OnlyOff {
        type Error = ErrorKind;
    }

    impl SetDutyCycle for OnlyOff {
        fn max_duty_cycle(&self) -> u16 {
            255
        }

        fn set_duty_cycle(&mut self, duty: u16) -> Result<(), ErrorKind> {
            (duty == 0).then_some(()).ok_or(ErrorKind::Other)
        }
    }

    let chips = Wired::new(&Clock::new(), cd4094::Cd4094::new(1));
    let [data, clock, strobe, _] = chips.pins(Pin::ALL);
    let mut chain = Cd4094::new(Pins::new(data, clock), strobe, OnlyOff).unwrap();
    let failure = leddrivers::shift::Error::Enable(ErrorKind::Other);
    assert_eq!(chain.show(&[1]), Err(failure));
}
