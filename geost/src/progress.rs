//! The state of a running search.

use std::sync::Arc;

use geost_check::{Certified, Incumbent};
use geost_interval::Rational;
use geost_model::{InspectProblem, Problem, Stats};
use geost_proof::Checkpoint;
use geost_shape::Constant;

use super::conclusion::left_out;
use crate::plain::Enclosure;
use crate::{Solution, Status};

/// The state of a running search. It is cheap to clone.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// Whether a layout has been certified.
    pub placed: bool,
    /// The objective of the best one, rounded for display.
    pub objective: Option<f64>,
    /// The proved bound, rounded for display.
    pub bound: Option<f64>,
    /// The work so far.
    pub stats: Stats,
    best: Option<Arc<Certified>>,
    exact_objective: Option<Rational>,
    exact_bound: Option<Rational>,
    checkpoint: Option<Arc<Checkpoint>>,
    enclosure: Option<Arc<Enclosure>>,
}

impl Progress {
    pub(super) fn of(incumbent: &Incumbent<'_>) -> Self {
        let best = incumbent.best();
        let as_objective = |cost: Option<Rational>| {
            cost.filter(|_| incumbent.problem.has_objective())
                .map(|cost| incumbent.oriented(cost))
        };
        let bound = incumbent
            .bound()
            .filter(|bound| best.as_ref().is_none_or(|best| *bound <= best.cost));
        let exact_objective = as_objective(best.as_ref().map(|best| best.cost.clone()));
        let exact_bound = as_objective(bound);
        Self {
            placed: best.is_some(),
            objective: exact_objective.as_ref().map(Constant::approximate),
            bound: exact_bound.as_ref().map(Constant::approximate),
            stats: incumbent.stats(),
            best,
            exact_objective,
            exact_bound,
            checkpoint: None,
            enclosure: None,
        }
    }

    pub(super) fn with_checkpoint(self, checkpoint: Option<Arc<Checkpoint>>) -> Self {
        Self { checkpoint, ..self }
    }

    pub(super) fn with_enclosure(self, enclosure: Option<Enclosure>) -> Self {
        let enclosure = enclosure.map(Arc::new);
        Self { enclosure, ..self }
    }

    /// The certified layout and the proved bound so far, as [`Status::Placed`] or
    /// [`Status::Unknown`]. `problem` is the one being solved. It has the latest checkpoint, if
    /// [`checkpoint_interval`](crate::SolveOptions::checkpoint_interval) is set.
    pub fn solution(&self, problem: &Problem) -> Solution {
        let layout = self.best.as_ref().map(|best| best.layout.clone());
        Solution {
            status: if layout.is_some() {
                Status::Placed
            } else {
                Status::Unknown
            },
            objective: self.exact_objective.clone(),
            bound: self.exact_bound.clone(),
            unplaced: layout
                .as_ref()
                .map_or_else(Vec::new, |layout| left_out(problem, layout)),
            layout,
            enclosure: self.enclosure.as_deref().cloned(),
            message: None,
            checkpoint: self.checkpoint.as_deref().cloned(),
            stats: self.stats,
        }
    }
}
