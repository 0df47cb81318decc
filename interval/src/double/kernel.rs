//! The basic operations on doubles and their intervals, written once for every way of rounding.
//!
//! Nothing here branches on a sign, since signs are what a processor cannot predict.

use super::emulated;
use crate::Round::{self, Down, Up};
use crate::interval::scalar::reference;
use crate::{Interval, Scalar};

/// A way to get IEEE 754 directed rounding.
pub(super) trait Rounding: Copy {
    fn add(self, a: f64, b: f64, round: Round) -> f64;
    fn mul(self, a: f64, b: f64, round: Round) -> f64;
    fn div(self, a: f64, b: f64, round: Round) -> f64;
    fn sqrt(self, a: f64, round: Round) -> f64;
}

/// Rounding by error-free transforms, which any processor can do.
#[derive(Clone, Copy)]
pub(super) struct Emulated;

impl Rounding for Emulated {
    #[inline(always)]
    fn add(self, a: f64, b: f64, round: Round) -> f64 {
        emulated::add(a, b, round)
    }
    #[inline(always)]
    fn mul(self, a: f64, b: f64, round: Round) -> f64 {
        emulated::mul(a, b, round)
    }
    #[inline(always)]
    fn div(self, a: f64, b: f64, round: Round) -> f64 {
        emulated::div(a, b, round)
    }
    #[inline(always)]
    fn sqrt(self, a: f64, round: Round) -> f64 {
        emulated::sqrt(a, round)
    }
}

#[inline(always)]
pub(super) fn add(with: impl Rounding, x: Interval, y: Interval) -> Interval {
    Interval::raw(with.add(x.lo, y.lo, Down), with.add(x.hi, y.hi, Up))
}

/// Each bound of `x` meets the bound of `y` that its sign selects. A NaN, from `0 * ∞` or an empty
/// operand, goes to the reference algorithm.
#[inline(always)]
pub(super) fn mul(with: impl Rounding, x: Interval, y: Interval) -> Interval {
    let (least_with_lo, most_with_lo) = swap_if_negative(x.lo, y.lo, y.hi);
    let (least_with_hi, most_with_hi) = swap_if_negative(x.hi, y.lo, y.hi);
    let lows = (
        with.mul(x.lo, least_with_lo, Down),
        with.mul(x.hi, least_with_hi, Down),
    );
    let highs = (
        with.mul(x.lo, most_with_lo, Up),
        with.mul(x.hi, most_with_hi, Up),
    );
    if lows.0.is_nan() | lows.1.is_nan() | highs.0.is_nan() | highs.1.is_nan() {
        return special_mul(x.lo, x.hi, y.lo, y.hi);
    }
    Interval::raw(lows.0.lesser(&lows.1), highs.0.greater(&highs.1))
}

#[cold]
#[inline(never)]
pub(super) fn special_mul(x_lo: f64, x_hi: f64, y_lo: f64, y_hi: f64) -> Interval {
    reference::mul(&Interval::raw(x_lo, x_hi), &Interval::raw(y_lo, y_hi))
}

/// For a divisor of one sign, that sign orders the dividends, and theirs select the divisors.
#[inline(always)]
pub(super) fn div(with: impl Rounding, x: Interval, y: Interval) -> Interval {
    if y.lo.greater(&-y.hi) > 0.0 {
        let (least, most) = swap_if_negative(y.lo, x.lo, x.hi);
        let (under_least, _) = swap_if_negative(least, y.hi, y.lo);
        let (under_most, _) = swap_if_negative(most, y.lo, y.hi);
        return Interval::raw(
            with.div(least, under_least, Down),
            with.div(most, under_most, Up),
        );
    }
    special_div(x.lo, x.hi, y.lo, y.hi)
}

#[inline(never)]
pub(super) fn special_div(x_lo: f64, x_hi: f64, y_lo: f64, y_hi: f64) -> Interval {
    reference::div(&Interval::raw(x_lo, x_hi), &Interval::raw(y_lo, y_hi))
}

#[inline(always)]
pub(super) fn sqr(with: impl Rounding, x: Interval) -> Interval {
    let near = 0.0.greater(&x.lo.greater(&-x.hi));
    let far = x.hi.greater(&-x.lo);
    Interval::raw(with.mul(near, near, Down), with.mul(far, far, Up))
}

#[inline(always)]
pub(super) fn sqrt(with: impl Rounding, x: Interval) -> Interval {
    // Below zero the lower bound becomes the upper one, and both roots are NaN.
    let lo = x.hi.lesser(&0.0.greater(&x.lo));
    Interval::raw(with.sqrt(lo, Down), with.sqrt(x.hi, Up))
}

/// `(b, a)` if `selector < 0`, and otherwise `(a, b)`.
#[inline(always)]
fn swap_if_negative(selector: f64, a: f64, b: f64) -> (f64, f64) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 has SSE2. A plain `if` on doubles compiles to a branch there.
    unsafe {
        use std::arch::x86_64::*;
        let (a, b) = (_mm_set1_pd(a), _mm_set1_pd(b));
        let negative = _mm_cmplt_sd(_mm_set1_pd(selector), _mm_setzero_pd());
        let change = _mm_and_pd(negative, _mm_xor_pd(a, b));
        (
            _mm_cvtsd_f64(_mm_xor_pd(a, change)),
            _mm_cvtsd_f64(_mm_xor_pd(b, change)),
        )
    }
    #[cfg(not(target_arch = "x86_64"))]
    if selector < 0.0 { (b, a) } else { (a, b) }
}
