//! Arithmetic. Every result is the tightest interval.
//!
//! The free functions are the reference algorithms, for any scalar.

use crate::Round::{self, Down, Up};
use crate::text::within_limits;
use crate::{Interval, Scalar};

#[inline]
pub(crate) fn add<T: Scalar>(x: &Interval<T>, y: &Interval<T>) -> Interval<T> {
    Interval::raw(x.lo.add_round(&y.lo, Down), x.hi.add_round(&y.hi, Up))
}

pub(crate) fn mul<T: Scalar>(x: &Interval<T>, y: &Interval<T>) -> Interval<T> {
    over_extreme_factors(x, y, |a, b, round| a.mul_round(b, round))
}

/// Applies `combine` to the pairs of bounds whose products are least and greatest.
///
/// For a factor `a` from `x`, the product is least at `y.hi` if `a < 0`, and otherwise at `y.lo`.
/// A pair with a zero is passed as `(0, 0)`, since an infinite bound is not a member.
fn over_extreme_factors<T: Scalar>(
    x: &Interval<T>,
    y: &Interval<T>,
    combine: impl Fn(&T, &T, Round) -> T,
) -> Interval<T> {
    if x.is_empty() || y.is_empty() {
        return x.emptied();
    }
    let extreme = |a: &T, round| {
        let b = if a.below_zero() == (round == Down) {
            &y.hi
        } else {
            &y.lo
        };
        if a.equals_zero() || b.equals_zero() {
            combine(
                &T::zero_at(a.precision()),
                &T::zero_at(b.precision()),
                round,
            )
        } else {
            combine(a, b, round)
        }
    };
    Interval::raw(
        extreme(&x.lo, Down).lesser(&extreme(&x.hi, Down)),
        extreme(&x.lo, Up).greater(&extreme(&x.hi, Up)),
    )
}

/// | `x` \ `y` | `[0, 0]` | `0 <= lo`                    | `hi <= 0` | across 0 |
/// |-----------|----------|------------------------------|-----------|----------|
/// | `[0, 0]`  | empty    | 0                            | 0         | 0        |
/// | `0 <= lo` | empty    | `[x.lo / y.hi, x.hi / y.lo]` | `-x / -y` | entire   |
/// | across 0  | empty    | `[x.lo / y.lo, x.hi / y.lo]` | `-x / -y` | entire   |
/// | `hi <= 0` | empty    | `[x.lo / y.lo, x.hi / y.hi]` | `-x / -y` | entire   |
pub(crate) fn div<T: Scalar>(x: &Interval<T>, y: &Interval<T>) -> Interval<T> {
    if x.is_empty() || y.is_empty() || y.is_only_zero() {
        return x.emptied();
    }
    if x.is_only_zero() {
        return x.clone();
    }
    if y.lo.below_zero() {
        return if y.hi.above_zero() {
            Interval::entire(x.precision())
        } else {
            div(&-x, &-y)
        };
    }
    // A zero bound is approached from above, whatever its sign bit.
    let near = y.lo.abs();
    Interval::raw(
        x.lo.div_round(if x.lo.below_zero() { &near } else { &y.hi }, Down),
        x.hi.div_round(if x.hi.above_zero() { &near } else { &y.hi }, Up),
    )
}

#[inline]
pub(crate) fn sqr<T: Scalar>(x: &Interval<T>) -> Interval<T> {
    let Interval { lo, hi } = x.abs();
    Interval::raw(lo.mul_round(&lo, Down), hi.mul_round(&hi, Up))
}

#[inline]
pub(crate) fn sqrt<T: Scalar>(x: &Interval<T>) -> Interval<T> {
    let Interval { lo, hi } = x.non_negative_part();
    Interval::raw(lo.sqrt_round(Down), hi.sqrt_round(Up))
}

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
