#![doc = include_str!("../README.md")]

mod attempt;
mod bounds;
mod cells;
mod checkpoint;
mod classes;
mod closing;
mod discs;
mod explore;
mod general;
mod goal;
mod ladder;
mod options;
mod raster;
mod reading;
mod rule;
mod searches;
mod shortest;
mod signature;
mod survey;
mod symmetry;

use bounds::Bounds;
pub use checkpoint::{Checkpoint, CheckpointError};
use checkpoint::{Saved, SavedLayout, SavedTree};
use classes::measure_shapes;
use geost_check::{Incumbent, Pace, TimeSlice};
use geost_model::fingerprint;
use geost_propagate::Network;
pub use options::ProofOptions;
use raster::Raster;
pub use rule::PruningRule;
use rule::Rules;
use searches::Searches;
use survey::Survey;

/// A node of the proof is far cheaper than a step of the layout search.
pub const NODES_A_STEP: u64 = 8;

/// Where the proof stands after a turn. Bounds and layouts go to the incumbent.
#[derive(Clone, Debug, PartialEq)]
pub enum ProofState {
    /// More turns may help.
    Open {
        /// A guess at whether the proof can end in the time left, which earns it a larger share.
        promising: bool,
    },
    /// There is no layout at all. The text says why, naming a part where one is to blame.
    Infeasible(String),
    /// More turns cannot help, until the incumbent has a better layout.
    Exhausted {
        /// Whether boxes too narrow to split were left, neither refuted nor certified.
        undecided: bool,
    },
}

pub struct Prover<'s> {
    incumbent: &'s Incumbent<'s>,
    options: &'s ProofOptions<'s>,
    /// Set up by the first turn, which a search for layouts alone never takes.
    searches: Option<Searches<'s>>,
    raster: Option<Raster<'s>>,
    /// Until then: the network, and how many objects have been measured in it.
    preparing: Option<(Network<'s>, usize)>,
    /// From the checkpoint, until it is taken up.
    saved_tree: Option<&'s SavedTree>,
}

impl<'s> Prover<'s> {
    /// Puts the layout and the bound of the checkpoint, if there is one, on the incumbent.
    pub fn new(
        incumbent: &'s Incumbent<'s>,
        options: &'s ProofOptions<'s>,
    ) -> Result<Self, CheckpointError> {
        let Some(Checkpoint(saved)) = options.resume else {
            return Ok(Self {
                incumbent,
                options,
                searches: None,
                raster: None,
                preparing: None,
                saved_tree: None,
            });
        };
        if !fingerprint::matches(incumbent.problem, &saved.problem) {
            return Err(CheckpointError::OtherProblem);
        }
        if let Some(bound) = &saved.bound {
            incumbent.raise_bound(&bound.parse().map_err(|_| CheckpointError::Damaged)?);
        }
        if let Some(best) = &saved.best {
            incumbent.offer(best.layout());
        }
        Ok(Self {
            incumbent,
            options,
            searches: None,
            raster: None,
            preparing: None,
            saved_tree: saved.tree.as_ref(),
        })
    }

    /// Works until the question is settled, the budget is spent, or more would be of no use.
    pub fn run(&mut self) -> ProofState {
        let (incumbent, mut pace) = (self.incumbent, Pace::new(&self.incumbent.budget));
        loop {
            let state = self.advance(&pace.turn(incumbent, 1.0, NODES_A_STEP));
            pace.lengthen();
            let is_over =
                pace.is_spent() || incumbent.is_settled() || incumbent.deadline.has_passed();
            if is_over || !matches!(state, ProofState::Open { .. }) {
                return state;
            }
        }
    }

    /// Works for one turn.
    pub fn advance(&mut self, turn: &TimeSlice) -> ProofState {
        if self.searches.is_none() {
            let fresh = || (Network::centred(self.incumbent.problem, ()), 0);
            let (network, mut measured) = self.preparing.take().unwrap_or_else(fresh);
            if !measure_shapes(&network, &mut measured, &turn.end) {
                self.preparing = Some((network, measured));
                return ProofState::Open { promising: false };
            }
            let Some(survey) = Survey::new(self.incumbent, self.options, network) else {
                return ProofState::Open { promising: false };
            };
            let rules = Rules::without(self.options.disabled_rules);
            if let Err(reason) = Bounds::new(&survey, rules).apply(&survey) {
                return ProofState::Infeasible(reason);
            }
            if self.incumbent.deadline.has_passed() {
                return ProofState::Open { promising: true };
            }
            self.searches = Some(Searches::new(survey, rules, self.saved_tree));
            self.raster = rules
                .allow(PruningRule::Raster)
                .then(|| Raster::new(self.incumbent))
                .flatten();
        }
        if let Some(Err(reason)) = self
            .raster
            .as_mut()
            .map(|raster| raster.advance(&turn.first_half()))
        {
            return ProofState::Infeasible(reason);
        }
        let is_rastering = self.raster.as_ref().is_some_and(Raster::is_busy);
        match self
            .searches
            .as_mut()
            .map(|searches| searches.advance(turn))
        {
            Some(state @ ProofState::Infeasible(_)) => state,
            Some(state) if !is_rastering => state,
            _ => ProofState::Open { promising: true },
        }
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(Box::new(Saved {
            problem: fingerprint::of(self.incumbent.problem),
            bound: self.incumbent.bound().map(|bound| bound.to_string()),
            best: self
                .incumbent
                .best()
                .map(|best| SavedLayout::of(&best.layout)),
            tree: self
                .searches
                .as_ref()
                .and_then(Searches::save)
                .or_else(|| self.saved_tree.cloned()),
        }))
    }
}
