//! What the layout search and the proof share: the best certified layout and the proved bound.
//!
//! Both speak of *cost*, which is minimised: the objective, negated when it is to be maximised,
//! and 0 when there is none. A layout gets onto the board only through the checker.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use geost_interval::{Rational, Round};
use num_traits::{Signed, Zero};

use super::options::SolveOptions;
use super::progress::Progress;
use crate::check::{CheckOptions, check};
use crate::control::Deadline;
use crate::model::Problem;
use crate::result::{Layout, Report, Stats, Verdict, decimal};

/// How long after the deadline or an interrupt a last layout may still be certified.
const GRACE: Duration = Duration::from_millis(500);

/// Significant digits of a reported objective or bound.
const REPORTED_DIGITS: u32 = 17;

/// A layout that the checker proved valid.
#[derive(Debug)]
pub(crate) struct Certified {
    pub layout: Layout,
    /// A short decimal, no less than the true cost.
    pub cost: Rational,
}

/// What became of an offered layout.
#[derive(Debug)]
pub(crate) enum Offer {
    /// Valid, and the best so far.
    Best,
    /// Valid, and no better than the best.
    Valid,
    /// Not proved valid. The report holds the first condition that failed.
    Refused(Option<Report>),
}

#[derive(Default)]
pub(super) struct Findings {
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

pub(crate) struct Board<'s> {
    pub problem: &'s Problem,
    pub options: &'s SolveOptions,
    /// The end of the whole search.
    pub deadline: Deadline,
    started: Instant,
    gap: Rational,
    findings: Mutex<Findings>,
    nodes: AtomicU64,
    inflations: AtomicU64,
    steps: AtomicU64,
    watcher: &'s (dyn Fn(&Progress) + Sync),
}

impl<'s> Board<'s> {
    pub(crate) fn new(
        problem: &'s Problem,
        options: &'s SolveOptions,
        watcher: &'s (dyn Fn(&Progress) + Sync),
    ) -> Self {
        Self {
            problem,
            options,
            deadline: Deadline::after(options.time_limit, &options.interrupt),
            started: Instant::now(),
            gap: decimal::shortest(options.gap).unwrap_or_default(),
            findings: Mutex::default(),
            nodes: AtomicU64::new(0),
            inflations: AtomicU64::new(0),
            steps: AtomicU64::new(0),
            watcher,
        }
    }

    pub(super) fn findings(&self) -> MutexGuard<'_, Findings> {
        self.findings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Checks a layout, and keeps it if it is valid and strictly better than the best.
    pub(crate) fn offer(&self, layout: Layout) -> Offer {
        let mut options = CheckOptions {
            verdict_only: true,
            ..CheckOptions::default()
        };
        if self.options.interrupt.is_raised() {
            options.time_limit = GRACE;
        } else {
            let limit = self.options.time_limit.saturating_add(GRACE);
            options.time_limit = limit.saturating_sub(self.started.elapsed());
            options.interrupt = self.options.interrupt.clone();
        }
        let objective = match check(self.problem, &layout, &options) {
            Ok(report) if report.verdict == Verdict::Valid => report.objective,
            refusal => return Offer::Refused(refusal.ok()),
        };
        let cost = self.oriented(objective.unwrap_or_default());
        let cost = decimal::round(&cost, REPORTED_DIGITS, Round::Up);
        {
            let mut findings = self.findings();
            if findings.best.as_ref().is_some_and(|best| best.cost <= cost) {
                return Offer::Valid;
            }
            findings.best = Some(Arc::new(Certified { layout, cost }));
        }
        self.report_progress();
        Offer::Best
    }

    pub(crate) fn best(&self) -> Option<Arc<Certified>> {
        self.findings().best.clone()
    }

    /// Records a proof that no layout costs less than `cost`.
    pub(crate) fn raise_bound(&self, cost: &Rational) {
        let cost = decimal::round(cost, REPORTED_DIGITS, Round::Down);
        let bound = &mut self.findings().bound;
        if bound.as_ref().is_none_or(|bound| *bound < cost) {
            *bound = Some(cost);
        }
    }

    /// No layout costs less than this.
    pub(crate) fn bound(&self) -> Option<Rational> {
        self.findings().bound.clone()
    }

    /// The least bound that makes the best layout optimal.
    pub(crate) fn closing_bound(&self) -> Option<Rational> {
        let best = self.best()?;
        Some(&best.cost - best.cost.abs() * &self.gap)
    }

    /// Whether the question is answered: any layout without an objective, an optimal one with.
    pub(crate) fn is_settled(&self) -> bool {
        self.closing_bound().is_some_and(|closing| {
            self.problem.objective.is_none() || self.bound().is_some_and(|bound| bound >= closing)
        })
    }

    /// Records how near an attempt came: its worst overlap, as a length.
    pub(crate) fn note_near_miss(&self, overlap: f64) {
        let least = &mut self.findings().least_overlap;
        *least = Some(least.map_or(overlap, |least| least.min(overlap)));
    }

    /// Records that a state fits in floats, and awaits rounding.
    pub(crate) fn note_fit(&self) {
        self.findings().has_fitted = true;
    }

    /// Records the cost of a state whose equalities hold in floats, and in no rounding of it.
    pub(crate) fn note_unspelt(&self, cost: f64) {
        let least = &mut self.findings().unspelt_cost;
        *least = Some(least.map_or(cost, |least| least.min(cost)));
    }

    /// Records the items that an attempt found no room for, when all the others fitted.
    pub(crate) fn note_left_out(&self, items: Vec<usize>) {
        let left_out = &mut self.findings().left_out;
        if left_out.is_empty() || items.len() < left_out.len() {
            *left_out = items;
        }
    }

    pub(crate) fn count_nodes(&self, nodes: u64, inflations: u64) {
        self.nodes.fetch_add(nodes, Ordering::Relaxed);
        self.inflations.fetch_add(inflations, Ordering::Relaxed);
    }

    pub(crate) fn count_steps(&self, steps: u64) {
        self.steps.fetch_add(steps, Ordering::Relaxed);
    }

    pub(crate) fn stats(&self) -> Stats {
        Stats {
            seconds: self.started.elapsed().as_secs_f64(),
            nodes: self.nodes.load(Ordering::Relaxed),
            inflations: self.inflations.load(Ordering::Relaxed),
            steps: self.steps.load(Ordering::Relaxed),
        }
    }

    /// Turns an objective into a cost, or back.
    pub(crate) fn oriented(&self, value: Rational) -> Rational {
        if self.problem.maximizes() && !value.is_zero() {
            -value
        } else {
            value
        }
    }

    pub(crate) fn report_progress(&self) {
        (self.watcher)(&Progress::of(self));
    }
}

/// One turn of a search. Each turn has all the threads of the current rayon pool.
#[derive(Clone, Debug)]
pub(crate) struct Turn {
    /// Return soon after this. Work that cannot pause may run on until the board's deadline.
    pub end: Deadline,
    /// Under a work limit: do about this many steps or nodes, and let neither the clock nor the
    /// number of threads change anything that reaches the board.
    pub work: Option<u64>,
}

impl Turn {
    /// Ends halfway through this turn, unless it is counted in work.
    pub(crate) fn first_half(&self) -> Self {
        let end = match self.work {
            Some(_) => self.end.clone(),
            None => self.end.capped(self.end.remaining() / 2),
        };
        Self { end, ..*self }
    }
}
