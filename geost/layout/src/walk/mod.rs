//! Basin hopping: perturb, relax, and keep the result if it is not much worse
//! (Wales and Doye, Journal of Physical Chemistry A 101, 1997).
//!
//! A walker goes through episodes. Each has its own start, objective weight, temperature and patience,
//! drawn at random, since no one setting serves all problems.

mod certify;
mod draw;
mod episode;
mod fill;
mod lattice;
mod moves;
mod operators;
mod pattern;
mod place;
mod selection;
mod starts;

use std::time::Duration;

use certify::SEARCHING;
use episode::Episode;
use geost_check::Incumbent;
use geost_shape::Deadline;
use operators::OperatorSelection;

use crate::finish::{Candidate, Polish};
use crate::instance::{Aim, Instance};
use crate::penalty::{Evaluation, Grids, Penalty};
use crate::record::Record;
use crate::relax::{Relaxer, Until};
use crate::state::State;
use crate::tuning;
use crate::{Random, seeded};

/// Changes states at random.
pub struct Mover<'m, 's> {
    pub instance: &'s Instance<'s>,
    pub relaxer: &'m mut Relaxer<'s>,
    pub random: &'m mut Random,
}

/// What a walker keeps between slices.
pub struct Memory {
    random: Random,
    /// The caller's layout.
    start: Option<State>,
    episode: Option<Episode>,
    episodes: u32,
    operators: OperatorSelection,
    candidate: Option<Candidate>,
    /// The least cost that was handed to the checker and accepted, before rounding.
    finished: f64,
    /// Costs that could not be certified.
    refused: Vec<f64>,
    polish: Polish,
    /// How many items to add at once, when the most are wanted.
    growth: usize,
    is_exhausted: bool,
    /// The work that went into steps, and into removing the overlaps of their results.
    work: [u64; 2],
    /// What searching and certifying took: seconds, or work under a work limit.
    effort: [f64; 2],
    /// Scales the objective weight, which must stay too low to force parts through each other.
    weight_scale: f64,
}

impl Memory {
    pub fn new(seed: u64, rank: usize, start: Option<State>) -> Self {
        Self {
            random: seeded(seed, rank as u64),
            start,
            episode: None,
            episodes: 0,
            operators: OperatorSelection::default(),
            candidate: None,
            finished: f64::INFINITY,
            refused: Vec::new(),
            polish: Polish::default(),
            growth: 0,
            is_exhausted: false,
            work: [0; 2],
            effort: [0.0; 2],
            weight_scale: 1.0,
        }
    }
}

pub struct Walker<'s> {
    incumbent: &'s Incumbent<'s>,
    instance: &'s Instance<'s>,
    memory: &'s mut Memory,
    record: Record,
    relaxer: Relaxer<'s>,
}

impl<'s> Walker<'s> {
    pub fn new(
        incumbent: &'s Incumbent<'s>,
        instance: &'s Instance<'s>,
        memory: &'s mut Memory,
        record: Record,
    ) -> Self {
        Self {
            incumbent,
            instance,
            memory,
            record,
            relaxer: Relaxer::new(Penalty::new(instance), incumbent.deadline.clone()),
        }
    }

    pub fn has_nothing_to_gain(&self) -> bool {
        self.memory.is_exhausted
    }

    /// Searches and offers, until `end`.
    pub fn run_until(&mut self, end: &Deadline) {
        let (incumbent, limit) = (self.incumbent, self.incumbent.budget.time_limit);
        let clock = |_: &Self| incumbent.stats().seconds;
        while !self.memory.is_exhausted && !incumbent.deadline.has_passed() {
            self.metered(SEARCHING, clock, Self::step);
            let is_nearly_over = incumbent.deadline.remaining()
                < limit / tuning::FINAL_SHARE + Duration::from_millis(tuning::FINAL_MILLISECONDS);
            self.publish_within_budget(clock, tuning::CERTIFYING_SECONDS, is_nearly_over);
            let cost = self.record.cost();
            self.read_incumbent();
            if end.has_passed() || self.record.cost() != cost && incumbent.is_settled() {
                break;
            }
        }
        if incumbent.deadline.has_passed() {
            // The incumbent still listens for a moment.
            self.relaxer.deadline = Deadline::after(
                Duration::from_millis(tuning::GRACE_MILLISECONDS),
                &Default::default(),
            );
            self.publish_within_budget(clock, tuning::CERTIFYING_SECONDS, true);
        }
    }

