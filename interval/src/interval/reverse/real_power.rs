//! Reverses of the real power.

use super::shave;
use crate::{Interval, Scalar};

impl<T: Scalar> Interval<T> {
    /// Narrows `base` to where `base^exponent` can be in `self`.
    pub fn pow_rev_base(&self, exponent: &Self, base: &Self) -> Self {
        let base = base.non_negative_part();
        let holds_one = self.contains(&T::one_at(self.precision()));
        if holds_one && exponent.contains_zero() && base.hi.above_zero() {
            return base;
        }
        let zero_serves = self.contains_zero() && exponent.hi.above_zero();
        let mut found = if zero_serves {
            base.clamped(0.0, 0.0)
        } else {
            base.emptied()
        };
        if !self.hi.above_zero() {
            return found;
        }
        for part in [
            exponent.non_negative_part(),
            -(-exponent).non_negative_part(),
        ] {
            let roots = base.intersection(&self.pow(&part.recip()));
            if roots.hi.above_zero() {
                found = found.hull(&shave(&roots, |x| !x.pow(&part).is_disjoint(self)));
            }
        }
        found
    }

    /// Narrows `exponent` to where `base^exponent` can be in `self`.
    pub fn pow_rev_exponent(&self, base: &Self, exponent: &Self) -> Self {
        let zero_serves = self.contains_zero() && base.contains_zero() && exponent.hi.above_zero();
        let mut found = if zero_serves {
            exponent.non_negative_part()
        } else {
            exponent.emptied()
        };
        let (first, second) = self.log2().mul_rev_to_pair(&base.log2());
        for piece in [first, second] {
            let ratios = exponent.intersection(&piece);
            found = found.hull(&shave(&ratios, |y| !base.pow(y).is_disjoint(self)));
        }
        found
    }
}
