//! Rationals that stay off the heap while they are short.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use geost_expr::exact::ratio;
use geost_interval::{Interval, Rational};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

/// In lowest terms, and short whenever it fits. The derived order is of forms, not of values.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fraction {
    Short(i64, i64),
    Long(Arc<Rational>),
}

use Fraction::{Long, Short};

/// Leaves out `i64::MIN`, which cannot be negated.
fn short(numerator: Option<i64>, denominator: Option<i64>) -> Option<Fraction> {
    Some(Short(
        numerator.filter(|&value| value != i64::MIN)?,
        denominator?,
    ))
}

impl Fraction {
    pub(super) const ZERO: Self = Short(0, 1);
    pub(super) const ONE: Self = Short(1, 1);

    pub(super) fn new(value: Cow<'_, Rational>) -> Self {
        short(value.numer().to_i64(), value.denom().to_i64())
            .unwrap_or_else(|| Long(Arc::new(value.into_owned())))
    }

    pub(super) fn of_double(value: f64) -> Option<Self> {
        const SCALE: i64 = 1 << 20;
        let scaled = value * SCALE as f64;
        if scaled.fract() == 0.0 && scaled.abs() < 1e18 {
            return Some(Self::reduced(scaled as i128, SCALE.into()));
        }
        Rational::from_float(value).map(|value| Self::new(Cow::Owned(value)))
    }

    fn reduced(numerator: i128, denominator: i128) -> Self {
        if let Some(Short(numerator, denominator)) = short(numerator.to_i64(), denominator.to_i64())
        {
            let common = numerator.gcd(&denominator);
            return Short(numerator / common, denominator / common);
        }
        let common = numerator.gcd(&denominator);
        let (numerator, denominator) = (numerator / common, denominator / common);
        short(numerator.to_i64(), denominator.to_i64()).unwrap_or_else(|| {
            Long(Arc::new(Rational::new_raw(
                numerator.into(),
                denominator.into(),
            )))
        })
    }

    pub(super) fn rational(&self) -> Cow<'_, Rational> {
        match self {
            &Short(numerator, denominator) => {
                Cow::Owned(Rational::new_raw(numerator.into(), denominator.into()))
            }
            Long(value) => Cow::Borrowed(value),
        }
    }

    pub(super) fn enclosure(&self) -> Interval {
        const WHOLE_DOUBLES: i64 = 1 << 53;
        match *self {
            Short(numerator, denominator) if numerator.abs().max(denominator) <= WHOLE_DOUBLES => {
                Interval::point(numerator as f64) / Interval::point(denominator as f64)
            }
            _ => Interval::from_rational(&self.rational(), ()),
        }
    }

    pub(super) fn sign(&self) -> Ordering {
        match self {
            Short(numerator, _) => numerator.cmp(&0),
            Long(value) if value.is_negative() => Ordering::Less,
            Long(_) => Ordering::Greater,
        }
    }

    pub(super) fn negated(&self) -> Self {
        match self {
            &Short(numerator, denominator) => Short(-numerator, denominator),
            Long(value) => Long(Arc::new(-&**value)),
        }
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        match (self, other) {
            (Short(0, _), rest) | (rest, Short(0, _)) => rest.clone(),
            (&Short(a, b), &Short(c, d)) => {
                let [a, b, c, d] = [a, b, c, d].map(i128::from);
                if b == d {
                    Self::reduced(a + c, b)
                } else {
                    Self::reduced(a * d + c * b, b * d)
                }
            }
            _ => Self::new(Cow::Owned(ratio::add(&self.rational(), &other.rational()))),
        }
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        match (self, other) {
            (Short(0, _), _) | (_, Short(0, _)) => Self::ZERO,
            (&Short(a, b), &Short(c, d)) => {
                Self::reduced(i128::from(a) * i128::from(c), i128::from(b) * i128::from(d))
            }
            _ => Self::new(Cow::Owned(ratio::mul(&self.rational(), &other.rational()))),
        }
    }

    pub(super) fn reciprocal(&self) -> Option<Self> {
        match self {
            Short(0, _) => None,
            &Short(numerator, denominator) => {
                Some(Short(denominator * numerator.signum(), numerator.abs()))
            }
            Long(value) => Some(Self::new(Cow::Owned(value.recip()))),
        }
    }

    /// The square root, if it is rational.
    pub(super) fn root(&self) -> Option<Self> {
        let whole = |square: i64| square.checked_isqrt().filter(|root| root * root == square);
        match self {
            &Short(numerator, denominator) => Some(Short(whole(numerator)?, whole(denominator)?)),
            Long(value) => ratio::root(value, 2).map(|root| Self::new(Cow::Owned(root))),
        }
    }
}
