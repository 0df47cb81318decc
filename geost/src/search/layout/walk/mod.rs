//! Basin hopping: perturb, relax, and keep the result if it is not much worse.
//!
//! A walker goes through episodes. Each has its own start, pressure, temperature and patience, drawn
//! at random, since no one setting serves all problems.

mod episode;
mod lattice;
mod moves;
mod place;
mod selection;
mod starts;
mod sweep;

use std::time::{Duration, Instant};

use super::super::board::Board;
use super::energy::{Field, Grids, Strain};
use super::finish::{Finisher, Polish};
use super::record::Record;
use super::relax::{Relaxer, Until};
use super::scene::{Aim, Scene};
use super::state::State;
use super::{MANY, Random, seeded};
use crate::control::Deadline;
use episode::Episode;
use moves::Repertoire;

/// A state with no deeper overlap is worth rounding.
const FITS: f64 = 1e-8;

/// Changes states at random.
pub struct Mover<'m, 's> {
    pub scene: &'s Scene<'s>,
    pub relaxer: &'m mut Relaxer<'s>,
    pub random: &'m mut Random,
}

/// A state that beats the record, and waits to be certified.
struct Candidate {
    state: State,
    cost: f64,
    pressure: f64,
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
    /// How long the last certification took, and when it ended.
    certification: Option<(Duration, Instant)>,
}

impl Memory {
    pub fn new(seed: u64, rank: usize, start: Option<State>) -> Self {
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
            certification: None,
        }
    }
}

pub struct Walker<'s> {
    board: &'s Board<'s>,
    scene: &'s Scene<'s>,
    memory: &'s mut Memory,
    record: Record,
    relaxer: Relaxer<'s>,
}

impl<'s> Walker<'s> {
    pub fn new(
        board: &'s Board<'s>,
        scene: &'s Scene<'s>,
        memory: &'s mut Memory,
        record: Record,
    ) -> Self {
        Self {
            board,
            scene,
            memory,
            record,
            relaxer: Relaxer::new(Field::new(scene), board.deadline.clone()),
        }
    }

    pub fn has_nothing_to_gain(&self) -> bool {
        self.memory.is_exhausted
    }

    /// Searches and offers, until `end`.
    pub fn run_until(&mut self, end: &Deadline) {
        while !self.memory.is_exhausted && !self.board.deadline.has_passed() {
            self.step();
            if self.is_certification_due() {
                self.publish();
            }
            let cost = self.record.cost();
            self.read_board();
            if end.has_passed() || self.record.cost() != cost && self.board.is_settled() {
                break;
            }
        }
        if self.board.deadline.has_passed() && self.memory.candidate.is_some() {
            // The board still listens for a moment.
            self.relaxer.deadline =
                Deadline::after(Duration::from_millis(200), &Default::default());
            self.publish();
        }
    }

    /// While improvements come faster than they can be certified, most are skipped.
    fn is_certification_due(&self) -> bool {
        self.memory.certification.is_none_or(|(length, end)| {
            let is_nearly_over =
                self.board.deadline.remaining() < Duration::from_secs(1) + 3 * length;
            self.scene.aim == Aim::Fit || is_nearly_over || end.elapsed() > 4 * length
        })
    }

    /// Searches without touching the board's layouts.
    pub fn run_steps(&mut self, steps: u64) {
        for _ in 0..steps {
            let is_done = self.memory.is_exhausted
                || self.scene.aim == Aim::Fit && self.memory.candidate.is_some();
            if is_done || self.board.deadline.has_passed() {
                break;
            }
            self.step();
        }
    }

    pub fn read_board(&mut self) {
        self.record.refresh(self.board, self.scene);
    }

    /// Certifies the candidate, unless the board has meanwhile got a layout as good.
    pub fn publish(&mut self) {
        let Some(Candidate {
            state,
            cost,
            pressure,
        }) = self.memory.candidate.take()
        else {
            return;
        };
        self.read_board();
        if cost >= self.target() {
            return;
        }
        let began = Instant::now();
        let mut finisher = Finisher::new(self.board, &mut self.relaxer, &mut self.memory.polish);
        let is_valid = match self.scene.aim {
            Aim::LeastCost => finisher.offer_cheapest(&state, pressure),
            Aim::Fit | Aim::MostValue => finisher.offer_fit(&state),
        };
        match self.scene.aim {
            Aim::LeastCost if is_valid => self.memory.finished = cost,
            Aim::LeastCost => self.memory.refused.push(cost),
            _ if is_valid => {}
            _ => self.memory.growth = 1,
        }
        self.memory.certification = Some((began.elapsed(), Instant::now()));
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
        self.board.count_steps(1);
        let field = &mut self.relaxer.field;
        (field.gap, field.grids) = (0.0, Grids::Coarse);
        let episode = self.memory.episode.take();
        let is_outdone = |episode: &Episode| {
            self.scene.aim == Aim::MostValue && -self.scene.value(&episode.state) >= self.target()
        };
        self.memory.episode = match episode.filter(|episode| !is_outdone(episode)) {
            Some(episode) => self.hop(episode),
            None => self.begin(),
        };
    }

    /// Takes a state that fits as the candidate. Returns whether it did.
    fn accept_fit(&mut self, state: &State, strain: &Strain) -> bool {
        let cost = if self.scene.aim == Aim::Fit {
            0.0
        } else {
            -self.scene.value(state)
        };
        if strain.deepest > FITS || cost >= self.target() {
            return false;
        }
        if self.scene.aim == Aim::Fit {
            self.board
                .note_near_miss(strain.deepest.max(f64::EPSILON) * self.scene.unit);
        }
        self.memory.candidate = Some(Candidate {
            state: state.clone(),
            cost,
            pressure: 0.0,
        });
        true
    }

    /// Takes the pressure off a copy of the state, and makes it the candidate if it beats the record.
    fn screen(&mut self, state: &State) {
        let (pressure, work) = (self.relaxer.field.pressure, self.relaxer.field.work);
        let (mut state, target) = (state.clone(), self.target());
        let depth = if state.slots.len() > MANY { 3e-3 } else { 1e-5 };
        if let Some(strain) = self.relaxer.decompress(&mut state, depth, target) {
            let cost = self.relaxer.estimate(&strain);
            let is_known =
                |refused: &f64| (refused - cost).abs() <= 10.0 * self.resolution() * cost.abs();
            if cost < target && !self.memory.refused.iter().rev().take(64).any(is_known) {
                self.memory.candidate = Some(Candidate {
                    state,
                    cost,
                    pressure: self.relaxer.field.pressure,
                });
            }
        }
        self.relaxer.field.blunt();
        self.relaxer.field.pressure = pressure;
        self.memory.work[1] += self.relaxer.field.work - work;
    }
}

impl Mover<'_, '_> {
    /// Relaxes a state with its objects on their coarse grids. It may stop short above `hopeless`.
    fn settle(&mut self, state: &mut State, hopeless: f64) -> Strain {
        let iterations = (Until::converged(state).iterations / 2).min(400 + 4 * state.slots.len());
        let until = Until {
            iterations,
            balance: 2e-3,
            depth: 0.1 * FITS,
            hopeless,
        };
        if self
            .scene
            .kinds
            .iter()
            .any(|kind| kind.grid.as_ref().is_some_and(|grid| grid.is_coarse()))
        {
            self.settle_on_grids(state, until);
        }
        self.relaxer.relax(state, until)
    }
}
