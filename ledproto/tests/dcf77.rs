//! The DCF77 decoder on generated signals, whose dates come from an outside calendar, and on
//! recordings.

mod broadcast;

use broadcast::{local, telegram, text};
use ledproto::dcf77::{DateTime, Decoder, Minute, Zone};
use time::macros::utc_datetime as utc;
use time::{Duration, UtcDateTime};

/// A level for each millisecond, and the marks in it.
struct Signal {
    levels: Vec<bool>,
    marks: Vec<(usize, String)>,
    random: u64,
}

impl Signal {
    fn new(start: UtcDateTime, minutes: i64, leap: Option<UtcDateTime>) -> Self {
        let (mut levels, mut marks) = (vec![false; 437], Vec::new());
        for utc in (1..=minutes).map(|minute| start + Duration::minutes(minute)) {
            let mut bits = telegram(utc, leap.is_some_and(|leap| utc <= leap));
            bits.extend((leap == Some(utc)).then_some(false));
            let pulses = bits
                .into_iter()
                .map(|bit| if bit { 200 } else { 100 })
                .chain([0]);
            levels.extend(pulses.flat_map(|pulse| (0..1000).map(move |ms| ms < pulse)));
            marks.push((levels.len(), text(utc)));
        }
        levels.extend([true; 100]);
        Self {
            levels,
            marks,
            random: start.unix_timestamp() as u64,
        }
    }

    fn below(&mut self, limit: usize) -> usize {
        self.random = self
            .random
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (self.random >> 33) as usize % limit
    }

    /// Forces the level for up to `longest` ms, so many times in ten seconds.
    fn disturb(&mut self, level: bool, count: usize, longest: usize) {
        for _ in 0..count * self.levels.len() / 10_000 {
            let (start, length) = (
                self.below(self.levels.len() - longest),
                1 + self.below(longest),
            );
            self.levels[start..start + length].fill(level);
        }
    }

    fn set_pulse(&mut self, minute: usize, second: usize, length: usize) {
        let start = self.marks[minute].0 - 60_000 + 1000 * second;
        (0..300).for_each(|ms| self.levels[start + ms] = ms < length);
    }

    /// The indices of the marks that were read, after checking that each was read right. The
    /// receiver's clock wraps in the second minute, and runs 0.05% fast.
    fn read(&self, sample_ms: Option<usize>) -> Vec<usize> {
        let clock = |ms: usize| ((ms + ms / 2000) as u32).wrapping_sub(90_000);
        let is_due = |ms: usize| match sample_ms {
            Some(period) => ms.is_multiple_of(period),
            None => {
                ms == 0 || ms + 1 == self.levels.len() || self.levels[ms] != self.levels[ms - 1]
            }
        };
        let mut decoder = Decoder::new();
        let read = (0..self.levels.len()).filter(|&ms| is_due(ms));
        let read = read.filter_map(|ms| decoder.update(clock(ms), self.levels[ms]));
        let index = |minute: Minute| {
            let is_near = |ms| (minute.mark_ms.wrapping_sub(clock(ms)) as i32).abs() <= 50;
            let right =
                |(ms, text): &(usize, String)| is_near(*ms) && *text == minute.time.to_string();
            self.marks
                .iter()
                .position(right)
                .unwrap_or_else(|| panic!("wrong: {minute:?}"))
        };
        read.map(index).collect()
    }
}

#[test]
fn every_minute_is_read_across_the_calendar_s_hard_places() {
    for (start, leap) in [
        (utc!(2026-03-29 0:57), None),
        (utc!(2026-10-25 0:57), None),
        (utc!(2028-02-28 22:57), None),
        (utc!(2028-02-29 22:57), None),
        (utc!(2026-12-31 22:57), None),
        (utc!(2026-12-31 23:57), None),
        (utc!(2016-12-31 23:57), Some(utc!(2017-01-01 0:00))),
        (utc!(2015-06-30 23:59), Some(utc!(2015-07-01 0:00))),
    ] {
        let mut signal = Signal::new(start, 6, leap);
        for sample_ms in [None, Some(1), Some(10)] {
            assert_eq!(signal.read(sample_ms), [0, 1, 2, 3, 4, 5], "{start}");
            signal.levels.iter_mut().for_each(|level| *level = !*level);
        }
    }
}

#[test]
fn most_minutes_are_read_through_heavy_spikes_and_drop_outs() {
    for hour in 0..10 {
        let mut signal = Signal::new(utc!(2026-10-24 20:45) + Duration::hours(hour), 30, None);
        signal.disturb(true, 50, 30);
        signal.disturb(false, 50, 30);
        if hour % 2 == 1 {
            signal.levels.iter_mut().for_each(|level| *level = !*level);
        }
        let read = signal.read(None);
        assert!(read.len() >= 20, "{read:?}");
    }
}

#[test]
fn no_amount_of_noise_gives_a_wrong_minute() {
    let mut read = 0;
    for (round, (count, longest)) in [
        (1, 1500),
        (3, 300),
        (10, 150),
        (30, 80),
        (150, 30),
        (2000, 8),
    ]
    .repeat(8)
    .into_iter()
    .enumerate()
    {
        let mut signal = Signal::new(
            utc!(2027-01-01 0:00) + Duration::minutes(7919 * round as i64),
            40,
            None,
        );
        signal.disturb(true, count, longest);
        signal.disturb(false, count, longest);
        read += signal.read(None).len();
    }
    assert!(read > 100);
}

