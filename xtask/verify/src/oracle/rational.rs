//! Exact values of rational functions.

use geost_expr::{BinaryOp, UnaryOp};
use rug::ops::Pow;
use rug::{Float, Rational};

use super::{Gap, all};
use crate::case::{Operator, Tree};

/// Longer numbers are left to MPFR.
const MAX_BITS: u32 = 12_000;

pub fn evaluate(tree: &Tree, point: &[Float]) -> Result<Rational, Gap> {
    match tree {
        Tree::Variable(index) if point[*index].get_exp().unwrap_or(0).unsigned_abs() > MAX_BITS => {
            Err(Gap::Unknown)
        }
        Tree::Variable(index) => point[*index].to_rational().ok_or(Gap::Unknown),
        Tree::Fraction(top, bottom) => Ok(Rational::from_f64(*top).ok_or(Gap::Unknown)? / *bottom),
        Tree::Pi => Err(Gap::Unknown),
        Tree::Apply(operator, operands) => {
            apply(*operator, all(operands.iter().map(|x| evaluate(x, point)))?)
        }
    }
}

fn apply(operator: Operator, mut operands: Vec<Rational>) -> Result<Rational, Gap> {
    let a = operands.remove(0);
    let non_zero = |x: Rational| if x == 0 { Err(Gap::Undefined) } else { Ok(x) };
    let root = |square: Rational| match square.into_numer_denom() {
        (top, _) if top < 0 => Err(Gap::Undefined),
        (top, bottom) if top.is_perfect_square() && bottom.is_perfect_square() => {
            Ok((top.sqrt(), bottom.sqrt()).into())
        }
        _ => Err(Gap::Unknown),
    };
    let size = a
        .numer()
        .significant_bits()
        .max(a.denom().significant_bits());
    Ok(match operator {
        Operator::Powi(exponent) if size.saturating_mul(exponent.unsigned_abs()) > MAX_BITS => {
            return Err(Gap::Unknown);
        }
        Operator::Powi(exponent @ ..0) => non_zero(a)?.pow(exponent),
        Operator::Powi(exponent) => a.pow(exponent),
        Operator::Fma => a * &operands[0] + &operands[1],
        Operator::Unary(op) => match op {
            UnaryOp::Neg => -a,
            UnaryOp::Sqr => a.square(),
            UnaryOp::Sqrt => root(a)?,
            UnaryOp::Recip => non_zero(a)?.recip(),
            UnaryOp::Abs => a.abs(),
            UnaryOp::Sign => a.signum(),
            UnaryOp::Floor => a.floor(),
            UnaryOp::Ceil => a.ceil(),
            _ => return Err(Gap::Unknown),
        },
        Operator::Binary(op) => match (op, operands.remove(0)) {
            (BinaryOp::Add, b) => a + b,
            (BinaryOp::Sub, b) => a - b,
            (BinaryOp::Mul, b) => a * b,
            (BinaryOp::Div, b) => a / non_zero(b)?,
            (BinaryOp::Min, b) => a.min(b),
            (BinaryOp::Max, b) => a.max(b),
            (BinaryOp::Hypot, b) => root(a.square() + b.square())?,
            _ => return Err(Gap::Unknown),
        },
    })
}
