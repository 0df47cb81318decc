//! What the layout search and the proof share: the best certified layout and the proved bound.
//!
//! Both speak of *cost*, which is minimised: the objective, negated when it is to be maximised,
//! and 0 when there is none. A layout gets onto the incumbent only through the checker.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use geost_interval::{Rational, Round};
use geost_model::{CheckError, InspectProblem, Layout, Problem, Stats};
use geost_shape::{Deadline, Interrupt, decimal};
use num_traits::{Signed, Zero};

use crate::{CheckOptions, Report, Verdict, certify};

/// How long after the deadline or an interrupt a last layout may still be certified.
const GRACE: Duration = Duration::from_millis(500);

/// Significant digits of a reported objective or bound.
const REPORTED_DIGITS: u32 = 17;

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

#[derive(Default)]
pub struct Standing {
    pub best: Option<Arc<Certified>>,
    /// No layout costs less.
    pub bound: Option<Rational>,
    pub least_overlap: Option<f64>,
    pub left_out: Vec<usize>,
    /// Whether some state fitted in floats.
    pub has_fitted: bool,
    /// The least cost of a state that failed only because no rounding of it met an equality.
    pub unspelt_cost: Option<f64>,
}

pub struct Incumbent<'s> {
    pub problem: &'s Problem,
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

impl<'s> Incumbent<'s> {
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

    pub fn standing(&self) -> MutexGuard<'_, Standing> {
        self.standing.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Checks a layout, and keeps it if it is valid and strictly better than the best.
    pub fn offer(&self, layout: Layout) -> Offer {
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
            if standing.best.as_ref().is_some_and(|best| best.cost <= cost) {
                return Offer::Valid;
            }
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
        for unknown in problem.unknowns() {
            start.unknowns.entry(unknown.name.clone()).or_default();
        }
        if certify(problem, &start, &options)?.verdict == Verdict::Valid {
            self.offer(start);
        }
        Ok(())
    }

    pub fn best(&self) -> Option<Arc<Certified>> {
        self.standing().best.clone()
    }

    /// Records a proof that no layout costs less than `cost`.
    pub fn raise_bound(&self, cost: &Rational) {
        let cost = decimal::round(cost, REPORTED_DIGITS, Round::Down);
        let bound = &mut self.standing().bound;
        if bound.as_ref().is_none_or(|bound| *bound < cost) {
            *bound = Some(cost);
        }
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
            self.problem.objective().is_none() || self.bound().is_some_and(|bound| bound >= closing)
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
    pub fn note_unspelt(&self, cost: f64) {
        let least = &mut self.standing().unspelt_cost;
        *least = Some(least.map_or(cost, |least| least.min(cost)));
    }

    /// Records the items that an attempt found no room for, when all the others fitted.
    pub fn note_left_out(&self, items: Vec<usize>) {
        let left_out = &mut self.standing().left_out;
        if left_out.is_empty() || items.len() < left_out.len() {
            *left_out = items;
        }
    }

    pub fn count_nodes(&self, nodes: u64, inflations: u64) {
        self.nodes.fetch_add(nodes, Ordering::Relaxed);
        self.inflations.fetch_add(inflations, Ordering::Relaxed);
    }

    pub fn count_steps(&self, steps: u64) {
        self.steps.fetch_add(steps, Ordering::Relaxed);
    }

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

    pub fn report_progress(&self) {
        (self.watcher)(self);
    }
}
