//! One inner inflater for each operator (Definition 3 of the paper).
//!
//! An inflater is given a target and, for each operand, an anchor and an area. It returns a box
//! that holds the anchors, lies in the areas, and is mapped into the target. The box is maximal:
//! moving any bound outward by one float would leave the area, or take the operator's enclosure out
//! of the target. The result is `None` if an anchor is empty or outside its area, or if the anchors
//! themselves are not proved to map into the target.
//!
//! ```
//! use geost_inner_inflate::Interval;
//! use geost_inner_inflate::operator::{self, BinaryOp, Operand, Undefined};
//!
//! // x + y <= 6 around (1, 1). The area stops y at 2, and x gets what y leaves.
//! let anchor = Interval::point(1.0);
//! let (wide, narrow) = (Interval::new(0.0, 9.0), Interval::new(0.0, 2.0));
//! let (x, y) = (Operand::new(&anchor, &wide), Operand::new(&anchor, &narrow));
//! let target = Interval::at_most(6.0);
//! assert_eq!(
//!     operator::binary(BinaryOp::Add, x, y, &target, Undefined::Reject),
//!     Some([Interval::new(0.0, 4.0), narrow]),
//! );
//! ```

mod dispatch;
pub(crate) mod domain;
mod even;
mod fused;
mod operand;
mod piecewise;
mod planar;
mod product;
mod quotient;
mod search;
mod sum;
mod transcendental;

pub use geost_expr::{BinaryOp, UnaryOp};
use geost_interval::{Interval, Scalar, float_state};

pub(crate) use dispatch::{
    inflate_binary, inflate_left, inflate_pown, inflate_right, inflate_unary,
};
pub use operand::Operand;
pub(crate) use operand::{beyond, bound, spanning};

/// What becomes of the points where an operator is undefined, such as `sqrt(-1)` or `1/0`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Undefined {
    /// They may be in the box. They satisfy no relation, so this suits a forbidden box.
    Accept,
    /// The operator must be defined on the whole box. This suits an allowed box.
    Reject,
}

impl Undefined {
    #[inline]
    pub(crate) fn allows(self, is_defined: impl FnOnce() -> bool) -> bool {
        self == Self::Accept || is_defined()
    }
}

/// The largest interval around the anchor that a function of one operand maps into `target`.
///
/// Periodic functions cross extrema and whole periods for as long as they stay in the target.
///
/// ```
/// use geost_inner_inflate::Interval;
/// use geost_inner_inflate::operator::{self, UnaryOp, Operand, Undefined};
///
/// let (anchor, area) = (Interval::point(1.0), Interval::ENTIRE);
/// let (x, target) = (Operand::new(&anchor, &area), Interval::at_most(3.0));
/// let sqrt = |undefined| operator::unary(UnaryOp::Sqrt, x, &target, undefined);
/// assert_eq!(sqrt(Undefined::Reject), Some(Interval::new(0.0, 9.0)));
/// assert_eq!(sqrt(Undefined::Accept), Some(Interval::at_most(9.0)));
/// ```
pub fn unary<T: Scalar>(
    op: UnaryOp,
    x: Operand<'_, T>,
    target: &Interval<T>,
    undefined: Undefined,
) -> Option<Interval<T>> {
    float_state::with_default(|| {
        let fits = x.is_valid()
            && op.apply(x.anchor).is_subset(target)
            && undefined.allows(|| op.is_defined_on(x.anchor));
        fits.then(|| inflate_unary(op, x, target, undefined))
    })
}

/// A maximal box around the anchors that a function of two operands maps into `target`.
///
/// There are many such boxes. A sum shares its slack equally, as in Figure 6 of the paper, and the
/// other operators aim at a like balance. To hold an operand, give it its anchor as its area.
pub fn binary<T: Scalar>(
    op: BinaryOp,
    x: Operand<'_, T>,
    y: Operand<'_, T>,
    target: &Interval<T>,
    undefined: Undefined,
) -> Option<[Interval<T>; 2]> {
    float_state::with_default(|| {
        let fits = x.is_valid()
            && y.is_valid()
            && op.apply(x.anchor, y.anchor).is_subset(target)
            && undefined.allows(|| op.is_defined_on(x.anchor, y.anchor));
        fits.then(|| inflate_binary(op, x, y, target, undefined, sum::EQUAL_SHARE))
    })
}

/// The largest interval around the anchor that an integer power maps into `target`.
pub fn pown<T: Scalar>(
    x: Operand<'_, T>,
    exponent: i32,
    target: &Interval<T>,
    undefined: Undefined,
) -> Option<Interval<T>> {
    float_state::with_default(|| {
        let fits = x.is_valid()
            && x.anchor.powi(exponent).is_subset(target)
            && undefined.allows(|| exponent >= 0 || !x.anchor.contains_zero());
        fits.then(|| inflate_pown(x, exponent, target, undefined))
    })
}

/// A maximal box around the anchors that `x * y + addend`, rounded once, maps into `target`.
pub fn fma<T: Scalar>(
    x: Operand<'_, T>,
    y: Operand<'_, T>,
    addend: Operand<'_, T>,
    target: &Interval<T>,
) -> Option<[Interval<T>; 3]> {
    float_state::with_default(|| {
        let fits = [x, y, addend].iter().all(|operand| operand.is_valid())
            && x.anchor.mul_add(y.anchor, addend.anchor).is_subset(target);
        fits.then(|| fused::fma(x, y, addend, target))
    })
}
