//! The solver's answer.

use std::fmt;

use geost_interval::Rational;
use geost_model::{CopyOf, Layout, Stats};
use geost_proof::Checkpoint;

use crate::plain::Enclosure;

/// What [`solve`](crate::solve) found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// A layout that the checker proved valid.
    Placed,
    /// Such a layout, with its objective within the gap of a proved bound.
    Optimal,
    /// A proof that there is no layout.
    Infeasible,
    /// No layout, and no proof that there is none. There may be an [`Enclosure`].
    Unknown,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Placed => "placed",
            Self::Optimal => "optimal",
            Self::Infeasible => "infeasible",
            Self::Unknown => "unknown",
        })
    }
}

/// The result of [`solve`](crate::solve).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// What was found.
    pub status: Status,
    /// The best certified layout, when the status is placed or optimal.
    pub layout: Option<Layout>,
    /// Its objective: exact when that is a short decimal, otherwise rounded to the worse side.
    pub objective: Option<Rational>,
    /// Proved: no layout is better than this. `None` when no finite bound was proved.
    pub bound: Option<Rational>,
    /// For unknowns and rules alone: a box proved to hold a solution, when there is no layout in
    /// decimals, or only a worse one.
    pub enclosure: Option<Enclosure>,
    /// The optional objects that the layout leaves out. Without a layout: those that the best
    /// attempt found no room for.
    pub unplaced: Vec<CopyOf>,
    /// Why it is infeasible, or how near it came and what to try.
    pub message: Option<String>,
    /// The state of an unfinished proof, when [`SolveOptions`](crate::SolveOptions) asked for it.
    pub checkpoint: Option<Checkpoint>,
    /// The work done.
    pub stats: Stats,
}

impl Solution {
    /// Adds a sentence to the message.
    pub(crate) fn note(&mut self, sentence: &str) {
        self.message = Some(self.message.take().map_or_else(
            || sentence.to_owned(),
            |message| format!("{message} {sentence}"),
        ));
    }

    /// Whether a solution is proved to exist, though none was found in decimals.
    pub fn is_enclosed(&self) -> bool {
        self.status == Status::Unknown && self.enclosure.is_some()
    }

    /// The status as results spell it, which is `enclosed` when [`is_enclosed`](Self::is_enclosed).
    pub fn status_word(&self) -> String {
        if self.is_enclosed() {
            "enclosed".to_owned()
        } else {
            self.status.to_string()
        }
    }

    /// The distance from the objective to the bound, relative to the objective.
    pub fn gap(&self) -> Option<f64> {
        use geost_shape::Constant;
        let (objective, bound) = (self.objective.as_ref()?, self.bound.as_ref()?);
        let distance = (objective - bound).approximate().abs();
        let gap = if objective == bound {
            0.0
        } else {
            distance / objective.approximate().abs()
        };
        gap.is_finite().then_some(gap)
    }
}
