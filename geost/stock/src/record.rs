//! The best plan so far, and its way to the incumbent.

use std::time::{Duration, Instant};

use geost_check::{Incumbent, Offer};
use geost_model::InspectProblem;

use crate::clock::Clock;
use crate::job::Job;
use crate::plan::{Exchange, Plan};
use crate::tuning;

pub struct Record<'s> {
    job: &'s Job<'s>,
    clock: &'s Clock<'s>,
    incumbent: &'s Incumbent<'s>,
    /// The best as the user ranks plans.
    pub best: Plan,
    /// The most promising, which the search changes. It costs as much as the best.
    pub current: Plan,
    is_published: bool,
    /// Certifying a large layout takes long, so a mere gain in length waits until then.
    next_offer: Instant,
}

impl<'s> Record<'s> {
    /// Starts from the incumbent's layout, if it has one.
    pub fn new(job: &'s Job<'s>, clock: &'s Clock<'s>, incumbent: &'s Incumbent<'s>) -> Self {
        let known = incumbent.best().map(|best| Plan::of(job, &best.layout));
        let best = known.unwrap_or_else(|| Plan::empty(job));
        Self {
            job,
            clock,
            incumbent,
            current: best.clone(),
            best,
            is_published: false,
            next_offer: Instant::now(),
        }
    }

    /// Whether the cost, or the value placed, is proved best.
    pub fn is_cheapest(&self) -> bool {
        self.incumbent.is_settled()
    }

    /// Whether nothing is left to gain by moving parts between containers.
    pub fn is_finished(&self) -> bool {
        self.is_cheapest() && (self.job.is_selection || self.best.len() <= 1)
    }

    /// Returns whether the plan became the current one.
    pub fn consider(&mut self, plan: Plan) -> bool {
        let job = self.job;
        if plan.rank(job).beats(self.best.rank(job)) {
            let is_cheaper = plan.cost(job) != self.best.cost(job) || plan.left != self.best.left;
            (self.best, self.is_published) = (plan.clone(), false);
            log::debug!(
                "a plan of {} containers, with {} parts left, uses {} of the last",
                plan.len(),
                plan.left.len(),
                plan.last_length()
            );
            let has_waited = Instant::now() >= self.next_offer;
            if has_waited || (is_cheaper && (self.clock.counts_work() || !job.is_selection)) {
                self.publish();
            }
        }
        let is_promising = plan.promise(job).beats(self.current.promise(job));
        if is_promising {
            self.current = plan;
        }
        is_promising
    }

    /// Makes an exchange for as long as it is a gain, since layouts may repeat. Returns whether the
    /// current plan changed.
    pub fn apply(&mut self, exchange: &Exchange) -> bool {
        let (job, mut plan) = (self.job, self.current.clone());
        while let Some(after) = plan
            .after(exchange)
            .filter(|after| after.promise(job).beats(plan.promise(job)))
        {
            plan = after;
        }
        let on_best = self.best.after(exchange);
        let has_changed = self.consider(plan);
        on_best.is_some_and(|plan| self.consider(plan)) || has_changed
    }

    /// Has the checker judge the best plan as a whole.
    pub fn publish(&mut self) {
        if std::mem::replace(&mut self.is_published, true) || !self.best.is_complete(self.job) {
            return;
        }
        let started = Instant::now();
        if let Offer::Refused(report) = self.incumbent.offer_preferred(self.best.layout(self.job)) {
            log::info!("the checker did not certify the plan as a whole: {report:?}");
        }
        let taken = started.elapsed();
        self.next_offer = Instant::now() + taken * tuning::WORK_A_CHECK;
        if !self.clock.counts_work() {
            (self.clock)
                .keep_back((2 * taken).saturating_sub(Duration::from_millis(tuning::GRACE_MS)));
        }
    }

    /// Tells the incumbent what the best plan had no room for.
    pub fn note_left_out(&self) {
        let problem = self.job.problem;
        let items = self.best.left.iter().flat_map(|(object, count)| {
            let items = problem.items_of(object);
            items.end - count..items.end
        });
        self.incumbent.note_left_out(items.collect());
    }
}
