//! How two intervals lie to each other.

use std::cmp::Ordering::{Equal, Greater, Less};

use crate::{Interval, Scalar};

/// The sixteen ways in which `[a, b]` can lie to `[c, d]`, as in IEEE 1788.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Overlap {
    /// Both are empty.
    BothEmpty,
    /// Only the first is empty.
    FirstEmpty,
    /// Only the second is empty.
    SecondEmpty,
    /// `b < c`
    Before,
    /// `a < b = c < d`
    Meets,
    /// `a < c < b < d`
    Overlaps,
    /// `a = c` and `b < d`
    Starts,
    /// `c < a` and `b < d`
    ContainedBy,
    /// `c < a` and `b = d`
    Finishes,
    /// `a = c` and `b = d`
    Equals,
    /// `a < c` and `b = d`
    FinishedBy,
    /// `a < c` and `d < b`
    Contains,
    /// `a = c` and `d < b`
    StartedBy,
    /// `c < a < d < b`
    OverlappedBy,
    /// `c < d = a < b`
    MetBy,
    /// `d < a`
    After,
}

impl<T: Scalar> Interval<T> {
    /// How this interval lies to another.
    pub fn overlap(&self, other: &Self) -> Overlap {
        match self
            .lo
            .partial_cmp(&other.lo)
            .zip(self.hi.partial_cmp(&other.hi))
        {
            None if !self.is_empty() => Overlap::SecondEmpty,
            None if !other.is_empty() => Overlap::FirstEmpty,
            None => Overlap::BothEmpty,
            Some((Less, Less)) if self.hi < other.lo => Overlap::Before,
            Some((Less, Less)) if self.hi == other.lo => Overlap::Meets,
            Some((Less, Less)) => Overlap::Overlaps,
            Some((Equal, Less)) => Overlap::Starts,
            Some((Greater, Less)) => Overlap::ContainedBy,
            Some((Greater, Equal)) => Overlap::Finishes,
            Some((Equal, Equal)) => Overlap::Equals,
            Some((Less, Equal)) => Overlap::FinishedBy,
            Some((Less, Greater)) => Overlap::Contains,
            Some((Equal, Greater)) => Overlap::StartedBy,
            Some((Greater, Greater)) if self.lo > other.hi => Overlap::After,
            Some((Greater, Greater)) if self.lo == other.hi => Overlap::MetBy,
            Some((Greater, Greater)) => Overlap::OverlappedBy,
        }
    }
}
