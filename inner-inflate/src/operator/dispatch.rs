//! Chooses the inflater of an operator.
//!
//! Nothing is checked here: each anchor must lie in its area, the enclosure at the anchors must lie
//! in the target, and under [`Undefined::Reject`] the operator must be defined on the anchors.

use geost_expr::{BinaryOp, UnaryOp};
use geost_interval::{Interval, Scalar};

use super::sum::EQUAL_SHARE;
use super::{Operand, Undefined};
use super::{domain, even, piecewise, planar, product, quotient, sum, transcendental};

/// Inflates `op(x)`.
#[inline(always)]
pub(crate) fn inflate_unary<T: Scalar>(
    op: UnaryOp,
    x: Operand<'_, T>,
    target: &Interval<T>,
    undefined: Undefined,
) -> Interval<T> {
    match op {
        UnaryOp::Sqr => even::square(x, target),
        UnaryOp::Neg => x.between(&target.hi().negated(), &target.lo().negated()),
        UnaryOp::Abs => even::magnitude(x, &target.lo(), &target.hi()),
        _ => rarer_unary(op, x, target, undefined),
    }
}

#[inline(never)]
fn rarer_unary<T: Scalar>(
    op: UnaryOp,
    x: Operand<'_, T>,
    target: &Interval<T>,
    undefined: Undefined,
) -> Interval<T> {
    let precision = target.precision();
    if undefined == Undefined::Reject
        && let Some(domain) = domain::of(op, precision)
    {
        let area = x.area.intersection(&domain);
        return rarer_unary(op, Operand::new(x.anchor, &area), target, Undefined::Accept);
    }
    match op {
        UnaryOp::Sqrt => even::square_root(x, target),
        UnaryOp::Sign => piecewise::sign(x, target),
        UnaryOp::Floor => piecewise::floor(x, target),
        UnaryOp::Ceil => -x.mirrored(|x| piecewise::floor(x, &-target)),
        UnaryOp::Recip => {
            let one = Interval::point(T::one_at(precision));
            let [_, divisor] = quotient::quotient(Operand::held(&one), x, target, undefined);
            divisor
        }
        UnaryOp::Tan if undefined == Undefined::Reject => {
            // An interval holds a pole exactly when its image is unbounded.
            let largest = T::infinity(precision).next_down();
            let finite = Interval::new(largest.negated(), largest);
            transcendental::function(op, x, &target.intersection(&finite))
        }
        _ => transcendental::function(op, x, target),
    }
}

/// Inflates `x^exponent`.
#[inline(never)]
pub(crate) fn inflate_pown<T: Scalar>(
    x: Operand<'_, T>,
    exponent: i32,
    target: &Interval<T>,
    undefined: Undefined,
) -> Interval<T> {
    transcendental::power(x, exponent, target, undefined)
}

/// Inflates `op(x, y)`. In a sum or a difference, `x` is offered `share` of the slack.
#[inline(always)]
pub(crate) fn inflate_binary<T: Scalar>(
    op: BinaryOp,
    x: Operand<'_, T>,
    y: Operand<'_, T>,
    target: &Interval<T>,
    undefined: Undefined,
    share: f64,
) -> [Interval<T>; 2] {
    match op {
        BinaryOp::Add => sum::sum(x, y, target, share),
        BinaryOp::Sub => {
            let (anchor, area) = (-y.anchor, -y.area);
            let [x_box, y_box] = sum::sum(x, Operand::new(&anchor, &area), target, share);
            [x_box, -y_box]
        }
        _ => rarer_binary(op, x, y, target, undefined),
    }
}

#[inline(never)]
fn rarer_binary<T: Scalar>(
    op: BinaryOp,
    x: Operand<'_, T>,
    y: Operand<'_, T>,
    target: &Interval<T>,
    undefined: Undefined,
) -> [Interval<T>; 2] {
    match op {
        BinaryOp::Add | BinaryOp::Sub => inflate_binary(op, x, y, target, undefined, EQUAL_SHARE),
        BinaryOp::Mul => product::product(x, y, target),
        BinaryOp::Div => quotient::quotient(x, y, target, undefined),
        BinaryOp::Min => piecewise::minimum(x, y, target),
        BinaryOp::Max => {
            let mirror = |x: Operand<'_, T>| y.mirrored(|y| piecewise::minimum(x, y, &-target));
            x.mirrored(mirror).map(|side| -side)
        }
        _ => planar::function(op, x, y, target, undefined),
    }
}

/// Inflates `op(x, held)` for `x` alone.
#[inline(always)]
pub(crate) fn inflate_left<T: Scalar>(
    op: BinaryOp,
    x: Operand<'_, T>,
    held: &Interval<T>,
    target: &Interval<T>,
    undefined: Undefined,
) -> Interval<T> {
    match op {
        BinaryOp::Add => sum::term(x, held, target),
        BinaryOp::Sub => sum::term(x, &-held, target),
        BinaryOp::Mul => product::factor(x, held, target),
        BinaryOp::Div if held.lo().above_zero() => quotient::dividend(x, held, target),
        _ => {
            let [x_box, _] = rarer_binary(op, x, Operand::held(held), target, undefined);
            x_box
        }
    }
}

/// Inflates `op(held, y)` for `y` alone.
#[inline(always)]
pub(crate) fn inflate_right<T: Scalar>(
    op: BinaryOp,
    held: &Interval<T>,
    y: Operand<'_, T>,
    target: &Interval<T>,
    undefined: Undefined,
) -> Interval<T> {
    match op {
        BinaryOp::Add => sum::term(y, held, target),
        BinaryOp::Sub => sum::term(y, &-held, &-target),
        BinaryOp::Mul => product::factor(y, held, target),
        _ => {
            let [_, y_box] = rarer_binary(op, Operand::held(held), y, target, undefined);
            y_box
        }
    }
}
