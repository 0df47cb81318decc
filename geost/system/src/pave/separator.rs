//! What a paver asks about a box.

use geost_expr::Truth;
use geost_interval::Interval;
use smallvec::SmallVec;

/// A box: one interval for each axis.
pub type Sides = SmallVec<[Interval; 3]>;

/// A box, and what is proved about it. As it is given, it claims nothing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cell<M> {
    /// The box. A separator may narrow it, and must keep every solution.
    pub sides: Sides,
    /// Whether all of the narrowed box is solutions, or none of it.
    pub truth: Truth,
    /// Holds every point of the narrowed box that is no solution. It may be narrowed too.
    pub doubtful: Sides,
    /// A box that is all solutions (`true`), or holds none (`false`).
    pub inflated: Option<(bool, Sides)>,
    /// The separator's notes, which the parts of this box inherit. Those parts may reach a little
    /// beyond the narrowed box, but never beyond the given one.
    pub memory: M,
}

impl<M> Cell<M> {
    pub(super) fn new(sides: &[Interval], memory: M) -> Self {
        Self {
            sides: Sides::from_slice(sides),
            truth: Truth::Unknown,
            doubtful: Sides::from_slice(sides),
            inflated: None,
            memory,
        }
    }
}

/// A set, as a [`Paver`](super::Paver) knows it.
pub trait Separator {
    /// What it remembers about a box.
    type Memory: Clone;

    /// Proves what it can about each cell.
    fn separate(&mut self, cells: &mut [Cell<Self::Memory>]);
}
