//! Quotients.
//!
//! For `y > 0`, `lo <= x / y <= hi` is the cone `lo * y <= x <= hi * y`, and this also says which
//! boxes may touch the pole. A box can cross the pole only if `x` is 0 or the target is everything.

use geost_interval::Round::{Down, Up};
use geost_interval::{Interval, Scalar};

use super::{Operand, Undefined, domain};

/// Inflates `x / y`.
pub(super) fn quotient<T: Scalar>(
    x: Operand<'_, T>,
    y: Operand<'_, T>,
    target: &Interval<T>,
    undefined: Undefined,
) -> [Interval<T>; 2] {
    if undefined == Undefined::Accept && target.is_entire() {
        return [x.area.clone(), y.area.clone()];
    }
    match (y.anchor.lo().below_zero(), y.anchor.hi().above_zero()) {
        (false, true) => by_positive(x, y, target, undefined),
        (true, false) => {
            let mirror = |x: Operand<'_, T>| y.mirrored(|y| by_positive(x, y, target, undefined));
            x.mirrored(mirror).map(|side| -side)
        }
        (true, true) => [x.anchor.clone(), y.area.clone()],
        (false, false) => from_pole(x, y, target),
    }
}

/// The divisor's anchor is 0. It leaves the pole on a side where the quotient is in the target.
fn from_pole<T: Scalar>(
    x: Operand<'_, T>,
    y: Operand<'_, T>,
    target: &Interval<T>,
) -> [Interval<T>; 2] {
    let off_pole = domain::off_zero(y).find(|anchor| (x.anchor / anchor).is_subset(target));
    match off_pole {
        Some(anchor) => quotient(x, Operand::new(&anchor, y.area), target, Undefined::Accept),
        None => [x.area.clone(), y.anchor.clone()],
    }
}

fn by_positive<T: Scalar>(
    x: Operand<'_, T>,
    y: Operand<'_, T>,
    target: &Interval<T>,
    undefined: Undefined,
) -> [Interval<T>; 2] {
    let precision = target.precision();
    let everywhere = Interval::entire(precision);
    let x_alone = dividend(Operand::new(x.anchor, &everywhere), y.anchor, target);
    let proposal = x.halfway(&x_alone);

    let zero = T::zero_at(precision);
    let mut lo = match undefined {
        Undefined::Accept => zero,
        Undefined::Reject => zero.next_up(),
    };
    let mut hi = T::infinity(precision);
    for (limit, end, is_upper) in [
        (target.lo(), proposal.lo(), false),
        (target.hi(), proposal.hi(), true),
    ] {
        if !limit.is_finite() || limit.equals_zero() {
            continue;
        }
        if limit.above_zero() == is_upper {
            lo = lo.greater(&end.div_round(&limit, Up));
        } else {
            hi = hi.lesser(&end.div_round(&limit, Down));
        }
    }
    let y_box = y.between(&lo, &hi);
    let x_box = dividend(x, &y_box, target);
    if x_box.mag().equals_zero() && y_box.lo().equals_zero() {
        return [x_box, y.area.clone()];
    }
    [x_box, y_box]
}

/// Inflates `x / held` for `x` alone, where `held` is neither negative nor only 0.
#[inline(always)]
pub(super) fn dividend<T: Scalar>(
    x: Operand<'_, T>,
    held: &Interval<T>,
    target: &Interval<T>,
) -> Interval<T> {
    let end = |limit: &T, is_near_zero: bool, round| {
        if limit.is_finite() {
            limit.mul_round(&if is_near_zero { held.hi() } else { held.lo() }, round)
        } else {
            limit.clone()
        }
    };
    let (lo, hi) = (target.lo(), target.hi());
    x.between(
        &end(&lo, lo.above_zero(), Up),
        &end(&hi, hi.below_zero(), Down),
    )
}
