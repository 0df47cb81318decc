//! Branch and prune for discs in a rectangle or a circle.
//!
//! A box is a poor domain for a centre, because contacts run at any angle. Here each centre has a
//! convex polygon, and neighbours cut its corners off in turn, so their forbidden regions add up.
//! Any other plane problem relaxes to this one, through the discs inside its parts.

mod branch;
mod offer;
mod outline;
mod plan;
mod region;
mod signature;
mod state;

use branch::{Branching, branch};
use geost_interval::Interval;
use geost_model::{InspectObject, InspectProblem, Object, Rotation};
use geost_propagate::Filter;
use geost_shape::{InspectShape, ShapeKind};
use outline::{Outline, Point};
use plan::{Batch, MOST_SLOTS, Plan, Wall};
pub(super) use state::DiscState;

use super::bounds::Room;
use super::classes::{Class, plain_ball};
use super::explore::{Brancher, Step};
use super::goal::Goal;
use super::rule::{PruningRule, Rules};
use super::survey::Survey;

/// The question for one goal, with the container at its largest.
pub(super) struct DiscTree {
    plan: Plan,
    /// The items of each batch.
    items: Vec<Vec<usize>>,
    centre: Point,
    /// The unknowns at their most generous, if the discs are the whole problem.
    unknowns: Option<Vec<f64>>,
}

/// A caller who picks a filter wants to see that filter at work.
pub(super) fn may_serve(survey: &Survey<'_>, rules: Rules) -> bool {
    rules.allow(PruningRule::DiscOutlines) && survey.options.filter == Filter::Auto
}

/// Whether this search decides the problem, rather than a relaxation of it.
pub(super) fn is_exact(survey: &Survey<'_>) -> bool {
    let problem = survey.problem;
    let is_plain = |object: &Object| {
        plain_ball(object).is_some()
            && (!object.is_pinned()
                && !object.has_variants()
                && *object.rotation() == Rotation::None)
            && (object.position_ranges().is_empty()
                && object.grid_step().is_none()
                && object.presence().is_none())
    };
    let reads_items = survey
        .cost
        .iter()
        .any(|cost| !(0..survey.roles.len()).any(|index| cost.reads_only(index)));
    let values_differ = survey.counts_placed()
        && problem
            .objects()
            .windows(2)
            .any(|pair| pair[0].worth() != pair[1].worth());
    has_plain_container(survey)
        && (problem.rules().is_empty()
            && problem.objects().iter().all(is_plain)
            && survey.movers > 0)
        && (survey.roles.iter().all(|role| role.generous) && !reads_items && !values_differ)
}

/// Whether the `largest` parts are so nearly discs that this search is the better one for them.
pub(super) fn is_close(survey: &Survey<'_>, largest: Option<usize>) -> bool {
    let is_round =
        |class: &Class| class.timing.is_none() && class.inradius >= 0.85 * class.circumradius;
    has_plain_container(survey) && survey.stock(largest).all(|(class, _)| is_round(class))
}

fn has_plain_container(survey: &Survey<'_>) -> bool {
    let container = survey
        .problem
        .container()
        .filter(|container| container.holes().is_empty());
    survey.problem.dimensions() == 2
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
    survey: &Survey<'_>,
    largest: Option<usize>,
    goal: &Goal,
) -> Option<Vec<(f64, usize)>> {
    let lasting = survey
        .stock(largest)
        .filter(|(class, _)| class.timing.is_none() && class.inradius > 0.0);
    let mut discs: Vec<_> = lasting
        .flat_map(|(class, items)| items.iter().map(|&item| (class.inradius, item)))
        .collect();
    discs.sort_by(|a, b| b.0.total_cmp(&a.0));
    if survey.counts_placed() {
        // So many parts are needed, and any that many hold the smallest that many.
        let dearest = survey
            .classes
            .iter()
            .map(|class| class.value.hi())
            .fold(0.0, f64::max);
        let needed = (Interval::point(-goal.limit) / dearest)
            .non_empty()?
            .lo()
            .ceil()
            .max(0.0) as usize;
        let spared = discs
            .len()
            .checked_sub(needed)
            .filter(|_| discs.len() == survey.movers)?;
        discs.drain(..spared);
    }
    (1..=MOST_SLOTS).contains(&discs.len()).then_some(discs)
}

impl DiscTree {
    /// `None` if the method does not apply.
    pub fn new(
        survey: &Survey<'_>,
        largest: Option<usize>,
        goal: &Goal,
        rules: Rules,
    ) -> Option<Self> {
        let discs =
            discs_needed(survey, largest, goal).filter(|_| survey.problem.dimensions() == 2)?;
        let root = survey.root_for(goal)?;
        let room = Room::around(survey, &root)?;
        // Each disc grows by half the clearance, and the wall with it.
        let growth = Interval::point(survey.clearance.lo()) / 2.0;
        let halves: Vec<f64> = room
            .lengths(survey.margin - growth)
            .map(|length| (length / 2.0).hi())
            .collect();
        let wall = match room.radius {
            Some(radius) => Wall::Circle((growth - survey.margin + radius).hi()),
            None => Wall::Rectangle([halves[0], halves[1]]),
        };
        let groups = || discs.chunk_by(|a, b| a.0 == b.0);
        let batches: Vec<_> = groups()
            .map(|group| Batch {
                radius: (growth + group[0].0).lo(),
                count: group.len(),
            })
            .collect();
        let generous = || {
            root.ranges[..survey.roles.len()]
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
            unknowns: (largest.is_none() && is_exact(survey)).then(generous),
        })
    }

    pub fn root(&self) -> Option<&DiscState> {
        self.plan.root.as_ref()
    }

    pub fn node_bytes(&self) -> usize {
        self.plan.slots.len() * size_of::<Outline>()
    }

    /// Equal for two trees only if their nodes mean the same.
    pub fn signature(&self) -> String {
        signature::of(&self.plan)
    }

    pub fn brancher<'b>(&'b self, survey: &'b Survey<'b>) -> impl Brancher<DiscState> + 'b {
        DiscBrancher {
            tree: self,
            survey,
            cuts: 0,
        }
    }
}

struct DiscBrancher<'b> {
    tree: &'b DiscTree,
    survey: &'b Survey<'b>,
    cuts: u64,
}

impl Brancher<DiscState> for DiscBrancher<'_> {
    fn expand(&mut self, mut state: DiscState, _: &Goal) -> Step<DiscState> {
        // The container is fixed, so a node says nothing of the cost.
        let bound = f64::NEG_INFINITY;
        if state.settle(&self.tree.plan, &mut self.cuts).is_none() {
            return Step::Refuted;
        }
        match branch(&self.tree.plan, state) {
            Branching::Split { parts, fine } => Step::Split { parts, bound, fine },
            Branching::Fits(state)
                if self.tree.unknowns.is_some() && self.tree.offer(self.survey, &state) =>
            {
                Step::Paused(state)
            }
            Branching::Fits(state) if self.survey.incumbent.deadline.has_passed() => {
                Step::Paused(state)
            }
            Branching::Fits(_) => Step::Undecided { bound },
        }
    }

    fn inflations(&self) -> u64 {
        self.cuts
    }
}
