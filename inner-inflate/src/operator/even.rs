//! The absolute value, the square (Algorithm 2 of the paper) and the square root.

use geost_interval::Round::{Down, Up};
use geost_interval::{Interval, Scalar};

use super::Operand;

/// The piece around the anchor of the set `least <= |x| <= most`.
#[inline(always)]
pub(super) fn magnitude<T: Scalar>(x: Operand<'_, T>, least: &T, most: &T) -> Interval<T> {
    let (lo, hi) = branch(x.anchor, least, most);
    x.between(&lo, &hi)
}

/// The bounds of [`magnitude`], before they meet the anchor and the area.
#[inline(always)]
pub(super) fn branch<T: Scalar>(anchor: &Interval<T>, least: &T, most: &T) -> (T, T) {
    if !least.above_zero() {
        (most.negated(), most.clone())
    } else if anchor.lo().above_zero() {
        (least.clone(), most.clone())
    } else {
        (most.negated(), least.negated())
    }
}

/// Inflates `x^2`: the paper's Algorithm 2. Roots rounded inward are exactly maximal.
#[inline(always)]
pub(super) fn square<T: Scalar>(x: Operand<'_, T>, target: &Interval<T>) -> Interval<T> {
    let root = |limit: T, round| {
        if limit.above_zero() && limit.is_finite() {
            limit.sqrt_round(round)
        } else {
            limit
        }
    };
    magnitude(x, &root(target.lo(), Up), &root(target.hi(), Down))
}

/// Inflates `sqrt(x)`, taking in the negative part of the area where it adjoins.
pub(super) fn square_root<T: Scalar>(x: Operand<'_, T>, target: &Interval<T>) -> Interval<T> {
    let (lo, hi) = (target.lo(), target.hi());
    let from_zero = !lo.above_zero() && !hi.below_zero();
    if from_zero {
        x.between(&x.area.lo(), &hi.mul_round(&hi, Down))
    } else if x.anchor.hi().below_zero() {
        x.between(&x.area.lo(), &T::zero_at(lo.precision()).next_down())
    } else {
        x.between(&lo.mul_round(&lo, Up), &hi.mul_round(&hi, Down))
    }
}