    /// Searches without touching the incumbent's layouts.
    pub fn run_steps(&mut self, steps: u64) {
        for _ in 0..steps {
            let is_done = self.memory.is_exhausted
                || self.instance.aim == Aim::Fit && self.memory.candidate.is_some();
            if is_done || self.incumbent.deadline.has_passed() {
                break;
            }
            self.metered(SEARCHING, Self::work, Self::step);
        }
    }

    /// Offers what [`run_steps`](Self::run_steps) found. The last round of a slice leaves nothing unpolished.
    pub fn end_round(&mut self, is_last: bool) {
        self.publish_within_budget(Self::work, tuning::CERTIFYING_WORK, is_last);
    }

    fn work(&self) -> f64 {
        self.relaxer.penalty.work as f64
    }

    pub fn read_incumbent(&mut self) {
        self.record.refresh(self.incumbent, self.instance);
    }

    /// What a state must cost less than, to be of interest.
    fn target(&self) -> f64 {
        let pending = self
            .memory
            .candidate
            .as_ref()
            .map_or(f64::INFINITY, |candidate| candidate.cost);
        let best = self.record.cost().min(self.memory.finished).min(pending);
        if best.is_finite() {
            best - self.resolution() * best.abs()
        } else {
            best
        }
    }

    /// Costs that are relatively nearer than this count as equal.
    fn resolution(&self) -> f64 {
        if self.instance.is_plain || self.instance.aim != Aim::LeastCost {
            tuning::PLAIN_RESOLUTION
        } else {
            tuning::CURVED_RESOLUTION
        }
    }

    /// The best state known, certified or not.
    fn best_state(&self) -> Option<&State> {
        let candidate = self
            .memory
            .candidate
            .as_ref()
            .filter(|candidate| candidate.cost < self.record.cost());
        candidate
            .map(|candidate| &candidate.state)
            .or(self.record.state())
    }

    fn mover(&mut self) -> Mover<'_, 's> {
        Mover {
            instance: self.instance,
            relaxer: &mut self.relaxer,
            random: &mut self.memory.random,
        }
    }

    fn step(&mut self) {
        self.incumbent.count_steps(1);
        let penalty = &mut self.relaxer.penalty;
        (penalty.gap, penalty.grids) = (0.0, Grids::Coarse);
        let episode = self.memory.episode.take();
        let is_outdone = |episode: &Episode| {
            self.instance.aim == Aim::MostValue
                && -self.instance.value(&episode.state) >= self.target()
        };
        self.memory.episode = match episode.filter(|episode| !is_outdone(episode)) {
            Some(episode) => self.hop(episode),
            None => self.begin(),
        };
    }
}

impl Mover<'_, '_> {
    /// Relaxes a state with its objects on their coarse grids. It may stop short above `hopeless`.
    fn settle(&mut self, state: &mut State, hopeless: f64) -> Evaluation {
        let iterations = (Until::converged(state).iterations / 2).min(400 + 4 * state.slots.len());
        let is_smooth = self.instance.is_all_balls && state.slots.len() <= tuning::SMOOTH_SLOTS;
        let progress = if is_smooth {
            tuning::SMOOTH_PROGRESS
        } else {
            tuning::ROUGH_PROGRESS
        };
        let until = Until {
            iterations,
            balance: tuning::HOP_BALANCE,
            progress,
            depth: 0.1 * tuning::FITS,
            hopeless,
        };
        if self
            .instance
            .kinds
            .iter()
            .any(|kind| kind.coarse_step().is_some())
        {
            self.settle_on_grids(state, until);
        }
        self.relaxer.relax(state, until)
    }
}
