//! Runs [`firmware`] on a modelled arm, and prints what the eye sees of its rim, unrolled.

mod firmware;

use std::time::Duration;

use leddrivers::model::{Clock, Spi, Timer, Wired, arm::Arm, propeller::Propeller, stp16cp05::Pin};
use leddrivers::shift::Bus;
use ledframes::polar::{Polar, ring};

/// The last turn of six, for an arm that starts at `speed` turns a second and gains `acceleration`.
fn spin(picture: &Polar<256, 64>, speed: f64, acceleration: f64) -> Polar<256, 64> {
    let (clock, mut arm) = (Clock::new(), Arm::new(256, 64));
    arm.set_speed(speed, acceleration);
    let display =
        Wired::new(&clock, Propeller::new(4, arm)).with_write_time(Duration::from_nanos(50));
    let spi = Spi::new(display.pin(Pin::Data), display.pin(Pin::Clock), 9_000_000);
    let pins = display.pins([Pin::Latch, Pin::AllEnables]);
    let timer = Timer::new(&clock, firmware::TIMING.timer_hz());
    let wait = |due| {
        timer.wait_for(due);
        display
            .model()
            .arm
            .take_pulse()
            .map(|at| timer.count_at(at))
    };
    let steps = (0..).take_while(|_| display.model().arm.sweeps() < 6);

    firmware::run(Bus::new(spi), pins, wait, picture, steps).unwrap();

    display.check().unwrap();
    let seen = display.model().arm.seen().clone();
    Polar::from_fn(|step, ring| seen.share(ring, step) > 0.5)
}

fn main() {
    let mut picture = Polar::new();
    ring::draw_centered("Hello, world", &mut picture, 0, true).unwrap();
    let turn = spin(&picture, 30.0, 0.0);
    for ring in 0..8 {
        // Across the top, from left to right, the steps count down.
        let marks = (26..103)
            .rev()
            .map(|step| if turn.get(step, ring) { '#' } else { '.' });
        println!("{}", marks.collect::<String>());
    }
}

/// Every LED and every step has light and dark, and none looks like its neighbour.
#[cfg(test)]
fn pattern() -> Polar<256, 64> {
    Polar::from_fn(|step, ring| (step + 3 * ring) % 7 < 2)
}

#[test]
fn the_picture_stands_still_at_any_speed() {
    for (speed, acceleration) in [(11.0, 0.0), (30.0, 0.0), (59.0, 0.0), (30.0, 5.0)] {
        assert_eq!(
            spin(&pattern(), speed, acceleration),
            pattern(),
            "at {speed}"
        );
    }
}

#[test]
fn an_arm_that_is_too_slow_or_too_fast_is_dark() {
    for speed in [0.0, 9.0, 61.0] {
        assert_eq!(spin(&pattern(), speed, 0.0), Polar::new(), "at {speed}");
    }
}
