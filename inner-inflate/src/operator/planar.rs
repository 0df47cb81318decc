//! `pow`, `atan2` and `hypot`: a balanced proposal, then a search for each bound in turn.

use geost_expr::BinaryOp;
use geost_interval::Round::{Down, Up};
use geost_interval::{Interval, Scalar};

use super::even::{branch, square};
use super::search::widen;
use super::sum::{EQUAL_SHARE, sum};
use super::{Operand, Undefined};

/// Inflates any function of two operands.
pub(super) fn function<T: Scalar>(
    op: BinaryOp,
    x: Operand<'_, T>,
    y: Operand<'_, T>,
    target: &Interval<T>,
    undefined: Undefined,
) -> [Interval<T>; 2] {
    let fits = |x: &Interval<T>, y: &Interval<T>| {
        undefined.allows(|| op.is_defined_on(x, y)) && op.apply(x, y).is_subset(target)
    };
    let widen_x = |x: Operand<'_, T>, y: &Interval<T>| {
        widen(x, &guess(op, Place::Left, x, y, target), |x| fits(x, y))
    };
    if y.is_held() {
        return [widen_x(x, y.anchor), y.anchor.clone()];
    }
    if fits(x.area, y.area) {
        return [x.area.clone(), y.area.clone()];
    }
    let proposal = match op {
        _ if x.is_held() => x.anchor.clone(),
        BinaryOp::Hypot => by_squares(x, y, target)
            .filter(|x| fits(x, y.anchor))
            .unwrap_or_else(|| x.halfway(&widen_x(x, y.anchor))),
        _ => x.halfway(&widen_x(x, y.anchor)),
    };
    let y_guess = guess(op, Place::Right, y, &proposal, target);
    let y_box = widen(y, &y_guess, |y| fits(&proposal, y));
    [widen_x(Operand::new(&proposal, x.area), &y_box), y_box]
}

/// What `x` gets in `x^2 + y^2`, unless the squares lose too much to rounding or overflow.
fn by_squares<T: Scalar>(
    x: Operand<'_, T>,
    y: Operand<'_, T>,
    target: &Interval<T>,
) -> Option<Interval<T>> {
    let lengths = Interval::at_least(T::zero_at(target.precision()));
    let total = target.intersection(&lengths).sqr();
    let [x_anchor, x_area, y_anchor, y_area] =
        [x.anchor, x.area, y.anchor, y.area].map(Interval::sqr);
    (&x_anchor + &y_anchor).is_subset(&total).then(|| {
        let x_squared = Operand::new(&x_anchor, &x_area);
        let y_squared = Operand::new(&y_anchor, &y_area);
        square(x, &sum(x_squared, y_squared, &total, EQUAL_SHARE)[0])
    })
}

#[derive(Clone, Copy)]
enum Place {
    Left,
    Right,
}

/// About the values of the operand `free` that fit with both ends of the other one.
fn guess<T: Scalar>(
    op: BinaryOp,
    place: Place,
    free: Operand<'_, T>,
    other: &Interval<T>,
    target: &Interval<T>,
) -> Interval<T> {
    if free.is_held() {
        return free.area.clone();
    }
    if op == BinaryOp::Hypot {
        let least = leg(&target.lo(), &other.mig());
        let (lo, hi) = branch(free.anchor, &least, &leg(&target.hi(), &other.mag()));
        return Interval::new(lo, hi);
    }
    let fitting_with = |end: T| {
        let end = Interval::point(end);
        let found = match (op, place) {
            (BinaryOp::Pow, Place::Left) => target.pow_rev_base(&end, free.area),
            (BinaryOp::Pow, Place::Right) => target.pow_rev_exponent(&end, free.area),
            (BinaryOp::Atan2, Place::Left) => target.atan2_rev_y(&end, free.area),
            (BinaryOp::Atan2, Place::Right) => target.atan2_rev_x(&end, free.area),
            _ => free.area.clone(),
        };
        found.non_empty().unwrap_or_else(|| free.area.clone())
    };
    match other.is_point() {
        true => fitting_with(other.lo()),
        false => fitting_with(other.lo()).intersection(&fitting_with(other.hi())),
    }
}

/// About the second leg of a right triangle, or 0 if there is none.
fn leg<T: Scalar>(hypotenuse: &T, first: &T) -> T {
    if hypotenuse <= first {
        return match hypotenuse.is_finite() || hypotenuse.below_zero() {
            true => T::zero_at(first.precision()),
            false => hypotenuse.clone(),
        };
    }
    let difference = hypotenuse.sub_round(first, Up).sqrt_round(Down);
    difference.mul_round(&hypotenuse.add_round(first, Up).sqrt_round(Up), Up)
}
