//! Exponentials and real powers.

use std::sync::LazyLock;

use super::logarithm::estimate_ln;
use super::{ERROR, LN_2, bound};
use crate::Round::{self, Down, Up};
use crate::Scalar;
use crate::double::algebraic::powi;
use crate::double::exact::{just_past, power_of_two};
use crate::double::wide::{Estimate, Wide, nearest_integer, polynomial, series};

/// `2^(index / 128)`.
static POWERS: LazyLock<[Wide; 128]> = LazyLock::new(|| {
    std::array::from_fn(|index| {
        series(
            Wide::ONE,
            LN_2 * Wide::exact(index as f64 / 128.0),
            24,
            |k| (1.0, k),
        )
    })
});

/// `ln 2` as a head of 35 bits, whose product with a step count is exact, and the rest.
const LN_2_PARTS: (f64, f64) = (0.6931471805437468, 1.619851018665656e-11);

/// Beyond this, the exponential is outside the range of doubles.
pub(super) const OUT_OF_RANGE: f64 = 800.0;

/// `e^x` as `value * 2^scale`, for `|x| <= 800`, to 2^-68.
///
/// `x = steps * ln 2 / 128 + r` with `|r| < 2^-8.5`, to 2^-76. The terms of `e^r` from `r²/2` on are
/// under 2^-18 and take at most seven roundings, which gives 2^-68.2; those left out are under 2^-83.
#[inline(always)]
pub(super) fn estimate_exp(x: Wide) -> (Wide, i32) {
    let (steps, index) = nearest_integer(x.hi * (128.0 * std::f64::consts::LOG2_E));
    let r = Wide::sum(
        x.hi - steps * (LN_2_PARTS.0 / 128.0),
        x.lo - steps * (LN_2_PARTS.1 / 128.0),
    );
    let square = r.hi * r.hi;
    let even = polynomial(square, [1.0 / 2.0, 1.0 / 24.0, 1.0 / 720.0]);
    let odd = polynomial(square, [1.0 / 6.0, 1.0 / 120.0, 1.0 / 5040.0]);
    let tail = square * (even + r.hi * odd) + r.hi * r.lo;
    let power = POWERS[(index & 127) as usize];
    (power.plus_product(power, r, power.hi * tail), index >> 7)
}

/// The bound on `e^x` where a rough `x` is enough: out of range, or next to 1. Not for an exact 0.
#[inline(always)]
fn at_extreme(rough: f64, round: Round) -> Option<f64> {
    if (power_of_two(-55)..OUT_OF_RANGE).contains(&rough.abs()) {
        None
    } else if rough.abs() < 1.0 {
        Some(just_past(
            1.0,
            if rough.is_sign_negative() { Down } else { Up },
            round,
        ))
    } else if rough > 0.0 {
        Some(just_past(f64::MAX, Up, round))
    } else {
        Some(just_past(0.0, Up, round))
    }
}

#[inline]
pub(super) fn exp(x: f64, round: Round) -> f64 {
    match at_extreme(x, round) {
        None => {
            let (value, scale) = estimate_exp(Wide::exact(x));
            bound(value, scale, round)
        }
        Some(_) if x == 0.0 => 1.0,
        Some(_) if x.is_infinite() => x.max(0.0),
        Some(extreme) => extreme,
    }
}

/// `base^x` for a base above 1 whose logarithm is known.
pub(super) fn power_of_base(base: f64, ln_base: Wide, x: f64, round: Round) -> f64 {
    if x.is_infinite() {
        return x.max(0.0);
    }
    match small_integer(x) {
        Some(exponent) => powi(base, exponent, round),
        None => exp_of_product(ln_base, 0.0, x, round),
    }
}

/// `e^(logarithm * exponent)`, where the logarithm has a relative `error`.
fn exp_of_product(logarithm: Wide, error: f64, exponent: f64, round: Round) -> f64 {
    at_extreme(logarithm.hi * exponent, round).unwrap_or_else(|| {
        let product = logarithm * Wide::exact(exponent);
        let (value, scale) = estimate_exp(product);
        Estimate {
            value,
            scale,
            error: ERROR + error * product.hi.abs(),
        }
        .round(round)
    })
}

fn small_integer(value: f64) -> Option<i64> {
    (f64::from(value as i32) == value).then_some(value as i64)
}

pub(in crate::double) fn pow(base: f64, exponent: f64, round: Round) -> f64 {
    if base < 0.0 || base.is_nan() || exponent.is_nan() {
        return f64::NAN;
    }
    if base == 1.0 || exponent == 0.0 {
        return 1.0;
    }
    if base == 0.0 || base.is_infinite() || exponent.is_infinite() {
        return if (base > 1.0) == (exponent > 0.0) {
            f64::INFINITY
        } else {
            0.0
        };
    }
    // A power is rational only if exact square roots of the base make the exponent an integer.
    let (mut root, mut multiple) = (base, exponent);
    loop {
        if let Some(integer) = small_integer(multiple) {
            return powi(root, integer, round);
        }
        let next = root.sqrt_round(Down);
        if multiple.abs() > 2000.0 || next != root.sqrt_round(Up) {
            return exp_of_product(
                estimate_ln(Wide::exact(base)),
                power_of_two(-66),
                exponent,
                round,
            );
        }
        (root, multiple) = (next, 2.0 * multiple);
    }
}

/// The root of a positive finite number.
pub(in crate::double) fn estimate_root(value: f64, degree: u32) -> Estimate {
    let exponent = estimate_ln(Wide::exact(value)) / Wide::exact(degree.into());
    let (value, scale) = estimate_exp(exponent);
    Estimate {
        value,
        scale,
        error: ERROR + power_of_two(-66) * exponent.hi.abs(),
    }
}