#[test]
fn a_lost_mark_costs_one_minute() {
    let mut signal = Signal::new(utc!(2026-12-21 11:00), 4, None);
    signal.set_pulse(1, 59, 100);
    assert_eq!(signal.read(None), [0, 2, 3]);
}

#[test]
fn two_wrong_bits_that_keep_the_parity_are_not_believed() {
    let mut signal = Signal::new(utc!(2026-12-21 11:00), 5, None);
    // 12:03 becomes 12:00.
    signal.set_pulse(2, 21, 100);
    signal.set_pulse(2, 22, 100);
    assert_eq!(signal.read(None), [0, 1, 3, 4]);
}

#[test]
fn a_drop_out_in_the_leap_second_does_not_bring_the_mark_forward() {
    let mut signal = Signal::new(utc!(2016-12-31 23:57), 4, Some(utc!(2017-01-01 0:00)));
    signal.set_pulse(2, 58, 0);
    assert_eq!(signal.read(None), [0, 1, 2, 3]);
}

#[test]
fn a_jump_in_the_signal_s_time_is_followed_after_two_minutes() {
    let mut signal = Signal::new(utc!(2026-12-21 11:00), 3, None);
    let (later, end) = (
        Signal::new(utc!(2031-05-05 5:05), 3, None),
        signal.levels.len(),
    );
    signal.levels.extend(later.levels);
    signal
        .marks
        .extend(later.marks.into_iter().map(|(ms, text)| (ms + end, text)));
    assert_eq!(signal.read(None), [0, 1, 2, 4, 5]);
}

#[test]
fn the_calendar_agrees_with_an_outside_one_for_a_century() {
    let mut time = DateTime::new((2000, 1, 1), (1, 0), Zone::Cet).unwrap();
    for hour in 0..100 * 8766 - 2 {
        let (expected, summer) = local(utc!(2000-01-01 0:00) + Duration::hours(hour));
        let date = (
            expected.year() as u16,
            expected.month().into(),
            expected.day(),
        );
        assert_eq!((time.date(), time.time()), (date, (expected.hour(), 0)));
        assert_eq!(
            (time.weekday(), time.zone() == Zone::Cest),
            (expected.weekday().number_from_monday(), summer)
        );
        time = (0..60).fold(time, |time, _| time.next_minute());
    }
    let error = DateTime::new((2027, 2, 29), (0, 0), Zone::Cet).unwrap_err();
    assert_eq!(error.to_string(), "day 29 is not in 1-28");
}

/// The recordings are the sigrok project's, of a Pollin DCF1. They are not part of this repository.
#[test]
fn recordings_of_a_real_receiver() {
    let beside = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared/captures/dcf77");
    let folder = std::env::var("DCF77_RECORDINGS").unwrap_or(beside.into());
    for (name, mark_ms, mark, least) in [
        ("two-minutes", 89_200.0, utc!(2012-01-09 22:49), 1),
        ("noisy-night", 65_500.0, utc!(2012-01-10 0:30), 14),
        ("power-cuts", 239_800.0, utc!(2012-01-09 23:20), 6),
    ] {
        let Ok(edges) = std::fs::read_to_string(format!("{folder}/{name}.edges")) else {
            // Past the harness, which would hide it.
            let note = format!("skipped: the recording {name}.edges is not in $DCF77_RECORDINGS\n");
            std::io::Write::write_all(&mut std::io::stderr(), note.as_bytes()).unwrap();
            continue;
        };
        let mut decoder = Decoder::new();
        let edges = edges
            .lines()
            .filter_map(|line| line.split_once(' '))
            .filter_map(|(micros, level)| {
                decoder.update((micros.parse::<u64>().ok()? / 1000) as u32, level == "1")
            });
        let read: Vec<Minute> = edges.collect();
        for minute in &read {
            let minutes = (f64::from(minute.mark_ms) - mark_ms) / 60_030.0;
            assert!(
                (minutes - minutes.round()).abs() < 0.004,
                "{name}: {minute:?}"
            );
            assert_eq!(
                minute.time.to_string(),
                text(mark + Duration::minutes(minutes.round() as i64))
            );
        }
        println!("{name}: {} minutes", read.len());
        assert!(read.len() >= least, "{name}: {read:?}");
    }
}

#[test]
fn the_clock_waits_for_two_minutes_and_then_runs_for_fifty_days_with_no_signal() {
    let first = DateTime::new((2027, 2, 10), (23, 58), Zone::Cet).unwrap();
    let mut clock = ledproto::dcf77::Clock::new();
    for ms in (0..120_000).step_by(5) {
        let announced = if ms < 60_000 {
            first
        } else {
            first.next_minute()
        };
        let level = announced.pulse_ms((ms / 1000 % 60) as u8) > (ms % 1000) as u16;
        assert_eq!(clock.update(ms, level), None);
    }
    let mut read = |ms: u64| clock.update(ms as u32, false).unwrap().to_string();
    assert_eq!(read(120_050), "2027-02-10 23:59");
    let end = 120_000 + 50 * 86_400_000;
    // Steps of over 30 minutes spare the test the decoding of 50 days of silence.
    (120_050..end)
        .step_by(1_900_000)
        .for_each(|ms| _ = read(ms));
    assert_eq!(
        [read(end - 50), read(end + 50)],
        ["2027-04-02 00:58", "2027-04-02 00:59"]
    );
}
