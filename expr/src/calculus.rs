//! The rules of differentiation, written once for symbols, floats and intervals.

use crate::{BinaryOp, Expr, Node, UnaryOp, normal_name};

/// Something that the operators apply to.
pub(crate) trait Algebra: Clone {
    /// The integer `value`, as precise as `self`.
    fn integer(&self, value: i32) -> Self;
    fn unary(&self, op: UnaryOp) -> Self;
    fn binary(&self, op: BinaryOp, right: &Self) -> Self;
    fn power(&self, exponent: i32) -> Self;
}

/// The derivative of `op` at `x`, where it has the given value.
#[inline(always)]
pub(crate) fn unary_slope<A: Algebra>(op: UnaryOp, x: &A, value: &A) -> A {
    use BinaryOp::{Add, Hypot, Mul, Sub};
    use UnaryOp::*;
    let ln = |base| x.integer(base).unary(Ln);
    let one = || x.integer(1);
    // Factored, `1 - x^2` keeps its digits near the ends of the domain.
    let one_less_square = || one().binary(Sub, x).binary(Mul, &one().binary(Add, x));
    match op {
        Neg => x.integer(-1),
        Sqr => x.integer(2).binary(Mul, x),
        Sqrt => x.integer(2).binary(Mul, value).unary(Recip),
        Recip => value.unary(Sqr).unary(Neg),
        Abs => x.unary(Sign),
        Sign | Floor | Ceil => x.integer(0),
        Exp => value.clone(),
        Exp2 => ln(2).binary(Mul, value),
        Exp10 => ln(10).binary(Mul, value),
        Ln => x.unary(Recip),
        Log2 => ln(2).binary(Mul, x).unary(Recip),
        Log10 => ln(10).binary(Mul, x).unary(Recip),
        Sin => x.unary(Cos),
        Cos => x.unary(Sin).unary(Neg),
        Tan => one().binary(Add, &value.unary(Sqr)),
        Asin => one_less_square().unary(Sqrt).unary(Recip),
        Acos => one_less_square().unary(Sqrt).unary(Recip).unary(Neg),
        Atan => one().binary(Add, &x.unary(Sqr)).unary(Recip),
        Sinh => x.unary(Cosh),
        Cosh => x.unary(Sinh),
        Tanh => x.unary(Cosh).power(-2),
        Asinh => x.binary(Hypot, &one()).unary(Recip),
        Acosh => one_less_square().unary(Neg).unary(Sqrt).unary(Recip),
        Atanh => one_less_square().unary(Recip),
    }
}

/// The derivative of `x^exponent`.
#[inline(always)]
pub(crate) fn power_slope<A: Algebra>(x: &A, exponent: i32) -> A {
    match exponent {
        0 => x.integer(0),
        _ => x
            .integer(exponent)
            .binary(BinaryOp::Mul, &x.power(exponent - 1)),
    }
}

/// An operand of a binary operator.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

/// The partial derivative of `op` at `(a, b)`, where it has the given value.
#[inline(always)]
pub(crate) fn binary_slope<A: Algebra>(op: BinaryOp, side: Side, a: &A, b: &A, value: &A) -> A {
    use BinaryOp::*;
    use Side::{Left, Right};
    use UnaryOp::{Ln, Neg, Recip, Sign, Sqr};
    let (own, other) = if side == Left { (a, b) } else { (b, a) };
    let exceeds = |x: &A, y: &A| {
        x.binary(Sub, y)
            .unary(Sign)
            .binary(Add, &a.integer(1))
            .binary(Div, &a.integer(2))
    };
    let squared_radius = || a.unary(Sqr).binary(Add, &b.unary(Sqr));
    match (op, side) {
        (Add, _) | (Sub, Left) => a.integer(1),
        (Sub, Right) => a.integer(-1),
        (Mul, _) => other.clone(),
        (Div, Left) => b.unary(Recip),
        (Div, Right) => value.binary(Div, b).unary(Neg),
        (Pow, Left) => b.binary(Mul, &a.binary(Pow, &b.binary(Sub, &a.integer(1)))),
        (Pow, Right) => value.binary(Mul, &a.unary(Ln)),
        (Min, _) => exceeds(other, own),
        (Max, _) => exceeds(own, other),
        (Atan2, Left) => b.binary(Div, &squared_radius()),
        (Atan2, Right) => a.binary(Div, &squared_radius()).unary(Neg),
        (Hypot, _) => own.binary(Div, value),
    }
}

impl Algebra for Expr {
    fn integer(&self, value: i32) -> Self {
        value.into()
    }

    fn unary(&self, op: UnaryOp) -> Self {
        Self::unary(op, self)
    }

    fn binary(&self, op: BinaryOp, right: &Self) -> Self {
        Self::binary(op, self, right).without_idle_operand()
    }

    fn power(&self, exponent: i32) -> Self {
        self.powi(exponent)
    }
}

impl Expr {
    /// The partial derivative with respect to the variable of that name.
    ///
    /// It is right wherever each operation in `self` is differentiable. Elsewhere it may be
    /// undefined or take a conventional value: 0 for `abs` at 0 and at the jumps of `floor`, and
    /// the mean of both slopes where `min` or `max` has a tie.
    #[must_use]
    pub fn derivative(&self, variable: &str) -> Self {
        let variable = normal_name(variable);
        let derivative = self.without_idle_terms().fold(|expr, inner: &[&Self]| {
            let chain = |position: usize, slope: &dyn Fn() -> Self| match inner[position] {
                flat if flat.is_integer(0) => flat.clone(),
                inner => (slope() * inner).without_idle_operand(),
            };
            match expr.node() {
                Node::Constant(_) | Node::Pi => 0.into(),
                Node::Variable(name) => i32::from(normal_name(name) == variable).into(),
                Node::Unary(op, x) => chain(0, &|| unary_slope(*op, x, expr)),
                Node::Powi(x, exponent) => chain(0, &|| power_slope(x, *exponent)),
                Node::Binary(BinaryOp::Sub, ..) => inner[0] - inner[1],
                Node::Binary(op, a, b) => {
                    chain(0, &|| binary_slope(*op, Side::Left, a, b, expr))
                        + chain(1, &|| binary_slope(*op, Side::Right, a, b, expr))
                }
            }
        });
        derivative.simplify()
    }
}
