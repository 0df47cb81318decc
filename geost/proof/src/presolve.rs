//! Presolve: what every tree needs to know of the problem, worked out once.

use std::time::Duration;

use geost_check::Incumbent;
use geost_expr::FormulaTape;
use geost_interval::{Interval, Rational, Scalar};
use geost_model::{InspectProblem, Objective, Problem};
use geost_propagate::{Domains, Network};
use geost_shape::{Constant, Deadline, InspectShape, Shape, ShapeKind};

use super::classes::{Class, classes};
use super::goal::{Attainable, Goal};
use super::options::ProofOptions;
use super::tape::{DomainTape, TapeScratch};
use crate::tuning;

/// What an unknown does in the problem.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Role {
    pub in_container: bool,
    pub in_rules: bool,
    pub in_cost: bool,
    /// A greater value only enlarges the container, and the cost reads nothing else if it reads
    /// this. So there is no need to branch on it.
    pub monotone: bool,
}

pub(super) struct Presolve<'s> {
    pub incumbent: &'s Incumbent<'s>,
    pub options: &'s ProofOptions<'s>,
    pub problem: &'s Problem,
    pub network: Network<'s>,
    pub classes: Vec<Class>,
    /// How many items are not pinned.
    pub movers: usize,
    pub roles: Vec<Role>,
    pub attainable: Attainable,
    /// The cost, when it is an expression.
    pub cost: Option<DomainTape>,
    /// Whether the clock must change nothing in the trees.
    pub is_patient: bool,
    pub clearance: Interval,
    pub margin: Interval,
    rules_on_unknowns: Vec<DomainTape<FormulaTape>>,
}

impl<'s> Presolve<'s> {
    /// `None` if time ran out.
    pub fn new(
        incumbent: &'s Incumbent<'s>,
        options: &'s ProofOptions<'s>,
        network: Network<'s>,
    ) -> Option<Self> {
        let problem = incumbent.problem;
        let classes = classes(&network, &incumbent.deadline)?;
        let mut roles = vec![Role::default(); problem.unknowns().len()];
        let mut rules_on_unknowns = Vec::new();
        for rule in problem.rules() {
            let indices: Vec<_> = rule
                .variables()
                .iter()
                .map(|name| problem.unknown_index(name))
                .collect();
            indices
                .iter()
                .flatten()
                .for_each(|&index| roles[index].in_rules = true);
            if indices.iter().all(Option::is_some) {
                rules_on_unknowns.extend(DomainTape::of_rule(rule, &network));
            }
        }
        let cost = problem
            .cost()
            .and_then(|cost| DomainTape::of(&cost, &network));
        for index in cost
            .iter()
            .flat_map(DomainTape::indices)
            .filter(|&index| index < problem.unknowns().len())
        {
            roles[index].in_cost = true;
        }
        for name in problem.container().into_iter().flat_map(names_in) {
            if let Some(index) = problem.unknown_index(&name) {
                roles[index].in_container = true;
            }
        }
        let mut presolve = Self {
            movers: classes.iter().map(|class| class.items.len()).sum(),
            attainable: Attainable::of(problem),
            is_patient: incumbent.budget.max_steps.is_some(),
            clearance: problem.clearance().enclosure(),
            margin: problem.margin().enclosure(),
            incumbent,
            options,
            problem,
            network,
            classes,
            roles,
            cost,
            rules_on_unknowns,
        };
        presolve.find_monotone_unknowns();
        Some(presolve)
    }

    fn find_monotone_unknowns(&mut self) -> Option<()> {
        let container = self
            .problem
            .container()
            .filter(|container| container.holes().is_empty() && !self.roles.is_empty())?;
        let measures = match container.kind() {
            ShapeKind::Box { size: measures } | ShapeKind::Ellipsoid { radii: measures } => {
                measures.as_slice()
            }
            ShapeKind::Ball { radius } => std::slice::from_ref(radius),
            ShapeKind::Capsule { .. }
            | ShapeKind::Cylinder { .. }
            | ShapeKind::Polygon { .. }
            | ShapeKind::Formula { .. }
            | ShapeKind::Union { .. } => return None,
        };
        let measures: Vec<_> = measures
            .iter()
            .map(|measure| DomainTape::of(measure, &self.network))
            .collect::<Option<_>>()?;
        let ranges: Vec<_> = self
            .problem
            .unknowns()
            .iter()
            .map(|unknown| unknown.range.enclosure())
            .collect();
        let mut scratch = TapeScratch::default();
        for (index, role) in self
            .roles
            .iter_mut()
            .enumerate()
            .filter(|(_, role)| role.in_container && !role.in_rules)
        {
            let grows = |measure: &DomainTape| {
                measure
                    .slope(index, &ranges, &mut scratch)
                    .is_some_and(|slope| slope.lo() >= 0.0)
            };
            let is_whole_cost = self
                .cost
                .as_ref()
                .is_some_and(|cost| cost.reads_only(index));
            role.monotone = (is_whole_cost || !role.in_cost) && measures.iter().all(grows);
        }
        Some(())
    }

    /// The end of a piece of work that cannot pause and may be cut short.
    pub fn patience(&self, limit: Duration) -> Deadline {
        match self.is_patient {
            true => self.incumbent.deadline.clone(),
            false => self.incumbent.deadline.capped(limit),
        }
    }

    pub fn counts_placed(&self) -> bool {
        matches!(self.problem.objective(), Some(Objective::MaximizePlaced))
    }

    /// Narrows the unknowns by the goal and by the rules on them alone. False if none are left.
    pub fn narrow_unknowns(
        &self,
        ranges: &mut [Interval],
        goal: Option<&Goal>,
        scratch: &mut TapeScratch,
    ) -> bool {
        (0..tuning::UNKNOWN_ROUNDS).all(|_| {
            self.cost
                .as_ref()
                .zip(goal)
                .is_none_or(|(cost, goal)| cost.keep_below(goal.limit, ranges, scratch))
                && self
                    .rules_on_unknowns
                    .iter()
                    .all(|rule| rule.contract(ranges, scratch))
        })
    }

    /// The declared domains, narrowed as above.
    pub fn root_for(&self, goal: &Goal) -> Option<Domains> {
        let mut root = self.network.root();
        self.narrow_unknowns(&mut root.ranges, Some(goal), &mut TapeScratch::default())
            .then_some(root)
    }

    /// The first `largest` items, or all, each class as far as it is among them.
    pub fn stock(&self, largest: Option<usize>) -> impl Iterator<Item = (&Class, &[usize])> {
        let mut left = largest.unwrap_or(usize::MAX);
        self.classes.iter().map_while(move |class| {
            let taken = left.min(class.items.len());
            left -= taken;
            (taken > 0).then(|| (class, &class.items[..taken]))
        })
    }

    /// Records a proof that no layout costs less than `cost`.
    pub fn raise_bound(&self, cost: Rational) {
        if self.problem.objective().is_some() {
            self.incumbent.raise_bound(&self.attainable.at_least(cost));
        }
    }

    pub fn raise_bound_to(&self, cost: f64) {
        if let Some(cost) = cost.to_rational() {
            self.raise_bound(cost);
        }
    }
}

/// The names in a shape's measures and formulas.
fn names_in(shape: &Shape) -> Vec<String> {
    let names = std::cell::RefCell::new(Vec::new());
    shape.map_measures(
        &|measure| {
            names.borrow_mut().extend(measure.variables());
            measure.clone()
        },
        &|formula| {
            names.borrow_mut().extend(formula.variables());
            formula.clone()
        },
    );
    names.into_inner()
}
