//! Branch and prune over every kind of variable, on the constraints' own propagation.

mod branching;
mod cumulative;
mod dive;
mod expand;
mod grid_rules;
mod order;
mod pick;
mod signature;
mod state;
mod symmetry_breaking;
mod tiles;
mod to_layout;

use std::sync::atomic::{AtomicU32, AtomicU64};

use geost_model::{InspectObject, InspectProblem};
use geost_propagate::{Domains, Presence, Propagator, Settings};
use geost_shape::Deadline;
use grid_rules::{GridRule, grid_rules};
use order::Order;
pub(super) use state::State;
use symmetry_breaking::SymmetryBreaker;

use super::bounds::{CapacityBounds, Load, Room};
use super::branch_and_bound::Brancher;
use super::classes::Class;
use super::goal::Goal;
use super::presolve::Presolve;
use super::rule::{PruningRule, Rules};
use crate::tuning;

/// An item that the search places.
#[derive(Clone, Copy, Debug)]
struct Mover {
    item: usize,
    class: usize,
}

/// The question for one goal.
pub(super) struct GeneralTree {
    root: Option<State>,
    /// The bulkiest first.
    movers: Vec<Mover>,
    /// Each pinned item whose start is still to be chosen, and the index of that range.
    pinned_starts: Vec<(usize, usize)>,
    order: Order,
    grid_rules: Vec<GridRule>,
    rules: Rules,
    /// Whether items were left out, so that its layouts are none of the problem's.
    is_relaxed: bool,
    /// Whether the container is fixed at its largest for the goal that it was built for.
    fixes_container: bool,
    room: Option<Room>,
    /// What bounds the value placed.
    loads: Vec<Load>,
    /// How often each item, and then each unknown, has had a part in a failure.
    blame: Vec<AtomicU32>,
    nodes: AtomicU64,
    dives: AtomicU64,
    dive_steps: AtomicU64,
}

impl GeneralTree {
    /// For the `largest` items alone, or for all. `None` if there are too many.
    pub fn new(
        presolve: &Presolve<'_>,
        largest: Option<usize>,
        goal: &Goal,
        rules: Rules,
    ) -> Option<Self> {
        let stock: Vec<_> = presolve.stock(largest).collect();
        let movers: Vec<_> = (stock.iter().enumerate())
            .flat_map(|(class, (_, items))| items.iter().map(move |&item| Mover { item, class }))
            .collect();
        if movers.len() > tuning::MOST_MOVERS
            || presolve.problem.items().len() > tuning::MOST_TREE_ITEMS
        {
            return None;
        }
        let mut tree = Self {
            root: None,
            is_relaxed: movers.len() < presolve.movers,
            movers,
            pinned_starts: pinned_starts(presolve),
            order: Order::default(),
            grid_rules: grid_rules(presolve),
            rules,
            fixes_container: false,
            room: None,
            loads: Vec::new(),
            blame: (0..presolve.problem.items().len() + presolve.roles.len())
                .map(|_| AtomicU32::new(0))
                .collect(),
            nodes: AtomicU64::new(0),
            dives: AtomicU64::new(0),
            dive_steps: AtomicU64::new(0),
        };
        tree.root = tree.build_root(presolve, &stock, goal).map(State::new);
        Some(tree)
    }

