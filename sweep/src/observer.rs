//! Watching a sweep, and stopping it.

use geost_interval::{Interval, Scalar};

/// Sees the work of a sweep. `()` sees nothing.
pub trait Observer<T: Scalar = f64> {
    /// A box was used. `source` numbers the inflater that gave it within its collection.
    fn forbidden(&mut self, _source: usize, _forbidden: &[Interval<T>]) {}

    /// A strip that spans all the other dimensions was cut from one end of `dimension`.
    fn removed(&mut self, _dimension: usize, _strip: &[Interval<T>]) {}

    /// A [`Fixpoint`](crate::Fixpoint) turns to a group. Boxes now have that group's dimensions.
    fn entered(&mut self, _group: usize) {}

    /// Asked before each step. On `true` the sweep ends and keeps what it has proved.
    fn should_stop(&mut self) -> bool {
        false
    }
}

impl<T: Scalar> Observer<T> for () {}
