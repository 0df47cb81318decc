//! An anchor with its area.

use geost_interval::{Interval, Round, Scalar};

/// One operand of an inflater: the interval that the result must hold, and the one it must lie in.
#[derive(Debug)]
pub struct Operand<'a, T: Scalar = f64> {
    pub(crate) anchor: &'a Interval<T>,
    pub(crate) area: &'a Interval<T>,
}

impl<T: Scalar> Clone for Operand<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Scalar> Copy for Operand<'_, T> {}

impl<'a, T: Scalar> Operand<'a, T> {
    /// An operand that may grow from `anchor`, often a point, as far as `area`.
    #[inline]
    pub fn new(anchor: &'a Interval<T>, area: &'a Interval<T>) -> Self {
        Self { anchor, area }
    }

    /// An operand that keeps all of `value`, such as the enclosure of a constant.
    #[inline]
    pub fn held(value: &'a Interval<T>) -> Self {
        Self::new(value, value)
    }

    #[inline]
    pub(crate) fn is_valid(self) -> bool {
        !self.anchor.is_empty() && self.anchor.is_subset(self.area)
    }

    #[inline]
    pub(crate) fn is_held(self) -> bool {
        self.anchor.lo() == self.area.lo() && self.anchor.hi() == self.area.hi()
    }

    /// The number nearest to `wanted` between the anchor's bound on a side and the area's.
    /// NaN gives the anchor's, which is always sound.
    #[inline(always)]
    pub(crate) fn clamp(self, side: Round, wanted: &T) -> T {
        match side {
            Round::Down => self.area.lo().greater(wanted).lesser(&self.anchor.lo()),
            Round::Up => self.area.hi().lesser(wanted).greater(&self.anchor.hi()),
        }
    }

    /// `[lo, hi]`, cut to the area and joined with the anchor.
    #[inline(always)]
    pub(crate) fn between(self, lo: &T, hi: &T) -> Interval<T> {
        spanning(self.clamp(Round::Down, lo), self.clamp(Round::Up, hi))
    }

    /// Goes half of the way from the anchor to `reach`, which leaves room for another operand.
    pub(crate) fn halfway(self, reach: &Interval<T>) -> Interval<T> {
        let middle = |side| match bound(reach, side) {
            end if end.is_finite() => end.mean(&bound(self.anchor, side)),
            end => end,
        };
        self.between(&middle(Round::Down), &middle(Round::Up))
    }

    /// Runs `inflate` on the mirror image of the operand.
    #[inline(always)]
    pub(crate) fn mirrored<R>(self, inflate: impl FnOnce(Operand<'_, T>) -> R) -> R {
        inflate(Operand::new(&-self.anchor, &-self.area))
    }
}

/// [`Interval::new`], for bounds that are nearly always in order. The cold call makes its check a
/// predicted branch, where a select would lengthen the backward phase's chain of dependent steps.
#[inline(always)]
pub(crate) fn spanning<T: Scalar>(lo: T, hi: T) -> Interval<T> {
    #[cold]
    #[inline(never)]
    fn empty<T: Scalar>(precision: T::Precision) -> Interval<T> {
        Interval::empty(precision)
    }
    let precision = lo.precision();
    if lo <= hi && lo < T::infinity(precision) && hi > T::neg_infinity(precision) {
        Interval::new(lo, hi)
    } else {
        empty(precision)
    }
}

/// The lower bound for `Down`, the upper one for `Up`.
#[inline(always)]
pub(crate) fn bound<T: Scalar>(interval: &Interval<T>, side: Round) -> T {
    match side {
        Round::Down => interval.lo(),
        Round::Up => interval.hi(),
    }
}

/// Whether `a` lies strictly farther than `b` toward a side.
#[inline(always)]
pub(crate) fn beyond<T: Scalar>(side: Round, a: &T, b: &T) -> bool {
    match side {
        Round::Down => a < b,
        Round::Up => a > b,
    }
}
