//! Bounds on the elementary functions of a double.
//!
//! Each function is estimated in double-double arithmetic to a relative error under [`ERROR`]; the
//! comment on each kernel adds up its error. The estimate is then rounded outward, which gives the
//! tightest bound unless the value is within that error of a double, and the next float otherwise.
//! Exact values, and arguments so small that the value is next to a known double, are treated apart.
//! Nothing rests on the platform's mathematical library.

mod circular;
mod exponential;
mod hyperbolic;
mod inverse_circular;
mod logarithm;
mod reduction;
#[cfg(all(test, feature = "mpfr"))]
mod tests;

pub(super) use exponential::{estimate_root, pow};
pub(super) use inverse_circular::atan2;
pub(super) use reduction::quarter_turns;

use super::exact::{just_past, power_of_two, with_sign};
use super::wide::{Estimate, Wide};
use crate::Round::{self, Down, Up};
use crate::{Elementary, Scalar};

/// The relative error allowed to an estimate: at least four times what any kernel needs.
const ERROR: f64 = power_of_two(-63);

/// Below this, a series `x ± x³/3 ...` or `1 ± x²/2 ...` is within one float of its first term.
const TINY: f64 = power_of_two(-27);

const HALF_PI: Wide = Wide {
    hi: std::f64::consts::FRAC_PI_2,
    lo: 6.123233995736766e-17,
};
const LN_2: Wide = Wide {
    hi: std::f64::consts::LN_2,
    lo: 2.3190468138462996e-17,
};
const LN_10: Wide = Wide {
    hi: std::f64::consts::LN_10,
    lo: -2.1707562233822494e-16,
};

pub(super) fn apply(function: Elementary, x: f64, round: Round) -> f64 {
    if x.is_nan() {
        return x;
    }
    match function {
        Elementary::Exp => exponential::exp(x, round),
        Elementary::Exp2 => exponential::power_of_base(2.0, LN_2, x, round),
        Elementary::Exp10 => exponential::power_of_base(10.0, LN_10, x, round),
        Elementary::Ln => logarithm::ln(x, round),
        Elementary::Log2 => logarithm::in_base(2.0, LN_2, x, round),
        Elementary::Log10 => logarithm::in_base(10.0, LN_10, x, round),
        Elementary::Sin => odd(x, round, Down, circular::sin),
        Elementary::Cos => even(x, round, Down, circular::cos),
        Elementary::Tan => odd(x, round, Up, circular::tan),
        Elementary::Asin => odd(x, round, Up, inverse_circular::asin),
        Elementary::Acos => inverse_circular::acos(x, round),
        Elementary::Atan => odd(x, round, Down, |x, round| atan2(x, 1.0, round)),
        Elementary::Sinh => odd(x, round, Up, hyperbolic::sinh),
        Elementary::Cosh => even(x, round, Up, hyperbolic::cosh),
        Elementary::Tanh => odd(x, round, Down, hyperbolic::tanh),
        Elementary::Asinh => odd(x, round, Down, hyperbolic::asinh),
        Elementary::Acosh => hyperbolic::acosh(x, round),
        Elementary::Atanh => odd(x, round, Up, hyperbolic::atanh),
    }
}

/// Extends a function from `x >= TINY`. Just above zero, it lies on one `side` of `x`.
#[inline(always)]
fn odd(x: f64, round: Round, side: Round, function: impl FnOnce(f64, Round) -> f64) -> f64 {
    with_sign(x < 0.0, round, |round| match x.abs() {
        0.0 => x,
        tiny @ ..TINY => just_past(tiny, side, round),
        magnitude => function(magnitude, round),
    })
}

/// Extends a function from `x >= TINY`. Near zero, it lies on one `side` of 1.
#[inline(always)]
fn even(x: f64, round: Round, side: Round, function: impl FnOnce(f64, Round) -> f64) -> f64 {
    match x.abs() {
        0.0 => 1.0,
        ..TINY => just_past(1.0, side, round),
        magnitude => function(magnitude, round),
    }
}

/// A bound on the real that `value * 2^scale` estimates.
#[inline(always)]
fn bound(value: Wide, scale: i32, round: Round) -> f64 {
    Estimate {
        value,
        scale,
        error: ERROR,
    }
    .round(round)
}

/// Keeps a bound on a sine or cosine within `[-1, 1]`.
#[inline(always)]
fn within_one(value: f64) -> f64 {
    1.0.lesser(&(-1.0).greater(&value))
}
