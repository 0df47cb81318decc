//! Takes the pressure off a state, stage by stage, until its overlaps are too small to matter.

use super::super::energy::Strain;
use super::super::relax::{Relaxer, Until};
use super::super::state::State;

const MOST_SHARPENINGS: usize = 12;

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

    /// Lowers the field's pressure until no overlap is deeper than `depth`. Gives up when the cost is
    /// seen to end above `ceiling`, or the overlaps will not close.
    pub fn decompress(&mut self, state: &mut State, depth: f64, ceiling: f64) -> Option<Strain> {
        let mut until = Until::converged(state);
        let (mut last_depth, mut stalls) = (f64::INFINITY, 0);
        for _ in 0..24 {
            until.hopeless = self.field.pressure * ceiling;
            let strain = if last_depth < 3e-2 {
                self.relax_sharply(state, until)
            } else {
                self.relax(state, until)
            };
            stalls = if strain.deepest > 0.7 * last_depth {
                stalls + 1
            } else {
                0
            };
            let estimate = self.estimate(&strain);
            if !estimate.is_finite() || estimate > ceiling || self.deadline.has_passed() {
                return None;
            }
            if strain.deepest <= depth && (last_depth < 3e-2 || self.field.scene.is_plain) {
                return Some(strain);
            }
            if stalls == 4 {
                return (strain.deepest < 1e-8).then_some(strain);
            }
            last_depth = strain.deepest;
            self.field.pressure *= (0.7 * depth / strain.deepest).clamp(0.07, 1.0);
        }
        None
    }
}
