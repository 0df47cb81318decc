//! Arithmetic. Every result is the tightest interval.

use super::scalar::reference::over_extreme_factors;
use crate::Round::{Down, Up};
use crate::text::within_limits;
use crate::{Interval, Scalar};

impl<T: Scalar> Interval<T> {
    /// The square, which is tighter than `x * x` across zero.
    #[inline]
    pub fn sqr(&self) -> Self {
        T::interval_sqr(self)
    }

    /// The square root. Domain `[0, ∞)`.
    #[inline]
    pub fn sqrt(&self) -> Self {
        T::interval_sqrt(self)
    }

    /// `1 / x`. Domain: all but 0.
    #[inline]
    pub fn recip(&self) -> Self {
        self.constant(1.0, 1.0) / self
    }

    /// `self * factor + addend`, rounded once.
    pub fn mul_add(&self, factor: &Self, addend: &Self) -> Self {
        if addend.is_empty() {
            return self.emptied();
        }
        over_extreme_factors(self, factor, |a, b, round| {
            let term = if round == Down {
                &addend.lo
            } else {
                &addend.hi
            };
            if term.is_finite() {
                a.fma_round(b, term, round)
            } else {
                term.clone()
            }
        })
    }

    /// The quotient in two pieces, lower first, which leaves out the gap that a divisor across
    /// zero makes. If one piece is enough, the second is empty.
    pub fn div_to_pair(&self, divisor: &Self) -> (Self, Self) {
        if !divisor.straddles_zero() || self.contains_zero() {
            return (self / divisor, self.emptied());
        }
        let by_negative = self / -(-divisor).non_negative_part();
        let by_positive = self / divisor.non_negative_part();
        if self.lo.above_zero() {
            (by_negative, by_positive)
        } else {
            (by_positive, by_negative)
        }
    }

    /// The tightest `z` such that `other + z` holds `self`: it undoes a sum. It is entire if `self`
    /// is narrower than `other`, or if either is unbounded.
    pub fn cancel_minus(&self, other: &Self) -> Self {
        if self.is_empty() && other.is_bounded() {
            return self.emptied();
        }
        let is_finite = |x: &Self| x.lo.is_finite() && x.hi.is_finite();
        if !(is_finite(self) && is_finite(other)) || self.is_narrower_than(other) {
            return Self::entire(self.precision());
        }
        Self::raw(
            self.lo.sub_round(&other.lo, Down),
            self.hi.sub_round(&other.hi, Up),
        )
    }

    /// Compares the widths of two intervals with finite bounds. Widths that round alike count as
    /// equal if a bound is too extreme to be written as a fraction, which no double is.
    fn is_narrower_than(&self, other: &Self) -> bool {
        let shift = |a: &T, b: &T| Self::raw(a.sub_round(b, Down), a.sub_round(b, Up));
        let (of_lo, of_hi) = (shift(&self.lo, &other.lo), shift(&self.hi, &other.hi));
        if of_hi.hi < of_lo.lo || of_lo.hi <= of_hi.lo {
            return of_hi.hi < of_lo.lo;
        }
        let exact =
            |bound: &T| (within_limits(bound, Up) == *bound).then(|| bound.to_rational())?;
        let width = |x: &Self| Some(exact(&x.hi)? - exact(&x.lo)?);
        width(self).zip(width(other)).is_some_and(|(a, b)| a < b)
    }

    /// [`cancel_minus`](Self::cancel_minus) of `-other`: it undoes a difference.
    pub fn cancel_plus(&self, other: &Self) -> Self {
        self.cancel_minus(&-other)
    }
}
