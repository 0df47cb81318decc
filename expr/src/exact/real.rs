//! One step of exact evaluation: a closed form while there is one, and then an enclosure.

use std::cmp::Ordering;

use num_traits::{One, Signed, Zero};

use super::bounds::Bounds;
use super::function::{self, Gap, Outcome};
use super::surd::Surd;
use super::{fold, ratio};
use crate::{BinaryOp, Rational, UnaryOp};

/// A rational longer than this is enclosed instead.
pub(super) const MAX_RATIONAL_BITS: u64 = 1 << 16;

/// Beyond this power of two, or its reciprocal, a value is given up. Exponents cannot overflow.
const MAX_ORDER: i128 = 1 << 60;

/// A value that is proved to be defined.
#[derive(Clone, Debug)]
pub(super) enum Real {
    Rational(Rational),
    /// Never a rational.
    Surd(Surd),
    Within(Bounds),
}

impl From<Surd> for Real {
    fn from(surd: Surd) -> Self {
        surd.coefficient_of(0)
            .map_or(Self::Surd(surd), Self::Rational)
    }
}

impl Real {
    pub fn pi() -> Self {
        Surd::times_pi(Rational::one()).into()
    }

    fn within(bounds: Bounds) -> Outcome<Self> {
        let followed = |limit: i128| {
            [&bounds.lo, &bounds.hi]
                .iter()
                .all(|end| end.sign() == num_bigint::Sign::NoSign || end.order().abs() < limit)
        };
        if bounds.lo.compare(&bounds.hi).is_eq() && followed(MAX_RATIONAL_BITS.into()) {
            return Ok(Self::Rational(bounds.lo.to_rational()));
        }
        if followed(MAX_ORDER) {
            Ok(Self::Within(bounds))
        } else {
            Err(Gap::Unknown)
        }
    }

    fn surd(&self) -> Option<Surd> {
        match self {
            Self::Rational(value) => Some(Surd::rational(value.clone())),
            Self::Surd(surd) => Some(surd.clone()),
            Self::Within(_) => None,
        }
    }

    pub fn bounds(&self, bits: u32) -> Outcome<Bounds> {
        match self {
            Self::Rational(value) => Ok(Bounds::from_rational(value, bits)),
            Self::Surd(surd) => surd.bounds(bits).ok_or(Gap::Unknown),
            Self::Within(bounds) => Ok(bounds.clone()),
        }
    }

    /// The least and the greatest way in which `self` may compare with `other`.
    pub fn compare(&self, other: &Self, bits: u32) -> (Ordering, Ordering) {
        if let (Self::Rational(a), Self::Rational(b)) = (self, other) {
            let ordering = ratio::compare(a, b);
            return (ordering, ordering);
        }
        let difference = self
            .binary(BinaryOp::Sub, other, bits)
            .and_then(|real| real.bounds(bits));
        difference.map_or((Ordering::Less, Ordering::Greater), |bounds| {
            bounds.against(0)
        })
    }

    pub fn unary(&self, op: UnaryOp, bits: u32) -> Outcome<Self> {
        if let Self::Rational(x) = self
            && let Some(value) = fold::unary(op, x, MAX_RATIONAL_BITS)
        {
            return Ok(Self::Rational(value));
        }
        let surd = self.surd();
        if op == UnaryOp::Tan
            && surd
                .as_ref()
                .and_then(Surd::as_twelfths)
                .is_some_and(|k| k.rem_euclid(12) == 6)
        {
            return Err(Gap::Undefined);
        }
        match surd.and_then(|x| closed_unary(op, &x, bits)) {
            Some(closed) => Ok(closed.into()),
            None => Self::within(function::unary(op, &self.bounds(bits)?)?),
        }
    }

    pub fn powi(&self, exponent: i32, bits: u32) -> Outcome<Self> {
        let closed = match self {
            Self::Rational(x) => fold::powi(x, exponent, MAX_RATIONAL_BITS).map(Self::Rational),
            Self::Surd(x) => x.powi(exponent).map(Self::from),
            Self::Within(_) => None,
        };
        closed.map_or_else(
            || Self::within(function::powi(&self.bounds(bits)?, exponent)?),
            Ok,
        )
    }

