//! Piecewise linear and piecewise constant functions. All are exact.

use crate::{Interval, Scalar};

impl<T: Scalar> Interval<T> {
    /// The absolute value.
    #[inline]
    pub fn abs(&self) -> Self {
        Self::raw(self.mig(), self.mag())
    }

    /// The minimum of a member of each.
    #[inline]
    pub fn min(&self, other: &Self) -> Self {
        if self.is_empty() {
            return self.clone();
        }
        Self::raw(self.lo.lesser(&other.lo), self.hi.lesser(&other.hi))
    }

    /// The maximum of a member of each.
    #[inline]
    pub fn max(&self, other: &Self) -> Self {
        if self.is_empty() {
            return self.clone();
        }
        Self::raw(self.lo.greater(&other.lo), self.hi.greater(&other.hi))
    }

    /// The sign: −1, 0 or 1.
    pub fn sign(&self) -> Self {
        self.map_bounds(|bound| {
            let one = T::one_at(bound.precision());
            one.lesser(&one.negated().greater(&away_from_zero(bound)))
        })
    }

    /// The greatest integer not above a member.
    pub fn floor(&self) -> Self {
        self.map_bounds(T::floor)
    }

    /// The least integer not below a member.
    pub fn ceil(&self) -> Self {
        self.map_bounds(T::ceil)
    }

    /// The integer part.
    pub fn trunc(&self) -> Self {
        self.map_bounds(|bound| {
            if bound.below_zero() {
                bound.ceil()
            } else {
                bound.floor()
            }
        })
    }

    /// The nearest integer, with ties away from zero.
    pub fn round(&self) -> Self {
        self.map_bounds(T::round_ties_away)
    }

    /// The nearest integer, with ties to even.
    pub fn round_ties_even(&self) -> Self {
        self.map_bounds(T::round_ties_even)
    }

    /// The image under an exact, non-decreasing function that keeps NaN.
    #[inline]
    fn map_bounds(&self, function: impl Fn(&T) -> T) -> Self {
        Self::raw(function(&self.lo), function(&self.hi))
    }
}

fn away_from_zero<T: Scalar>(value: &T) -> T {
    if value.below_zero() {
        value.floor()
    } else {
        value.ceil()
    }
}
