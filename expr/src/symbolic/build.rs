//! Constructors. Each makes only the local rewrites that keep value, domain and variables.

use num_integer::Integer;
use num_traits::{One, ToPrimitive};

use super::expr::intern::intern;
use crate::exact::fold;
use crate::limits::MAX_FOLDED_BITS;
use crate::{BinaryOp, Expr, Node, Rational, UnaryOp};

macro_rules! unary_methods {
    ($($method:ident $op:ident,)*) => {$(
        #[doc = concat!("Applies [`UnaryOp::", stringify!($op), "`].")]
        #[must_use]
        pub fn $method(&self) -> Self {
            Self::unary(UnaryOp::$op, self)
        }
    )*};
}

macro_rules! binary_methods {
    ($($method:ident $op:ident,)*) => {$(
        #[doc = concat!("Applies [`BinaryOp::", stringify!($op), "`].")]
        #[must_use]
        pub fn $method(&self, other: impl Into<Self>) -> Self {
            Self::binary(BinaryOp::$op, self, other)
        }
    )*};
}

impl Expr {
    /// Applies a function to one operand.
    pub fn unary(op: UnaryOp, operand: impl Into<Self>) -> Self {
        build_unary(op, operand.into())
    }

    /// Applies a function to two operands.
    pub fn binary(op: BinaryOp, left: impl Into<Self>, right: impl Into<Self>) -> Self {
        build_binary(op, left.into(), right.into())
    }

    /// An integer power. The base may be negative, and `0^0` is 1.
    #[must_use]
    pub fn powi(&self, exponent: i32) -> Self {
        let folded = self
            .as_rational()
            .and_then(|x| fold::powi(x, exponent, MAX_FOLDED_BITS));
        match (folded, exponent) {
            (Some(value), _) => value.into(),
            (_, -1) => self.recip(),
            (_, 0) if self.is_defined_constant() => 1.into(),
            (_, 1) => self.clone(),
            (_, 2) => self.sqr(),
            // Its magnitude, and the exponent of its derivative, would not fit.
            (_, i32::MIN) => self.powi(i32::MIN / 2).sqr(),
            _ => intern(Node::Powi(self.clone(), exponent)),
        }
    }

    /// What `^` means in text: an integer power if the exponent is an integer constant, and
    /// otherwise [`BinaryOp::Pow`], which is undefined for a negative base.
    #[must_use]
    pub fn pow(&self, exponent: impl Into<Self>) -> Self {
        let exponent = exponent.into();
        let Some(whole) = exponent.as_rational().filter(|value| value.is_integer()) else {
            return build_binary(BinaryOp::Pow, self.clone(), exponent);
        };
        match whole.numer().to_i32() {
            Some(small) => self.powi(small),
            None if whole.numer().is_even() => build_binary(BinaryOp::Pow, self.abs(), exponent),
            None => self.sign() * build_binary(BinaryOp::Pow, self.abs(), exponent),
        }
    }

    /// `self * factor + addend`.
    #[must_use]
    pub fn fma(&self, factor: impl Into<Self>, addend: impl Into<Self>) -> Self {
        self * factor + addend
    }

    unary_methods! {
        sqr Sqr, sqrt Sqrt, recip Recip, abs Abs, sign Sign, floor Floor, ceil Ceil,
        exp Exp, exp2 Exp2, exp10 Exp10, ln Ln, log2 Log2, log10 Log10,
        sin Sin, cos Cos, tan Tan, asin Asin, acos Acos, atan Atan,
        sinh Sinh, cosh Cosh, tanh Tanh, asinh Asinh, acosh Acosh, atanh Atanh,
    }

    binary_methods! { min Min, max Max, atan2 Atan2, hypot Hypot, }

    fn is_defined_constant(&self) -> bool {
        self.is_constant() && self.is_total()
    }

    /// 0 for `0*x` and 1 for `x^0`, if `x` is defined everywhere. Anything else stays.
    pub(crate) fn without_idle_operand(self) -> Self {
        match self.node() {
            _ if !self.is_total() => self,
            Node::Binary(BinaryOp::Mul, a, b) if a.is_integer(0) || b.is_integer(0) => 0.into(),
            Node::Powi(_, 0) => 1.into(),
            _ => self,
        }
    }

    /// Whether this is the constant `value`.
    pub(crate) fn is_integer(&self, value: i32) -> bool {
        self.as_rational()
            .is_some_and(|own| own.is_integer() && own.numer().to_i32() == Some(value))
    }
}

fn build_unary(op: UnaryOp, operand: Expr) -> Expr {
    use UnaryOp::{Abs, Neg, Sqr};
    if let Some(value) = operand
        .as_rational()
        .and_then(|x| fold::unary(op, x, MAX_FOLDED_BITS))
    {
        return value.into();
    }
    match (op, operand.node()) {
        (Neg, Node::Unary(Neg, inner)) => inner.clone(),
        (Abs | Sqr, Node::Unary(Neg | Abs, inner)) => build_unary(op, inner.clone()),
        _ => intern(Node::Unary(op, operand)),
    }
}

fn build_binary(op: BinaryOp, left: Expr, right: Expr) -> Expr {
    use BinaryOp::{Add, Div, Max, Min, Mul, Pow, Sub};
    if let (Some(a), Some(b)) = (left.as_rational(), right.as_rational())
        && let Some(value) = fold::binary(op, a, b, MAX_FOLDED_BITS)
    {
        return value.into();
    }
    let is_half = |value: &Rational| value.numer().is_one() && value.denom().to_u8() == Some(2);
    match op {
        Add | Sub if right.is_integer(0) => left,
        Add if left.is_integer(0) => right,
        Sub if left.is_integer(0) => -right,
        Mul | Div if right.is_integer(1) => left,
        Mul | Div if right.is_integer(-1) => -left,
        Mul if left.is_integer(1) => right,
        Mul if left.is_integer(-1) => -right,
        Mul if left.is_integer(0) && right.is_defined_constant() => left,
        Mul if right.is_integer(0) && left.is_defined_constant() => right,
        Mul if left == right => left.sqr(),
        Min | Max if left == right => left,
        Pow if right.as_rational().is_some_and(is_half) => left.sqrt(),
        _ => intern(Node::Binary(op, left, right)),
    }
}
