//! The traits of `num-traits` and `approx`, and sums and products of iterators.
//!
//! Those that make a number from nothing are for `f64` alone, as they have no precision to go by.

use std::iter::{Product, Sum};

use approx::{AbsDiffEq, RelativeEq, UlpsEq};
use num_bigint::BigInt;
use num_traits::{ConstOne, ConstZero, FromPrimitive, Inv, MulAdd, One, Pow, Zero};

use crate::{Interval, Rational, Scalar};

impl Zero for Interval {
    fn zero() -> Self {
        Self::ZERO
    }
    fn is_zero(&self) -> bool {
        self.is_only_zero()
    }
}

impl ConstZero for Interval {
    const ZERO: Self = Self::ZERO;
}

impl One for Interval {
    fn one() -> Self {
        Self::ONE
    }
}

impl ConstOne for Interval {
    const ONE: Self = Self::ONE;
}

fn around_integer(value: impl Into<BigInt>) -> Option<Interval> {
    Some(Interval::from_rational(&Rational::from(value.into()), ()))
}

/// An integer that is no double gives the tightest interval around it.
impl FromPrimitive for Interval {
    fn from_i64(value: i64) -> Option<Self> {
        around_integer(value)
    }
    fn from_u64(value: u64) -> Option<Self> {
        around_integer(value)
    }
    fn from_i128(value: i128) -> Option<Self> {
        around_integer(value)
    }
    fn from_u128(value: u128) -> Option<Self> {
        around_integer(value)
    }
    fn from_f64(value: f64) -> Option<Self> {
        Self::point(value).non_empty()
    }
}

impl<T: Scalar> Inv for Interval<T> {
    type Output = Self;
    fn inv(self) -> Self {
        self.recip()
    }
}

impl<T: Scalar> Pow<i32> for Interval<T> {
    type Output = Self;
    fn pow(self, exponent: i32) -> Self {
        self.powi(exponent)
    }
}

/// By value and by reference, so that importing a trait does not break calls of the method that it shadows.
macro_rules! for_operand {
    ($($reference:tt)?) => {
        impl<T: Scalar> Pow<$($reference)? Self> for Interval<T> {
            type Output = Self;
            fn pow(self, exponent: $($reference)? Self) -> Self {
                Self::pow(&self, &exponent)
            }
        }

        impl<T: Scalar> MulAdd<$($reference)? Self, $($reference)? Self> for Interval<T> {
            type Output = Self;
            fn mul_add(self, factor: $($reference)? Self, addend: $($reference)? Self) -> Self {
                Self::mul_add(&self, &factor, &addend)
            }
        }
    };
}

for_operand!();
for_operand!(&);

impl<Term: std::borrow::Borrow<Self>> Sum<Term> for Interval {
    fn sum<I: Iterator<Item = Term>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |sum, term| sum + term.borrow())
    }
}

impl<Factor: std::borrow::Borrow<Self>> Product<Factor> for Interval {
    fn product<I: Iterator<Item = Factor>>(factors: I) -> Self {
        factors.fold(Self::ONE, |product, factor| product * factor.borrow())
    }
}

impl Interval {
    /// Whether the two are empty, or each bound is equal or `near` to its counterpart.
    fn bounds_match(&self, other: &Self, near: impl Fn(&f64, &f64) -> bool) -> bool {
        let matches = |a: f64, b: f64| a == b || (a.is_finite() && b.is_finite() && near(&a, &b));
        matches(self.lo(), other.lo()) && matches(self.hi(), other.hi())
    }
}

impl AbsDiffEq for Interval {
    type Epsilon = f64;
    fn default_epsilon() -> f64 {
        f64::default_epsilon()
    }
    fn abs_diff_eq(&self, other: &Self, epsilon: f64) -> bool {
        self.bounds_match(other, |a, b| a.abs_diff_eq(b, epsilon))
    }
}

impl RelativeEq for Interval {
    fn default_max_relative() -> f64 {
        f64::default_max_relative()
    }
    fn relative_eq(&self, other: &Self, epsilon: f64, max_relative: f64) -> bool {
        self.bounds_match(other, |a, b| a.relative_eq(b, epsilon, max_relative))
    }
}

impl UlpsEq for Interval {
    fn default_max_ulps() -> u32 {
        f64::default_max_ulps()
    }
    fn ulps_eq(&self, other: &Self, epsilon: f64, max_ulps: u32) -> bool {
        self.bounds_match(other, |a, b| a.ulps_eq(b, epsilon, max_ulps))
    }
}
