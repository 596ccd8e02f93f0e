//! The scanner, judged by the light that the matrix model adds up.

use std::cell::Cell;
use std::fmt::Debug;
use std::time::Duration;

use embedded_hal::digital::{ErrorKind, ErrorType, OutputPin};
use leddrivers::matrix::{
    ColumnPins, ColumnPorts, Columns, Error, RowPins, Rows, Scanner, Settings, Timing, TimingError,
};
use leddrivers::model::matrix::{Hardware, Matrix, Pin};
use leddrivers::model::{Clock, Wire, Wired};
use leddrivers::{Polarity, Ticks};
use ledframes::Mono;
use ledframes::planes::{PinMap, Planes, PortBit};

const TICK: Duration = Duration::from_nanos(100);
const SETTINGS: Settings = Settings::new(10_000_000, 200);

fn rows<const N: usize>(leds: &Wired<Matrix>, on: Polarity) -> RowPins<Wire<Matrix>, N> {
    RowPins::new(std::array::from_fn(|y| leds.pin(Pin::Row(y))), on)
}

fn columns<const N: usize>(leds: &Wired<Matrix>) -> [Wire<Matrix>; N] {
    std::array::from_fn(|x| leds.pin(Pin::Column(x)))
}

fn scan<const ROWS: usize, const PORTS: usize, const BITS: usize>(
    scanner: &mut Scanner<
        impl Rows<ROWS, Error: Debug>,
        impl Columns<PORTS, Error: Debug>,
        ROWS,
        PORTS,
        BITS,
    >,
    planes: &Planes<ROWS, PORTS, BITS>,
    clock: &Clock,
) {
    let end = clock.now() + Duration::from_millis(11);
    while clock.now() < end {
        let called = clock.now();
        let next = called + TICK * scanner.step(planes).unwrap().0.into();
        assert!(clock.now() <= next, "a step outlasted its period");
        clock.advance_to(next);
    }
}

#[test]
fn one_lit_pixel_lights_no_other_in_either_polarity() {
    for (row_on, column_on) in [
        (Polarity::ActiveLow, Polarity::ActiveHigh),
        (Polarity::ActiveHigh, Polarity::ActiveLow),
    ] {
        for (x, y) in (0..30).map(|place| (place % 10, place / 10)) {
            let hardware = Hardware {
                rows: row_on,
                columns: column_on,
                ..Hardware::default()
            };
            let clock = Clock::new();
            let leds = Wired::new(&clock, Matrix::with_hardware(3, 10, hardware));
            let pins = ColumnPins::new(columns::<10>(&leds), column_on, clock.delay());
            let timing = Timing::new(SETTINGS).unwrap();
            let mut scanner = Scanner::new(rows(&leds, row_on), pins, timing).unwrap();

            let (mut frame, mut planes) = (Mono::<10, 3>::new(), Planes::<3, 2, 1>::new());
            frame.set(x, y, true);
            planes.load_mono(&PinMap::in_order(), &frame);
            scan(&mut scanner, &planes, &clock);

            assert_eq!(leds.model().exposure().to_string(), frame.to_string());
            leds.check().unwrap();
        }
    }
}

#[test]
fn light_is_proportional_to_all_256_levels_on_slow_pins() {
    let clock = Clock::new();
    let leds = Wired::new(&clock, Matrix::new(16, 16)).with_write_time(Duration::from_nanos(50));
    let pins = ColumnPins::new(columns::<16>(&leds), Polarity::ActiveHigh, clock.delay());
    let timing = Timing::<16, 8>::new(SETTINGS).unwrap();
    let rows = rows(&leds, Polarity::ActiveLow);
    let mut scanner = Scanner::new(rows, pins.with_write_ns(16 * 50), timing).unwrap();

    let (mut planes, map) = (Planes::<16, 2, 8>::new(), PinMap::<16, 1, 2>::in_order());
    (0..256).for_each(|level| planes.set(&map, level % 16, level / 16, [level as u8]));
    scan(&mut scanner, &planes, &clock);

    leds.check().unwrap();
    let frame = leds.model().last_frame().unwrap().clone();
    assert!(frame.length() <= Duration::from_millis(5));
    let unit = frame.light(0, 1);
    assert!(unit * 255 * 16 > frame.length().mul_f32(0.8));
    for level in 0..256 {
        assert_eq!(frame.light(level / 16, level % 16), unit * level as u32);
    }
}

