//! Numbers that describe an interval, and bisection. Each number is NaN for the empty interval.

use crate::Round::Up;
use crate::{Interval, Scalar};

impl<T: Scalar> Interval<T> {
    /// The number nearest to the centre. It is 0 for the entire line, and the finite number of
    /// greatest magnitude for a half-line. NaN if empty.
    #[inline]
    pub fn mid(&self) -> T {
        match (self.lo.is_finite(), self.hi.is_finite()) {
            (true, true) => self.lo.mean(&self.hi),
            (true, false) => self.hi.next_down(),
            (false, true) => self.lo.next_up(),
            (false, false) if self.is_empty() => self.lo.clone(),
            (false, false) => T::zero_at(self.precision()),
        }
    }

    /// The least radius about [`mid`](Self::mid) that covers the interval. NaN if empty.
    #[inline]
    pub fn rad(&self) -> T {
        let mid = self.mid();
        mid.sub_round(&self.lo, Up)
            .greater(&self.hi.sub_round(&mid, Up))
    }

    /// `hi - lo`, rounded up. NaN if empty.
    #[inline]
    pub fn width(&self) -> T {
        self.hi.sub_round(&self.lo, Up)
    }

    /// The greatest absolute value. NaN if empty.
    #[inline]
    pub fn mag(&self) -> T {
        self.lo.abs().greater(&self.hi.abs())
    }

    /// The least absolute value. NaN if empty.
    #[inline]
    pub fn mig(&self) -> T {
        T::zero_at(self.precision())
            .greater(&self.lo.greater(&self.hi.negated()))
            .abs()
    }

    /// The two halves, which share [`mid`](Self::mid). `None` if no number lies strictly inside,
    /// so that repeated bisection always ends.
    #[inline]
    pub fn bisect(&self) -> Option<(Self, Self)> {
        self.split_at(self.mid())
    }

    /// The parts up to `cut` and from `cut` on. `None` unless it lies strictly inside.
    #[inline]
    pub fn split_at(&self, cut: T) -> Option<(Self, Self)> {
        (self.lo < cut && cut < self.hi).then(|| {
            (
                Self::raw(self.lo.clone(), cut.clone()),
                Self::raw(cut, self.hi.clone()),
            )
        })
    }
}
