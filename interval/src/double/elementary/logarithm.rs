//! Logarithms.

use std::sync::LazyLock;

use super::{LN_2, bound};
use crate::Round::{self, Down, Up};
use crate::Scalar;
use crate::double::algebraic::powi;
use crate::double::wide::{Wide, nearest_integer, polynomial, series};

/// The centres are `index / 128` from here to just above √2.
const FIRST_CENTRE: usize = 90;

static LOGARITHMS: LazyLock<[Wide; 93]> = LazyLock::new(|| {
    std::array::from_fn(|offset| {
        let index = (FIRST_CENTRE + offset) as f64;
        let s = Wide::exact(index - 128.0) / Wide::exact(index + 128.0);
        series(s.scaled(2.0), s * s, 20, |k| (2.0 * k - 1.0, 2.0 * k + 1.0))
    })
});

/// `ln x` for a positive finite `x`, to 2^-68.
///
/// `x = 2^e m`, and `ln m = ln c + 2 atanh s` for the centre `c` nearest to `m`, where
/// `s = (m − c) / (m + c)` is under 2^-8.4. The terms from `s³/3` on are under 2^-18.4 of `s` and
/// take at most nine roundings; those left out are under 2^-87. No sum is much less than `2 s`.
pub(super) fn estimate_ln(x: Wide) -> Wide {
    let (mut fraction, mut exponent) = x.normalised();
    if fraction.hi > std::f64::consts::SQRT_2 {
        (fraction, exponent) = (fraction.scaled(0.5), exponent + 1);
    }
    let (steps, index) = nearest_integer(fraction.hi * 128.0);
    let centre = steps / 128.0;
    let s = Wide::sum(fraction.hi - centre, fraction.lo) / (fraction + Wide::exact(centre));
    let square = s.hi * s.hi;
    let tail = s.hi * square * polynomial(square, [1.0 / 3.0, 1.0 / 5.0, 1.0 / 7.0, 1.0 / 9.0]);
    let atanh = Wide::ordered_sum(s.hi, s.lo + tail);
    (LN_2 * Wide::exact(exponent.into()) + LOGARITHMS[index as usize - FIRST_CENTRE])
        + atanh.scaled(2.0)
}

/// The logarithm in any base above 1, where it is exact or undefined.
fn special(x: f64) -> Option<f64> {
    match x {
        ..0.0 => Some(f64::NAN),
        0.0 => Some(f64::NEG_INFINITY),
        f64::INFINITY => Some(x),
        _ => None,
    }
}

pub(super) fn ln(x: f64, round: Round) -> f64 {
    special(x).unwrap_or_else(|| bound(estimate_ln(Wide::exact(x)), 0, round))
}

pub(super) fn in_base(base: f64, ln_base: Wide, x: f64, round: Round) -> f64 {
    special(x).unwrap_or_else(|| {
        let value = estimate_ln(Wide::exact(x)) / ln_base;
        let (nearest, integer) = nearest_integer(value.hi);
        if nearest != value.hi {
            return bound(value, 0, round);
        }
        // Next to an integer, the exact power tells the side.
        let beyond = match round {
            Down => x < powi(base, integer.into(), Up),
            Up => x > powi(base, integer.into(), Down),
        };
        if beyond {
            nearest.next_toward(round)
        } else {
            nearest
        }
    })
}
