//! Where the partial functions are defined.

use geost_expr::UnaryOp;
use geost_interval::Round::{Down, Up};
use geost_interval::{Interval, Scalar};

use super::Operand;

/// The floats at which a function is defined, for those whose domain has ends and no gaps.
pub(crate) fn of<T: Scalar>(op: UnaryOp, precision: T::Precision) -> Option<Interval<T>> {
    let one = || T::one_at(precision);
    Some(match op {
        UnaryOp::Sqrt => Interval::at_least(T::zero_at(precision)),
        UnaryOp::Ln | UnaryOp::Log2 | UnaryOp::Log10 => positive(precision),
        UnaryOp::Asin | UnaryOp::Acos => Interval::new(one().negated(), one()),
        UnaryOp::Acosh => Interval::at_least(one()),
        UnaryOp::Atanh => Interval::new(one().negated().next_up(), one().next_down()),
        _ => return None,
    })
}

/// The floats above 0.
pub(crate) fn positive<T: Scalar>(precision: T::Precision) -> Interval<T> {
    Interval::at_least(T::zero_at(precision).next_up())
}

/// For an anchor at 0, that anchor with one more float, on each side where the area has room.
pub(crate) fn off_zero<T: Scalar>(x: Operand<'_, T>) -> impl Iterator<Item = Interval<T>> {
    [Up, Down].into_iter().filter_map(move |side| {
        let neighbour = x.anchor.lo().next_toward(side);
        x.area
            .contains(&neighbour)
            .then(|| x.anchor.hull(&Interval::point(neighbour)))
    })
}
