//! Floats and intervals that are hard on rounding.

use std::f64::consts::FRAC_PI_2;

use rand::Rng;

use super::{Random, Side};

/// Where functions have their poles, the ends of their domains, or overflow.
const EDGES: [f64; 14] = [
    0.0,
    0.0,
    1.0,
    1.0,
    2.0,
    0.5,
    5e-324,
    f64::MIN_POSITIVE,
    f64::MAX,
    1.340_780_792_994_259_7e154,
    709.782_712_893_384,
    745.133_219_101_941_1,
    1024.0,
    9_007_199_254_740_992.0,
];

pub fn pick<T: Copy>(random: &mut Random, choices: &[T]) -> T {
    choices[random.random_range(0..choices.len())]
}

/// The finite float that is up to `reach` floats from `value`, on either side.
pub fn near(random: &mut Random, value: f64, reach: i32) -> f64 {
    let steps = random.random_range(-reach..=reach);
    let moved = (0..steps.abs()).fold(value, |x, _| {
        if steps > 0 {
            x.next_up()
        } else {
            x.next_down()
        }
    });
    moved.clamp(f64::MIN, f64::MAX)
}

/// A finite float. A tame one is of a size at which a whole formula seldom overflows.
pub fn number(random: &mut Random, tame: bool) -> f64 {
    let magnitude = match random.random_range(0..if tame { 6 } else { 12 }) {
        0 | 1 => random.random_range(0.0..1.0),
        2 | 3 => random.random_range(0.0..8.0),
        4 => f64::from(random.random_range(0..12)) / pick(random, &[1.0, 2.0, 10.0]),
        5 => {
            let pole = FRAC_PI_2 * f64::from(random.random_range(0..9));
            near(random, pole, 1)
        }
        6..=8 => {
            let edge = pick(random, &EDGES);
            near(random, edge, 2)
        }
        9 => f64::from_bits(random.random_range(0..f64::INFINITY.to_bits())),
        10 => f64::from_bits(random.random::<u64>() >> random.random_range(12..64)),
        _ => random.random_range(1.0..2.0) * 2f64.powi(random.random_range(-70..70)),
    };
    if random.random_bool(0.35) {
        -magnitude
    } else {
        magnitude
    }
}

/// An interval that holds `inner`. Each side stays, moves a little or a lot, or becomes infinite.
pub fn around(random: &mut Random, inner: Side, tame: bool) -> Side {
    let mut above = |bound: f64| match random.random_range(0..10) {
        0 => bound,
        1 => near(random, bound, 3).max(bound),
        2 | 3 => f64::INFINITY,
        4 => number(random, tame).max(bound),
        5 => bound + bound.abs() * random.random_range(0.001..3.0),
        _ => bound + number(random, tame).abs(),
    };
    [-above(-inner[0]), above(inner[1])]
}
