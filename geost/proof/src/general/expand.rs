//! The work at one node.

use std::sync::atomic::Ordering::Relaxed;

use geost_model::InspectProblem;
use geost_propagate::{Domains, Propagator, Wipeout};
use geost_shape::Deadline;

use super::GeneralTree;
use super::cumulative::Cumulative;
use super::order::Narrower;
use super::state::{Change, State};
use crate::bounds::{CapacityBounds, Room, most_value};
use crate::branch_and_bound::{Brancher, Step};
use crate::goal::Goal;
use crate::presolve::Presolve;
use crate::rule::PruningRule;
use crate::tape::TapeScratch;
use crate::tuning;

/// What a dive met.
pub(super) enum Finding {
    Nothing,
    /// The incumbent has a new best layout.
    Better,
    /// The node is a single layout, which the checker proved invalid.
    OnlyPointInvalid,
    /// The node is a single layout, which costs at least this.
    OnlyPointCosts(geost_interval::Rational),
}

/// One thread's tools.
pub(super) struct Expander<'b> {
    pub tree: &'b GeneralTree,
    pub presolve: &'b Presolve<'b>,
    pub propagator: Propagator<'b>,
    pub scratch: TapeScratch,
    pub end: Deadline,
    bounds: Option<CapacityBounds>,
    cumulative: Cumulative,
}

impl<'b> Expander<'b> {
    pub fn new(tree: &'b GeneralTree, presolve: &'b Presolve<'b>, end: &Deadline) -> Self {
        let propagator = Propagator::new(&presolve.network, presolve.options.settings(end.clone()));
        Self {
            tree,
            presolve,
            propagator,
            scratch: TapeScratch::default(),
            end: end.clone(),
            bounds: None,
            cumulative: Cumulative::default(),
        }
    }

    /// Propagates the constraints and the order alternately. `None` if the node holds no layout.
    fn settle(&mut self, state: &mut State) -> Option<()> {
        match state.change {
            Change::Everything => self.propagator.touch_all(),
            Change::Item(item) => self.propagator.touch_item(item),
            Change::Unknown(index) => self.propagator.touch_range(index),
        }
        self.enforce_order(state)?;
        let mut swept = false;
        for round in 0.. {
            let is_last = round == tuning::MOST_NODE_ROUNDS;
            let domains = &mut state.domains;
            let outcome = if swept || is_last {
                self.propagator.propagate(domains)
            } else {
                self.propagator.propagate_cheap(domains)
            };
            if let Err(Wipeout::Item(item)) = outcome {
                self.blame(Change::Item(item));
            }
            outcome.ok()?;
            let changed = self.enforce_order(state)?;
            if is_last || swept && !changed {
                break;
            }
            swept = !changed;
        }
        Some(())
    }

    /// Whether it changed anything.
    fn enforce_order(&mut self, state: &mut State) -> Option<bool> {
        let (order, network) = (&self.tree.order, &self.presolve.network);
        let mut narrower = Narrower {
            domains: &mut state.domains,
            network,
            propagator: &mut self.propagator,
            changed: false,
        };
        order
            .tiling
            .iter()
            .try_for_each(|tiling| tiling.enforce(&state.dealt, state.next_cell, &mut narrower))?;
        order.enforce(&mut narrower)?;
        Some(narrower.changed)
    }

    fn blame(&self, change: Change) {
        let index = match change {
            Change::Everything => return,
            Change::Item(item) => item,
            Change::Unknown(index) => self.presolve.problem.items().len() + index,
        };
        // A lost update only changes a heuristic.
        let count = &self.tree.blame[index];
        count.store(count.load(Relaxed).saturating_add(1), Relaxed);
    }

