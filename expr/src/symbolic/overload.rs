//! Rust's operators on expressions and formulas, by value and by reference.

use std::iter::{Product, Sum};
use std::ops;

use crate::{BinaryOp, Expr, Formula, UnaryOp};

macro_rules! arithmetic {
    ($($op:ident $method:ident $assign:ident $assign_method:ident,)*) => {$(
        arithmetic!(@on $op $method [Right: Into<Expr>] Expr, Right);
        arithmetic!(@on $op $method [Right: Into<Expr>] &Expr, Right);
        arithmetic!(@on $op $method [] i32, Expr);
        arithmetic!(@on $op $method [] i32, &Expr);

        impl<Right: Into<Expr>> ops::$assign<Right> for Expr {
            fn $assign_method(&mut self, right: Right) {
                *self = Expr::binary(BinaryOp::$op, &*self, right);
            }
        }
    )*};
    (@on $op:ident $method:ident [$($generics:tt)*] $left:ty, $right:ty) => {
        impl<$($generics)*> ops::$op<$right> for $left {
            type Output = Expr;

            fn $method(self, right: $right) -> Expr {
                Expr::binary(BinaryOp::$op, self, right)
            }
        }
    };
}

arithmetic! {
    Add add AddAssign add_assign,
    Sub sub SubAssign sub_assign,
    Mul mul MulAssign mul_assign,
    Div div DivAssign div_assign,
}

macro_rules! on_each_handle {
    ($($expr:ty, $formula:ty;)*) => {$(
        impl ops::Neg for $expr {
            type Output = Expr;

            fn neg(self) -> Expr {
                Expr::unary(UnaryOp::Neg, self)
            }
        }

        impl<Right: Into<Formula>> ops::BitAnd<Right> for $formula {
            type Output = Formula;

            fn bitand(self, right: Right) -> Formula {
                Formula::all([self.into(), right.into()])
            }
        }

        impl<Right: Into<Formula>> ops::BitOr<Right> for $formula {
            type Output = Formula;

            fn bitor(self, right: Right) -> Formula {
                Formula::any([self.into(), right.into()])
            }
        }

        impl ops::Not for $formula {
            type Output = Formula;

            fn not(self) -> Formula {
                self.negated()
            }
        }
    )*};
}

on_each_handle! { Expr, Formula; &Expr, &Formula; }

impl<Term: Into<Expr>> Sum<Term> for Expr {
    fn sum<I: Iterator<Item = Term>>(terms: I) -> Self {
        terms.fold(0.into(), |sum, term| sum + term)
    }
}

impl<Factor: Into<Expr>> Product<Factor> for Expr {
    fn product<I: Iterator<Item = Factor>>(factors: I) -> Self {
        factors.fold(1.into(), |product, factor| product * factor)
    }
}
