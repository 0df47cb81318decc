//! A real number: an enclosure in doubles, and the means to work it out exactly.

pub(super) mod recipe;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

use geost_expr::exact;
use geost_interval::{Interval, Rational, Scalar};
use num_traits::Zero;

use self::recipe::{Operation, Recipe};
use super::fraction::Fraction;
use super::surd::Surd;
use super::{Decision, Undecided};

/// Without a recipe a number is a double, or else *rough*: known only to lie in its enclosure.
///
/// Whatever is made from a rough number is rough, and costs no allocation. So one predicate serves
/// for a quick pass and for an exact one, and what it proves of rough numbers holds for every value
/// in their enclosures. Recipes are walked by recursion: do not fold long lists into one number.
#[derive(Clone, Debug)]
pub struct Real {
    enclosure: Interval,
    recipe: Option<Arc<Recipe>>,
}

impl Real {
    /// Exactly zero.
    pub const ZERO: Self = Self::within(Interval::ZERO);
    pub(crate) const ONE: Self = Self::within(Interval::ONE);

    /// A rough number. The enclosure must not be empty.
    pub(crate) const fn within(enclosure: Interval) -> Self {
        Self {
            enclosure,
            recipe: None,
        }
    }

    pub(super) fn made(
        enclosure: Interval,
        operands: [&Self; 2],
        operation: impl FnOnce() -> Operation,
    ) -> Self {
        if enclosure.is_empty() {
            return Self::within(Interval::ENTIRE);
        }
        if enclosure.is_point() || operands[0].is_rough() || operands[1].is_rough() {
            return Self::within(enclosure);
        }
        Self {
            enclosure,
            recipe: Some(Recipe::new(operation())),
        }
    }

    pub(super) fn leaf(enclosure: Interval, operation: Operation) -> Self {
        Self::made(enclosure, [&Self::ZERO; 2], || operation)
    }

    pub(super) fn recipe(&self) -> Option<&Arc<Recipe>> {
        self.recipe.as_ref()
    }

    /// The value, if it is evidently a double.
    #[inline]
    pub(crate) fn double(&self) -> Option<f64> {
        self.enclosure.is_point().then(|| self.enclosure.lo())
    }

    /// Whether the enclosure alone shows it to be zero.
    #[inline]
    pub fn is_evidently_zero(&self) -> bool {
        self.double() == Some(0.0)
    }

    pub(crate) fn is_rough(&self) -> bool {
        self.recipe.is_none() && !self.enclosure.is_point()
    }

    fn is_same(&self, other: &Self) -> bool {
        self.recipe()
            .zip(other.recipe())
            .is_some_and(|(a, b)| Arc::ptr_eq(a, b))
    }

    pub(crate) fn rough(&self) -> Self {
        Self::within(self.enclosure)
    }

    /// An interval that holds the value.
    #[inline]
    pub fn enclosure(&self) -> Interval {
        self.enclosure
    }

    /// An enclosure on any back end.
    pub(crate) fn enclose<T: Scalar>(&self, precision: T::Precision) -> Interval<T> {
        let bits = T::significand_bits(precision);
        match (bits > f64::MANTISSA_DIGITS)
            .then(|| self.bounds(bits))
            .flatten()
        {
            Some((low, high)) => Interval::from_rational(&low, precision)
                .hull(&Interval::from_rational(&high, precision)),
            None => Interval::from_f64_bounds(self.enclosure.lo(), self.enclosure.hi(), precision),
        }
    }

    /// Rational bounds with about `bits` correct bits.
    pub(crate) fn bounds(&self, bits: u32) -> Option<(Rational, Rational)> {
        match self.surd() {
            Some(Surd::Fraction(value)) => {
                Some((value.rational().into_owned(), value.rational().into_owned()))
            }
            Some(value) if self.enclosure.contains_zero() && value.sign().is_eq() => {
                Some(Default::default())
            }
            _ => exact::evaluate(&self.expression()?, |_| None, bits).bounds(),
        }
    }

    /// A double that is near the value, next to the size of the numbers it was made from.
    pub fn approximate(&self) -> f64 {
        self.enclosure.mid()
    }

    /// A double with several correct digits, however much cancelled. It may be costly.
    pub fn estimate(&self) -> f64 {
        self.sharpened(1e-5 * self.enclosure.mig()).approximate()
    }

    /// The same number, worked out with more care if its enclosure is wider than `width`.
    pub(crate) fn sharpened(&self, width: f64) -> Self {
        let bounds = (self.enclosure.width() > width)
            .then(|| self.bounds(60))
            .flatten();
        let enclosure = bounds.map_or(self.enclosure, |(low, high)| {
            Interval::from_rational(&low, ()).hull(&Interval::from_rational(&high, ()))
        });
        Self {
            enclosure,
            recipe: self.recipe.clone(),
        }
    }

    pub(crate) fn sign(&self) -> Decision<Ordering> {
        match self.enclosure {
            enclosure if enclosure.lo() > 0.0 => Ok(Ordering::Greater),
            enclosure if enclosure.hi() < 0.0 => Ok(Ordering::Less),
            enclosure if enclosure.is_point() => Ok(Ordering::Equal),
            _ if self.is_rough() => Err(Undecided),
            _ => self
                .surd()
                .map_or_else(|| self.sign_by_bounds(), |value| Ok(value.sign())),
        }
    }

