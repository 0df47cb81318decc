//! The search of `geost-system`, taking its turns in [`solve`](crate::solve).

use std::sync::{Mutex, PoisonError};

use geost_check::{Incumbent, TimeSlice};
use geost_interval::{Interval, Rational, Scalar};
use geost_model::{InspectProblem, Layout, Problem};
use geost_propagate::Bounds;
use geost_shape::{Constant, decimal};
use geost_system::Minimizer;

use super::{outward, system_of};

/// Unknowns times comparisons, to which the time to set the search up is proportional.
const LARGEST_SYSTEM: usize = 2_000_000;

/// No relative gap closes around a cost of zero. There, this share of the gap counts absolutely.
const GAP_AT_ZERO: f64 = 1e-3;

/// A box that is proved to hold a solution, where none as good was found in decimals.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Enclosure {
    /// Holds the objective of that solution, if the problem has one.
    pub objective: Option<Bounds>,
    /// Holds its unknowns, in the order given.
    pub unknowns: Vec<(String, Bounds)>,
}

/// The best enclosure so far, with its cost, where the watcher of a search can read it.
#[derive(Default)]
pub(crate) struct BestEnclosure(Mutex<Option<(Enclosure, f64)>>);

impl BestEnclosure {
    /// The enclosure, unless the certified layout is within the gap of it.
    pub fn beside(&self, incumbent: &Incumbent<'_>) -> Option<Enclosure> {
        let (enclosure, cost) = self
            .0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()?;
        let is_better = |closing: Rational| cost < closing.approximate();
        incumbent
            .closing_bound()
            .is_none_or(is_better)
            .then_some(enclosure)
    }
}

pub(crate) struct SystemSearch<'s> {
    incumbent: &'s Incumbent<'s>,
    best: &'s BestEnclosure,
    minimizer: Minimizer,
    offered: Vec<Rational>,
}

impl<'s> SystemSearch<'s> {
    /// `None` for a problem with objects, or a very large one.
    pub fn new(incumbent: &'s Incumbent<'s>, best: &'s BestEnclosure) -> Option<Self> {
        let system = system_of(incumbent.problem).ok()?;
        let size = system.unknowns().len() * system.formula().comparisons().len().max(1000);
        (1..=LARGEST_SYSTEM).contains(&size).then_some(())?;
        Some(Self {
            incumbent,
            best,
            minimizer: Minimizer::new(&system, incumbent.budget.gap).ok()?,
            offered: Vec::new(),
        })
    }

    /// Works for one slice, and gives the incumbent what it has found.
    pub fn advance(&mut self, slice: &TimeSlice) {
        let (incumbent, nodes) = (self.incumbent, self.minimizer.nodes());
        let has_objective = incumbent.problem.objective().is_some();
        if let Some(best) = incumbent.best() {
            self.minimizer.lower_ceiling(best.cost.enclosure().hi());
        }
        // A box is not left half done for the end of a slice: that would spoil its bound.
        let was_met = self.is_met();
        for _ in 0..slice.work.unwrap_or(u64::MAX) {
            self.minimizer
                .advance(1, &|| incumbent.deadline.has_passed());
            if !self.is_open() || slice.end.has_passed() || (!was_met && self.is_met()) {
                break;
            }
        }
        incumbent.count_nodes(self.minimizer.nodes() - nodes, 0);
        if let Some(bound) = self
            .minimizer
            .bound()
            .to_rational()
            .filter(|_| has_objective)
        {
            incumbent.raise_bound(&bound);
        }
        if let Some(point) = self.minimizer.point().filter(|x| x.values != self.offered) {
            self.offered.clone_from(&point.values);
            incumbent.offer(layout_of(incumbent.problem, point.values.iter().cloned()));
        }
        if let Some(found) = self.minimizer.enclosure() {
            let problem = incumbent.problem;
            let objective = if problem.maximizes() {
                -found.cost
            } else {
                found.cost
            };
            let names = problem.unknown_names().map(str::to_owned);
            let enclosure = Enclosure {
                objective: has_objective.then(|| outward::bounds(&objective)),
                unknowns: names.zip(found.sides.iter().map(outward::bounds)).collect(),
            };
            *self.best.0.lock().unwrap_or_else(PoisonError::into_inner) =
                Some((enclosure, found.cost.hi()));
        }
    }

    pub fn is_open(&self) -> bool {
        !self.minimizer.is_finished()
    }

    pub fn is_infeasible(&self) -> bool {
        self.minimizer.bound() == f64::INFINITY
    }

    /// Whether the enclosure answers the question: there is no objective, or it meets the bound.
    pub fn is_met(&self) -> bool {
        let Some(cost) = self.minimizer.enclosure().map(|found| found.cost.hi()) else {
            return false;
        };
        let others = self
            .incumbent
            .bound()
            .map_or(f64::NEG_INFINITY, |x| x.enclosure().lo());
        let (bound, gap) = (
            self.minimizer.bound().max(others),
            self.incumbent.budget.gap,
        );
        let around_zero = Interval::new(bound, cost).contains_zero();
        cost - bound <= gap * if around_zero { GAP_AT_ZERO } else { cost.abs() }
    }

    /// The centre of the enclosure, for a search in decimals to start from.
    pub fn centre(&self) -> Option<Layout> {
        let sides = self.minimizer.enclosure()?.sides.iter();
        let values = sides.map(|side| decimal::shortest(side.mid()).unwrap_or_default());
        Some(layout_of(self.incumbent.problem, values))
    }
}

fn layout_of(problem: &Problem, values: impl Iterator<Item = Rational>) -> Layout {
    let names = problem.unknown_names().map(str::to_owned);
    Layout::default().with_unknowns(names.zip(values).collect())
}
