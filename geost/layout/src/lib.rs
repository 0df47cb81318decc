#![doc = include_str!("../README.md")]

mod finish;
mod instance;
mod opening;
mod penalty;
mod record;
mod relax;
mod state;
#[cfg(test)]
mod tests;
mod tuning;
mod walk;

use geost_check::{Incumbent, Pace, TimeSlice};
use geost_model::{InspectProblem, Layout};
use instance::Instance;
use rand::SeedableRng;
use rayon::prelude::*;
use record::Record;
use walk::{Memory, Walker};

type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// One of many independent streams for a seed.
fn seeded(seed: u64, stream: u64) -> Random {
    Random::seed_from_u64(seed ^ stream.wrapping_mul(0xd1b5_4a32_d192_ed03))
}

/// A heuristic search that offers ever better layouts to an [`Incumbent`], which certifies them.
///
/// It runs on the current `rayon` pool, and can be paused between time slices.
pub struct Improver<'s> {
    incumbent: &'s Incumbent<'s>,
    seed: u64,
    start: Option<&'s Layout>,
    /// `None` when the problem cannot be put into floats.
    instance: Option<Instance<'s>>,
    /// What each walker keeps between slices. Empty before the first.
    walkers: Vec<Memory>,
    record: Record,
}

impl std::fmt::Debug for Improver<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Improver")
            .field("seed", &self.seed)
            .field("walkers", &self.walkers.len())
            .finish_non_exhaustive()
    }
}

impl<'s> Improver<'s> {
    /// Prepares a search of the incumbent's problem. A `start` may be incomplete or invalid: it is
    /// completed and repaired first.
    pub fn new(incumbent: &'s Incumbent<'s>, seed: u64, start: Option<&'s Layout>) -> Self {
        let instance = Instance::new(incumbent.problem, &incumbent.deadline);
        if instance.is_none() {
            log::info!("no layout search: time ran out, or a formula is nested too deeply");
        }
        Self {
            incumbent,
            seed,
            start,
            instance,
            walkers: Vec::new(),
            record: Record::default(),
        }
    }

    /// Searches until the budget is spent, or more would be of no use.
    pub fn run(&mut self) {
        let (incumbent, mut pace) = (self.incumbent, Pace::new(&self.incumbent.budget));
        while !(pace.is_spent() || incumbent.is_settled() || incumbent.deadline.has_passed())
            && self.advance(&pace.turn(incumbent, 1.0, 1))
        {
            pace.lengthen();
        }
    }

    /// Searches for one time slice. Returns `false` when further slices would be of no use.
    pub fn advance(&mut self, slice: &TimeSlice) -> bool {
        let (incumbent, Some(instance)) = (self.incumbent, &self.instance) else {
            return false;
        };
        if self.walkers.is_empty() {
            let start = opening::open(incumbent, instance, self.seed, self.start);

            let count = match (slice.work, instance.problem.items().len() > tuning::MANY) {
                (Some(_), false) => tuning::WALKERS,
                (Some(_), true) => tuning::WALKERS_FOR_MANY,
                (None, false) => rayon::current_num_threads(),
                (None, true) => rayon::current_num_threads().min(tuning::THREADS_FOR_MANY),
            };
            log::debug!("layout search starts with {count} walkers");
            self.walkers = (0..count)
                .map(|rank| Memory::new(instance, self.seed, rank, start.clone()))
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
                .for_each(|walker| walker.run_until(&slice.end)),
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
            .for_each(|(rank, walker)| walker.run_steps(share(rank)));
        walkers
            .iter_mut()
            .for_each(|walker| walker.end_round(steps == round));
        walkers.iter_mut().for_each(Walker::read_incumbent);
        steps -= round;
    }
}
