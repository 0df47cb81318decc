//! Time and counted work as one measure, and tasks spread over threads.
//!
//! *Effort* is in seconds. Under a limit on work a step stands for [`tuning::STEP`] seconds, and
//! the real clock decides nothing.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Duration;

use geost_check::{Budget, Incumbent};
use rand::SeedableRng;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::tuning;

pub type Random = rand_xoshiro::Xoshiro256PlusPlus;

pub struct Clock<'s> {
    incumbent: &'s Incumbent<'s>,
    seed: u64,
    streams: AtomicU64,
    /// Microseconds kept back for certifying the last layout.
    reserve: AtomicU64,
    /// The number of the last interval in which progress was reported.
    reported: AtomicU64,
    /// A pool of one thread for each thread of the caller's, since a search fills the pool it is on.
    lanes: OnceLock<Vec<ThreadPool>>,
}

impl<'s> Clock<'s> {
    pub fn new(incumbent: &'s Incumbent<'s>, seed: u64) -> Self {
        Self {
            incumbent,
            seed,
            streams: AtomicU64::new(0),
            reserve: AtomicU64::new(0),
            reported: AtomicU64::new(0),
            lanes: OnceLock::new(),
        }
    }

    pub fn counts_work(&self) -> bool {
        self.incumbent.budget.max_steps.is_some()
    }

    /// The effort spent. Under a limit on work, a task must not ask: others add to it meanwhile.
    pub fn now(&self) -> f64 {
        let stats = self.incumbent.stats();
        if self.counts_work() {
            stats.steps as f64 * tuning::STEP
        } else {
            stats.seconds
        }
    }

    /// The effort at which the search ends.
    pub fn end(&self) -> f64 {
        let budget = &self.incumbent.budget;
        match budget.max_steps {
            Some(steps) => steps as f64 * tuning::STEP,
            None => budget
                .time_limit
                .saturating_sub(self.reserve())
                .as_secs_f64(),
        }
    }

    pub fn left(&self) -> f64 {
        if self.is_late() {
            0.0
        } else {
            (self.end() - self.now()).max(0.0)
        }
    }

    fn reserve(&self) -> Duration {
        Duration::from_micros(self.reserve.load(Relaxed))
    }

    pub fn keep_back(&self, time: Duration) {
        self.reserve.store(time.as_micros() as u64, Relaxed);
    }

    /// Whether real time has run out, or the search was interrupted.
    pub fn is_late(&self) -> bool {
        let deadline = &self.incumbent.deadline;
        deadline.has_passed() || deadline.remaining() <= self.reserve()
    }

    /// The budget of one search in one container.
    pub fn budget(&self, effort: f64) -> Budget {
        let mut budget = self.incumbent.budget.clone();
        budget.time_limit = self
            .incumbent
            .deadline
            .remaining()
            .saturating_sub(self.reserve());
        if self.counts_work() {
            budget.max_steps = Some(steps_in(effort));
        } else if let Ok(time) = Duration::try_from_secs_f64(effort) {
            budget.time_limit = budget.time_limit.min(time);
        }
        budget
    }

    /// The budget of a short search. It is counted in steps even under a time limit, so that neither
    /// a slow set-up nor a busy machine leaves it with nothing. Then it may take up to `patience`.
    pub fn short_budget(&self, effort: f64, patience: f64) -> Budget {
        Budget {
            max_steps: Some(steps_in(effort)),
            ..self.budget(patience)
        }
    }

    /// Adds the work of such a search, which is at least one step.
    pub fn charge(&self, search: &Incumbent<'_>) {
        let stats = search.stats();
        self.incumbent.count_nodes(stats.nodes, stats.inflations);
        let steps = stats.steps.max(1);
        // A search counts the proof's nodes apart from its steps.
        let for_nodes = if self.counts_work() {
            stats.nodes / geost_proof::NODES_A_STEP
        } else {
            0
        };
        self.incumbent.count_steps(steps.max(for_nodes));
        self.report_if_due();
    }

    pub fn report_if_due(&self) {
        let interval = (self.incumbent.stats().seconds * 1e3) as u64 / tuning::REPORT_MS;
        if self.reported.fetch_max(interval, Relaxed) < interval {
            self.incumbent.report_progress();
        }
    }

    /// The next of many independent streams.
    pub fn random(&self) -> Random {
        let stream = self.streams.fetch_add(1, Relaxed);
        Random::seed_from_u64(self.seed ^ stream.wrapping_mul(0x9e37_79b9_7f4a_7c15))
    }

    /// Runs tasks side by side until `until`, or until `commit` returns false, and at least once.
    ///
    /// Each task works on a copy of the state, so `commit` must expect that it has changed since.
    /// Under a limit on work, tasks run in batches of a fixed size and are committed in order.
    pub fn race<State: Clone + Send + Sync, Found: Send>(
        &self,
        until: f64,
        state: &mut State,
        task: impl Fn(&State, &mut Random) -> Found + Sync,
        mut commit: impl FnMut(&mut State, Found) -> bool + Send,
    ) {
        let is_over = || self.is_late() || self.now() >= until.min(self.end());
        if self.counts_work() {
            loop {
                let before = self.incumbent.stats().steps;
                let streams: Vec<_> = (0..tuning::BATCH).map(|_| self.random()).collect();
                let found = streams
                    .into_par_iter()
                    .map(|mut random| task(state, &mut random));
                let found: Vec<_> = found.collect();
                self.incumbent
                    .count_steps(u64::from(self.incumbent.stats().steps == before));
                if !found.into_iter().all(|found| commit(state, found)) || is_over() {
                    return;
                }
            }
        }
        let shared = Mutex::new((state, commit, true));
        let lock = || shared.lock().unwrap_or_else(PoisonError::into_inner);
        let work = || loop {
            let copy = lock().0.clone();
            let found = task(&copy, &mut self.random());
            let (state, commit, goes_on) = &mut *lock();
            *goes_on &= commit(state, found);
            if !*goes_on || is_over() {
                return;
            }
        };
        match &self.lanes.get_or_init(lanes)[..] {
            [] | [_] => work(),
            lanes => std::thread::scope(|scope| {
                for lane in lanes {
                    scope.spawn(|| lane.install(work));
                }
            }),
        }
    }
}

fn steps_in(effort: f64) -> u64 {
    ((effort / tuning::STEP).round() as u64).max(1)
}

fn lanes() -> Vec<ThreadPool> {
    let threads = Some(rayon::current_num_threads()).filter(|&threads| threads > 1);
    let lane = |_| ThreadPoolBuilder::new().num_threads(1).build().ok();
    (0..threads.unwrap_or(0)).map_while(lane).collect()
}
