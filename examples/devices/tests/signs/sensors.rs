//! The clock and the light sensor. The rig tests the thermometer, on its pin.

use leddevices::Instant;
use leddevices::signs::{LightSensor, RadioClock};
use ledproto::dcf77::{DateTime, Zone};

#[test]
fn the_clock_waits_for_two_minutes_and_then_runs_for_fifty_days_with_no_signal() {
    let first = DateTime::new((2027, 2, 10), (23, 58), Zone::Cet).unwrap();
    let mut clock = RadioClock::new();
    for ms in (0..120_000).step_by(5) {
        let announced = if ms < 60_000 {
            first
        } else {
            first.next_minute()
        };
        let level = announced.pulse_ms((ms / 1000 % 60) as u8) > (ms % 1000) as u16;
        assert_eq!(clock.poll(Instant(ms), level), None);
    }
    let mut read = |ms: u64| clock.poll(Instant(ms as u32), false).unwrap().to_string();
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

#[test]
fn brightness_follows_the_light_smoothly_and_is_full_with_no_sensor() {
    let (mut sensor, mut now, mut pulses, mut last) =
        (LightSensor::new(), u32::MAX - 9_000, 0.0, 255);
    for (hz, seconds, expected) in [
        (0.0, 9, 255),
        (10_000.0, 9, 100),
        (0.2, 99, 4),
        (400_000.0, 9, 255),
        (0.0, 30, 4),
        (0.0, 40, 255),
    ] {
        for _ in 0..1000 * seconds {
            (now, pulses) = (now.wrapping_add(1), pulses + hz / 1000.0);
            let level = sensor.poll(Instant(now), pulses as u64 as u16).0;
            assert!(level.abs_diff(std::mem::replace(&mut last, level)) <= 1);
        }
        assert!(last.abs_diff(expected) <= 1, "{hz} Hz gave {last}");
    }
}
