//! `sign`, `floor` and `min`. `ceil` and `max` are the mirror images of the last two.

use geost_interval::Round::Up;
use geost_interval::{Interval, Scalar};

use super::Operand;

pub(super) fn sign<T: Scalar>(x: Operand<'_, T>, target: &Interval<T>) -> Interval<T> {
    let precision = target.precision();
    let upper_end = |limit: T| {
        if limit >= T::one_at(precision) {
            T::infinity(precision)
        } else if limit.below_zero() {
            T::zero_at(precision).next_down()
        } else {
            T::zero_at(precision)
        }
    };
    let lo = upper_end(target.lo().negated()).negated();
    x.between(&lo, &upper_end(target.hi()))
}

/// `floor(x) <= n` holds up to `n + 1`, which itself is left out.
pub(super) fn floor<T: Scalar>(x: Operand<'_, T>, target: &Interval<T>) -> Interval<T> {
    let mut hi = target.hi();
    if hi.is_finite() {
        let one = T::one_at(hi.precision());
        hi = hi.floor().add_round(&one, Up).next_down();
    }
    x.between(&target.lo().ceil(), &hi)
}

/// Both operands must stay above the target's lower bound, but only one below its upper bound:
/// one that does so anyway, or else the one with more room.
pub(super) fn minimum<T: Scalar>(
    x: Operand<'_, T>,
    y: Operand<'_, T>,
    target: &Interval<T>,
) -> [Interval<T>; 2] {
    let (lo, hi) = (target.lo(), target.hi());
    let caps_x = x.area.hi() <= hi || (y.area.hi() > hi && x.anchor.hi() <= y.anchor.hi());
    let (x_hi, y_hi) = if caps_x {
        (hi, y.area.hi())
    } else {
        (x.area.hi(), hi)
    };
    [x.between(&lo, &x_hi), y.between(&lo, &y_hi)]
}
