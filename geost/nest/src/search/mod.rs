//! A series of attempts to separate parts, each a little harder than the last that succeeded.

mod attempts;

use rand::Rng;

use crate::container::Sizing;
use crate::job::{Detail, Goal, Job, Nest};
use crate::scene::Scene;
use crate::separate::{Outcome, Separator};
use crate::{Random, tuning};

/// One thread's search. The same seed and the same calls give the same nests.
pub struct Search<'j> {
    job: &'j Job,
    scene: Scene<'j>,
    separator: Separator<'j>,
    random: Random,
    /// The kinds of the parts that are still to be put in, last first.
    entering: Vec<usize>,
    /// Whether a part that finds no free place is left out.
    is_filling: bool,
    is_separating: bool,
    patience: [u32; 2],
    best: Option<Nest>,
    /// The best since the last fresh start, which the attempts try to beat.
    base: Option<Nest>,
    /// The failures since then, by rising loss.
    pool: Vec<(f64, Nest)>,
    /// The last failure, if a little more room may mend it, and whether that is being tried.
    near_miss: Option<Nest>,
    is_retreating: bool,
    failures: u32,
    starts: u32,
    /// Whether any attempt of its own has succeeded.
    has_separated: bool,
    /// The share by which the next attempt is harder than the base.
    stride: f64,
    progress: f64,
    is_compressing: bool,
    is_exhausted: bool,
    nearest_miss: Option<f64>,
    /// The work that the steps so far have paid for.
    paid: u64,
    work: u64,
}

impl std::fmt::Debug for Search<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Search")
            .field("best", &self.best)
            .finish_non_exhaustive()
    }
}

impl<'j> Search<'j> {
    /// Gives `None` if no container is found to start in.
    pub fn new(job: &'j Job, sizing: &'j dyn Sizing, mut random: Random) -> Option<Self> {
        let unknowns = sizing.roomy(tuning::FIRST_DENSITY, &mut random);
        Some(Self {
            job,
            scene: Scene::new(
                job,
                sizing,
                &Nest {
                    unknowns,
                    ..Nest::default()
                },
                Detail::Rough,
            )?,
            separator: Separator::default(),
            random,
            entering: Vec::new(),
            is_filling: false,
            is_separating: false,
            patience: [0; 2],
            best: None,
            base: None,
            pool: Vec::new(),
            near_miss: None,
            is_retreating: false,
            failures: 0,
            starts: 0,
            has_separated: false,
            stride: tuning::FIRST_STRIDE,
            progress: 0.0,
            is_compressing: false,
            is_exhausted: false,
            nearest_miss: None,
            paid: 0,
            work: 0,
        })
    }

    /// The best nest so far. Its parts overlap by a millionth at most.
    pub fn best(&self) -> Option<&Nest> {
        self.best.as_ref()
    }

    /// Whether there is nothing better to look for.
    pub fn is_exhausted(&self) -> bool {
        self.is_exhausted
    }

    /// The worst overlap of the failed attempt that came nearest to a first nest.
    pub fn nearest_miss(&self) -> Option<f64> {
        self.nearest_miss
    }

    /// Goes on from a valid nest that was found elsewhere, if it is better than the best.
    pub fn adopt(&mut self, nest: &Nest) {
        if self.best.as_ref().is_none_or(|best| nest.cost < best.cost)
            && nest.parts.iter().all(|part| self.job.knows(part))
        {
            self.accept(nest.clone());
            self.entering.clear();
            self.is_separating = false;
        }
    }

    /// Makes the next attempt one to mend this nest, which may overlap or lack parts.
    pub fn repair(&mut self, nest: &Nest) {
        if nest.parts.iter().all(|part| self.job.knows(part)) && self.scene.load(nest, Detail::Fine)
        {
            self.scene.is_free = true;
            self.complete();
        }
    }

