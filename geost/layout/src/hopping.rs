//! The engine for any problem: walkers that each do basin hopping on the whole layout.

use geost_check::{Incumbent, TimeSlice};
use geost_interval::float_state;
use geost_model::InspectProblem;
use rayon::prelude::*;

use crate::engine::{Engine, Job};
use crate::instance::Instance;
use crate::record::Record;
use crate::walk::{Memory, Walker};
use crate::{opening, tuning};

struct Hopping<'s> {
    job: Job<'s>,
    instance: Instance<'s>,
    /// What each walker keeps between slices. Empty before the first.
    walkers: Vec<Memory>,
    record: Record,
}

/// `None` when the problem cannot be put into floats.
pub fn start(job: Job<'_>) -> Option<Box<dyn Engine + '_>> {
    let Some(instance) = Instance::new(job.incumbent.problem, &job.incumbent.deadline) else {
        log::info!("no basin hopping: time ran out, or a formula is nested too deeply");
        return None;
    };
    Some(Box::new(Hopping {
        job,
        instance,
        walkers: Vec::new(),
        record: Record::default(),
    }))
}

impl Engine for Hopping<'_> {
    fn advance(&mut self, slice: &TimeSlice) -> bool {
        let (
            Job {
                incumbent,
                seed,
                start,
            },
            instance,
        ) = (self.job, &self.instance);
        if self.walkers.is_empty() {
            let start = opening::open(incumbent, instance, seed, start);

            let count = match (slice.work, instance.problem.items().len() > tuning::MANY) {
                (Some(_), false) => tuning::WALKERS,
                (Some(_), true) => tuning::WALKERS_FOR_MANY,
                (None, false) => rayon::current_num_threads(),
                (None, true) => rayon::current_num_threads().min(tuning::THREADS_FOR_MANY),
            };
            log::debug!("layout search starts with {count} walkers");
            self.walkers = (0..count)
                .map(|rank| Memory::new(seed, rank, start.clone()))
                .collect();
        }
        if incumbent.is_settled() {
            return true;
        }
        self.record.refresh(incumbent, instance);
        let record = &self.record;
        let mut walkers: Vec<_> = self
            .walkers
            .iter_mut()
            .map(|memory| Walker::new(incumbent, instance, memory, record.clone()))
            .collect();
        match slice.work {
            None => walkers
                .par_iter_mut()
                .with_max_len(1)
                .for_each(|walker| float_state::with_default(|| walker.run_until(&slice.end))),
            Some(steps) => run_rounds(incumbent, &mut walkers, steps),
        }
        !walkers.iter().any(Walker::has_nothing_to_gain)
    }
}

/// Walkers search side by side and reach the incumbent one after another, so that no race decides anything.
fn run_rounds(incumbent: &Incumbent<'_>, walkers: &mut [Walker<'_>], mut steps: u64) {
    let count = walkers.len() as u64;

    let steps_a_round = (steps / tuning::ROUNDS_A_SLICE).max(tuning::LEAST_STEPS_A_ROUND);
    while steps > 0 && !incumbent.is_settled() && !incumbent.deadline.has_passed() {
        let round = steps.min(count * steps_a_round);
        let share = |rank: usize| (round + count - 1 - rank as u64) / count;
        walkers
            .par_iter_mut()
            .with_max_len(1)
            .enumerate()
            .for_each(|(rank, walker)| float_state::with_default(|| walker.run_steps(share(rank))));
        walkers
            .iter_mut()
            .for_each(|walker| walker.end_round(steps == round));
        walkers.iter_mut().for_each(Walker::read_incumbent);
        steps -= round;
    }
}
