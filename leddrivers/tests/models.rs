//! The models must notice what they are there to notice.

use std::time::Duration;

use embedded_hal::digital::OutputPin;
use embedded_io::Write;
use leddrivers::model::matrix::Pin::{Column, Row};
use leddrivers::model::matrix::{self, Matrix};
use leddrivers::model::max485::{self, Max485};
use leddrivers::model::{Clock, Model, Uart, Wired};

fn micros(count: u64) -> Duration {
    Duration::from_micros(count)
}

fn faults<M: Model>(model: &M) -> Vec<M::Fault> {
    let violations = model.violations().as_slice().iter();
    violations
        .map(|violation| violation.fault.clone())
        .collect()
}

/// Edges as (µs, line, on).
fn matrix_after(edges: &[(u64, matrix::Pin, bool)]) -> Matrix {
    let mut leds = Matrix::new(2, 2);
    for &(at, pin, on) in edges {
        leds.set(micros(at), pin, on != matches!(pin, Row(_)));
    }
    leds
}

#[test]
fn a_frame_holds_the_overlap_of_rows_and_columns() {
    let leds = matrix_after(&[
        (0, Column(1), true),
        (10, Row(0), true),
        (30, Row(0), false),
        (40, Row(1), true),
        (47, Column(1), false),
        (60, Row(1), false),
        (70, Row(0), true),
    ]);
    let frame = leds.last_frame().unwrap();
    assert!(frame.rows().eq(&[[0, 20].map(micros), [0, 7].map(micros)]));
    assert_eq!((frame.length(), leds.row_time()), (micros(60), micros(40)));
    assert_eq!((leds.frames(), faults(&leds)), (1, vec![]));
}

#[test]
fn each_kind_of_ghost_is_reported() {
    let start = [
        (0, Row(0), true),
        (0, Column(0), true),
        (100, Row(0), false),
    ];
    let ghost = |on, off| {
        vec![matrix::Fault::Ghost {
            on,
            off,
            gap: micros(4),
        }]
    };
    let after = |edges: &[_]| faults(&matrix_after(&[&start, edges].concat()));

    assert_eq!(after(&[(105, Row(1), true)]), []);
    assert_eq!(after(&[(104, Row(1), true)]), ghost(Row(1), Row(0)));
    assert_eq!(after(&[(104, Column(1), true)]), ghost(Column(1), Row(0)));
    let late_column = [(110, Column(0), false), (114, Row(1), true)];
    assert_eq!(after(&late_column), ghost(Row(1), Column(0)));
}

#[test]
fn a_row_left_on_is_reported_once() {
    let mut leds = matrix_after(&[(0, Row(1), true)]);
    leds.advance(micros(10_000));
    assert_eq!(faults(&leds), []);
    leds.advance(micros(10_001));
    leds.advance(micros(99_000));
    assert_eq!(faults(&leds), [matrix::Fault::RowStuck(1)]);
}

/// One character at 10,000 baud takes 1,000 µs.
fn release_after(micros_on: u64, baud: u32) -> (Vec<u8>, Vec<max485::Fault>) {
    let clock = Clock::new();
    let chip = Wired::new(&clock, Max485::new(10_000));
    let mut direction = chip.pin(max485::Pin::Direction);
    let Ok(()) = direction.set_high();
    let Ok(_) = Uart::new(chip.pin(max485::Pin::Data), baud).write(&[0x35]);
    clock.advance(micros(micros_on));
    let Ok(()) = direction.set_low();
    clock.advance(micros(5_000));
    let chip = chip.model();
    (chip.sent().to_vec(), faults(&*chip))
}

#[test]
fn the_transceiver_sees_early_and_late_releases() {
    use max485::Fault::*;
    assert_eq!(release_after(1_000, 10_000), (vec![0x35], vec![]));
    assert_eq!(
        release_after(900, 10_000),
        (vec![], vec![CutOff(micros(100))])
    );
    assert_eq!(release_after(2_001, 10_000), (vec![0x35], vec![BusHeld]));
    assert_eq!(release_after(1_200, 9_000), (vec![], vec![Framing]));
}

#[test]
fn the_transceiver_reads_the_lowest_bit_first() {
    let mut chip = Max485::new(10_000);
    chip.set(micros(0), max485::Pin::Direction, true);
    for (at, high) in [(0, false), (100, true), (300, false), (900, true)] {
        chip.set(micros(at), max485::Pin::Data, high);
    }
    chip.advance(micros(1_000));
    assert_eq!(chip.sent(), [0b0000_0011]);
}