    /// The root, unless it is refuted already. It must not depend on the caller's choice of filter,
    /// or a checkpoint could not be resumed under another.
    fn build_root(
        &mut self,
        presolve: &Presolve<'_>,
        stock: &[(&Class, &[usize])],
        goal: &Goal,
    ) -> Option<Domains> {
        let mut root = presolve.root_for(goal)?;
        for &item in presolve
            .classes
            .iter()
            .flat_map(|class| &class.items)
            .skip(self.movers.len())
        {
            root.presence[item] = Presence::Absent;
        }
        let mut propagator = Propagator::new(
            &presolve.network,
            Settings {
                deadline: presolve.patience(tuning::CELL_PATIENCE),
                ..Settings::default()
            },
        );
        let mut breaker = SymmetryBreaker {
            presolve,
            propagator: &mut propagator,
            root: &mut root,
            rules: self.rules,
            fixes_container: false,
        };
        stock
            .iter()
            .for_each(|(_, items)| breaker.drop_repeated_orientations(items));
        breaker.propagator.limit_cost(goal.limit);
        breaker.propagator.touch_all();
        breaker.propagator.propagate_cheap(breaker.root).ok()?;
        // Propagation need not treat copies alike, but cells and keys are chosen from one of them.
        for (_, items) in stock {
            self.level(presolve, breaker.root, items);
        }
        let sizes = presolve
            .roles
            .iter()
            .zip(&breaker.root.ranges)
            .filter(|(role, _)| role.in_container);
        breaker.fixes_container =
            { sizes }.all(|(role, range)| role.monotone && range.is_bounded());
        self.order = breaker.break_symmetries(stock);
        self.fixes_container = breaker.fixes_container;
        for mover in &self.movers {
            if root.ranges[presolve.network.pose(mover.item)]
                .iter()
                .any(|range| range.is_empty())
            {
                (root.presence[mover.item] != Presence::Present).then_some(())?;
                root.presence[mover.item] = Presence::Absent;
            }
        }
        self.room = Room::around(presolve, &root);
        if let Some(room) = self.room.as_ref().filter(|_| presolve.counts_placed()) {
            self.loads = CapacityBounds::new(presolve, self.rules).tightest_loads(
                presolve,
                room,
                &self.counts(presolve, &root),
            );
        }
        Some(root)
    }

    /// Gives all copies the domain of the first: what is ruled out for one is ruled out for all.
    fn level(&self, presolve: &Presolve<'_>, root: &mut Domains, items: &[usize]) {
        for &item in &items[1..] {
            root.ranges.copy_within(
                presolve.network.pose(items[0]),
                presolve.network.pose(item).start,
            );
            if root.presence[items[0]] == Presence::Absent {
                root.presence[item] = Presence::Absent;
            }
        }
    }

    /// How many copies of each class are placed, and how many undecided.
    fn counts(&self, presolve: &Presolve<'_>, domains: &Domains) -> Vec<[usize; 2]> {
        let mut counts = vec![[0; 2]; presolve.classes.len()];
        for mover in &self.movers {
            match domains.presence[mover.item] {
                Presence::Present => counts[mover.class][0] += 1,
                Presence::Undecided => counts[mover.class][1] += 1,
                Presence::Absent => {}
            }
        }
        counts
    }

    pub fn root(&self) -> Option<&State> {
        self.root.as_ref()
    }

    /// Whether the nodes still cover the problem, and cover it closely, once the goal is lowered.
    pub fn follows_goal(&self) -> bool {
        !self.fixes_container
    }

    /// Equal for two trees only if their nodes mean the same.
    pub fn signature(&self) -> String {
        signature::of(&self.root, &self.order, self.fixes_container)
    }

    pub fn read(&self, words: &[u64]) -> Option<State> {
        let (cells, copies) = self
            .order
            .tiling
            .as_ref()
            .map_or((0, 0), |tiling| (tiling.cells.len(), tiling.items.len()));
        self.root.as_ref()?.read_alike(words, cells, copies)
    }

    /// Propagation is cut short at `end`.
    pub fn brancher<'b>(
        &'b self,
        presolve: &'b Presolve<'b>,
        end: &Deadline,
    ) -> impl Brancher<State> + 'b {
        expand::Expander::new(self, presolve, end)
    }

    fn checks_slices(&self) -> bool {
        self.rules.allow(PruningRule::SliceLoad) && self.movers.len() > 2
    }
}

fn pinned_starts(presolve: &Presolve<'_>) -> Vec<(usize, usize)> {
    let is_open = |item: &usize| {
        let object = presolve.problem.object_of(*item);
        object.is_pinned()
            && object
                .presence()
                .is_some_and(|presence| presence.start.single().is_none())
    };
    let items = (0..presolve.problem.items().len()).filter(is_open);
    items
        .filter_map(|item| Some((item, presolve.network.start(item)?)))
        .collect()
}
