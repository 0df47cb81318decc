//! The interval type, with one file for each family of operations.

mod arithmetic;
mod exponential;
mod numeric;
mod operators;
mod overlap;
mod piecewise;
mod power;
mod reverse;
pub(crate) mod scalar;
mod set;
mod traits;
mod trigonometric;

pub use overlap::Overlap;

use crate::Round::{Down, Up};
use crate::{IntervalError, Rational, Scalar};

/// A closed, connected set of reals, as in IEEE 1788. It may be empty or unbounded.
///
/// An operation returns an interval that holds its value at every point of the operands where it
/// is defined. Infinities are bounds, never members.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Interval<T = f64> {
    // Both are NaN in the empty interval, which so passes through most operations untested.
    pub(crate) lo: T,
    pub(crate) hi: T,
}

impl Interval<f64> {
    /// The empty set.
    pub const EMPTY: Self = Self::raw(f64::NAN, f64::NAN);
    /// All reals.
    pub const ENTIRE: Self = Self::raw(f64::NEG_INFINITY, f64::INFINITY);
    /// `[0, 0]`.
    pub const ZERO: Self = Self::raw(0.0, 0.0);
    /// `[1, 1]`.
    pub const ONE: Self = Self::raw(1.0, 1.0);
    /// The tightest interval around π.
    pub const PI: Self = Self::raw(std::f64::consts::PI, std::f64::consts::PI.next_up());
}

impl<T: Scalar> Interval<T> {
    /// From bounds known to be in order, or both NaN.
    #[inline]
    pub(crate) const fn raw(lo: T, hi: T) -> Self {
        Self { lo, hi }
    }

    /// The reals `x` with `lo <= x <= hi`. It is empty if there are none, as when `lo > hi` or a
    /// bound is NaN; [`try_new`](Self::try_new) makes those errors.
    #[inline]
    pub fn new(lo: T, hi: T) -> Self {
        let precision = lo.precision();
        if lo <= hi && lo < T::infinity(precision) && hi > T::neg_infinity(precision) {
            Self { lo, hi }
        } else {
            Self::empty(precision)
        }
    }

    /// Like [`new`](Self::new), but bounds that hold no real are an error.
    pub fn try_new(lo: T, hi: T) -> Result<Self, IntervalError> {
        if lo.is_nan() || hi.is_nan() {
            return Err(IntervalError::NanBound);
        }
        if lo > hi {
            return Err(IntervalError::Reversed);
        }
        Self::new(lo, hi)
            .non_empty()
            .ok_or(IntervalError::InfinitePoint)
    }

    /// One number. It is empty for an infinity or NaN.
    #[inline]
    pub fn point(value: T) -> Self {
        if value.is_finite() {
            Self::raw(value.clone(), value)
        } else {
            Self::empty(value.precision())
        }
    }

    /// The empty set.
    #[inline]
    pub fn empty(precision: T::Precision) -> Self {
        let nan = T::from_f64(f64::NAN, precision, Up);
        Self::raw(nan.clone(), nan)
    }

    /// All reals.
    #[inline]
    pub fn entire(precision: T::Precision) -> Self {
        Self::raw(T::neg_infinity(precision), T::infinity(precision))
    }

    /// The reals from `lo` up.
    #[inline]
    pub fn at_least(lo: T) -> Self {
        let hi = T::infinity(lo.precision());
        Self::new(lo, hi)
    }

    /// The reals up to `hi`.
    #[inline]
    pub fn at_most(hi: T) -> Self {
        Self::new(T::neg_infinity(hi.precision()), hi)
    }

    /// The tightest interval around π.
    #[inline]
    pub fn pi(precision: T::Precision) -> Self {
        Self::raw(T::pi(precision, Down), T::pi(precision, Up))
    }

    /// The tightest interval around a rational.
    pub fn from_rational(value: &Rational, precision: T::Precision) -> Self {
        Self::new(
            T::from_rational(value, precision, Down),
            T::from_rational(value, precision, Up),
        )
    }

    /// The tightest interval around the reals between two doubles.
    #[inline]
    pub fn from_f64_bounds(lo: f64, hi: f64, precision: T::Precision) -> Self {
        let bounds = Interval::new(lo, hi);
        Self::raw(
            T::from_f64(bounds.lo, precision, Down),
            T::from_f64(bounds.hi, precision, Up),
        )
    }

    /// The tightest interval of doubles around this one.
    #[inline]
    pub fn to_f64(&self) -> Interval<f64> {
        Interval::raw(self.lo.to_f64(Down), self.hi.to_f64(Up))
    }

    /// The precision of the bounds.
    #[inline]
    pub fn precision(&self) -> T::Precision {
        self.lo.precision()
    }

    /// The lower bound; +∞ if the interval is empty.
    #[inline]
    pub fn lo(&self) -> T {
        self.lo.lesser(&T::infinity(self.precision()))
    }

    /// The upper bound; −∞ if the interval is empty.
    #[inline]
    pub fn hi(&self) -> T {
        self.hi.greater(&T::neg_infinity(self.precision()))
    }

    /// Both bounds, borrowed, unless the interval is empty.
    #[inline]
    pub fn bounds(&self) -> Option<(&T, &T)> {
        (!self.is_empty()).then_some((&self.lo, &self.hi))
    }

    /// The interval, unless it is empty.
    #[inline]
    pub fn non_empty(self) -> Option<Self> {
        (!self.is_empty()).then_some(self)
    }

    /// A constant with this interval's precision.
    #[inline]
    pub(crate) fn constant(&self, lo: f64, hi: f64) -> Self {
        Self::from_f64_bounds(lo, hi, self.precision())
    }

    /// The empty set with this interval's precision.
    #[inline]
    pub(crate) fn emptied(&self) -> Self {
        Self::empty(self.precision())
    }

    /// The members that are not below zero.
    #[inline]
    pub(crate) fn non_negative_part(&self) -> Self {
        if self.hi.below_zero() {
            return self.emptied();
        }
        Self::raw(
            T::zero_at(self.precision()).greater(&self.lo),
            self.hi.clone(),
        )
    }
}

impl From<f64> for Interval<f64> {
    #[inline]
    fn from(value: f64) -> Self {
        Self::point(value)
    }
}

impl<T: Scalar> std::fmt::Debug for Interval<T> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.bounds() {
            Some((lo, hi)) => write!(formatter, "[{lo:?}, {hi:?}]"),
            None => formatter.write_str("[empty]"),
        }
    }
}
