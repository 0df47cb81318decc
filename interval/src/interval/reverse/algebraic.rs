//! Reverses of the algebraic and piecewise functions.

use crate::Round::{self, Down, Up};
use crate::{Interval, Scalar};

impl<T: Scalar> Interval<T> {
    /// Narrows `x` to where `|x|` is in `self`.
    #[inline]
    pub fn abs_rev(&self, x: &Self) -> Self {
        self.non_negative_part().with_either_sign(x)
    }

    /// Narrows `x` to where `x²` is in `self`.
    #[inline]
    pub fn sqr_rev(&self, x: &Self) -> Self {
        self.sqrt().with_either_sign(x)
    }

    /// Narrows `x` to where `cosh(x)` is in `self`.
    pub fn cosh_rev(&self, x: &Self) -> Self {
        self.acosh().with_either_sign(x)
    }

    /// The hull of the members of `x` whose magnitude is in `self`, which is not below zero.
    #[inline]
    fn with_either_sign(&self, x: &Self) -> Self {
        let (inner, outer) = (&self.lo, &self.hi);
        // An end in the gap around zero moves across it.
        let lo = if x.lo > inner.negated() {
            inner.clone()
        } else {
            outer.negated()
        };
        let hi = if x.hi < *inner {
            inner.negated()
        } else {
            outer.clone()
        };
        x.intersection(&Self::raw(lo, hi))
    }

    /// Narrows `x` to where `x^exponent` is in `self`.
    pub fn powi_rev(&self, exponent: i32, x: &Self) -> Self {
        if exponent == 0 {
            return if self.contains(&T::one_at(self.precision())) {
                x.clone()
            } else {
                x.emptied()
            };
        }
        let magnitudes = self.positive_roots(exponent);
        if exponent % 2 == 0 {
            return magnitudes.with_either_sign(x);
        }
        x.intersection(&magnitudes)
            .hull(&x.intersection(&-(-self).positive_roots(exponent)))
    }

    /// The `x >= 0` with `x^exponent` in `self`.
    fn positive_roots(&self, exponent: i32) -> Self {
        let powers = self.non_negative_part();
        let roots = powers.root(exponent.unsigned_abs());
        if exponent > 0 {
            return roots;
        }
        // Two roundings leave a bound a float or two too wide, which the exact power detects. The
        // steps are counted, since a root of less precision than its reciprocal leaves far more.
        const MOST_STEPS: usize = 4;
        let tighten = |bound: &T, power: &T, side: Round| {
            let mut bound = bound.clone();
            if !(power.is_finite() && power.above_zero()) {
                return bound;
            }
            for _ in 0..MOST_STEPS {
                let inner = bound.next_toward(side.opposite());
                let value = inner.powi_round(exponent, side);
                if !(if side == Down {
                    value >= *power
                } else {
                    value <= *power
                }) {
                    break;
                }
                bound = inner;
            }
            bound
        };
        let Self { lo, hi } = roots.recip();
        Self::new(tighten(&lo, &powers.hi, Down), tighten(&hi, &powers.lo, Up))
    }

    /// Narrows `x` to where `other * x` can be in `self`.
    #[inline]
    pub fn mul_rev(&self, other: &Self, x: &Self) -> Self {
        if other.contains_zero() {
            return self.mul_rev_by_zero(other, x);
        }
        x.intersection(&(self / other))
    }

    fn mul_rev_by_zero(&self, other: &Self, x: &Self) -> Self {
        let (first, second) = self.mul_rev_to_pair(other);
        x.intersection(&first).hull(&x.intersection(&second))
    }

    /// Every `x` for which `other * x` can be in `self`, in two pieces, lower first. Unlike
    /// [`div_to_pair`](Self::div_to_pair), it is entire when both hold zero.
    pub fn mul_rev_to_pair(&self, other: &Self) -> (Self, Self) {
        if self.contains_zero() && other.contains_zero() {
            return (Self::entire(self.precision()), self.emptied());
        }
        self.div_to_pair(other)
    }

    /// Narrows `x` to where `hypot(other, x)` can be in `self`.
    pub fn hypot_rev(&self, other: &Self, x: &Self) -> Self {
        let (norm, leg) = (self.non_negative_part(), other.abs());
        if norm.is_empty() || leg.is_empty() || norm.hi < leg.lo {
            return x.emptied();
        }
        // A product of two roots neither cancels nor overflows as `norm² − leg²` does.
        let other_leg = |norm: &T, leg: &T, round| {
            if norm <= leg {
                return T::zero_at(norm.precision());
            }
            let (difference, sum) = (norm.sub_round(leg, round), norm.add_round(leg, round));
            let square = difference.mul_round(&sum, round);
            let direct = square.sqrt_round(round);
            let split = difference
                .sqrt_round(round)
                .mul_round(&sum.sqrt_round(round), round);
            if round == Down {
                direct.greater(&split)
            } else {
                direct.lesser(&split).lesser(norm)
            }
        };
        Self::raw(
            other_leg(&norm.lo, &leg.hi, Down),
            other_leg(&norm.hi, &leg.lo, Up),
        )
        .with_either_sign(x)
    }

    /// Narrows `x` to where `min(other, x)` can be in `self`.
    #[inline]
    pub fn min_rev(&self, other: &Self, x: &Self) -> Self {
        if !self.is_disjoint(other) {
            x.intersection(&Self::at_least(self.lo.clone()))
        } else if other.lo > self.hi {
            x.intersection(self)
        } else {
            x.emptied()
        }
    }

    /// Narrows `x` to where `max(other, x)` can be in `self`.
    #[inline]
    pub fn max_rev(&self, other: &Self, x: &Self) -> Self {
        -(-self).min_rev(&-other, &-x)
    }

    /// Narrows `x` to where `floor(x)` is in `self`.
    pub fn floor_rev(&self, x: &Self) -> Self {
        let integers = Self::new(self.lo.ceil(), self.hi.floor()).intersection(&x.floor());
        x.intersection(&(integers + self.constant(0.0, 1.0)))
    }

    /// Narrows `x` to where `ceil(x)` is in `self`.
    pub fn ceil_rev(&self, x: &Self) -> Self {
        -(-self).floor_rev(&-x)
    }

    /// Narrows `x` to where `sign(x)` is in `self`.
    pub fn sign_rev(&self, x: &Self) -> Self {
        let Self { lo, hi } = Self::new(self.lo.ceil(), self.hi.floor()).intersection(&x.sign());
        if lo.is_nan() {
            return x.emptied();
        }
        let lo = if lo.below_zero() {
            f64::NEG_INFINITY
        } else {
            0.0
        };
        x.clamped(lo, if hi.above_zero() { f64::INFINITY } else { 0.0 })
    }
}
