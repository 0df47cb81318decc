//! Basin hopping: perturb, relax, and keep the result if it is not much worse.
//!
//! A walker goes through episodes. Each has its own start, pressure, temperature and patience, drawn
//! at random, since no one setting serves all problems.

mod certify;
mod draw;
mod episode;
mod fill;
mod lattice;
mod moves;
mod place;
mod repertoire;
mod selection;
mod stack;
mod starts;
mod sweep;
mod untangle;

use std::time::Duration;

use certify::SEARCHING;
use episode::Episode;
use geost_check::Incumbent;
use geost_shape::Deadline;
use repertoire::Repertoire;
use stack::Stacker;

use super::energy::{Field, Grids, Strain};
use super::finish::{Candidate, Polish};
use super::record::Record;
use super::relax::{Relaxer, Until};
use super::scene::{Aim, Scene};
use super::state::State;
use super::{Random, seeded};

/// A state with no deeper overlap is worth rounding.
const FITS: f64 = 1e-8;

/// Changes states at random.
pub struct Mover<'m, 's> {
    pub scene: &'s Scene<'s>,
    pub relaxer: &'m mut Relaxer<'s>,
    pub random: &'m mut Random,
}

/// What a walker keeps between turns.
pub struct Memory {
    random: Random,
    /// The caller's layout.
    start: Option<State>,
    episode: Option<Episode>,
    episodes: u32,
    repertoire: Repertoire,
    candidate: Option<Candidate>,
    /// The least cost that was handed to the checker and accepted, before rounding.
    finished: f64,
    /// Costs that could not be certified.
    refused: Vec<f64>,
    polish: Polish,
    /// How many items to add at once, when the most are wanted.
    growth: usize,
    is_exhausted: bool,
    /// The work that went into steps, and into taking the pressure off their results.
    work: [u64; 2],
    /// What searching and certifying took: seconds, or work under a work limit.
    effort: [f64; 2],
    /// Scales the pressure, which must stay too low to force parts through each other.
    gentleness: f64,
    stacker: Option<Stacker>,
    /// The cost of its best stack.
    stacked: f64,
    /// The work of all steps but its own.
    other_work: u64,
}

impl Memory {
    pub fn new(scene: &Scene<'_>, seed: u64, rank: usize, start: Option<State>) -> Self {
        Self {
            random: seeded(seed, rank as u64),
            start,
            episode: None,
            episodes: 0,
            repertoire: Repertoire::default(),
            candidate: None,
            finished: f64::INFINITY,
            refused: Vec::new(),
            polish: Polish::default(),
            growth: 0,
            is_exhausted: false,
            work: [0; 2],
            effort: [0.0; 2],
            gentleness: 1.0,
            stacker: Stacker::new(scene),
            stacked: f64::INFINITY,
            other_work: 0,
        }
    }
}

pub struct Walker<'s> {
    incumbent: &'s Incumbent<'s>,
    scene: &'s Scene<'s>,
    memory: &'s mut Memory,
    record: Record,
    relaxer: Relaxer<'s>,
}

impl<'s> Walker<'s> {
    pub fn new(
        incumbent: &'s Incumbent<'s>,
        scene: &'s Scene<'s>,
        memory: &'s mut Memory,
        record: Record,
    ) -> Self {
        Self {
            incumbent,
            scene,
            memory,
            record,
            relaxer: Relaxer::new(Field::new(scene), incumbent.deadline.clone()),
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
            let is_nearly_over =
                incumbent.deadline.remaining() < limit / 8 + Duration::from_millis(100);
            self.publish_within_budget(clock, 0.02, is_nearly_over);
            let cost = self.record.cost();
            self.read_incumbent();
            if end.has_passed() || self.record.cost() != cost && incumbent.is_settled() {
                break;
            }
        }
        if incumbent.deadline.has_passed() {
            // The incumbent still listens for a moment.
            self.relaxer.deadline =
                Deadline::after(Duration::from_millis(250), &Default::default());
            self.publish_within_budget(clock, 0.02, true);
        }
    }

    /// Searches without touching the incumbent's layouts.
    pub fn run_steps(&mut self, steps: u64) {
        for _ in 0..steps {
            let is_done = self.memory.is_exhausted
                || self.scene.aim == Aim::Fit && self.memory.candidate.is_some();
            if is_done || self.incumbent.deadline.has_passed() {
                break;
            }
            self.metered(SEARCHING, Self::work, Self::step);
        }
    }

    /// Offers what [`run_steps`](Self::run_steps) found. The last round of a turn leaves nothing unpolished.
    pub fn end_round(&mut self, is_last: bool) {
        self.publish_within_budget(Self::work, 1e7, is_last);
    }

    fn work(&self) -> f64 {
        self.relaxer.field.work as f64
    }

    pub fn read_incumbent(&mut self) {
        self.record.refresh(self.incumbent, self.scene);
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
        if self.scene.is_plain || self.scene.aim != Aim::LeastCost {
            1e-9
        } else {
            1e-6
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
            scene: self.scene,
            relaxer: &mut self.relaxer,
            random: &mut self.memory.random,
        }
    }

    fn step(&mut self) {
        self.incumbent.count_steps(1);
        let field = &mut self.relaxer.field;
        (field.gap, field.grids) = (0.0, Grids::Coarse);
        if self.stack_if_due() {
            return;
        }
        let (episode, work) = (self.memory.episode.take(), self.relaxer.field.work);
        let is_outdone = |episode: &Episode| {
            self.scene.aim == Aim::MostValue && -self.scene.value(&episode.state) >= self.target()
        };
        self.memory.episode = match episode.filter(|episode| !is_outdone(episode)) {
            Some(episode) => self.hop(episode),
            None => self.begin(),
        };
        self.memory.other_work += self.relaxer.field.work - work;
    }

    /// Stacking gets most of the work while no layout beats its own. Returns whether it took this step.
    fn stack_if_due(&mut self) -> bool {
        let best = self.target();
        let is_ahead = self.memory.stacked <= best + 0.002 * best.abs();
        let other_work = self.memory.other_work;
        let is_due = |stacker: &mut Stacker| match (stacker.is_boxy, is_ahead) {
            (false, _) => stacker.work == 0,
            (true, true) => stacker.work <= 4 * other_work,
            (true, false) => stacker.work <= other_work / 4,
        };
        let Some(mut stacker) = self.memory.stacker.take_if(is_due) else {
            return false;
        };
        let work = stacker.work;
        if let Some(state) = stacker.climb(&mut self.mover()) {
            self.accept_stack(state);
        }
        self.relaxer.field.work += (stacker.work - work).min(1 << 32);
        self.memory.stacker = Some(stacker);
        true
    }
}

impl Mover<'_, '_> {
    /// Relaxes a state with its objects on their coarse grids. It may stop short above `hopeless`.
    fn settle(&mut self, state: &mut State, hopeless: f64) -> Strain {
        let iterations = (Until::converged(state).iterations / 2).min(400 + 4 * state.slots.len());
        let is_smooth = self.scene.is_all_balls && state.slots.len() <= 300;
        let progress = if is_smooth { 1e-4 } else { 2e-3 };
        let until = Until {
            iterations,
            balance: 2e-3,
            progress,
            depth: 0.1 * FITS,
            hopeless,
        };
        if self
            .scene
            .kinds
            .iter()
            .any(|kind| kind.coarse_step().is_some())
        {
            self.settle_on_grids(state, until);
        }
        self.relaxer.relax(state, until)
    }
}
