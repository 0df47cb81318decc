//! The numbers that bound an interval.

pub(crate) mod reference;

use std::fmt::{Debug, Display};

use crate::{Interval, Rational};

/// The side on which an inexact result may err.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Round {
    /// Toward −∞: the result is at most the true value.
    Down,
    /// Toward +∞: the result is at least the true value.
    Up,
}

impl Round {
    /// The other direction.
    #[inline]
    #[must_use]
    pub const fn opposite(self) -> Self {
        match self {
            Self::Down => Self::Up,
            Self::Up => Self::Down,
        }
    }
}

/// A transcendental function of one argument, for [`Scalar::apply`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Elementary {
    Exp,
    Exp2,
    Exp10,
    Ln,
    Log2,
    Log10,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
}

/// A binary floating-point number with directed rounding: `f64`, or `Mpfr` with the `mpfr` feature.
///
/// Special values follow IEEE 754: an undefined result such as `0 * ∞` or `sqrt(-1)` is NaN, and an
/// overflow rounds to an infinity or to the largest finite number. Operations give the nearest
/// number on the requested side, unless they say otherwise. A result has the greatest precision
/// among its operands.
pub trait Scalar: Clone + Debug + Display + PartialOrd + Send + Sync + 'static {
    /// What it takes to make a number: `()` for `f64`, a count of bits for `Mpfr`.
    type Precision: Copy + Debug + PartialEq + Send + Sync + 'static;

    /// The precision of this number.
    fn precision(&self) -> Self::Precision;
    /// The number of significand bits at a precision.
    fn significand_bits(precision: Self::Precision) -> u32;

    /// Rounds a double, which may be infinite or NaN.
    fn from_f64(value: f64, precision: Self::Precision, round: Round) -> Self;
    /// Rounds a rational.
    fn from_rational(value: &Rational, precision: Self::Precision, round: Round) -> Self;
    /// Rounds to a double.
    fn to_f64(&self, round: Round) -> f64;
    /// The exact value, if it is finite. Its length grows with the exponent: the `Mpfr` next to 0
    /// takes over 100 MB.
    fn to_rational(&self) -> Option<Rational>;

    /// 0.
    #[inline]
    fn zero_at(precision: Self::Precision) -> Self {
        Self::from_f64(0.0, precision, Round::Up)
    }
    /// 1.
    #[inline]
    fn one_at(precision: Self::Precision) -> Self {
        Self::from_f64(1.0, precision, Round::Up)
    }
    /// +∞.
    #[inline]
    fn infinity(precision: Self::Precision) -> Self {
        Self::from_f64(f64::INFINITY, precision, Round::Up)
    }
    /// −∞.
    #[inline]
    fn neg_infinity(precision: Self::Precision) -> Self {
        Self::from_f64(f64::NEG_INFINITY, precision, Round::Down)
    }
    /// π.
    fn pi(precision: Self::Precision, round: Round) -> Self;

    /// Whether this is neither infinite nor NaN.
    fn is_finite(&self) -> bool;
    /// Whether this is NaN.
    fn is_nan(&self) -> bool;
    /// Whether this is +0 or −0.
    fn equals_zero(&self) -> bool;
    /// Whether this is less than 0.
    fn below_zero(&self) -> bool;
    /// Whether this is greater than 0.
    fn above_zero(&self) -> bool;

    /// `-self`.
    fn negated(&self) -> Self;
    /// `|self|`.
    fn abs(&self) -> Self;
    /// The lesser of the two; `other` if they are equal or either is NaN.
    #[inline]
    fn lesser(&self, other: &Self) -> Self {
        if self < other {
            self.clone()
        } else {
            other.clone()
        }
    }
    /// The greater of the two; `other` if they are equal or either is NaN.
    #[inline]
    fn greater(&self, other: &Self) -> Self {
        if self > other {
            self.clone()
        } else {
            other.clone()
        }
    }
    /// The greatest integer not above this.
    fn floor(&self) -> Self;
    /// The least integer not below this.
    fn ceil(&self) -> Self;
    /// The nearest integer, with ties away from zero.
    fn round_ties_away(&self) -> Self;
    /// The nearest integer, with ties to even.
    fn round_ties_even(&self) -> Self;

    /// The least number above this one; +∞ stays.
    fn next_up(&self) -> Self;
    /// The greatest number below this one; −∞ stays.
    fn next_down(&self) -> Self;
    /// The neighbour on the given side.
    #[inline]
    fn next_toward(&self, side: Round) -> Self {
        match side {
            Round::Down => self.next_down(),
            Round::Up => self.next_up(),
        }
    }
    /// A number strictly between the two that about halves the *count* of numbers between them, or
    /// `None` if there is none. They may come in either order and be infinite. A bisection with it
    /// ends within 64 steps on `f64`, and within about `bits + 33` on `Mpfr`.
    fn ordinal_midpoint(&self, other: &Self) -> Option<Self>;
    /// The number nearest to the mean of two finite numbers. It never overflows.
    fn mean(&self, other: &Self) -> Self;

    /// `self + other`.
    fn add_round(&self, other: &Self, round: Round) -> Self;
    /// `self - other`.
    #[inline]
    fn sub_round(&self, other: &Self, round: Round) -> Self {
        self.add_round(&other.negated(), round)
    }
    /// `self * other`.
    fn mul_round(&self, other: &Self, round: Round) -> Self;
    /// `self / other`.
    fn div_round(&self, other: &Self, round: Round) -> Self;
    /// The square root.
    fn sqrt_round(&self, round: Round) -> Self;
    /// `self * factor + addend`, rounded once.
    fn fma_round(&self, factor: &Self, addend: &Self, round: Round) -> Self;
    /// An integer power. Anything to the power 0 is 1.
    fn powi_round(&self, exponent: i32, round: Round) -> Self;
    /// The real root of a degree: NaN for degree 0, or an even root of a negative number.
    fn root_round(&self, degree: u32, round: Round) -> Self;
    /// `sqrt(self² + other²)`.
    fn hypot_round(&self, other: &Self, round: Round) -> Self;

    /// A bound on a function's value: its limit at an infinity or at an end of its domain, and NaN
    /// outside. On `f64` it may be one float wider than the tightest.
    fn apply(&self, function: Elementary, round: Round) -> Self;
    /// A bound on a real power of `self >= 0`, as tight as [`apply`](Self::apply).
    /// `0^0`, `∞^0` and `1^∞` are 1.
    fn pow_round(&self, exponent: &Self, round: Round) -> Self;
    /// A bound on the angle in (−π, π] of the point `(x, self)`, as tight as
    /// [`apply`](Self::apply). Signs of zero are ignored, and the origin gives NaN.
    fn atan2_round(&self, x: &Self, round: Round) -> Self;
    /// `floor(self / (π/2))` modulo 8, exactly. `None` for a number that is not finite, or so large
    /// that [`apply`](Self::apply) gives the whole range of its sine.
    fn quarter_turns(&self) -> Option<u8>;

    // A back end may replace whole interval operations, to choose its instructions once for both
    // bounds. Users call the operators of `Interval`.
    #[doc(hidden)]
    #[inline]
    fn interval_add(x: &Interval<Self>, y: &Interval<Self>) -> Interval<Self> {
        reference::add(x, y)
    }
    #[doc(hidden)]
    #[inline]
    fn interval_mul(x: &Interval<Self>, y: &Interval<Self>) -> Interval<Self> {
        reference::mul(x, y)
    }
    #[doc(hidden)]
    #[inline]
    fn interval_div(x: &Interval<Self>, y: &Interval<Self>) -> Interval<Self> {
        reference::div(x, y)
    }
    #[doc(hidden)]
    #[inline]
    fn interval_sqr(x: &Interval<Self>) -> Interval<Self> {
        reference::sqr(x)
    }
    #[doc(hidden)]
    #[inline]
    fn interval_sqrt(x: &Interval<Self>) -> Interval<Self> {
        reference::sqrt(x)
    }
}
