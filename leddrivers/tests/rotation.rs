//! Planner timing, against the model of an arm.

use core::time::Duration;

use leddrivers::model::arm::Arm;
use leddrivers::rotation::{
    Correction, Direction, Planner, Settings, Stepper, Timing, TimingError,
};
use leddrivers::{Ticks, Timestamp};

const SETTINGS: Settings = Settings::new(2_000_000, 2700, 13_200);
/// The timer wraps round a quarter of a second into each test.
const EPOCH: Timestamp = Timestamp(0u32.wrapping_sub(8 << 16));
const COUNT: Duration = Duration::from_nanos(500);

/// An arm with 8 LEDs that shows each step's number, counted from 1.
struct Bench {
    arm: Arm,
    rotation: Planner<180>,
    stepper: Stepper<180>,
    now: Duration,
    due: Duration,
    loaded: u8,
    /// The steps that pass while the main loop works a correction out.
    slowness: u8,
    correction: Option<(Correction<180>, u8)>,
    /// Pulses that the barrier will fail to give: a bit for each turn to come.
    lose: u32,
    /// False pulses that follow each true one.
    echoes: Vec<Duration>,
    false_pulses: Vec<Duration>,
}

impl Bench {
    fn new(settings: Settings, speed: f64) -> Self {
        let (direction, barrier) = (settings.direction, settings.barrier_degrees);
        let mut arm = Arm::with_mounting(180, 8, direction, barrier.into());
        arm.set_speed(speed, 0.0);
        Self {
            arm,
            rotation: Planner::new(Timing::new(settings).unwrap()),
            stepper: Stepper::new(),
            now: Duration::ZERO,
            due: Duration::ZERO,
            loaded: 0,
            slowness: 0,
            correction: None,
            lose: 0,
            echoes: Vec::new(),
            false_pulses: Vec::new(),
        }
    }

    fn settled(speed: f64) -> Self {
        let mut bench = Self::new(SETTINGS, speed);
        bench.turns(5);
        bench.arm.take_step_error();
        bench
    }

    fn timestamp(&self) -> Timestamp {
        EPOCH.after((self.now.as_nanos() / COUNT.as_nanos()) as u32)
    }

    fn pulse(&mut self) {
        if let Some(plan) = self.rotation.pulse(self.timestamp()) {
            self.correction = Some((plan.correction(self.stepper.progress()), self.slowness));
        }
    }

    fn step(&mut self) {
        let next_false = self.false_pulses.iter().copied().min();
        let until = next_false.map_or(self.due, |at| at.min(self.due));
        let index = self.arm.next_pulse(until);
        self.now = index.unwrap_or(until);
        self.arm.advance(self.now);
        if index.is_some() {
            if self.lose & 1 == 0 {
                self.pulse();
            }
            self.lose >>= 1;
            (self.false_pulses).extend(self.echoes.iter().map(|&delay| self.now + delay));
        } else if next_false == Some(self.now) {
            self.false_pulses.retain(|&at| at != self.now);
            self.pulse();
        } else {
            let levels: [u8; 8] = std::array::from_fn(|bit| (self.loaded >> bit & 1) * 255);
            self.arm.shine(self.now, &levels);
            match &mut self.correction {
                Some((_, steps @ 1..)) if self.loaded != 0 => *steps -= 1,
                due => due
                    .take()
                    .into_iter()
                    .for_each(|(by, _)| self.stepper.correct(by)),
            }
            let (step, now) = (self.stepper.step(), self.timestamp());
            let wait = now.nearest(step.due).since(now);
            assert!(
                wait >= 20,
                "a step is due only {wait} counts after the last"
            );
            self.due += COUNT * wait;
            self.loaded = step.index.map_or(0, |index| index as u8 + 1);
        }
        if !self.rotation.poll(self.timestamp()) {
            self.stepper.stop();
        }
    }

    /// Each turn as `#` if right, `.` if dark, and `?` otherwise.
    fn turns(&mut self, count: usize) -> String {
        let mut one = || {
            let before = self.arm.sweeps();
            while self.arm.sweeps() == before {
                self.step();
            }
            let seen = self.arm.seen();
            let number =
                |step| (0..8).map(move |bit| usize::from(seen.share(bit, step) > 0.5) << bit);
            match (0..180).all(|step| number(step).sum::<usize>() == step + 1) {
                true => '#',
                false if seen.is_dark() => '.',
                false => '?',
            }
        };
        (0..count).map(|_| one()).collect()
    }

    #[track_caller]
    fn stays_right(&mut self, turns: usize, within: f64) {
        assert_eq!(self.turns(turns), "#".repeat(turns));
        let error = self.arm.take_step_error();
        assert!(error < within, "{error}");
    }
}

#[test]
fn the_picture_begins_at_the_third_pulse() {
    assert_eq!(Bench::new(SETTINGS, 50.0).turns(6), "...?##");
}

#[test]
fn steps_are_in_place_at_any_steady_speed() {
    for speed in [46.0, 50.0, 61.7, 123.4, 200.0, 216.0] {
        Bench::settled(speed).stays_right(30, speed / 1500.0);
    }
}