    /// No layout in these domains costs less.
    pub fn least_cost(&mut self, domains: &Domains) -> f64 {
        let (tree, presolve) = (self.tree, self.presolve);
        if presolve.counts_placed() {
            return -most_value(presolve, &tree.loads, &tree.counts(presolve, domains));
        }
        let Some(cost) = presolve.cost.as_ref().filter(|_| !self.ignores_cost()) else {
            return f64::NEG_INFINITY;
        };
        let by_slopes = tree
            .rules
            .allow(PruningRule::MeanValue)
            .then(|| cost.least_by_slopes(&domains.ranges, &mut self.scratch));
        cost.value(&domains.ranges, &mut self.scratch)
            .lo()
            .max(by_slopes.flatten().unwrap_or(f64::NEG_INFINITY))
    }

    /// A container fixed at its largest stands for all smaller ones, whose costs differ.
    pub fn ignores_cost(&self) -> bool {
        self.tree.fixes_container
            && self
                .presolve
                .roles
                .iter()
                .any(|role| role.in_container && role.in_cost)
    }

    fn is_overloaded(&mut self, state: &State) -> bool {
        let (tree, presolve) = (self.tree, self.presolve);
        let resized = match state.change {
            Change::Everything => true,
            Change::Item(_) => false,
            Change::Unknown(index) => presolve.roles[index].in_container,
        };
        if resized && !tree.is_relaxed && !presolve.counts_placed() {
            let bounds = self
                .bounds
                .get_or_insert_with(|| CapacityBounds::new(presolve, tree.rules));
            if Room::around(presolve, &state.domains)
                .is_some_and(|room| bounds.overload(presolve, &room).is_some())
            {
                return true;
            }
        }
        tree.checks_slices()
            && self
                .cumulative
                .are_overloaded(tree, presolve, &state.domains)
    }

    /// The least cost in the node, unless it is refuted.
    fn filter(&mut self, state: &mut State, goal: &Goal) -> Option<f64> {
        self.propagator.limit_cost(if self.ignores_cost() {
            f64::INFINITY
        } else {
            goal.limit
        });
        self.settle(state)?;
        let bound = self.least_cost(&state.domains);
        let is_refuted = goal.excludes(bound)
            || self.breaks_grid_rule(&state.domains)
            || self.is_overloaded(state);
        (!is_refuted).then_some(bound)
    }
}

impl Brancher<State> for Expander<'_> {
    fn expand(&mut self, mut state: State, goal: &Goal) -> Step<State> {
        let filtered = self.filter(&mut state, goal);
        self.propagator.forget();
        let Some(bound) = filtered else {
            self.blame(state.change);
            return Step::Refuted;
        };
        let is_cut_short = self.end.has_passed();
        let choice = self.choose(&state, goal);
        let finding = match choice {
            _ if self.tree.is_relaxed => Finding::Nothing,
            None if is_cut_short => Finding::Nothing,
            None => self.try_leaf(&state.domains),
            Some(_) => self.dive_if_due(&state.domains, goal),
        };
        let finding = match finding {
            Finding::OnlyPointCosts(cost)
                if goal.below.as_ref().is_some_and(|below| cost >= *below) =>
            {
                return Step::Refuted;
            }
            Finding::OnlyPointCosts(_) => Finding::Nothing,
            finding => finding,
        };
        // The checker may have been stopped too, and then the leaf deserves another try.
        let is_cut_short = is_cut_short || self.presolve.incumbent.deadline.has_passed();
        match (finding, choice) {
            (Finding::OnlyPointInvalid, _) => Step::Refuted,
            (Finding::Nothing, Some(choice)) => {
                let (mut parts, fine) = self.split(state, choice);
                if is_cut_short {
                    parts
                        .iter_mut()
                        .for_each(|part| part.change = Change::Everything);
                }
                Step::Split { parts, bound, fine }
            }
            (Finding::Nothing, None) if !is_cut_short => Step::Undecided { bound },
            _ => Step::Paused(State {
                change: Change::Everything,
                ..state
            }),
        }
    }

    fn inflations(&self) -> u64 {
        self.propagator.inflations()
    }
}
