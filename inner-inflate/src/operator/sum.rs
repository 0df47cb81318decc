//! Sums: Algorithm 3 of the paper.

use geost_interval::Round::{self, Down, Up};
use geost_interval::{Interval, Scalar};

use super::Operand;
use super::operand::{bound, spanning};

pub(super) const EQUAL_SHARE: f64 = 0.5;

/// Inflates `x + y`: the paper's Algorithm 3. `x` is offered `share` of the slack; each gets what
/// the other cannot use.
#[inline(always)]
pub(super) fn sum<T: Scalar>(
    x: Operand<'_, T>,
    y: Operand<'_, T>,
    target: &Interval<T>,
    share: f64,
) -> [Interval<T>; 2] {
    let (x_lo, y_lo) = corner(x, y, Down, &target.lo(), share);
    let (x_hi, y_hi) = corner(x, y, Up, &target.hi(), share);
    [spanning(x_lo, x_hi), spanning(y_lo, y_hi)]
}

/// The two bounds on one side, whose sum may reach `limit`.
#[inline(always)]
fn corner<T: Scalar>(
    x: Operand<'_, T>,
    y: Operand<'_, T>,
    side: Round,
    limit: &T,
    share: f64,
) -> (T, T) {
    if !limit.is_finite() {
        return (bound(x.area, side), bound(y.area, side));
    }
    let inward = side.opposite();
    // A difference rounded inward is exactly the farthest float that keeps the sum in the limit.
    let beside =
        |operand: Operand<'_, T>, other: &T| operand.clamp(side, &limit.sub_round(other, inward));
    let (x_anchor, y_anchor) = (bound(x.anchor, side), bound(y.anchor, side));
    let x_alone = limit.sub_round(&y_anchor, inward);
    let offer = x_alone
        .sub_round(&x_anchor, inward)
        .mul_round(&T::from_f64(share, limit.precision(), Down), inward)
        .add_round(&x_anchor, inward);
    let y_bound = beside(y, &x.clamp(side, &offer));
    (beside(x, &y_bound), y_bound)
}

/// Inflates `x + held` for `x` alone.
#[inline(always)]
pub(super) fn term<T: Scalar>(
    x: Operand<'_, T>,
    held: &Interval<T>,
    target: &Interval<T>,
) -> Interval<T> {
    let end = |side: Round| match bound(target, side) {
        limit if limit.is_finite() => limit.sub_round(&bound(held, side), side.opposite()),
        unlimited => unlimited,
    };
    x.between(&end(Down), &end(Up))
}
