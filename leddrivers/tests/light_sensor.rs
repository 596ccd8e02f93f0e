//! The light sensor, from darkness to sunlight.

use leddrivers::Instant;
use leddrivers::light_sensor::LightSensor;

#[test]
fn brightness_follows_the_light_smoothly_and_is_full_with_no_sensor() {
    let (mut sensor, mut now, mut pulses, mut last) =
        (LightSensor::new(), u32::MAX - 9_000, 0.0, 255);
    for (hz, seconds, expected) in [
        (0.0, 9, 255),
        (10_000.0, 9, 100),
        (0.2, 99, 4),
        (400_000.0, 9, 255),
        (530_000.0, 9, 255),
        (1_050_000.0, 9, 255),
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
