#![doc = include_str!("../README.md")]

mod attempt;
mod bounds;
mod branch_and_bound;
mod cells;
mod certificate;
mod checkpoint;
mod classes;
mod dichotomy;
mod discs;
mod formulation;
mod general;
mod goal;
mod main_tree;
mod options;
mod portfolio;
mod presolve;
mod rule;
pub mod shard;
mod shortest;
mod signature;
mod steps;
mod symmetry;
mod tape;
mod tuning;

use bounds::CapacityBounds;
pub use bounds::{Capacities, Capacity};
pub use certificate::{CertificateError, require_certifiable};
pub use checkpoint::{Checkpoint, CheckpointError};
use checkpoint::{Saved, SavedLayout, SavedTree};
use classes::measure_shapes;
use geost_check::{Incumbent, Pace, TimeSlice};
use geost_interval::float_state;
use geost_model::fingerprint;
use geost_propagate::Network;
use geost_raster::Raster;
pub use options::ProofOptions;
use portfolio::Portfolio;
use presolve::Presolve;
pub use rule::PruningRule;
use rule::Rules;

/// The nodes that count as one step of a work limit: a node is far cheaper than a step of the
/// layout search.
pub const NODES_A_STEP: u64 = 8;

/// Where the proof stands after a slice. Bounds and layouts go to the incumbent.
#[derive(Clone, Debug, PartialEq)]
pub enum ProofState {
    /// More slices may help.
    Open {
        /// A guess at whether the proof can end in the time left, which earns it a larger share.
        promising: bool,
    },
    /// There is no layout at all. The text says why, naming a part where one is to blame.
    Infeasible(String),
    /// More slices cannot help, until the incumbent has a better layout.
    Exhausted {
        /// Whether boxes too narrow to split were left, neither refuted nor certified.
        undecided: bool,
    },
}

/// A branch and bound that can pause. It raises the bound of an [`Incumbent`], offers it the
/// layouts that it meets, and prunes by the best that anyone has offered.
///
/// Of a problem with stock it proves nothing: `geost-stock` asks it about one container at a time.
pub struct Prover<'s> {
    incumbent: &'s Incumbent<'s>,
    options: &'s ProofOptions<'s>,
    /// Set up by the first slice, which a search for layouts alone never takes.
    portfolio: Option<Portfolio<'s>>,
    raster: Option<Raster<'s>>,
    /// Until then: the network, and how many objects have been measured in it.
    preparing: Option<(Network<'s>, usize)>,
    /// From the checkpoint, until it is taken up.
    saved_tree: Option<&'s SavedTree>,
}

impl std::fmt::Debug for Prover<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Prover")
            .field("options", self.options)
            .finish_non_exhaustive()
    }
}

impl<'s> Prover<'s> {
    /// Gives the incumbent the layout and the bound of the checkpoint, if there is one.
    ///
    /// # Errors
    ///
    /// The checkpoint is from another problem, or is damaged.
    pub fn new(
        incumbent: &'s Incumbent<'s>,
        options: &'s ProofOptions<'s>,
    ) -> Result<Self, CheckpointError> {
        let mut prover = Self {
            incumbent,
            options,
            portfolio: None,
            raster: None,
            preparing: None,
            saved_tree: None,
        };
        let Some(Checkpoint(saved)) = options.resume else {
            return Ok(prover);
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
        prover.saved_tree = saved.tree.as_ref();
        Ok(prover)
    }

    /// Works until the question is settled, the budget is spent, or more would be of no use.
    pub fn run(&mut self) -> ProofState {
        let (incumbent, mut pace) = (self.incumbent, Pace::new(&self.incumbent.budget));
        loop {
            let state = self.advance(&pace.slice(incumbent, 1.0, NODES_A_STEP));
            pace.lengthen();
            let is_over =
                pace.is_spent() || incumbent.is_settled() || incumbent.deadline.has_passed();
            if is_over || !matches!(state, ProofState::Open { .. }) {
                return state;
            }
        }
    }

    /// Works for one slice.
    pub fn advance(&mut self, slice: &TimeSlice) -> ProofState {
        float_state::with_default(|| self.work(slice))
    }

    fn work(&mut self, slice: &TimeSlice) -> ProofState {
        // The trees put every part in one frame, which would refute layouts that use several.
        if !self.incumbent.problem.stock().is_empty() {
            return ProofState::Exhausted { undecided: false };
        }
        if self.portfolio.is_none() {
            let fresh = || (Network::centred(self.incumbent.problem, ()), 0);
            let (network, mut measured) = self.preparing.take().unwrap_or_else(fresh);
            if !measure_shapes(&network, &mut measured, &slice.end) {
                self.preparing = Some((network, measured));
                return ProofState::Open { promising: false };
            }
            let Some(presolve) = Presolve::new(self.incumbent, self.options, network) else {
                return ProofState::Open { promising: false };
            };
            log::debug!(
                "presolve: {} parts to place, in {} classes",
                presolve.movers,
                presolve.classes.len()
            );
            let rules = Rules::without(self.options.disabled_rules);
            // A certificate has no words for these bounds, nor for the raster.
            let is_free = self.options.certificate.is_none();
            if is_free && let Err(reason) = CapacityBounds::new(&presolve, rules).apply(&presolve) {
                return ProofState::Infeasible(reason);
            }
            if self.incumbent.deadline.has_passed() {
                return ProofState::Open { promising: true };
            }
            self.portfolio = Some(Portfolio::new(presolve, rules, self.saved_tree));
            self.raster = (is_free && rules.allow(PruningRule::Raster))
                .then(|| Raster::new(self.incumbent))
                .flatten();
        }
        if let Some(Err(reason)) = self
            .raster
            .as_mut()
            .map(|raster| raster.advance(&slice.first_half()))
        {
            return ProofState::Infeasible(reason);
        }
        let is_rastering = self.raster.as_ref().is_some_and(Raster::is_busy);
        match self
            .portfolio
            .as_mut()
            .map(|portfolio| portfolio.advance(slice))
        {
            Some(state @ ProofState::Infeasible(_)) => state,
            Some(state) if !is_rastering => state,
            _ => ProofState::Open { promising: true },
        }
    }

    /// Why a result was left unclaimed, if its certificate could not be written.
    pub fn certificate_fault(&self) -> Option<&str> {
        self.portfolio.as_ref()?.certificate_fault.as_deref()
    }

    /// The bound, the best layout and the open nodes of the main tree, to resume from.
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(Box::new(Saved {
            problem: fingerprint::of(self.incumbent.problem),
            bound: self.incumbent.bound().map(|bound| bound.to_string()),
            best: self
                .incumbent
                .best()
                .map(|best| SavedLayout::of(&best.layout)),
            tree: self
                .portfolio
                .as_ref()
                .and_then(Portfolio::save)
                .or_else(|| self.saved_tree.cloned()),
        }))
    }
}
