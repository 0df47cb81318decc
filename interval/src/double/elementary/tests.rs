//! Each kernel is held to the error that its comment claims, which rounded results would hide.

use proptest::prelude::*;
use rug::Float;

use super::{circular, exponential, hyperbolic, inverse_circular, logarithm, reduction};
use crate::double::exact::power_of_two;
use crate::double::tests::seeded;
use crate::double::wide::Wide;

fn precise(value: f64) -> Float {
    Float::with_val(160, value)
}

#[track_caller]
fn assert_within(estimate: Wide, scale: i32, truth: Float, exponent: i32) {
    let ratio = ((precise(estimate.hi) + estimate.lo) << scale) / &truth;
    let error = (ratio - 1u8).to_f64().abs();
    assert!(
        error < power_of_two(exponent),
        "error 2^{} at {truth}",
        error.log2()
    );
}

fn assert_sine_and_cosine(x: f64) {
    let (turns, rest) = reduction::reduce(x);
    assert_within(
        circular::estimate_sin(turns, rest),
        0,
        precise(x).sin(),
        -66,
    );
    assert_within(
        circular::estimate_sin(turns + 1, rest),
        0,
        precise(x).cos(),
        -66,
    );
}

#[test]
fn the_double_nearest_to_a_multiple_of_half_pi_is_reduced() {
    assert_sine_and_cosine(6381956970095103.0 * power_of_two(797));
}

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn exponentials(x in -800.0..800.0f64, shift in 0..12i32) {
        let x = x * power_of_two(-shift);
        let (value, scale) = exponential::estimate_exp(Wide::exact(x));
        assert_within(value, scale, precise(x).exp(), -68);
        let (sinh, cosh, scale) = hyperbolic::estimate_both(x.abs());
        assert_within(sinh, scale, precise(x.abs()).sinh(), -66);
        assert_within(cosh, scale, precise(x).cosh(), -66);
    }

    #[test]
    fn logarithms(offset in -0.3..0.5f64, shift in 0..8i32, exponent in -1000..1000) {
        let near_one = 1.0 + offset * power_of_two(-shift);
        for x in [near_one, near_one * power_of_two(exponent)] {
            assert_within(logarithm::estimate_ln(Wide::exact(x)), 0, precise(x).ln(), -68);
        }
    }

    #[test]
    fn sines(x in 1.0..2.0f64, small in -9..22, large in 0..1023, turns in 1..700_000, shift in 10..52i32) {
        assert_sine_and_cosine(x * power_of_two(small));
        assert_sine_and_cosine(x * power_of_two(large));
        assert_sine_and_cosine(f64::from(turns) * std::f64::consts::FRAC_PI_2 + x * power_of_two(-shift));
    }

    #[test]
    fn angles(y in 0.0..1.0f64, x in -1.0..1.0f64, shift in 0..9i32) {
        let y = y * power_of_two(-shift);
        let angle = inverse_circular::estimate_angle(Wide::exact(y), Wide::exact(x));
        assert_within(angle, 0, precise(y).atan2(&precise(x)), -67);
    }
}
