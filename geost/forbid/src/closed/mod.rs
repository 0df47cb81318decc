//! Pairs whose conflict has a closed form: axis-aligned boxes, balls and capsules.

mod generic;
mod inner_fit;
mod no_fit;
#[cfg(test)]
mod tests;

pub use generic::GenericInflater;
use geost_interval::{Interval, Scalar};
pub use inner_fit::InnerFitRegion;
pub use no_fit::NoFitRegion;
use smallvec::SmallVec;

use super::numbers::{least, most};

pub(super) type Coordinates<T> = SmallVec<[T; 3]>;

/// The points within `radius` of an axis-aligned box, with every number rounded inward.
///
/// So `lo` may exceed `hi` by a rounding, as for a ball centred on 0.1. Gaps computed from it are
/// still upper bounds on the true gaps.
#[derive(Clone, Debug, PartialEq)]
pub struct Block<T: Scalar> {
    /// The lower corner of the box.
    pub lo: Coordinates<T>,
    /// The upper corner of the box.
    pub hi: Coordinates<T>,
    /// How far the box is widened; 0 for a plain box.
    pub radius: T,
}

impl<T: Scalar> Block<T> {
    /// A block that lies inside the true one, whichever values of these enclosures are its measures.
    pub fn inside(lo: &[Interval<T>], hi: &[Interval<T>], radius: &Interval<T>) -> Self {
        Self {
            lo: lo.iter().map(most).collect(),
            hi: hi.iter().map(least).collect(),
            radius: least(radius),
        }
    }

    /// A ball about the origin.
    pub fn ball(dimensions: usize, radius: T) -> Self {
        let origin = Coordinates::from_elem(T::zero_at(radius.precision()), dimensions);
        Self {
            lo: origin.clone(),
            hi: origin,
            radius,
        }
    }

    /// The block after a turn that brings axis `source(k)`, reversed or not, onto each axis `k`.
    pub fn turned(&self, source: impl Fn(usize) -> (usize, bool)) -> Self {
        let sides = (0..self.lo.len()).map(|axis| match source(axis) {
            (from, false) => (self.lo[from].clone(), self.hi[from].clone()),
            (from, true) => (self.hi[from].negated(), self.lo[from].negated()),
        });
        let (lo, hi) = sides.unzip();
        Self {
            lo,
            hi,
            radius: self.radius.clone(),
        }
    }
}

/// The safety factor on a budget that doubles divide and directed rounding then confirms.
const SHORT_OF: f64 = 1.0 - 1e-14;
