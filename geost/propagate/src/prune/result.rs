//! The filter's answer.

use geost_interval::Rational;
use geost_model::CopyOf;

/// A range in decimals, rounded outward. A missing end is infinite.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bounds {
    /// No solution lies below this.
    pub lower: Option<Rational>,
    /// No solution lies above this.
    pub upper: Option<Rational>,
}

/// The poses left to one copy of an object. For an optional one: the poses left if it is placed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Domain {
    /// Whose they are.
    pub of: CopyOf,
    /// One range a dimension; none when an optional object has no pose left.
    pub position: Vec<Bounds>,
    /// In degrees, for an object that turns in 2D.
    pub angle: Option<Bounds>,
    /// For an object that is not always present.
    pub start: Option<Bounds>,
    /// For an object with variants, those still possible.
    pub variants: Option<Vec<usize>>,
}

/// What a [`TraceBox`] shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TraceKind {
    /// A forbidden box, from the constraint with this index in [`Trace::constraints`].
    Forbidden(usize),
    /// A strip cut off the domain.
    Removed,
}

/// One step of a sweep, in doubles, for a picture.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TraceBox {
    /// What it shows.
    pub kind: TraceKind,
    /// One `[lower, upper]` for each of [`Trace::axes`].
    pub sides: Vec<[f64; 2]>,
}

/// How one group of variables was swept.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Trace {
    /// The names of the variables.
    pub axes: Vec<String>,
    /// Their domain before the first step.
    pub before: Vec<[f64; 2]>,
    /// Their domain after the last, or `None` if nothing is left.
    pub after: Option<Vec<[f64; 2]>>,
    /// A short description of each constraint that gave a box.
    pub constraints: Vec<String>,
    /// The steps, in order. A long sweep keeps only its first few thousand.
    pub boxes: Vec<TraceBox>,
}

/// The result of [`prune`](crate::prune()).
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Pruned {
    /// Whether a domain became empty, which proves that there is no solution.
    pub infeasible: bool,
    /// What is left of each unknown, in the order given. Empty when infeasible.
    pub unknowns: Vec<(String, Bounds)>,
    /// What is left to each copy. Empty when infeasible.
    pub domains: Vec<Domain>,
    /// Why it is infeasible, or that time ran out before the fixpoint.
    pub message: Option<String>,
    /// The sweeps, when they were asked for.
    pub traces: Vec<Trace>,
    /// The work done.
    pub stats: geost_model::Stats,
}
