//! What a constraint must offer to the sweep.

use geost_interval::{Interval, Scalar};

use crate::WorkingArea;

/// Builds forbidden boxes: Definition 2 of the paper.
///
/// Closures, boxed inflaters, and slices, arrays, vectors and pairs of inflaters are inflaters.
pub trait Inflater<T: Scalar = f64> {
    /// Shrinks `area` to a box that holds `anchor` and no solution, and returns `true`; or leaves
    /// it alone and returns `false`.
    ///
    /// The box is closed, so it must stop short of a boundary that is itself allowed. The anchor is
    /// a point, except for an inexact grid point, an infinite end and a held dimension.
    fn inflate(&mut self, anchor: &[Interval<T>], area: &mut [Interval<T>]) -> bool;

    /// How many sources this stands for, when it is a collection.
    fn members(&self) -> usize {
        1
    }

    /// Offers boxes to the sweep, numbering their sources from `first_source`.
    ///
    /// A collection overrides this so that one member's thin box does not hide another's large
    /// one. With a spatial index, [`attempt`](WorkingArea::attempt) only the members near the anchor.
    #[inline]
    fn propose(&mut self, first_source: usize, work: &mut WorkingArea<T>) {
        work.attempt(first_source, |anchor, area| self.inflate(anchor, area));
    }
}

impl<T: Scalar, F: FnMut(&[Interval<T>], &mut [Interval<T>]) -> bool> Inflater<T> for F {
    #[inline]
    fn inflate(&mut self, anchor: &[Interval<T>], area: &mut [Interval<T>]) -> bool {
        self(anchor, area)
    }
}

impl<T: Scalar, I: Inflater<T>> Inflater<T> for [I] {
    fn inflate(&mut self, anchor: &[Interval<T>], area: &mut [Interval<T>]) -> bool {
        self.iter_mut().any(|member| member.inflate(anchor, area))
    }

    fn members(&self) -> usize {
        self.iter().map(Inflater::members).sum()
    }

    fn propose(&mut self, mut source: usize, work: &mut WorkingArea<T>) {
        for member in self {
            member.propose(source, work);
            if work.is_satisfied() {
                return;
            }
            source += member.members();
        }
    }
}

impl<T: Scalar, A: Inflater<T>, B: Inflater<T>> Inflater<T> for (A, B) {
    fn inflate(&mut self, anchor: &[Interval<T>], area: &mut [Interval<T>]) -> bool {
        self.0.inflate(anchor, area) || self.1.inflate(anchor, area)
    }

    fn members(&self) -> usize {
        self.0.members() + self.1.members()
    }

    fn propose(&mut self, first_source: usize, work: &mut WorkingArea<T>) {
        self.0.propose(first_source, work);
        if !work.is_satisfied() {
            self.1.propose(first_source + self.0.members(), work);
        }
    }
}

macro_rules! forward {
    ([$($generics:tt)*] $holder:ty => $held:ty) => {
        impl<$($generics)*, T: Scalar> Inflater<T> for $holder {
            #[inline]
            fn inflate(&mut self, anchor: &[Interval<T>], area: &mut [Interval<T>]) -> bool {
                <$held as Inflater<T>>::inflate(self.as_mut(), anchor, area)
            }

            fn members(&self) -> usize {
                <$held as Inflater<T>>::members(self.as_ref())
            }

            #[inline]
            fn propose(&mut self, first_source: usize, work: &mut WorkingArea<T>) {
                <$held as Inflater<T>>::propose(self.as_mut(), first_source, work);
            }
        }
    };
}

forward!([I: Inflater<T>] Vec<I> => [I]);
forward!([I: Inflater<T>, const N: usize] [I; N] => [I]);
forward!(['a] Box<dyn Inflater<T> + 'a> => dyn Inflater<T> + 'a);
forward!(['a] Box<dyn Inflater<T> + Send + 'a> => dyn Inflater<T> + Send + 'a);
