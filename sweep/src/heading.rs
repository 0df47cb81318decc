//! The direction of a sweep, so that one loop serves both bounds.

use geost_interval::{Interval, Scalar};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Heading {
    /// From the lower corner, as in `prune_min`.
    Ascending,
    Descending,
}

impl Heading {
    /// The end at which the sweep enters.
    #[inline]
    pub fn near<T: Scalar>(self, side: &Interval<T>) -> T {
        if self == Self::Ascending {
            side.lo()
        } else {
            side.hi()
        }
    }

    /// The end at which the sweep leaves.
    #[inline]
    pub fn far<T: Scalar>(self, side: &Interval<T>) -> T {
        if self == Self::Ascending {
            side.hi()
        } else {
            side.lo()
        }
    }

    /// Whether the sweep meets `first` strictly before `second`.
    #[inline]
    pub fn precedes<T: Scalar>(self, first: &T, second: &T) -> bool {
        if self == Self::Ascending {
            first < second
        } else {
            first > second
        }
    }

    /// Empty if `far` precedes `near`.
    #[inline]
    pub fn span<T: Scalar>(self, near: T, far: T) -> Interval<T> {
        if self == Self::Ascending {
            Interval::new(near, far)
        } else {
            Interval::new(far, near)
        }
    }

    /// The next number along the sweep.
    #[inline]
    pub fn next<T: Scalar>(self, value: &T) -> T {
        if self == Self::Ascending {
            value.next_up()
        } else {
            value.next_down()
        }
    }
}