#[test]
fn steps_follow_a_ramp_of_20_percent_a_second_from_its_fourth_turn() {
    for (speed, acceleration) in [(47.0, 9.4), (60.0, -12.0)] {
        let mut bench = Bench::settled(speed);
        bench.arm.set_speed(speed, acceleration);
        bench.turns(3);
        bench.arm.take_step_error();
        bench.stays_right(20, 0.05);
        bench.lose = 0b1000;
        bench.stays_right(20, 0.15);
    }
}

#[test]
fn a_slow_main_loop_costs_no_accuracy() {
    let mut bench = Bench::settled(180.0);
    bench.slowness = 60;
    bench.arm.set_speed(180.0, 36.0);
    bench.turns(3);
    bench.arm.take_step_error();
    bench.stays_right(100, 0.15);
}

#[test]
fn direction_and_barrier_leave_the_picture_where_it_is() {
    for direction in [Direction::CounterClockwise, Direction::Clockwise] {
        for barrier_degrees in [0, 1, 90, 135, 359] {
            let settings = Settings {
                direction,
                barrier_degrees,
                ..SETTINGS
            };
            let mut bench = Bench::new(settings, 50.0);
            bench.turns(5);
            bench.arm.take_step_error();
            bench.stays_right(3, 0.03);
        }
    }
}

#[test]
fn latency_makes_steps_due_earlier() {
    let latency = Ticks(44);
    let mut bench = Bench::new(
        Settings {
            latency,
            ..SETTINGS
        },
        50.0,
    );
    bench.turns(6);
    assert!((bench.arm.take_step_error() - 0.2).abs() < 0.01);
}

#[test]
fn a_barrier_that_always_bounces_changes_nothing() {
    let mut bench = Bench::new(SETTINGS, 50.0);
    bench.echoes = [5, 80, 1500].map(Duration::from_micros).into();
    assert_eq!(bench.turns(5), "...?#");
    bench.stays_right(20, 0.03);
}

#[test]
fn a_spike_or_a_missed_pulse_changes_nothing() {
    let mut bench = Bench::settled(50.0);
    for millis in 1..17 {
        bench.false_pulses = vec![bench.now + Duration::from_millis(millis)];
        bench.stays_right(3, 0.03);
    }
    bench.lose = 0b10_0001_0001;
    bench.stays_right(15, 0.03);
}

#[test]
fn it_is_dark_below_45_and_returns_at_46_without_flicker() {
    let mut bench = Bench::settled(46.0);
    for (speed, mark) in [
        (45.0, "#"),
        (44.9, "."),
        (45.1, "."),
        (45.9, "."),
        (46.0, "#"),
    ] {
        bench.arm.set_speed(speed, 0.0);
        let settling = bench.turns(4);
        assert!(mark == "#" || !settling.contains(".?"), "{settling}");
        assert_eq!(bench.turns(10), mark.repeat(10), "{speed}");
    }
}

#[test]
fn an_arm_that_stops_is_dark_within_50_ms() {
    let mut bench = Bench::settled(50.0);
    bench.arm.set_speed(0.0, 0.0);
    let stopped = bench.now;
    while bench.loaded != 0 {
        bench.step();
    }
    assert!(bench.now - stopped < Duration::from_millis(50));
    assert_eq!(bench.turns(3), "?..");
    assert_eq!(bench.rotation.turn(), None);
}

#[test]
fn a_jump_in_speed_is_not_taken_for_false_or_missed_pulses() {
    for (from, to, mark) in [
        (50.0, 100.0, "#"),
        (50.0, 200.0, "#"),
        (50.0, 75.0, "#"),
        (100.0, 50.0, "#"),
        (50.0, 25.0, "."),
        (150.0, 300.0, "."),
    ] {
        let mut bench = Bench::settled(from);
        bench.arm.set_speed(to, 0.0);
        bench.turns(20);
        assert_eq!(bench.turns(10), mark.repeat(10), "{from} to {to}");
    }
}

#[test]
fn an_arm_that_is_far_too_fast_is_dark() {
    for speed in [230.0, 450.0, 500.0, 700.0, 1000.0] {
        assert_eq!(Bench::new(SETTINGS, speed).turns(40), ".".repeat(40));
    }
}

#[test]
fn the_speed_is_measured() {
    let turn = Bench::settled(61.7).rotation.turn().unwrap();
    assert_eq!(turn.rpm(SETTINGS.timer_hz), 3702);
}

#[test]
fn settings_that_cannot_work_are_refused() {
    let refusal = |settings| Timing::<180>::new(settings).unwrap_err();
    assert_eq!(
        refusal(Settings::new(1_000_000, 0, 100)),
        TimingError::Speeds
    );
    assert_eq!(
        refusal(Settings::new(32_768, 600, 6000)),
        TimingError::TimerTooSlow(1)
    );
    assert_eq!(
        refusal(Settings::new(72_000_000, 600, 6000)),
        TimingError::TimerTooFast(40_000)
    );
    let barrier_degrees = 360;
    assert_eq!(
        refusal(Settings {
            barrier_degrees,
            ..SETTINGS
        }),
        TimingError::Barrier(360)
    );
}
