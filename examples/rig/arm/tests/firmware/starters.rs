//! The examples of leddrivers, on a real HAL.

use std::time::Duration;

use leddrivers::model::arm::Arm;
use leddrivers::model::propeller::Propeller;
use leddrivers::model::{Model, hc594, stp16cp05, ws281x};
use ledframes::Mono;
use rig_arm::boards::spinner::{BARRIER, PULSE};
use rig_arm::mcu::{Mcu, Pin};
use rig_report::Level;

use crate::image;

const MILLISECOND: Duration = Duration::from_millis(1);

/// Runs a chip with a model on its pins, until `is_done` or for a second.
fn run<M: Model>(
    mut mcu: Mcu,
    mut model: M,
    wires: &[(Pin, M::Pin)],
    is_done: impl Fn(&M, Duration) -> bool,
) -> M {
    while !is_done(&model, mcu.now()) {
        assert!(mcu.now() < 1000 * MILLISECOND, "it never got there");
        mcu.run_until(mcu.now() + MILLISECOND).unwrap();
        for edge in mcu.take_edges() {
            if let Some(&(_, input)) = wires.iter().find(|wire| wire.0 == edge.pin) {
                model.set(edge.at, input, edge.level == Level::High);
            }
        }
        model.advance(mcu.now());
        model.violations().check().unwrap();
    }
    model
}

fn power_up(name: &str) -> Mcu {
    Mcu::new(image(name)).unwrap()
}

#[test]
fn the_counter_shows_12_in_its_thirteenth_hundredth_of_a_second() {
    use hc594::Pin::{Clock, Data, Latch};
    let wires = [(Pin::c(7), Data), (Pin::a(9), Clock), (Pin::a(8), Latch)];
    let chips = run(
        power_up("counter"),
        hc594::Hc594::new(4),
        &wires,
        |_, now| now >= 126 * MILLISECOND,
    );
    assert_eq!(chips.outputs(), [0x5B, 0x06, 0, 0]);
}

#[test]
fn the_scroller_has_an_h_at_its_right_edge_after_five_frames() {
    let leds = ws281x::Ws281x::new(ws281x::Datasheet::WS2812B, 256);
    let leds = run(
        power_up("scroller"),
        leds,
        &[(Pin::b(15), ())],
        |leds, _| leds.frames() == 5,
    );
    assert_eq!(leds.pauses(), 0);

    let is_lit = |x: usize, y: usize| leds.leds()[8 * x + [y, 7 - y][x % 2]] == [32, 12, 0, 0];
    let h = Mono::<32, 8>::from_fn(|x, y| matches!((x, y), (27 | 31, 0..=6) | (28..=30, 3)));
    assert_eq!(Mono::from_fn(is_lit), h);
}

#[test]
fn the_propeller_writes_across_the_top() {
    use stp16cp05::Pin::{AllEnables, Clock, Data, Latch};
    let (mut mcu, mut arm) = (power_up("propeller"), Arm::new(256, 64));
    arm.set_speed(50.0, 0.0);
    for at in (1..=5).map(|turn| turn * 20 * MILLISECOND) {
        mcu.drive(at, BARRIER, Level::Low);
        mcu.drive(at + PULSE, BARRIER, Level::Floating);
    }
    let wires = [
        (Pin::c(7), Data),
        (Pin::a(9), Clock),
        (Pin::a(8), Latch),
        (Pin::b(10), AllEnables),
    ];
    let display = run(mcu, Propeller::new(4, arm), &wires, |display, _| {
        display.arm.sweeps() == 5
    });

    // Twelve characters are 71 columns, so the first is 35 steps before the top, step 64.
    let seen = Mono::<11, 9>::from_fn(|x, ring| display.arm.seen().share(ring, 99 - x) > 0.5);
    #[rustfmt::skip]
    let he = [
        "#...#",
        "#...#",
        "#...#..###.",
        "#####.#...#",
        "#...#.#####",
        "#...#.#....",
        "#...#..####",
    ];
    assert_eq!(seen, Mono::from_art(&he));
}