    fn sign_by_bounds(&self) -> Decision<Ordering> {
        let (low, high) = self.bounds(8).ok_or(Undecided)?;
        let [low, high] = [low, high].map(|end| end.numer().cmp(&Zero::zero()));
        if low == high { Ok(low) } else { Err(Undecided) }
    }

    /// Whether it is exactly zero.
    pub fn is_zero(&self) -> Decision<bool> {
        self.sign().map(Ordering::is_eq)
    }

    pub(crate) fn is_negative(&self) -> Decision<bool> {
        self.is_below(&Self::ZERO)
    }

    pub(crate) fn is_positive(&self) -> Decision<bool> {
        Self::ZERO.is_below(self)
    }

    /// Whether it is strictly less than `other`.
    pub fn is_below(&self, other: &Self) -> Decision<bool> {
        if self.enclosure.lo() >= other.enclosure.hi() {
            return Ok(false);
        }
        self.compare(other).map(Ordering::is_lt)
    }

    pub(crate) fn is_at_most(&self, other: &Self) -> Decision<bool> {
        other.is_below(self).map(|below| !below)
    }

    pub(crate) fn compare(&self, other: &Self) -> Decision<Ordering> {
        if self.enclosure.hi() < other.enclosure.lo() {
            return Ok(Ordering::Less);
        }
        (self - other).sign()
    }

    pub(crate) fn square(&self) -> Self {
        Self::made(self.enclosure.sqr(), [self; 2], || {
            Operation::Multiply(self.clone(), self.clone())
        })
    }

    /// For a number that is not negative.
    pub(crate) fn sqrt(&self) -> Self {
        Self::made(self.enclosure.sqrt(), [self; 2], || {
            Operation::Root(self.clone())
        })
    }

    pub(crate) fn max(&self, other: &Self) -> Self {
        if self.enclosure.lo() >= other.enclosure.hi() || self.is_same(other) {
            return self.clone();
        }
        if other.enclosure.lo() >= self.enclosure.hi() {
            return other.clone();
        }
        Self::made(self.enclosure.max(&other.enclosure), [self, other], || {
            Operation::Greater(self.clone(), other.clone())
        })
    }

    pub(crate) fn min(&self, other: &Self) -> Self {
        -(-self).max(&-other)
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        let value = self.max(&-self);
        Self {
            enclosure: self.enclosure.abs(),
            ..value
        }
    }

    pub(crate) fn half(&self) -> Self {
        self * Self::from(0.5)
    }

    fn plus(&self, other: &Self) -> Self {
        match (self.is_evidently_zero(), other.is_evidently_zero()) {
            (true, _) => other.clone(),
            (_, true) => self.clone(),
            _ => Self::made(self.enclosure + other.enclosure, [self, other], || {
                Operation::Add(self.clone(), other.clone())
            }),
        }
    }

    fn minus(&self, other: &Self) -> Self {
        if other.is_evidently_zero() {
            return self.clone();
        }
        let enclosure = if self.is_same(other) {
            Interval::ZERO
        } else {
            self.enclosure - other.enclosure
        };
        Self::made(enclosure, [self, other], || {
            Operation::Subtract(self.clone(), other.clone())
        })
    }

    fn times(&self, other: &Self) -> Self {
        match (self.double(), other.double()) {
            (Some(0.0), _) | (_, Some(1.0)) => self.clone(),
            (Some(1.0), _) | (_, Some(0.0)) => other.clone(),
            _ => Self::made(self.enclosure * other.enclosure, [self, other], || {
                Operation::Multiply(self.clone(), other.clone())
            }),
        }
    }

    /// Nothing is ever proved of a quotient by zero.
    fn over(&self, other: &Self) -> Self {
        let enclosure = if other.enclosure.contains_zero() {
            Interval::ENTIRE
        } else {
            self.enclosure / other.enclosure
        };
        Self::made(enclosure, [self, other], || {
            Operation::Divide(self.clone(), other.clone())
        })
    }
}

/// A double that is not finite gives a number of which nothing is known.
impl From<f64> for Real {
    fn from(value: f64) -> Self {
        Self::within(if value.is_finite() {
            Interval::point(value)
        } else {
            Interval::ENTIRE
        })
    }
}

impl From<&Rational> for Real {
    fn from(value: &Rational) -> Self {
        let value = Fraction::new(Cow::Borrowed(value));
        Self::leaf(value.enclosure(), Operation::Fraction(value))
    }
}

impl Neg for &Real {
    type Output = Real;

    fn neg(self) -> Real {
        Real::made(-self.enclosure, [self; 2], || {
            Operation::Negate(self.clone())
        })
    }
}

impl Neg for Real {
    type Output = Real;

    fn neg(self) -> Real {
        -&self
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $inner:ident,)*) => {$(
        impl<Other: std::borrow::Borrow<Real>> $trait<Other> for &Real {
            type Output = Real;

            fn $method(self, other: Other) -> Real {
                self.$inner(other.borrow())
            }
        }

        impl<Other: std::borrow::Borrow<Real>> $trait<Other> for Real {
            type Output = Real;

            fn $method(self, other: Other) -> Real {
                self.$inner(other.borrow())
            }
        }
    )*};
}
operators!(Add add plus, Sub sub minus, Mul mul times, Div div over,);

impl std::iter::Sum for Real {
    fn sum<Terms: Iterator<Item = Self>>(terms: Terms) -> Self {
        terms.fold(Self::ZERO, |sum, term| sum + term)
    }
}
