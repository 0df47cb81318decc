//! Lowers the objective weight, stage by stage, until a state's overlaps are too small to matter.

use crate::penalty::Evaluation;
use crate::relax::{Relaxer, Until};
use crate::state::State;
use crate::tuning;

/// Why a state did not come to rest below the ceiling.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setback {
    NoBetter,
    /// Parts have passed into each other, and stay so without any objective weight.
    Locked,
}

impl Relaxer<'_> {
    /// The cost that a balanced state would have at no objective weight, were its contacts linear springs.
    pub fn estimate(&self, evaluation: &Evaluation) -> f64 {
        evaluation.cost + 2.0 * evaluation.energy / self.penalty.objective_weight
    }

    /// Relaxes against the true curves, where probes stand in for them.
    pub fn relax_on_curves(&mut self, state: &mut State, until: Until) -> Evaluation {
        let mut evaluation = self.relax(state, until);
        for _ in 0..tuning::MOST_REFINEMENTS {
            let is_stuck = self.penalty.objective_weight == 0.0
                && evaluation.penetration > 3.0 * until.depth + 1e-7;
            if is_stuck || self.deadline.has_passed() || !self.penalty.refine_probes(state) {
                break;
            }
            evaluation = self.relax(state, until);
        }
        evaluation
    }

    /// Lowers the objective weight until no overlap is deeper than `depth`, which is told the estimate
    /// and how much of it is owed to the overlaps. Gives up when the cost is seen to end above `ceiling`.
    pub fn decompress(
        &mut self,
        state: &mut State,
        depth: impl Fn(f64, f64) -> f64,
        ceiling: f64,
    ) -> Result<Evaluation, Setback> {
        let mut until = Until::converged(state);
        let (mut evaluation, mut stalls) = (self.penalty.measure(state), 0);
        for _ in 0..tuning::MOST_STAGES {
            let (last_depth, estimate) = (evaluation.penetration, self.estimate(&evaluation));
            let wanted = depth(estimate, estimate - evaluation.cost);
            let factor = (0.6 * wanted / last_depth).clamp(tuning::STEEPEST_STAGE, 1.0);
            self.penalty.objective_weight *= factor;
            until.hopeless = self.penalty.objective_weight * ceiling;
            // What a stage leaves undone is a share of its overlaps, and the next stage goes on with it.
            until.progress = match wanted {
                1e-3.. => 2e-3,
                _ if last_depth * factor > wanted => 1e-4,
                _ => 1e-6,
            };
            let is_near = last_depth * factor < 1e-2;
            evaluation = if is_near {
                self.relax_on_curves(state, until)
            } else {
                self.relax(state, until)
            };
            let estimate = self.estimate(&evaluation);
            let is_stalled = factor < 0.3 && evaluation.penetration > 0.6 * last_depth;
            stalls = if is_stalled { stalls + 1 } else { 0 };
            if is_stalled
                && evaluation.penetration > tuning::LOCKED_DEPTH
                && (stalls > 1 || estimate > ceiling)
            {
                return Err(Setback::Locked);
            }
            if !estimate.is_finite() || estimate > ceiling || self.deadline.has_passed() {
                return Err(Setback::NoBetter);
            }
            if is_near && evaluation.penetration <= depth(estimate, estimate - evaluation.cost)
                || stalls == 4 && evaluation.penetration < 1e-6
            {
                return Ok(evaluation);
            }
            if stalls == 4 {
                break;
            }
        }
        Err(Setback::NoBetter)
    }
}
