//! Gamma and brightness against the formulas in floating point.

use ledframes::Color;
use ledframes::light::{Brightness, Curve, Gamma};

fn gammas() -> impl Iterator<Item = (Gamma, f64)> {
    (10..=40).map(|tenths| {
        (
            Gamma::from_tenths(tenths).unwrap(),
            f64::from(tenths) / 10.0,
        )
    })
}

#[test]
fn a_curve_follows_the_power_law() {
    for (gamma, exponent) in gammas() {
        let curve = Curve::<256>::new(gamma);
        assert_eq!(curve.light(0), 0);
        for level in 1..=255 {
            let exact = (255.0 * (f64::from(level) / 255.0).powf(exponent)).max(1.0);
            assert!((f64::from(curve.light(level)) - exact).abs() <= 0.501);
        }
    }
}

#[test]
fn with_few_levels_each_is_brighter_than_the_last() {
    fn check<const LEVELS: usize>(gamma: Gamma) {
        let curve = Curve::<LEVELS>::new(gamma);
        assert!((1..LEVELS as u8).all(|level| curve.light(level) > curve.light(level - 1)));
        assert_eq!(
            (curve.light(LEVELS as u8 - 1), curve.light(255)),
            (255, 255)
        );
    }
    for (gamma, _) in gammas() {
        check::<2>(gamma);
        check::<32>(gamma);
        check::<64>(gamma);
    }
}

#[test]
fn gamma_has_limits() {
    let refusal = |tenths| Gamma::from_tenths(tenths).unwrap_err().to_string();
    assert_eq!(refusal(9), "a gamma must be from 1.0 to 4.0, not 0.9");
    assert_eq!(refusal(41), "a gamma must be from 1.0 to 4.0, not 4.1");
}

#[test]
fn the_dimmest_colour_is_lit_unless_brightness_is_zero() {
    let (curve, dimmest) = (Curve::<256>::new(Gamma::DEFAULT), Color::new(1, 1, 1));
    for brightness in 0..=255 {
        let lit = u8::from(brightness > 0);
        let dimmed = curve.clone().dimmed(Brightness(brightness));
        assert_eq!(dimmed.color(dimmest), Color::new(lit, lit, lit));
    }
}

#[test]
fn dimming_is_proportional_and_full_brightness_changes_nothing() {
    for light in 0..=255 {
        assert_eq!(Brightness::FULL.scale(light), light);
        for brightness in 0..=255 {
            let exact = f64::from(light) * f64::from(brightness) / 255.0;
            assert!((f64::from(Brightness(brightness).scale(light)) - exact).abs() < 1.0);
        }
    }
}