    /// Gives up a best nest that proved invalid, for the last that did not.
    pub fn reject(&mut self, valid: Option<&Nest>) {
        (self.best, self.base, self.is_exhausted) = (None, None, false);
        self.entering.clear();
        self.is_separating = false;
        valid.into_iter().for_each(|nest| self.adopt(nest));
    }

    /// Searches for a fixed amount of work, under a millisecond. `progress` is the share of the whole budget that is spent.
    pub fn step(&mut self, progress: f64) {
        self.progress = progress;
        self.paid += tuning::STEP_WORK;
        let is_late = progress > tuning::EXPLORING_SHARE && self.job.goal == Goal::LeastCost;
        if is_late && !self.is_compressing && self.best.is_some() && self.entering.is_empty() {
            (self.is_compressing, self.is_separating) = (true, false);
            self.base.clone_from(&self.best);
        }
        while self.work + self.separator.work() < self.paid && !self.is_exhausted {
            if let Some(kind) = self.entering.pop() {
                self.enter(kind);
            } else if !self.is_separating {
                self.work += 2000 + 300 * self.scene.bodies.len() as u64;
                self.plan();
            } else if let Some(outcome) = self.separator.advance(&mut self.scene, &mut self.random)
            {
                self.conclude(outcome);
            }
        }
    }

    fn enter(&mut self, kind: usize) {
        let mover = &mut self.separator.mover;
        let body = mover.insert(&self.scene, kind, &mut self.random);
        if !self.is_filling || mover.is_clear() {
            self.scene.bodies.push(body);
        } else if self.random.random_bool(tuning::FULL_CHANCE) {
            self.entering.retain(|&other| other != kind);
        }
        self.begin_if_whole();
    }

    fn begin_if_whole(&mut self) {
        self.is_separating = self.entering.is_empty();
        if self.is_separating {
            self.separator.begin(&self.scene, self.patience);
        }
    }

    fn conclude(&mut self, outcome: Outcome) {
        self.is_separating = false;
        let (nest, rounds) = (self.scene.nest(), self.separator.rounds);
        let Outcome::Failed(loss) = outcome else {
            log::debug!(
                "separated at cost {} in {rounds} rounds, at {:.3}",
                nest.cost,
                self.progress
            );
            let factor = if rounds <= tuning::EASY_ROUNDS {
                tuning::STRIDE_GROWTH
            } else {
                tuning::STRIDE_DECAY
            };
            let factor = if self.is_retreating { 1.0 } else { factor };
            self.stride =
                (factor * self.stride).clamp(tuning::LEAST_STRIDE, tuning::LONGEST_STRIDE);
            self.has_separated = true;
            return self.accept(nest);
        };
        log::debug!(
            "left a loss of {loss:.4} at cost {} after {rounds} rounds, at {:.3}",
            nest.cost,
            self.progress
        );
        self.failures += 1;
        if self.best.is_none() {
            let deepest = self.separator.deepest(&self.scene);
            self.nearest_miss = Some(
                self.nearest_miss
                    .map_or(deepest, |known| known.min(deepest)),
            );
        }
        self.near_miss =
            (!self.is_retreating && self.job.goal == Goal::LeastCost && loss < tuning::NEAR_MISS)
                .then(|| nest.clone());
        if self.is_retreating {
            self.failures -= 1;
        } else if self.base.is_some() && self.stride > tuning::LEAST_STRIDE {
            self.stride = (0.4 * self.stride).max(tuning::LEAST_STRIDE);
        } else {
            self.pool.insert(
                self.pool.partition_point(|known| known.0 < loss),
                (loss, nest),
            );
            self.pool.truncate(tuning::POOL);
        }
    }

    fn accept(&mut self, nest: Nest) {
        if self.best.as_ref().is_none_or(|best| nest.cost < best.cost) {
            self.best = Some(nest.clone());
        }
        self.base = Some(nest);
        self.pool.clear();
        (self.failures, self.near_miss) = (0, None);
    }
}
