//! Seeded runs and awkward numbers.

use std::f64::consts::FRAC_PI_2;

use geost_interval::{Interval, Scalar};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestCaseResult, TestRng, TestRunner};

/// Runs a property on the same cases every time. `INFLATE_CASES=100` runs 100 times as many.
pub fn run<S: Strategy>(cases: u32, strategy: S, test: impl Fn(S::Value) -> TestCaseResult) {
    let factor = std::env::var("INFLATE_CASES").map_or(1, |text| text.parse().unwrap());
    let config = Config {
        cases: cases * factor,
        failure_persistence: None,
        ..Config::default()
    };
    let rng = TestRng::deterministic_rng(RngAlgorithm::XorShift);
    if let Err(failure) = TestRunner::new_with_rng(config, rng).run(&strategy, test) {
        panic!("{failure}");
    }
}

fn nudged(number: f64, floats: i32) -> f64 {
    let step = if floats < 0 {
        f64::next_down
    } else {
        f64::next_up
    };
    (0..floats.abs()).fold(number, |number, _| step(number))
}

/// Finite numbers: plain, subnormal, huge, and next to zeros, poles and the ends of domains.
pub fn number() -> impl Strategy<Value = f64> + Clone {
    let extreme = prop::sample::select(vec![5e-324, 1e-310, 1e-160, 1e16, 1e160, f64::MAX]);
    let any_bits = any::<u64>().prop_map(f64::from_bits);
    prop_oneof![
        6 => -4.0..4.0,
        2 => -100.0..100.0,
        3 => (-3..=3).prop_map(f64::from),
        2 => (-2..=2, -2..=2).prop_map(|(whole, floats)| nudged(f64::from(whole), floats)),
        1 => (-6..=6, -2..=2).prop_map(|(k, floats)| nudged(f64::from(k) * FRAC_PI_2, floats)),
        2 => (extreme, any::<bool>()).prop_map(|(size, flip)| if flip { -size } else { size }),
        1 => any_bits.prop_map(|number| if number.is_finite() { number } else { 0.0 }),
    ]
}

/// One side of an anchor and of its area.
#[derive(Clone, Copy, Debug)]
pub struct Side {
    pub anchor: Interval,
    pub area: Interval,
}

/// Points, thin and wide anchors, held sides, and areas of every width.
pub fn side(number: impl Strategy<Value = f64> + Clone) -> impl Strategy<Value = Side> {
    (prop::array::uniform4(number), 0..12, 0..12).prop_map(|(mut ends, anchor_kind, area_kind)| {
        ends.sort_by(f64::total_cmp);
        let [lo, first, second, hi] = ends;
        let anchor = match anchor_kind {
            0 => Interval::new(first, second),
            1 => Interval::new(first, first.next_up()),
            2 => Interval::point(lo),
            3 => Interval::point(hi),
            4..8 => Interval::point(first),
            _ => Interval::point(second),
        };
        let area = match area_kind {
            0 => anchor,
            1 => Interval::ENTIRE,
            2 => Interval::at_least(lo),
            3 => Interval::at_most(hi),
            _ => Interval::new(lo, hi),
        };
        match (anchor_kind, area_kind) {
            (0, 1..4) if first < 0.0 => Side { anchor: area, area },
            _ => Side {
                anchor,
                area: area.hull(&anchor),
            },
        }
    })
}

pub fn convert<T: Scalar>(interval: &Interval, precision: T::Precision) -> Interval<T> {
    Interval::from_f64_bounds(interval.lo(), interval.hi(), precision)
}
