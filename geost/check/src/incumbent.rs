//! What the layout search and the proof share: the best certified layout and the proved bound.
//!
//! Both speak of *cost*, which is minimised: the objective, negated when it is to be maximised,
//! and 0 when there is none. A layout becomes the incumbent only through the checker.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use geost_interval::{Rational, Round, float_state};
use geost_model::{CheckError, InspectProblem, Layout, Problem, Stats};
use geost_shape::{Deadline, Interrupt, decimal};
use num_traits::{Signed, ToPrimitive, Zero};

use crate::tuning::{GRACE, REPORTED_DIGITS};
use crate::{CheckOptions, Report, Verdict, certify};

/// When a search must end.
#[derive(Clone, Debug)]
pub struct Budget {
    /// The best answer by then is kept.
    pub time_limit: Duration,
    /// A limit on work, in steps of the layout search. Under it the clock changes no result.
    pub max_steps: Option<u64>,
    /// A layout is optimal once its cost is this near the bound, relative to the cost.
    pub gap: f64,
    /// Stops the search early.
    pub interrupt: Interrupt,
}

impl Default for Budget {
    fn default() -> Self {
        Self {
            time_limit: Duration::from_secs(10),
            max_steps: None,
            gap: 1e-6,
            interrupt: Interrupt::default(),
        }
    }
}

/// A layout that the checker proved valid.
#[derive(Debug)]
pub struct Certified {
    /// The layout as it was offered.
    pub layout: Layout,
    /// A short decimal, no less than the true cost.
    pub cost: Rational,
}

/// What became of an offered layout.
#[derive(Debug)]
pub enum Offer {
    /// Valid, and the best so far.
    Best,
    /// Valid, and no better than the best.
    Valid,
    /// Not proved valid. The report holds the first condition that failed.
    Refused(Option<Report>),
}

/// What the searches have found so far.
#[derive(Debug, Default)]
pub struct Standing {
    /// The valid layout of least cost.
    pub best: Option<Arc<Certified>>,
    /// No layout costs less.
    pub bound: Option<Rational>,
    /// The worst overlap, as a length, of the attempt that came nearest to fitting.
    pub least_overlap: Option<f64>,
    /// The fewest items that an attempt found no room for, when all the others fitted.
    pub left_out: Vec<usize>,
    /// Whether some state fitted in floats.
    pub has_fitted: bool,
    /// The least cost of a state that failed only because no rounding of it met an equality.
    pub unroundable_cost: Option<f64>,
    /// The best choice of items that fitted in floats, and in no decimals.
    pub tight_fit: Option<TightFit>,
}

/// An attempt that could not be certified for want of a little room. All figures are estimates.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct TightFit {
    /// What it would cost.
    pub cost: f64,
    /// Its worst overlap, as a length.
    pub overlap: f64,
    /// By how much a container must grow for decimals to be found.
    pub room: f64,
}

/// The best certified layout and the best proved bound, shared by the threads of a search.
///
/// Both are in terms of *cost*: the objective, negated when it is maximised, and 0 without one.
pub struct Incumbent<'s> {
    /// The problem being solved.
    pub problem: &'s Problem,
    /// The limits of the search.
    pub budget: Budget,
    /// The end of the whole search.
    pub deadline: Deadline,
    started: Instant,
    gap: Rational,
    standing: Mutex<Standing>,
    nodes: AtomicU64,
    inflations: AtomicU64,
    steps: AtomicU64,
    watcher: &'s (dyn Fn(&Incumbent<'_>) + Sync),
}

impl std::fmt::Debug for Incumbent<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Incumbent")
            .field("budget", &self.budget)
            .field("standing", &self.standing)
            .finish_non_exhaustive()
    }
}

fn readable(cost: &Rational) -> f64 {
    cost.to_f64().unwrap_or(f64::NAN)
}

