//! Set operations and the comparisons of IEEE 1788.

use std::hash::{Hash, Hasher};

use crate::{Interval, Scalar};

impl<T: Scalar> PartialEq for Interval<T> {
    /// Equality as sets.
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        (self.lo == other.lo && self.hi == other.hi) || (self.is_empty() && other.is_empty())
    }
}

impl<T: Scalar> Eq for Interval<T> {}

impl<T: Scalar> Hash for Interval<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let rounded = self.to_f64();
        // Adding 0 makes a negative zero positive.
        [rounded.lo(), rounded.hi()]
            .map(|bound| (bound + 0.0).to_bits())
            .hash(state);
    }
}

impl<T: Scalar> Interval<T> {
    /// The common members.
    #[inline]
    pub fn intersection(&self, other: &Self) -> Self {
        // A NaN in `self` reaches `lo`, and one in `other` reaches `hi`.
        let (lo, hi) = (other.lo.greater(&self.lo), self.hi.lesser(&other.hi));
        if lo <= hi {
            Self::raw(lo, hi)
        } else {
            self.emptied()
        }
    }

    /// The least interval that holds both.
    #[inline]
    pub fn hull(&self, other: &Self) -> Self {
        if other.is_empty() {
            return self.clone();
        }
        Self::raw(self.lo.lesser(&other.lo), self.hi.greater(&other.hi))
    }

    /// Whether it has no member.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.lo.is_nan()
    }

    /// Whether it holds every real.
    #[inline]
    pub fn is_entire(&self) -> bool {
        !(self.is_empty() || self.lo.is_finite() || self.hi.is_finite())
    }

    /// Whether it has exactly one member.
    #[inline]
    pub fn is_point(&self) -> bool {
        self.lo == self.hi
    }

    /// Whether it is empty or has finite bounds.
    #[inline]
    pub fn is_bounded(&self) -> bool {
        self.is_empty() || (self.lo.is_finite() && self.hi.is_finite())
    }

    /// Whether a number is a member. Infinities never are.
    #[inline]
    pub fn contains(&self, value: &T) -> bool {
        self.lo <= *value && *value <= self.hi && value.is_finite()
    }

    /// Whether 0 is a member.
    #[inline]
    pub fn contains_zero(&self) -> bool {
        self.contains(&T::zero_at(self.precision()))
    }

    #[inline]
    pub(crate) fn straddles_zero(&self) -> bool {
        self.lo.below_zero() && self.hi.above_zero()
    }

    #[inline]
    pub(crate) fn is_only_zero(&self) -> bool {
        self.lo.equals_zero() && self.hi.equals_zero()
    }

    /// Whether every member is in `other`.
    #[inline]
    pub fn is_subset(&self, other: &Self) -> bool {
        (other.lo <= self.lo && self.hi <= other.hi) || self.is_empty()
    }

    /// Whether every member is in the interior of `other`.
    pub fn is_interior(&self, other: &Self) -> bool {
        self.is_empty() || (before(&other.lo, &self.lo) && before(&self.hi, &other.hi))
    }

    /// Whether they share no member.
    #[inline]
    pub fn is_disjoint(&self, other: &Self) -> bool {
        !(self.lo <= other.hi && other.lo <= self.hi)
    }

    /// Whether each bound is at most the same bound of `other`, or both are empty.
    pub fn less(&self, other: &Self) -> bool {
        (self.lo <= other.lo && self.hi <= other.hi) || (self.is_empty() && other.is_empty())
    }

    /// Like [`less`](Self::less), with finite bounds strictly below.
    pub fn strictly_less(&self, other: &Self) -> bool {
        (before(&self.lo, &other.lo) && before(&self.hi, &other.hi))
            || (self.is_empty() && other.is_empty())
    }

    /// Whether `x <= y` for every member `x`, and every `y` in `other`.
    #[inline]
    pub fn precedes(&self, other: &Self) -> bool {
        self.hi <= other.lo || self.is_empty() || other.is_empty()
    }

    /// Whether `x < y` for every member `x`, and every `y` in `other`.
    #[inline]
    pub fn strictly_precedes(&self, other: &Self) -> bool {
        self.hi < other.lo || self.is_empty() || other.is_empty()
    }
}

/// `<`, except that an infinity is before itself.
fn before<T: Scalar>(a: &T, b: &T) -> bool {
    a < b || (a == b && !a.is_finite())
}