    pub fn binary(&self, op: BinaryOp, other: &Self, bits: u32) -> Outcome<Self> {
        if let (Self::Rational(a), Self::Rational(b)) = (self, other)
            && let Some(value) = fold::binary(op, a, b, MAX_RATIONAL_BITS)
        {
            return Ok(Self::Rational(value));
        }
        if let BinaryOp::Min | BinaryOp::Max = op {
            let (least, greatest) = self.compare(other, bits);
            if least.is_ge() || greatest.is_le() {
                return Ok(if least.is_ge() == (op == BinaryOp::Max) {
                    self
                } else {
                    other
                }
                .clone());
            }
        }
        match self
            .surd()
            .zip(other.surd())
            .and_then(|(a, b)| closed_binary(op, &a, &b, bits))
        {
            Some(closed) => Ok(closed.into()),
            None => Self::within(function::binary(
                op,
                &self.bounds(bits)?,
                &other.bounds(bits)?,
            )?),
        }
    }
}

fn closed_unary(op: UnaryOp, x: &Surd, bits: u32) -> Option<Surd> {
    use UnaryOp::*;
    let sin = |shift| Some(Surd::sin_of_twelfths(x.as_twelfths()? + shift));
    let asin = || {
        (-6..=6).find(|&k| {
            Surd::sin_of_twelfths(k)
                .sub(x)
                .is_some_and(|rest| rest.is_zero())
        })
    };
    match op {
        Neg => Some(x.neg()),
        Abs => Some(if x.bounds(bits)?.sign()?.is_lt() {
            x.neg()
        } else {
            x.clone()
        }),
        Sqr => x.mul(x),
        Sqrt => x.sqrt(),
        Recip => x.recip(),
        Sin => sin(0),
        Cos => sin(6),
        Tan => sin(0)?.mul(&sin(6)?.recip()?),
        Asin => asin().map(twelfths),
        Acos => asin().map(|k| twelfths(6 - k)),
        Atan => direction(x, &Surd::rational(Rational::one()), bits),
        _ => None,
    }
}

fn closed_binary(op: BinaryOp, a: &Surd, b: &Surd, bits: u32) -> Option<Surd> {
    use BinaryOp::*;
    match op {
        Add => a.add(b),
        Sub => a.sub(b),
        Mul => a.mul(b),
        Div => a.mul(&b.recip()?),
        Hypot => a.mul(a)?.add(&b.mul(b)?)?.sqrt(),
        Atan2 => direction(a, b, bits),
        Pow => {
            let halves = ratio::mul(&b.coefficient_of(0)?, &ratio::integer(2));
            let halves = i32::try_from(halves.numer())
                .ok()
                .filter(|_| halves.is_integer())?;
            a.coefficient_of(0).filter(Signed::is_positive)?;
            a.sqrt()?.powi(halves)
        }
        Min | Max => None,
    }
}

fn twelfths(count: i32) -> Surd {
    Surd::times_pi(ratio::reduced(count.into(), 12.into()))
}

/// The angle of `(x, y)`, if it is a whole number of twelfths of pi.
fn direction(y: &Surd, x: &Surd, bits: u32) -> Option<Surd> {
    let rational = y.coefficient_of(0).zip(x.coefficient_of(0));
    if rational.is_some_and(|(y, x)| !y.is_zero() && !x.is_zero() && y.abs() != x.abs()) {
        return None;
    }
    let points_along = |k: i32| {
        let (sin, cos) = (Surd::sin_of_twelfths(k), Surd::sin_of_twelfths(k + 6));
        let parallel = y.mul(&cos)?.sub(&x.mul(&sin)?)?.is_zero();
        Some(
            parallel
                && x.mul(&cos)?
                    .add(&y.mul(&sin)?)?
                    .bounds(bits)?
                    .sign()?
                    .is_gt(),
        )
    };
    (-11..=12)
        .find(|&k| points_along(k) == Some(true))
        .map(twelfths)
}
