//! The engine that builds layouts in the plane, by bottom-left fill and lattices.
//!
//! It soon hands over to local search, unless the job is too large for that to help.

mod sizing;
#[cfg(test)]
mod tests;
mod tuning;
mod units;

use std::time::{Duration, Instant};

use geost_check::{Offer, TimeSlice};
use geost_model::{InspectObject, InspectProblem, Object, Objective, Problem};
use geost_pattern::{Catalogue, Figure, Goal, Search, Sheet};
use geost_shape::{Constant, Deadline, InspectShape, Shape, ShapeKind};

use self::sizing::Sizing;
use self::units::{Drawings, Units};
use crate::engine::{Engine, Job};
use crate::{Random, seeded};

struct Patterns<'s> {
    job: Job<'s>,
    units: Units,
    pinned: Vec<Figure>,
    sizing: Sizing<'s>,
    search: Search,
    random: Random,
    /// Rounds spent on the present container.
    rounds: u32,
    /// The least cost so far, or for want of a solution the most area, and the work done by then.
    record: [f64; 2],
    gained_at: u64,
    /// The share of the budget that is this engine's.
    share: f64,
    /// The time spent in all, and the time that the last layout took to certify.
    spent: Duration,
    certifying: Duration,
    offered_at: Instant,
    is_refused: bool,
}

/// Whether only geometry limits the parts, and some are not discs, which pack better by relaxing.
pub fn is_served(problem: &Problem) -> bool {
    let is_disc =
        |shape: &Shape| matches!(shape.kind(), ShapeKind::Ball { .. }) && shape.holes().is_empty();
    let is_plain = |object: &Object| object.presence().is_none() && object.grid_step().is_none();
    let mut loose = problem
        .objects()
        .iter()
        .filter(|object| !object.is_pinned());
    problem.dimensions() == 2
        && problem.rules().is_empty()
        && problem.objects().iter().all(is_plain)
        && loose.any(|object| !object.shapes().iter().all(is_disc))
        && (problem.unknowns().is_empty() || !wants_value(problem))
}

fn wants_value(problem: &Problem) -> bool {
    matches!(problem.objective(), Some(Objective::MaximizePlaced))
}

