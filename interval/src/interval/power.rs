//! Powers, roots and the Euclidean norm.

use crate::Round::{self, Down, Up};
use crate::{Interval, Scalar};

impl<T: Scalar> Interval<T> {
    /// An integer power, tightest. `x^0` is 1 everywhere; a negative power is undefined at 0.
    pub fn powi(&self, exponent: i32) -> Self {
        let power = |bound: &T, round| bound.powi_round(exponent, round);
        let even = exponent % 2 == 0;
        match exponent {
            _ if self.is_empty() => self.clone(),
            1 => self.clone(),
            2 => self.sqr(),
            0.. if even => self.abs().increasing(power),
            0.. => self.increasing(power),
            _ if self.is_only_zero() => self.emptied(),
            _ if even || !self.lo.below_zero() => self.abs().decreasing(power),
            _ if self.hi.above_zero() => Self::entire(self.precision()),
            _ => -self.abs().decreasing(power),
        }
    }

    /// The real root of a degree, tightest. Domain `[0, ∞)` for an even degree, all reals for an
    /// odd one, and nothing for 0.
    pub fn root(&self, degree: u32) -> Self {
        let root = |bound: &T, round| bound.root_round(degree, round);
        if degree.is_multiple_of(2) {
            self.non_negative_part().increasing(root)
        } else {
            self.increasing(root)
        }
    }

    /// A real power. Domain: a base above 0, or a base of 0 with an exponent above 0.
    pub fn pow(&self, exponent: &Self) -> Self {
        let base = self.non_negative_part();
        if base.is_empty() || exponent.is_empty() {
            return self.emptied();
        }
        if base.is_only_zero() {
            return if exponent.hi.above_zero() {
                base
            } else {
                self.emptied()
            };
        }
        // The logarithm of the power is a product, so the extremes are at corners.
        let one = T::one_at(self.precision());
        let extreme = |base: &T, round| {
            let high = (*base < one) == (round == Down);
            base.pow_round(if high { &exponent.hi } else { &exponent.lo }, round)
        };
        Self::raw(
            extreme(&base.lo, Down).lesser(&extreme(&base.hi, Down)),
            extreme(&base.lo, Up).greater(&extreme(&base.hi, Up)),
        )
    }

    /// `sqrt(x² + y²)`, tightest.
    pub fn hypot(&self, other: &Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return self.emptied();
        }
        Self::raw(
            self.mig().hypot_round(&other.mig(), Down),
            self.mag().hypot_round(&other.mag(), Up),
        )
    }

    /// The image under a non-decreasing function that keeps NaN.
    pub(super) fn increasing(&self, function: impl Fn(&T, Round) -> T) -> Self {
        Self::raw(function(&self.lo, Down), function(&self.hi, Up))
    }

    /// The image under a non-increasing function that keeps NaN.
    pub(super) fn decreasing(&self, function: impl Fn(&T, Round) -> T) -> Self {
        Self::raw(function(&self.hi, Down), function(&self.lo, Up))
    }
}
