//! The engine for parts in the plane: searches of `geost-nest`, which share their best nest.

mod model;
mod publish;
mod sizing;

use std::sync::{Mutex, MutexGuard, PoisonError};

use geost_check::{Incumbent, TimeSlice};
use geost_interval::float_state::with_default;
use geost_nest::{Nest, Search, Sizing};
use geost_shape::{Constant, Deadline};
use model::Model;
use publish::{Allowance, Publisher};
use rayon::prelude::*;

use crate::engine::{Engine, Job};
use crate::instance::{Aim, Instance};
use crate::{hopping, seeded, tuning};

type Searches<'m> = Vec<Search<'m>>;

self_cell::self_cell!(
    /// The searches borrow the shapes of their model.
    struct Team<'s> {
        owner: Model<'s>,
        #[not_covariant]
        dependent: Searches,
    }
);

struct Nesting<'s> {
    team: Team<'s>,
    shared: Shared<'s>,
    /// Basin hopping, where it gets half of each slice.
    companion: Option<Box<dyn Engine + 's>>,
}

/// What the searches have in common.
struct Shared<'s> {
    job: Job<'s>,
    lead: Mutex<Lead>,
    publisher: Mutex<Publisher>,
}

#[derive(Default)]
struct Lead {
    best: Option<Nest>,
    /// How many nests gave no valid layout.
    refusals: u32,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// `None` for discs alone, and for a problem with rules, times, grids or no container.
pub fn start(job: Job<'_>) -> Option<Box<dyn Engine + '_>> {
    let incumbent = job.incumbent;
    if !model::is_nesting(incumbent.problem) {
        return None;
    }
    let model = Model::new(Instance::new(incumbent.problem, &incumbent.deadline)?)?;
    let is_shared =
        model.instance.loose_items().count() <= tuning::FEW_TO_NEST || !model.instance.is_angular;
    let count = if incumbent.budget.max_steps.is_some() {
        tuning::SEARCHES
    } else {
        rayon::current_num_threads()
    };
    let team = Team::try_new(model, |model| {
        let search =
            |rank: usize| Search::new(&model.job, model, seeded(job.seed, !(rank as u64) - 1));
        (0..count).map(search).collect::<Option<_>>().ok_or(())
    });
    let mut nesting = Nesting {
        team: team.ok()?,
        shared: Shared {
            job,
            lead: Mutex::default(),
            publisher: Mutex::default(),
        },
        companion: is_shared.then(|| hopping::start(job)).flatten(),
    };
    log::debug!("nesting starts with {count} searches");
    nesting
        .team
        .with_dependent_mut(|model, searches| nesting.shared.open(model, searches));
    Some(Box::new(nesting))
}

impl Engine for Nesting<'_> {
    fn advance(&mut self, slice: &TimeSlice) -> bool {
        let (shared, mut slice) = (&self.shared, slice.clone());
        let is_exhausted = self
            .team
            .with_dependent(|_, searches| searches.iter().any(Search::is_exhausted));
        if let Some(companion) = &mut self.companion {
            if is_exhausted {
                return companion.advance(&slice);
            }
            let work = slice.work.map(|steps| steps.div_ceil(2));
            if !companion.advance(&TimeSlice {
                work,
                ..slice.first_half()
            }) {
                return false;
            }
            slice.work = slice.work.map(|steps| steps / 2);
        } else if is_exhausted {
            return false;
        }
        self.team.with_dependent_mut(|model, searches| {
            shared.read_incumbent(model);
            match slice.work {
                Some(steps) => shared.run_steps(model, searches, steps),
                None => shared.run_in_time(model, searches, &slice.end),
            }
            let misses = searches.iter().filter_map(Search::nearest_miss);
            misses.for_each(|miss| {
                shared
                    .job
                    .incumbent
                    .note_near_miss(miss.max(f64::EPSILON) * model.instance.unit)
            });
        });
        true
    }
}

impl Shared<'_> {
    /// Starts the searches from the incumbent, and one of them from the caller's layout.
    fn open(&self, model: &Model<'_>, searches: &mut [Search<'_>]) {
        self.read_incumbent(model);
        searches.iter_mut().for_each(|search| self.exchange(search));
        let is_known = |start: &&geost_model::Layout| {
            self.job
                .incumbent
                .best()
                .is_some_and(|best| best.layout == **start)
        };
        if let Some(start) = self.job.start.filter(|start| !is_known(start)) {
            let mut nest = model.nest(&model.instance.read(start), 0.0);
            if start.unknowns.len() < nest.unknowns.len() {
                nest.unknowns = model.roomy(tuning::LOOSE_DENSITY, &mut seeded(self.job.seed, 0));
            }
            searches[0].repair(&nest);
        }
    }

    /// Takes the lead from a layout that another engine has found.
    fn read_incumbent(&self, model: &Model<'_>) {
        let Some(best) = self.job.incumbent.best() else {
            return;
        };
        let (mut publisher, mut lead, cost) = (
            lock(&self.publisher),
            lock(&self.lead),
            best.cost.approximate(),
        );
        if publisher.offered.is_none_or(|offered| cost < offered)
            && lead.best.as_ref().is_none_or(|lead| cost < lead.cost)
        {
            lead.best = Some(model.nest(&model.instance.read(&best.layout), cost));
            (publisher.valid, publisher.offered) = (lead.best.clone(), Some(cost));
        }
    }

    /// Gives the search the best nest, or takes its own as that.
    fn exchange(&self, search: &mut Search<'_>) {
        let mut lead = lock(&self.lead);
        match (search.best(), &lead.best) {
            (Some(own), best) if best.as_ref().is_none_or(|best| own.cost < best.cost) => {
                lead.best = Some(own.clone())
            }
            (_, Some(best)) => search.adopt(best),
            (_, None) => {}
        }
    }

    fn is_over(&self) -> bool {
        self.job.incumbent.is_settled() || self.job.incumbent.deadline.has_passed()
    }

    fn run_in_time(&self, model: &Model<'_>, searches: &mut [Search<'_>], end: &Deadline) {
        let refusals = lock(&self.lead).refusals;
        let goes_on = || lock(&self.lead).refusals == refusals;
        searches.par_iter_mut().with_max_len(1).for_each(|search| {
            with_default(|| {
                while !self.is_over() && goes_on() {
                    search.step(progress(self.job.incumbent));
                    self.job.incumbent.count_steps(1);
                    self.exchange(search);
                    self.publish_if_due(model, search.is_exhausted());
                    if end.has_passed() || search.is_exhausted() {
                        break;
                    }
                }
            })
        });
        if goes_on() {
            self.publish_if_due(model, searches.iter().any(Search::is_exhausted));
        }
        if !goes_on() {
            self.go_back(searches);
        }
    }

    /// One search at a time does this, while the others go on.
    fn publish_if_due(&self, model: &Model<'_>, is_last: bool) {
        let Ok(mut publisher) = self.publisher.try_lock() else {
            return;
        };
        let incumbent = self.job.incumbent;
        let is_due = |best: &&Nest| is_last || publisher.is_due(incumbent, best.cost);
        let best = lock(&self.lead).best.as_ref().filter(is_due).cloned();
        if best.is_some_and(|best| !publisher.publish_in_time(incumbent, model, &best)) {
            lock(&self.lead).refusals += 1;
        }
    }

    /// Returns to the last valid nest, from one that gave no layout.
    fn go_back(&self, searches: &mut [Search<'_>]) {
        log::debug!("a nest gave no valid layout");
        let valid = lock(&self.publisher).valid.clone();
        searches
            .iter_mut()
            .for_each(|search| search.reject(valid.as_ref()));
        lock(&self.lead).best = valid;
    }

    /// The searches step side by side and exchange one after another, so that no race decides anything.
    fn run_steps(&self, model: &Model<'_>, searches: &mut [Search<'_>], steps: u64) {
        let (incumbent, count, mut left) = (self.job.incumbent, searches.len() as u64, steps);
        while left > 0 && !self.is_over() {
            let (round, progress) = (
                left.min(count * tuning::STEPS_BETWEEN_EXCHANGES),
                progress(incumbent),
            );
            searches.iter_mut().for_each(|search| self.exchange(search));
            searches
                .par_iter_mut()
                .with_max_len(1)
                .enumerate()
                .for_each(|(rank, search)| {
                    with_default(|| {
                        (0..(round + count - 1 - rank as u64) / count)
                            .for_each(|_| search.step(progress))
                    });
                });
            searches.iter_mut().for_each(|search| self.exchange(search));
            incumbent.count_steps(round);
            left = if searches.iter().any(Search::is_exhausted) {
                0
            } else {
                left - round
            };
            let best = lock(&self.lead)
                .best
                .clone()
                .filter(|_| left == 0 || incumbent.best().is_none() || self.is_over());
            let (Some(best), mut publisher) = (best, lock(&self.publisher)) else {
                continue;
            };
            if publisher.is_new(&best) && !publisher.offer(incumbent, model, &best) {
                drop(publisher);
                self.go_back(searches);
            } else if left == 0 && model.instance.aim == Aim::LeastCost {
                let (deadline, work) = (
                    incumbent.deadline.clone(),
                    steps * tuning::COMPACTION_A_STEP,
                );
                publisher.polish(
                    incumbent,
                    model,
                    &best,
                    &Allowance {
                        deadline,
                        work,
                        edges: tuning::FEW_EDGES.min(steps as usize / tuning::STEPS_AN_EDGE),
                    },
                );
            }
        }
    }
}

/// The share of the budget that is spent.
fn progress(incumbent: &Incumbent<'_>) -> f64 {
    let stats = incumbent.stats();
    match incumbent.budget.max_steps {
        Some(steps) => stats.steps as f64 / steps as f64,
        None => stats.seconds / incumbent.budget.time_limit.as_secs_f64(),
    }
}
