//! Takes the pressure off a state, stage by stage, until its overlaps are too small to matter.

use super::super::energy::Strain;
use super::super::relax::{Relaxer, Until};
use super::super::state::State;

const MOST_SHARPENINGS: usize = 12;

/// Why a state did not come to rest below the ceiling.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setback {
    NoBetter,
    /// Parts have passed into each other, and stay so without any pressure.
    Locked,
}

impl Relaxer<'_> {
    /// The cost that a balanced state would have at no pressure, were its contacts linear springs.
    pub fn estimate(&self, strain: &Strain) -> f64 {
        strain.cost + 2.0 * strain.energy / self.field.pressure
    }

    /// Relaxes against the true curves, where probes stand in for them.
    pub fn relax_sharply(&mut self, state: &mut State, until: Until) -> Strain {
        let mut strain = self.relax(state, until);
        for _ in 0..MOST_SHARPENINGS {
            let is_stuck = self.field.pressure == 0.0 && strain.deepest > 3.0 * until.depth + 1e-7;
            if is_stuck || self.deadline.has_passed() || !self.field.sharpen(state) {
                break;
            }
            strain = self.relax(state, until);
        }
        strain
    }

    /// Lowers the field's pressure until no overlap is deeper than `depth`, which is told the estimate
    /// and how much of it is owed to the overlaps. Gives up when the cost is seen to end above `ceiling`.
    pub fn decompress(
        &mut self,
        state: &mut State,
        depth: impl Fn(f64, f64) -> f64,
        ceiling: f64,
    ) -> Result<Strain, Setback> {
        let mut until = Until::converged(state);
        let (mut strain, mut stalls) = (self.field.measure(state), 0);
        for _ in 0..24 {
            let (last_depth, estimate) = (strain.deepest, self.estimate(&strain));
            let wanted = depth(estimate, estimate - strain.cost);
            let factor = (0.6 * wanted / last_depth).clamp(0.07, 1.0);
            self.field.pressure *= factor;
            until.hopeless = self.field.pressure * ceiling;
            // What a stage leaves undone is a share of its overlaps, and the next stage goes on with it.
            until.progress = match wanted {
                1e-3.. => 2e-3,
                _ if last_depth * factor > wanted => 1e-4,
                _ => 1e-6,
            };
            let is_near = last_depth * factor < 1e-2;
            strain = if is_near {
                self.relax_sharply(state, until)
            } else {
                self.relax(state, until)
            };
            let estimate = self.estimate(&strain);
            let is_stalled = factor < 0.3 && strain.deepest > 0.6 * last_depth;
            stalls = if is_stalled { stalls + 1 } else { 0 };
            if is_stalled && strain.deepest > 0.02 && (stalls > 1 || estimate > ceiling) {
                return Err(Setback::Locked);
            }
            if !estimate.is_finite() || estimate > ceiling || self.deadline.has_passed() {
                return Err(Setback::NoBetter);
            }
            if is_near && strain.deepest <= depth(estimate, estimate - strain.cost)
                || stalls == 4 && strain.deepest < 1e-6
            {
                return Ok(strain);
            }
            if stalls == 4 {
                break;
            }
        }
        Err(Setback::NoBetter)
    }
}