#[test]
fn rgb_columns_scatter_over_ports_and_other_pins_are_left_alone() {
    let clock = Clock::new();
    let leds = Wired::new(&clock, Matrix::new(2, 3));
    // The model reports any write to a line that it does not have.
    let mut wiring = [[Some(Pin::Column(99)); 8]; 2];
    let pins = [(1, 7), (0, 0), (1, 2)].map(|(port, bit)| PortBit { port, bit });
    for (column, pin) in pins.iter().enumerate() {
        wiring[usize::from(pin.port)][usize::from(pin.bit)] = Some(Pin::Column(column));
    }
    let map = PinMap::new([pins]).unwrap();
    let ports = wiring.map(|pins| leds.port(pins));
    let ports = ColumnPorts::new(ports, &map, Polarity::ActiveHigh, clock.delay());
    let timing = Timing::<2, 8>::new(SETTINGS).unwrap();
    let mut scanner = Scanner::new(rows(&leds, Polarity::ActiveLow), ports, timing).unwrap();

    let mut planes = Planes::new();
    planes.set(&map, 0, 1, [1, 200, 37]);
    scan(&mut scanner, &planes, &clock);

    leds.check().unwrap();
    let frame = leds.model().last_frame().unwrap().clone();
    let expected = [[0; 3], [1, 200, 37]].map(|row| row.map(|n| frame.light(1, 0) * n));
    assert!(!frame.light(1, 0).is_zero() && frame.rows().eq(&expected));
}

#[test]
fn the_matrix_is_dark_after_new_and_after_release() {
    let clock = Clock::new();
    let leds = Wired::new(&clock, Matrix::new(2, 1));
    let assert_dark = || {
        leds.model().restart_exposure();
        clock.advance(Duration::from_secs(1));
        assert_eq!(leds.model().exposure().to_string(), ".\n.\n");
        leds.check().unwrap();
    };
    let Ok(()) = leds.pin(Pin::Row(1)).set_low();
    let Ok(()) = leds.pin(Pin::Column(0)).set_high();

    let pins = ColumnPins::new(columns::<1>(&leds), Polarity::ActiveHigh, clock.delay());
    let timing = Timing::<2, 1>::new(SETTINGS).unwrap();
    let mut scanner = Scanner::new(rows(&leds, Polarity::ActiveLow), pins, timing).unwrap();
    assert_dark();

    let mut planes = Planes::<2, 1, 1>::new();
    planes.load_mono(&PinMap::in_order(), &Mono::<1, 2>::from_art(&["#", "#"]));
    scan(&mut scanner, &planes, &clock);
    scanner.release();
    assert_dark();
}

#[test]
fn a_failing_column_pin_leaves_no_row_on() {
    struct Breakable<'a>(&'a Cell<bool>);
    impl ErrorType for Breakable<'_> {
        type Error = ErrorKind;
    }
    impl OutputPin for Breakable<'_> {
        fn set_low(&mut self) -> Result<(), ErrorKind> {
            self.set_high()
        }
        fn set_high(&mut self) -> Result<(), ErrorKind> {
            (!self.0.get()).then_some(()).ok_or(ErrorKind::Other)
        }
    }

    let (clock, broken) = (Clock::new(), Cell::new(false));
    let leds = Wired::new(&clock, Matrix::new(2, 1));
    let pins = ColumnPins::new([Breakable(&broken)], Polarity::ActiveHigh, clock.delay());
    let timing = Timing::<2, 1>::new(SETTINGS).unwrap();
    let mut scanner = Scanner::new(rows(&leds, Polarity::ActiveLow), pins, timing).unwrap();
    let planes = Planes::<2, 1, 1>::new();
    scanner.step(&planes).unwrap();

    broken.set(true);
    assert_eq!(scanner.step(&planes), Err(Error::Columns(ErrorKind::Other)));
    clock.advance(Duration::from_secs(1));
    leds.check().unwrap();
}

#[test]
fn timing_takes_the_longest_unit_that_keeps_the_rate() {
    // 5,000 ticks a row, less 370 of dark, leave 18 for each of 255 units.
    let settings = Settings {
        step: Ticks(170),
        flash_overhead: Ticks(30),
        ..Settings::new(16_000_000, 200)
    };
    let timing = Timing::<16, 8>::new(settings).unwrap();
    assert_eq!(
        (timing.flashes().unit.ticks, timing.flashes().count),
        (Ticks(18), 4)
    );
}

#[test]
fn impossible_timing_says_why() {
    let error = |timer_hz, refresh_hz| Timing::<16, 8>::new(Settings::new(timer_hz, refresh_hz));
    let (ticks, needed) = (156, 20 + 5 + 255);
    assert_eq!(
        error(1_000_000, 400),
        Err(TimingError::RowTooShort { ticks, needed })
    );
    assert_eq!(
        error(72_000_000, 50),
        Err(TimingError::RowTooLong { ticks: 90_000 })
    );
    assert!(error(0, 200).is_err() && error(1_000_000, 0).is_err());
}
