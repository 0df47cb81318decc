//! Branch and prune for discs in a rectangle or a circle.
//!
//! A box is a poor domain for a centre, because contacts run at any angle. Here each centre has a
//! convex polygon, and neighbours cut its corners off one by one, so their forbidden regions add up.
//! Any other plane problem relaxes to this one, through the discs inside its parts.
//!
//! This is the method of active areas, on polygons (Markót and Csendes, 2005).

mod branch;
mod journal;
mod offer;
mod outline;
mod plan;
mod propagation;
mod region;
mod signature;
mod state;

pub(super) use branch::expand;
use geost_interval::Interval;
use geost_model::{InspectObject, InspectProblem, Object, Rotation};
use geost_propagate::Filter;
use geost_shape::{InspectShape, ShapeKind};
pub(super) use journal::Journal;
use outline::Point;
pub(super) use plan::{Batch, MOST_SLOTS, Plan, Wall};
pub(super) use state::DiscState;

use super::bounds::Room;
use super::branch_and_bound::{Brancher, Step};
use super::classes::{Class, plain_ball};
use super::goal::Goal;
use super::presolve::Presolve;
use super::rule::{PruningRule, Rules};
use crate::tuning;

/// The question for one goal, with the container at its largest.
pub(super) struct DiscTree {
    plan: Plan,
    /// The items of each batch.
    items: Vec<Vec<usize>>,
    centre: Point,
    /// The unknowns at their greatest, if the discs are the whole problem.
    unknowns: Option<Vec<f64>>,
}

/// A caller who picks a filter wants to see that filter at work.
pub(super) fn may_serve(presolve: &Presolve<'_>, rules: Rules) -> bool {
    rules.allow(PruningRule::DiscOutlines) && presolve.options.filter == Filter::Auto
}

/// Whether this search decides the problem, rather than a relaxation of it.
pub(super) fn is_exact(presolve: &Presolve<'_>) -> bool {
    let problem = presolve.problem;
    let is_plain = |object: &Object| {
        plain_ball(object).is_some()
            && (!object.is_pinned()
                && !object.has_variants()
                && *object.rotation() == Rotation::None)
            && (object.position_ranges().is_empty()
                && object.grid_step().is_none()
                && object.presence().is_none())
    };
    let reads_items = presolve
        .cost
        .iter()
        .any(|cost| !(0..presolve.roles.len()).any(|index| cost.reads_only(index)));
    let values_differ = presolve.counts_placed()
        && problem
            .objects()
            .windows(2)
            .any(|pair| pair[0].worth() != pair[1].worth());
    has_plain_container(presolve)
        && (problem.rules().is_empty()
            && problem.objects().iter().all(is_plain)
            && presolve.movers > 0)
        && (presolve.roles.iter().all(|role| role.monotone) && !reads_items && !values_differ)
}

/// Whether the `largest` parts are so nearly discs that this search is the better one for them.
pub(super) fn is_close(presolve: &Presolve<'_>, largest: Option<usize>) -> bool {
    let is_round = |class: &Class| {
        class.timing.is_none() && class.inradius >= tuning::LEAST_ROUNDNESS * class.circumradius
    };
    has_plain_container(presolve) && presolve.stock(largest).all(|(class, _)| is_round(class))
}

fn has_plain_container(presolve: &Presolve<'_>) -> bool {
    let container = presolve
        .problem
        .container()
        .filter(|container| container.holes().is_empty());
    presolve.problem.dimensions() == 2
        && container.is_some_and(|container| {
            matches!(
                container.kind(),
                ShapeKind::Box { .. } | ShapeKind::Ball { .. }
            )
        })
}

