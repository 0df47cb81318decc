//! Settles a nest on the fine outlines, with a gap at every contact that rounding cannot close.

use crate::container::Sizing;
use crate::job::{Detail, Goal, Job, Nest};
use crate::relax::{Relaxation, Relaxer};
use crate::scene::Scene;
use crate::tuning;

/// Moves all the parts of a nest at once, without changing their order.
pub struct Compactor<'j> {
    scene: Scene<'j>,
    relaxer: Relaxer,
    gap: f64,
}

impl std::fmt::Debug for Compactor<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Compactor")
            .field("gap", &self.gap)
            .finish_non_exhaustive()
    }
}

impl<'j> Compactor<'j> {
    /// Opens every contact to at least half of `gap`, in a slightly larger container if that is
    /// needed and allowed. Gives `None` if there is no room for that, as in an exact fit.
    pub fn new(job: &'j Job, sizing: &'j dyn Sizing, nest: &Nest, gap: f64) -> Option<Self> {
        // The rough outlines are quicker to make, and cover the fine ones.
        let scene = Scene::new(job, sizing, nest, Detail::Rough)?;
        let mut compactor = Self {
            scene,
            relaxer: Relaxer::default(),
            gap,
        };
        if compactor.settles(Relaxation::brief) {
            return Some(compactor);
        }
        let is_settled = compactor.scene.load(nest, Detail::Fine)
            && (compactor.settles(Relaxation::thorough)
                || job.goal == Goal::LeastCost
                    && tuning::LOOSENINGS
                        .iter()
                        .any(|share| compactor.resize(-share)));
        is_settled.then_some(compactor)
    }

    /// The nest as it now is.
    pub fn nest(&self) -> Nest {
        self.scene.nest()
    }

    /// The work so far, in about nanoseconds.
    pub fn work(&self) -> u64 {
        self.relaxer.work
    }

    /// Shrinks the container until the parts jam, or `should_stop`, which is told the work so far.
    pub fn compact(&mut self, should_stop: impl Fn(u64) -> bool) {
        self.scene.load(&self.nest(), Detail::Fine);
        let mut share = tuning::FIRST_COMPACTION;
        while share > tuning::LAST_COMPACTION && !should_stop(self.work()) {
            share =
                (share * if self.resize(share) { 1.3 } else { 0.35 }).min(tuning::LONGEST_STRIDE);
        }
    }

    /// Returns whether the parts settle in the new container. If not, nothing changes.
    fn resize(&mut self, share: f64) -> bool {
        let before = self.scene.clone();
        let unknowns = self
            .scene
            .sizing
            .tightened(&self.scene.unknowns, share, None);
        let is_settled = unknowns.is_some_and(|unknowns| self.scene.resize(unknowns, None))
            && self.settles(Relaxation::thorough);
        if !is_settled {
            self.scene = before;
        }
        is_settled
    }

    fn settles(&mut self, relaxation: fn(f64, f64) -> Relaxation) -> bool {
        let relaxation = relaxation(self.gap, 0.5 * self.gap);
        let evaluation = self.relaxer.relax(&mut self.scene, relaxation);
        evaluation.deepest <= relaxation.depth && self.scene.crossing().is_none()
    }
}
