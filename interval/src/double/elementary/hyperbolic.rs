//! The hyperbolic functions and their inverses, for arguments from `TINY` up.

use super::exponential::{OUT_OF_RANGE, estimate_exp};
use super::logarithm::estimate_ln;
use super::{LN_2, bound};
use crate::Round::{self, Down};
use crate::double::exact::{just_past, power_of_two};
use crate::double::wide::{Wide, series};

/// `(sinh x, cosh x, scale)`, both to be multiplied by `2^scale`, to 2^-66.
///
/// From 1/4 on, the difference of exponentials magnifies their 2^-68 by at most 4.1. Below, the
/// terms that the series leaves out are under 2^-80.
pub(super) fn estimate_both(x: f64) -> (Wide, Wide, i32) {
    if x < 0.25 {
        let sinh = series(Wide::exact(x), Wide::product(x, x), 8, |k| {
            (1.0, 2.0 * k * (2.0 * k + 1.0))
        });
        return (sinh, (Wide::ONE + sinh * sinh).sqrt(), 0);
    }
    let (rising, scale) = estimate_exp(Wide::exact(x.min(OUT_OF_RANGE)));
    let falling = (Wide::ONE / rising).scaled(power_of_two(-2 * scale.min(100)));
    (rising - falling, rising + falling, scale - 1)
}

pub(super) fn sinh(x: f64, round: Round) -> f64 {
    let (sinh, _, scale) = estimate_both(x);
    if x.is_infinite() {
        x
    } else {
        bound(sinh, scale, round)
    }
}

pub(super) fn cosh(x: f64, round: Round) -> f64 {
    let (_, cosh, scale) = estimate_both(x);
    if x.is_infinite() {
        x
    } else {
        bound(cosh, scale, round)
    }
}

pub(super) fn tanh(x: f64, round: Round) -> f64 {
    match x {
        f64::INFINITY => 1.0,
        20.0.. => just_past(1.0, Down, round),
        _ => {
            let (sinh, cosh, _) = estimate_both(x);
            bound(sinh / cosh, 0, round)
        }
    }
}

/// `ln(x + sqrt(x² + offset))`. The argument of the logarithm is at least `1 + 2^-27`, so its own
/// error counts for 2^-72; from 2^40 on, leaving out the offset counts for 2^-82.
fn area(x: f64, offset: f64, round: Round) -> f64 {
    if x.is_infinite() {
        return x;
    }
    let value = if x > power_of_two(40) {
        estimate_ln(Wide::exact(x)) + LN_2
    } else {
        estimate_ln(Wide::exact(x) + (Wide::product(x, x) + Wide::exact(offset)).sqrt())
    };
    bound(value, 0, round)
}

pub(super) fn asinh(x: f64, round: Round) -> f64 {
    area(x, 1.0, round)
}

pub(super) fn acosh(x: f64, round: Round) -> f64 {
    if x < 1.0 {
        f64::NAN
    } else {
        area(x, -1.0, round)
    }
}

pub(super) fn atanh(x: f64, round: Round) -> f64 {
    match x {
        ..1.0 => bound(
            estimate_ln(Wide::sum(1.0, x) / Wide::sum(1.0, -x)),
            -1,
            round,
        ),
        1.0 => f64::INFINITY,
        _ => f64::NAN,
    }
}
