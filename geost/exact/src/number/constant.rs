//! Measures and angles as numbers.

use std::sync::Arc;

use geost_expr::exact::{self, Value, ratio};
use geost_expr::{BinaryOp, Expr, Node, UnaryOp};
use geost_interval::{Interval, Rational};
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::real::Real;
use super::real::recipe::Operation;
use super::{Decision, Undecided};
use crate::tuning::MOST_OPERATIONS;

impl Real {
    /// The value of a constant expression, if it is proved to be defined.
    pub fn of(constant: &Expr) -> Decision<Self> {
        taken_apart(constant, &mut { MOST_OPERATIONS })
    }

    /// The fraction with the least denominator between two numbers, or one close to that range.
    pub(crate) fn simplest_between(&self, high: &Self, bits: u32) -> Option<Self> {
        let (low, high) = (self.bounds(bits)?.1, high.bounds(bits)?.0);
        ratio::compare(&low, &high)
            .is_le()
            .then(|| Self::from(&simplest(low, high)))
    }
}

/// Follows the continued fractions of both ends for as long as they agree.
fn simplest(low: Rational, high: Rational) -> Rational {
    let (mut low, mut high) = (low.into_raw(), high.into_raw());
    let (mut last, mut before) = ((1.into(), 0.into()), (0.into(), 1.into()));
    loop {
        let above = Integer::div_ceil(&low.0, &low.1);
        let ends = &above * &high.1 <= high.0;
        let term = if ends { above } else { above - 1 };
        let next: (num_bigint::BigInt, num_bigint::BigInt) =
            (&term * &last.0 + &before.0, &term * &last.1 + &before.1);
        if ends {
            return Rational::new_raw(next.0, next.1);
        }
        (before, last) = (last, next);
        (low, high) = (
            (high.1.clone(), high.0 - &term * high.1),
            (low.1.clone(), low.0 - &term * low.1),
        );
    }
}

fn taken_apart(constant: &Expr, allowance: &mut u32) -> Decision<Real> {
    if let Some(value) = constant.as_rational() {
        return Ok(value.into());
    }
    if let Some(rest) = allowance.checked_sub(1) {
        *allowance = rest;
        if let Some(value) = algebraic(constant, allowance) {
            return Ok(value);
        }
    }
    match exact::evaluate(constant, |_| None, 64) {
        Value::Exact(value) => Ok((&value).into()),
        Value::Between(low, high) => {
            let enclosure =
                Interval::from_rational(&low, ()).hull(&Interval::from_rational(&high, ()));
            Ok(Real::leaf(enclosure, Operation::Given(constant.clone())))
        }
        Value::Undefined | Value::Unknown => Err(Undecided),
    }
}

fn algebraic(constant: &Expr, allowance: &mut u32) -> Option<Real> {
    let mut value = |operand: &Expr| taken_apart(operand, allowance).ok();
    let divisor = |value: Real| (value.is_zero() == Ok(false)).then_some(value);
    let degrees = |radians: &Expr| match exact::evaluate(&(radians * 180 / Expr::pi()), |_| None, 8)
    {
        Value::Exact(degrees) => Some(degrees),
        _ => None,
    };
    Some(match constant.node() {
        Node::Unary(UnaryOp::Neg, a) => -value(a)?,
        Node::Unary(UnaryOp::Abs, a) => value(a)?.abs(),
        Node::Unary(UnaryOp::Sqr, a) => value(a)?.square(),
        Node::Unary(UnaryOp::Recip, a) => Real::ONE / divisor(value(a)?)?,
        Node::Unary(UnaryOp::Sqrt, a) => value(a).filter(|a| a.is_negative() == Ok(false))?.sqrt(),
        Node::Unary(UnaryOp::Sin, a) => sine_of_degrees(&degrees(a)?),
        Node::Unary(UnaryOp::Cos, a) => cosine_of_degrees(&degrees(a)?),
        Node::Unary(UnaryOp::Tan, a) => {
            let degrees = degrees(a)?;
            sine_of_degrees(&degrees) / divisor(cosine_of_degrees(&degrees))?
        }
        Node::Binary(BinaryOp::Add, a, b) => value(a)? + value(b)?,
        Node::Binary(BinaryOp::Sub, a, b) => value(a)? - value(b)?,
        Node::Binary(BinaryOp::Mul, a, b) => value(a)? * value(b)?,
        Node::Binary(BinaryOp::Div, a, b) => value(a)? / divisor(value(b)?)?,
        Node::Binary(BinaryOp::Min, a, b) => value(a)?.min(&value(b)?),
        Node::Binary(BinaryOp::Max, a, b) => value(a)?.max(&value(b)?),
        Node::Binary(BinaryOp::Hypot, a, b) => (value(a)?.square() + value(b)?.square()).sqrt(),
        Node::Binary(BinaryOp::Pow, a, exponent)
            if exponent.as_rational() == Some(&Rational::new(1.into(), 2.into())) =>
        {
            value(a).filter(|a| a.is_negative() == Ok(false))?.sqrt()
        }
        &Node::Powi(ref a, exponent @ 1..=8) => {
            let base = value(a)?;
            (0..exponent).fold(Real::ONE, |power, _| power * &base)
        }
        _ => return None,
    })
}

pub(crate) fn cosine_of_degrees(degrees: &Rational) -> Real {
    sine_of_degrees(&(degrees + Rational::from_integer(90.into())))
}

/// In square roots at multiples of 15, 18 and 22.5 degrees.
pub(crate) fn sine_of_degrees(degrees: &Rational) -> Real {
    let right_angle = degrees.denom() * 90;
    let (quarters, rest) = degrees.numer().div_mod_floor(&right_angle);
    let rest = if quarters.is_odd() {
        right_angle - rest
    } else {
        rest
    };
    let sine = acute_sine(Rational::new_raw(rest, degrees.denom().clone()));
    if quarters.mod_floor(&4.into()) < 2.into() {
        sine
    } else {
        -sine
    }
}

fn acute_sine(degrees: Rational) -> Real {
    let number = |value: f64| Real::from(value);
    let root = |value: f64| number(value).sqrt();
    let halves = degrees
        .denom()
        .to_u8()
        .filter(|&denominator| denominator <= 2);
    let halves = halves.and_then(|denominator| Some(degrees.numer().to_u8()? * (2 / denominator)));
    let doubled = match halves {
        Some(0) => Real::ZERO,
        Some(30) => (root(2.0) * (root(3.0) - Real::ONE)).half(),
        Some(36) => (root(5.0) - Real::ONE).half(),
        Some(45) => (number(2.0) - root(2.0)).sqrt(),
        Some(60) => Real::ONE,
        Some(72) => (number(10.0) - root(5.0) * number(2.0)).sqrt().half(),
        Some(90) => root(2.0),
        Some(108) => (root(5.0) + Real::ONE).half(),
        Some(120) => root(3.0),
        Some(135) => (number(2.0) + root(2.0)).sqrt(),
        Some(144) => (number(10.0) + root(5.0) * number(2.0)).sqrt().half(),
        Some(150) => (root(2.0) * (root(3.0) + Real::ONE)).half(),
        Some(180) => number(2.0),
        _ => {
            let radians = Real::from(&degrees).enclosure() * Interval::PI / 180.0;
            return Real::leaf(radians.sin(), Operation::Sine(Arc::new(degrees)));
        }
    };
    doubled.half()
}
