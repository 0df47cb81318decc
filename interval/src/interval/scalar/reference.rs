//! The reference algorithms of interval arithmetic, for any scalar.

use crate::Round::{self, Down, Up};
use crate::{Interval, Scalar};

#[inline]
pub(crate) fn add<T: Scalar>(x: &Interval<T>, y: &Interval<T>) -> Interval<T> {
    Interval::raw(x.lo.add_round(&y.lo, Down), x.hi.add_round(&y.hi, Up))
}

pub(crate) fn mul<T: Scalar>(x: &Interval<T>, y: &Interval<T>) -> Interval<T> {
    over_extreme_factors(x, y, |a, b, round| a.mul_round(b, round))
}

/// Applies `combine` to the pairs of bounds whose products are least and greatest.
///
/// For a factor `a` from `x`, the product is least at `y.hi` if `a < 0`, and otherwise at `y.lo`.
/// A pair with a zero is passed as `(0, 0)`, since an infinite bound is not a member.
pub(crate) fn over_extreme_factors<T: Scalar>(
    x: &Interval<T>,
    y: &Interval<T>,
    combine: impl Fn(&T, &T, Round) -> T,
) -> Interval<T> {
    if x.is_empty() || y.is_empty() {
        return x.emptied();
    }
    let extreme = |a: &T, round| {
        let b = if a.below_zero() == (round == Down) {
            &y.hi
        } else {
            &y.lo
        };
        if a.equals_zero() || b.equals_zero() {
            combine(
                &T::zero_at(a.precision()),
                &T::zero_at(b.precision()),
                round,
            )
        } else {
            combine(a, b, round)
        }
    };
    Interval::raw(
        extreme(&x.lo, Down).lesser(&extreme(&x.hi, Down)),
        extreme(&x.lo, Up).greater(&extreme(&x.hi, Up)),
    )
}

/// | `x` \ `y` | `[0, 0]` | `0 <= lo`                    | `hi <= 0` | across 0 |
/// |-----------|----------|------------------------------|-----------|----------|
/// | `[0, 0]`  | empty    | 0                            | 0         | 0        |
/// | `0 <= lo` | empty    | `[x.lo / y.hi, x.hi / y.lo]` | `-x / -y` | entire   |
/// | across 0  | empty    | `[x.lo / y.lo, x.hi / y.lo]` | `-x / -y` | entire   |
/// | `hi <= 0` | empty    | `[x.lo / y.lo, x.hi / y.hi]` | `-x / -y` | entire   |
pub(crate) fn div<T: Scalar>(x: &Interval<T>, y: &Interval<T>) -> Interval<T> {
    if x.is_empty() || y.is_empty() || y.is_only_zero() {
        return x.emptied();
    }
    if x.is_only_zero() {
        return x.clone();
    }
    if y.lo.below_zero() {
        return if y.hi.above_zero() {
            Interval::entire(x.precision())
        } else {
            div(&-x, &-y)
        };
    }
    // A zero bound is approached from above, whatever its sign bit.
    let near = y.lo.abs();
    Interval::raw(
        x.lo.div_round(if x.lo.below_zero() { &near } else { &y.hi }, Down),
        x.hi.div_round(if x.hi.above_zero() { &near } else { &y.hi }, Up),
    )
}

#[inline]
pub(crate) fn sqr<T: Scalar>(x: &Interval<T>) -> Interval<T> {
    let Interval { lo, hi } = x.abs();
    Interval::raw(lo.mul_round(&lo, Down), hi.mul_round(&hi, Up))
}

#[inline]
pub(crate) fn sqrt<T: Scalar>(x: &Interval<T>) -> Interval<T> {
    let Interval { lo, hi } = x.non_negative_part();
    Interval::raw(lo.sqrt_round(Down), hi.sqrt_round(Up))
}
