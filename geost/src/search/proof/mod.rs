//! Complete branch and prune: infeasibility, bounds and optimality.
//!
//! Cheap bounds run first. Then three searches share each turn: the tree that would settle the
//! question, a ladder of easier goals that keeps the bound rising, and the same for the largest
//! parts alone. Tight packings of boxes are also filled cell by cell.
//! `docs/proofs.md` says why each shortcut is sound.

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
mod raster;
mod reading;
mod rule;
mod searches;
mod shortest;
mod signature;
mod survey;
mod symmetry;

pub use checkpoint::{Checkpoint, CheckpointError};
pub use rule::PruningRule;

use super::board::{Board, Turn};
use crate::constraints::Network;
use bounds::Bounds;
use checkpoint::{Saved, SavedLayout, SavedTree};
use classes::measure_shapes;
use raster::Raster;
use rule::Rules;
use searches::Searches;
use survey::Survey;

/// Where the proof stands after a turn. Bounds and layouts go to the board.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ProofState {
    /// More turns may help.
    Open {
        /// A guess at whether the proof can end in the time left, which earns it a larger share.
        promising: bool,
    },
    /// There is no layout at all. The text says why, naming a part where one is to blame.
    Infeasible(String),
    /// More turns cannot help, until the board has a better layout.
    Exhausted {
        /// Whether boxes too narrow to split were left, neither refuted nor certified.
        undecided: bool,
    },
}

pub(crate) struct Prover<'s> {
    board: &'s Board<'s>,
    /// Set up by the first turn, which a search for layouts alone never takes.
    searches: Option<Searches<'s>>,
    raster: Option<Raster<'s>>,
    /// Until then: the network, and how many objects have been measured in it.
    preparing: Option<(Network<'s>, usize)>,
    /// From the checkpoint, until it is taken up.
    saved_tree: Option<&'s SavedTree>,
}

impl<'s> Prover<'s> {
    /// Puts the layout and the bound of the checkpoint, if there is one, on the board.
    pub(crate) fn new(board: &'s Board<'s>) -> Result<Self, CheckpointError> {
        let Some(Checkpoint(saved)) = &board.options.resume else {
            return Ok(Self {
                board,
                searches: None,
                raster: None,
                preparing: None,
                saved_tree: None,
            });
        };
        if !board.problem.has_fingerprint(&saved.problem) {
            return Err(CheckpointError::OtherProblem);
        }
        if let Some(bound) = &saved.bound {
            board.raise_bound(&bound.parse().map_err(|_| CheckpointError::Damaged)?);
        }
        if let Some(best) = &saved.best {
            board.offer(best.layout());
        }
        Ok(Self {
            board,
            searches: None,
            raster: None,
            preparing: None,
            saved_tree: saved.tree.as_ref(),
        })
    }

    pub(crate) fn advance(&mut self, turn: &Turn) -> ProofState {
        if self.searches.is_none() {
            let fresh = || (Network::centred(self.board.problem, ()), 0);
            let (network, mut measured) = self.preparing.take().unwrap_or_else(fresh);
            if !measure_shapes(&network, &mut measured, &turn.end) {
                self.preparing = Some((network, measured));
                return ProofState::Open { promising: false };
            }
            let Some(survey) = Survey::new(self.board, network) else {
                return ProofState::Open { promising: false };
            };
            let rules = Rules::without(&self.board.options.disabled_rules);
            if let Err(reason) = Bounds::new(&survey, rules).apply(&survey) {
                return ProofState::Infeasible(reason);
            }
            if self.board.deadline.has_passed() {
                return ProofState::Open { promising: true };
            }
            self.searches = Some(Searches::new(survey, rules, self.saved_tree));
            self.raster = rules
                .allow(PruningRule::Raster)
                .then(|| Raster::new(self.board))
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

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint(Box::new(Saved {
            problem: self.board.problem.fingerprint(),
            bound: self.board.bound().map(|bound| bound.to_string()),
            best: self.board.best().map(|best| SavedLayout::of(&best.layout)),
            tree: self
                .searches
                .as_ref()
                .and_then(Searches::save)
                .or_else(|| self.saved_tree.cloned()),
        }))
    }
}