/// A start may become the answer, whose names are spelt as the problem's are.
fn spell_as_declared(problem: &Problem, layout: &mut Layout) {
    for placement in &mut layout.placements {
        if let Some(object) = problem.object_index(&placement.object) {
            problem.objects()[object]
                .name()
                .clone_into(&mut placement.object);
        }
    }
    let declared = |name: String| match problem.unknown_index(&name) {
        Some(index) => problem.unknowns()[index].name.clone(),
        None => name,
    };
    let unknowns = std::mem::take(&mut layout.unknowns).into_iter();
    layout.unknowns = unknowns
        .map(|(name, value)| (declared(name), value))
        .collect();
}

impl<'s> Incumbent<'s> {
    /// Starts the clock. `watcher` is called at each better layout, on the thread that found it.
    pub fn new(
        problem: &'s Problem,
        budget: Budget,
        watcher: &'s (dyn Fn(&Incumbent<'_>) + Sync),
    ) -> Self {
        Self {
            problem,
            deadline: Deadline::after(budget.time_limit, &budget.interrupt),
            started: Instant::now(),
            gap: decimal::shortest(budget.gap).unwrap_or_default(),
            standing: Mutex::default(),
            nodes: AtomicU64::new(0),
            inflations: AtomicU64::new(0),
            steps: AtomicU64::new(0),
            budget,
            watcher,
        }
    }

    /// Locks what is known. Drop the guard before calling another method, or that call may hang.
    pub fn standing(&self) -> MutexGuard<'_, Standing> {
        self.standing.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Checks a layout, and keeps it if it is valid and strictly better than the best.
    pub fn offer(&self, layout: Layout) -> Offer {
        self.consider(layout, false)
    }

    /// Like [`offer`](Self::offer), but the layout wins a tie: the caller ranks it higher.
    pub fn offer_preferred(&self, layout: Layout) -> Offer {
        self.consider(layout, true)
    }

    fn consider(&self, layout: Layout, wins_ties: bool) -> Offer {
        let mut options = CheckOptions::default();
        if self.budget.interrupt.is_raised() {
            options.time_limit = GRACE;
        } else {
            let limit = self.budget.time_limit.saturating_add(GRACE);
            options.time_limit = limit.saturating_sub(self.started.elapsed());
            options.interrupt = self.budget.interrupt.clone();
        }
        let objective = match certify(self.problem, &layout, &options) {
            Ok(report) if report.verdict == Verdict::Valid => report.objective,
            refusal => return Offer::Refused(refusal.ok()),
        };
        let cost = self.oriented(objective.unwrap_or_default());
        let cost = decimal::round(&cost, REPORTED_DIGITS, Round::Up);
        {
            let mut standing = self.standing();
            let stays =
                |best: &Arc<Certified>| best.cost < cost || (best.cost == cost && !wins_ties);
            if standing.best.as_ref().is_some_and(stays) {
                return Offer::Valid;
            }
            log::info!("a better layout, of cost {}", readable(&cost));
            standing.best = Some(Arc::new(Certified { layout, cost }));
        }
        self.report_progress();
        Offer::Best
    }

    /// Refuses a start that is of another problem, and keeps one that is valid as it stands.
    pub fn offer_start(&self, start: &Layout) -> Result<(), CheckError> {
        let options = CheckOptions {
            time_limit: self.deadline.remaining(),
            interrupt: self.budget.interrupt.clone(),
            ..CheckOptions::default()
        };
        // The problem may have been edited since: to fewer copies, or to a new unknown.
        let (problem, mut start) = (self.problem, start.clone());
        start.placements.retain(|placement| {
            problem
                .item_named(&placement.object, placement.copy)
                .is_some()
                || problem.item_named(&placement.object, 0).is_none()
        });
        spell_as_declared(problem, &mut start);
        for unknown in problem.unknowns() {
            start.unknowns.entry(unknown.name.clone()).or_default();
        }
        if certify(problem, &start, &options)?.verdict == Verdict::Valid {
            self.offer(start);
        }
        Ok(())
    }

    /// The valid layout of least cost so far.
    pub fn best(&self) -> Option<Arc<Certified>> {
        self.standing().best.clone()
    }

    /// Records a proof that no layout costs less than `cost`.
    pub fn raise_bound(&self, cost: &Rational) {
        let cost = decimal::round(cost, REPORTED_DIGITS, Round::Down);
        let bound = &mut self.standing().bound;
        if bound.as_ref().is_none_or(|bound| *bound < cost) {
            log::debug!("no layout costs less than {}", readable(&cost));
            *bound = Some(cost);
        }
    }

    /// Whether [`raise_bound`](Self::raise_bound) would change the bound.
    pub fn improves_bound(&self, cost: &Rational) -> bool {
        self.bound()
            .is_none_or(|bound| bound < decimal::round(cost, REPORTED_DIGITS, Round::Down))
    }

    /// No layout costs less than this.
    pub fn bound(&self) -> Option<Rational> {
        self.standing().bound.clone()
    }

    /// The least bound that makes the best layout optimal.
    pub fn closing_bound(&self) -> Option<Rational> {
        let best = self.best()?;
        Some(&best.cost - best.cost.abs() * &self.gap)
    }

    /// Whether the question is answered: any layout without an objective, an optimal one with.
    pub fn is_settled(&self) -> bool {
        self.closing_bound().is_some_and(|closing| {
            !self.problem.has_objective() || self.bound().is_some_and(|bound| bound >= closing)
        })
    }

    /// Records how near an attempt came: its worst overlap, as a length.
    pub fn note_near_miss(&self, overlap: f64) {
        let least = &mut self.standing().least_overlap;
        *least = Some(least.map_or(overlap, |least| least.min(overlap)));
    }

    /// Records that a state fits in floats, and awaits rounding.
    pub fn note_fit(&self) {
        self.standing().has_fitted = true;
    }

    /// Records the cost of a state whose equalities hold in floats, and in no rounding of it.
    pub fn note_unroundable(&self, cost: f64) {
        let least = &mut self.standing().unroundable_cost;
        *least = Some(least.map_or(cost, |least| least.min(cost)));
    }

    /// Records an attempt that is too tight, unless a cheaper or a nearer one is known.
    pub fn note_tight_fit(&self, fit: TightFit) {
        let best = &mut self.standing().tight_fit;
        if best.is_none_or(|best| fit < best) {
            *best = Some(fit);
        }
    }

    /// Records the items that an attempt found no room for, when all the others fitted.
    pub fn note_left_out(&self, items: Vec<usize>) {
        let left_out = &mut self.standing().left_out;
        if left_out.is_empty() || items.len() < left_out.len() {
            *left_out = items;
        }
    }

    /// Adds to the counts of search nodes and of inflated boxes.
    pub fn count_nodes(&self, nodes: u64, inflations: u64) {
        self.nodes.fetch_add(nodes, Ordering::Relaxed);
        self.inflations.fetch_add(inflations, Ordering::Relaxed);
    }

    /// Adds to the count of the layout search's steps.
    pub fn count_steps(&self, steps: u64) {
        self.steps.fetch_add(steps, Ordering::Relaxed);
    }

    /// The time and the work spent so far.
    pub fn stats(&self) -> Stats {
        let mut stats = Stats::default();
        stats.seconds = self.started.elapsed().as_secs_f64();
        stats.nodes = self.nodes.load(Ordering::Relaxed);
        stats.inflations = self.inflations.load(Ordering::Relaxed);
        stats.steps = self.steps.load(Ordering::Relaxed);
        stats
    }

    /// Turns an objective into a cost, or back.
    pub fn oriented(&self, value: Rational) -> Rational {
        if self.problem.maximizes() && !value.is_zero() {
            -value
        } else {
            value
        }
    }

    /// Calls the watcher.
    pub fn report_progress(&self) {
        float_state::preserving(|| (self.watcher)(self));
    }
}