pub fn start(job: Job<'_>) -> Option<Box<dyn Engine + '_>> {
    let problem = job.incumbent.problem;
    // A caller's layout is to be repaired and improved, which is work for local search.
    if !is_served(problem) || job.start.is_some() && problem.items().len() < tuning::MANY {
        return None;
    }
    Some(Box::new(Patterns::new(job, true)?))
}

impl<'s> Patterns<'s> {
    fn new(job: Job<'s>, trusts_contacts: bool) -> Option<Self> {
        let (incumbent, problem, began) = (job.incumbent, job.incumbent.problem, Instant::now());
        let drawings = Drawings::new(problem)?;
        let is_upright = matches!(sizing::free_sides(problem), [None, Some(_)]);
        let mut units = Units::new(problem, &drawings, is_upright)?;
        units.trusts_contacts = trusts_contacts;
        let (parts, pinned) = (
            units.parts(problem, &drawings),
            units.pinned(problem, &drawings),
        );
        let catalogue = Catalogue::new(
            &parts,
            units.count(problem.clearance()),
            &incumbent.deadline,
        )?;
        let span = catalogue.span(&pinned) + 2.0 * units.count(problem.margin());
        let sizing = Sizing::new(problem, units, catalogue.area(), span)?;
        let sheet = Sheet::new(
            &sizing.container()?,
            units.count(problem.margin()),
            &pinned,
            &catalogue,
        )?;
        let goal = if wants_value(problem) {
            Goal::MostValue
        } else {
            Goal::Shortest
        };
        let lanes = match incumbent.budget.max_steps {
            Some(_) => tuning::LANES,
            None => rayon::current_num_threads().min(tuning::MOST_LANES),
        };
        Some(Self {
            job,
            units,
            pinned,
            sizing,
            search: Search::new(catalogue, sheet, goal, job.seed, lanes),
            random: seeded(job.seed, u64::MAX - 1),
            rounds: 0,
            record: [f64::INFINITY; 2],
            gained_at: 0,
            share: tuning::LEAST_SHARE,
            spent: began.elapsed(),
            certifying: Duration::ZERO,
            offered_at: began,
            is_refused: false,
        })
    }

    /// The unknowns and the cost of the best layout, if it is a solution.
    fn solution(&self) -> Option<(Vec<i64>, f64)> {
        let score = self.search.score()?;
        if wants_value(self.job.incumbent.problem) {
            return Some((Vec::new(), -score.value));
        }
        let values = score
            .is_complete
            .then(|| self.sizing.tightened(score.reach))?;
        let cost = self.sizing.cost(&values);
        Some((values, cost))
    }

    /// Has the best layout certified, if it beats the incumbent.
    fn offer(&mut self) {
        let (incumbent, problem, began) = (
            self.job.incumbent,
            self.job.incumbent.problem,
            Instant::now(),
        );
        let known = incumbent.best().map(|best| best.cost.approximate());
        let is_better = |(_, cost): &(Vec<i64>, f64)| {
            known.is_none_or(|known| *cost < known - 1e-12 * known.abs())
        };
        let Some(((values, _), layout)) = self.solution().filter(is_better).and_then(|solution| {
            Some((solution, self.units.layout(problem, self.search.poses())?))
        }) else {
            return;
        };
        let unknowns = problem
            .unknown_names()
            .map(str::to_owned)
            .zip(self.sizing.exact(&values));
        if let Offer::Refused(report) = incumbent.offer(layout.with_unknowns(unknowns.collect())) {
            log::debug!("a built layout was refused: {report:?}");
            self.is_refused = true;
        }
        (self.certifying, self.offered_at) = (began.elapsed(), Instant::now());
    }

    /// Searches a little, and goes on to another container when this one has had its turn.
    fn round(&mut self, work: u64, pause: &Deadline, deadline: &Deadline) {
        let work_before = self.search.work();
        self.search.improve(work, pause, deadline);
        let steps = |work: u64| work / tuning::WORK_A_STEP;
        self.job
            .incumbent
            .count_steps(steps(self.search.work()) - steps(work_before));
        self.take_stock();
        self.rounds += 1;
        if !self.sizing.has_choice() {
            return;
        }
        let held = self.solution().map(|(values, _)| values);
        let is_hasty = !self.sizing.has_held() || held.is_some() && !self.sizing.is_strip();
        if is_hasty || self.rounds > tuning::ROUNDS_A_SIZE {
            self.offer();
            self.sizing.resize(held.as_deref(), &mut self.random);
            let margin = self.units.count(self.job.incumbent.problem.margin());
            let sheet = self.sizing.container().and_then(|container| {
                Sheet::new(&container, margin, &self.pinned, self.search.catalogue())
            });
            match sheet {
                Some(sheet) => self.search.move_to(sheet),
                None => self.is_refused = true,
            }
            self.rounds = 0;
        }
    }

    /// Notes a gain, and claims more of the budget the less local search could do.
    fn take_stock(&mut self) {
        let standing = match (self.solution(), self.search.score()) {
            (Some((_, cost)), _) => [cost, 0.0],
            (None, score) => [f64::INFINITY, score.map_or(0.0, |score| -score.value)],
        };
        if standing < self.record {
            (self.record, self.gained_at) = (standing, self.search.work());
            let crowding = (self.search.poses().count() as f64 / tuning::MANY as f64).powi(2);
            let repetition = tuning::PATTERN_SHARE * self.search.repeated_share().powi(2);
            self.share = crowding.max(repetition).max(tuning::LEAST_SHARE);
        }
    }

    fn is_done(&self, spent: Duration) -> bool {
        let (budget, share, work) = (&self.job.incumbent.budget, self.share, self.search.work());
        let is_spent = match budget.max_steps {
            Some(steps) => (work / tuning::WORK_A_STEP) as f64 >= share * steps as f64,
            None => spent.as_secs_f64() >= share * budget.time_limit.as_secs_f64(),
        };
        let patience = tuning::PATIENCE_A_PART
            * (self.search.catalogue().copies() as u64)
                .pow(2)
                .min(tuning::MOST_PATIENCE);
        let has_stalled = work > patience + tuning::STALL_FACTOR * self.gained_at;
        let has_all = wants_value(self.job.incumbent.problem)
            && self.search.score().is_some_and(|score| score.is_complete);
        // A container that may grow is sure to hold the parts soon.
        let is_growing = self.sizing.has_choice()
            && !self.sizing.has_held()
            && self.search.trials() < tuning::MOST_GROWTHS;
        self.search.trials() > 0
            && !is_growing
            && (has_all || share < 1.0 && (is_spent || has_stalled))
    }
}

impl Engine for Patterns<'_> {
    fn advance(&mut self, slice: &TimeSlice) -> bool {
        let (incumbent, began) = (self.job.incumbent, Instant::now());
        let work_end = slice.work.map(|steps| {
            self.search
                .work()
                .saturating_add(steps.saturating_mul(tuning::WORK_A_STEP))
        });
        // The last layout is to be ready while there is still time to certify it.
        let reserve = if work_end.is_some() {
            Duration::ZERO
        } else {
            self.certifying
        };
        let left = incumbent.deadline.remaining().checked_sub(reserve);
        let deadline = left.map_or(incumbent.deadline.clone(), |left| {
            incumbent.deadline.capped(left)
        });
        let pause = slice.end.capped(deadline.remaining());
        let mut is_done = false;
        while !(is_done || self.is_refused || incumbent.is_settled()) {
            let is_first = self.search.trials() == 0;
            // Where layouts take long, a lane that has built one does not wait for the others.
            let is_long = work_end.is_none() && self.share >= 1.0 && !self.sizing.has_choice();
            let work = if is_long {
                u64::MAX
            } else {
                tuning::WORK_A_ROUND
            };
            self.round(work, &pause, &deadline);
            is_done = self.is_done(self.spent + began.elapsed());
            if is_first || incumbent.best().is_none() {
                self.offer();
            }
            if pause.has_passed() || work_end.is_some_and(|end| self.search.work() >= end) {
                break;
            }
        }
        let is_due = self.offered_at.elapsed() >= tuning::SEARCH_A_CERTIFICATION * self.certifying;
        let is_last = deadline.remaining() < tuning::LAST_CALL;
        if !self.is_refused && (is_done || is_due || is_last || work_end.is_some()) {
            self.offer();
        }
        self.spent += began.elapsed();
        if self.is_refused && !incumbent.deadline.has_passed() {
            // Some contact was not as exact as it looked, so all are opened by a unit.
            let careful = self
                .units
                .trusts_contacts
                .then(|| Self::new(self.job, false))
                .flatten();
            return careful.map(|careful| *self = careful).is_some();
        }
        log::debug!(
            "{} layouts built, in {} steps",
            self.search.trials(),
            self.search.work() / tuning::WORK_A_STEP
        );
        !is_done || incumbent.is_settled()
    }
}
