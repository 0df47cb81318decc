//! The `f64` back end.

mod algebraic;
mod elementary;
#[cfg(target_arch = "x86_64")]
mod embedded;
mod emulated;
mod exact;
mod kernel;
pub(crate) mod path;
mod root;
mod sum;
#[cfg(test)]
mod tests;
mod wide;

pub use path::InstructionPath;
pub use sum::ExactSum;

use crate::{Elementary, Interval, Rational, Round, Scalar};

impl Scalar for f64 {
    type Precision = ();

    #[inline]
    fn precision(&self) {}
    #[inline]
    fn significand_bits((): ()) -> u32 {
        Self::MANTISSA_DIGITS
    }

    #[inline]
    fn from_f64(value: f64, (): (), _: Round) -> Self {
        value
    }
    fn from_rational(value: &Rational, (): (), round: Round) -> Self {
        exact::from_rational(value, round)
    }
    #[inline]
    fn to_f64(&self, _: Round) -> f64 {
        *self
    }
    fn to_rational(&self) -> Option<Rational> {
        exact::to_rational(*self)
    }
    #[inline]
    fn pi((): (), round: Round) -> Self {
        if round == Round::Down {
            Interval::PI.lo
        } else {
            Interval::PI.hi
        }
    }

    #[inline]
    fn is_finite(&self) -> bool {
        Self::is_finite(*self)
    }
    #[inline]
    fn is_nan(&self) -> bool {
        Self::is_nan(*self)
    }
    #[inline]
    fn equals_zero(&self) -> bool {
        *self == 0.0
    }
    #[inline]
    fn below_zero(&self) -> bool {
        *self < 0.0
    }
    #[inline]
    fn above_zero(&self) -> bool {
        *self > 0.0
    }

    #[inline]
    fn negated(&self) -> Self {
        -*self
    }
    #[inline]
    fn abs(&self) -> Self {
        Self::abs(*self)
    }
    #[inline]
    fn lesser(&self, other: &Self) -> Self {
        let (a, b) = (*self, *other);
        if a < b { a } else { b }
    }
    #[inline]
    fn greater(&self, other: &Self) -> Self {
        let (a, b) = (*self, *other);
        if a > b { a } else { b }
    }
    #[inline]
    fn floor(&self) -> Self {
        Self::floor(*self)
    }
    #[inline]
    fn ceil(&self) -> Self {
        Self::ceil(*self)
    }
    #[inline]
    fn round_ties_away(&self) -> Self {
        Self::round(*self)
    }
    #[inline]
    fn round_ties_even(&self) -> Self {
        Self::round_ties_even(*self)
    }

    #[inline]
    fn next_up(&self) -> Self {
        Self::next_up(*self)
    }
    #[inline]
    fn next_down(&self) -> Self {
        Self::next_down(*self)
    }
    #[inline]
    fn ordinal_midpoint(&self, other: &Self) -> Option<Self> {
        exact::ordinal_midpoint(*self, *other)
    }
    #[inline]
    fn mean(&self, other: &Self) -> Self {
        self.midpoint(*other)
    }

    #[inline(always)]
    fn add_round(&self, other: &Self, round: Round) -> Self {
        path::add::run(*self, *other, round)
    }
    #[inline(always)]
    fn sub_round(&self, other: &Self, round: Round) -> Self {
        path::add::run(*self, -*other, round)
    }
    #[inline(always)]
    fn mul_round(&self, other: &Self, round: Round) -> Self {
        path::mul::run(*self, *other, round)
    }
    #[inline(always)]
    fn div_round(&self, other: &Self, round: Round) -> Self {
        path::div::run(*self, *other, round)
    }
    #[inline(always)]
    fn sqrt_round(&self, round: Round) -> Self {
        path::sqrt::run(*self, round)
    }
    fn fma_round(&self, factor: &Self, addend: &Self, round: Round) -> Self {
        algebraic::fma(*self, *factor, *addend, round)
    }
    fn powi_round(&self, exponent: i32, round: Round) -> Self {
        algebraic::powi(*self, exponent.into(), round)
    }
    fn root_round(&self, degree: u32, round: Round) -> Self {
        root::root(*self, degree, round)
    }
    fn hypot_round(&self, other: &Self, round: Round) -> Self {
        algebraic::hypot(*self, *other, round)
    }

    fn apply(&self, function: Elementary, round: Round) -> Self {
        elementary::apply(function, *self, round)
    }
    fn pow_round(&self, exponent: &Self, round: Round) -> Self {
        elementary::pow(*self, *exponent, round)
    }
    fn atan2_round(&self, x: &Self, round: Round) -> Self {
        elementary::atan2(*self, *x, round)
    }
    fn quarter_turns(&self) -> Option<u8> {
        elementary::quarter_turns(*self)
    }

    #[inline(always)]
    fn interval_add(x: &Interval, y: &Interval) -> Interval {
        path::interval_add::run(*x, *y)
    }
    #[inline(always)]
    fn interval_mul(x: &Interval, y: &Interval) -> Interval {
        path::interval_mul::run(*x, *y)
    }
    #[inline(always)]
    fn interval_div(x: &Interval, y: &Interval) -> Interval {
        path::interval_div::run(*x, *y)
    }
    #[inline(always)]
    fn interval_sqr(x: &Interval) -> Interval {
        path::interval_sqr::run(*x)
    }
    #[inline(always)]
    fn interval_sqrt(x: &Interval) -> Interval {
        path::interval_sqrt::run(*x)
    }
}