/// The items that a layout must at least find room for to disprove the goal, with their radii,
/// the largest first.
fn discs_needed(
    presolve: &Presolve<'_>,
    largest: Option<usize>,
    goal: &Goal,
) -> Option<Vec<(f64, usize)>> {
    let lasting = presolve
        .stock(largest)
        .filter(|(class, _)| class.timing.is_none() && class.inradius > 0.0);
    let mut discs: Vec<_> = lasting
        .flat_map(|(class, items)| items.iter().map(|&item| (class.inradius, item)))
        .collect();
    discs.sort_by(|a, b| b.0.total_cmp(&a.0));
    if presolve.counts_placed() {
        // So many parts are needed, and any that many hold the smallest that many.
        let greatest_value = presolve
            .classes
            .iter()
            .map(|class| class.value.hi())
            .fold(0.0, f64::max);
        let needed = (Interval::point(-goal.limit) / greatest_value)
            .non_empty()?
            .lo()
            .ceil()
            .max(0.0) as usize;
        let spared = discs
            .len()
            .checked_sub(needed)
            .filter(|_| discs.len() == presolve.movers)?;
        discs.drain(..spared);
    }
    (1..=MOST_SLOTS).contains(&discs.len()).then_some(discs)
}

impl DiscTree {
    /// `None` if the method does not apply.
    pub fn new(
        presolve: &Presolve<'_>,
        largest: Option<usize>,
        goal: &Goal,
        rules: Rules,
    ) -> Option<Self> {
        let discs =
            discs_needed(presolve, largest, goal).filter(|_| presolve.problem.dimensions() == 2)?;
        let root = presolve.root_for(goal)?;
        let room = Room::around(presolve, &root)?;
        // Each disc grows by half the clearance, and the wall with it.
        let growth = Interval::point(presolve.clearance.lo()) / 2.0;
        let halves: Vec<f64> = room
            .lengths(presolve.margin - growth)
            .map(|length| (length / 2.0).hi())
            .collect();
        let wall = match room.radius {
            Some(radius) => Wall::Circle((growth - presolve.margin + radius).hi()),
            None => Wall::Rectangle([halves[0], halves[1]]),
        };
        let groups = || discs.chunk_by(|a, b| a.0 == b.0);
        let batches: Vec<_> = groups()
            .map(|group| Batch {
                radius: (growth + group[0].0).lo(),
                count: group.len(),
            })
            .collect();
        let greatest = || {
            root.ranges[..presolve.roles.len()]
                .iter()
                .map(Interval::hi)
                .collect()
        };
        Some(Self {
            plan: Plan::new(wall, &batches, rules)?,
            items: groups()
                .map(|group| group.iter().map(|&(_, item)| item).collect())
                .collect(),
            centre: [room.sides[0].mid(), room.sides[1].mid()],
            unknowns: (largest.is_none() && is_exact(presolve)).then(greatest),
        })
    }

    pub fn root(&self) -> Option<&DiscState> {
        self.plan.root.as_ref()
    }

    pub fn node_bytes(&self) -> usize {
        self.root().map_or(0, DiscState::bytes)
    }

    /// Equal for two trees only if their nodes mean the same.
    pub fn signature(&self) -> String {
        signature::of(&self.plan)
    }

    pub fn brancher<'b>(&'b self, presolve: &'b Presolve<'b>) -> impl Brancher<DiscState> + 'b {
        DiscBrancher {
            tree: self,
            presolve,
            journal: Journal::default(),
        }
    }
}

struct DiscBrancher<'b> {
    tree: &'b DiscTree,
    presolve: &'b Presolve<'b>,
    journal: Journal,
}

impl Brancher<DiscState> for DiscBrancher<'_> {
    fn expand(&mut self, state: DiscState, _: &Goal) -> Step<DiscState> {
        let (tree, presolve) = (self.tree, self.presolve);
        let waits = |state: &DiscState| {
            tree.unknowns.is_some() && tree.offer(presolve, state)
                || presolve.incumbent.deadline.has_passed()
        };
        match expand(&tree.plan, state, &mut self.journal) {
            Step::Paused(state) if !waits(&state) => Step::Undecided {
                bound: f64::NEG_INFINITY,
            },
            step => step,
        }
    }

    fn inflations(&self) -> u64 {
        self.journal.cuts
    }
}
