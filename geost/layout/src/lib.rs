#![doc = include_str!("../README.md")]

mod energy;
mod finish;
mod opening;
mod record;
mod relax;
mod scene;
mod state;
#[cfg(test)]
mod tests;
mod walk;

use geost_check::{Incumbent, Pace, TimeSlice};
use geost_model::{InspectProblem, Layout};
use rand::SeedableRng;
use rayon::prelude::*;
use record::Record;
use scene::Scene;
use walk::{Memory, Walker};

type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// One of many independent streams for a seed.
fn seeded(seed: u64, stream: u64) -> Random {
    Random::seed_from_u64(seed ^ stream.wrapping_mul(0xd1b5_4a32_d192_ed03))
}

/// Above this many items, a step is so dear that the search takes fewer chances.
const MANY: usize = 2000;

pub struct Improver<'s> {
    incumbent: &'s Incumbent<'s>,
    seed: u64,
    start: Option<&'s Layout>,
    /// `None` when the problem cannot be put into floats.
    scene: Option<Scene<'s>>,
    /// What each walker keeps between turns. Empty before the first.
    walkers: Vec<Memory>,
    record: Record,
}

impl<'s> Improver<'s> {
    pub fn new(incumbent: &'s Incumbent<'s>, seed: u64, start: Option<&'s Layout>) -> Self {
        let scene = Scene::new(incumbent.problem, &incumbent.deadline);
        Self {
            incumbent,
            seed,
            start,
            scene,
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

    /// Searches for one turn. Returns `false` when further turns would be of no use.
    pub fn advance(&mut self, turn: &TimeSlice) -> bool {
        let (incumbent, Some(scene)) = (self.incumbent, &self.scene) else {
            return false;
        };
        if self.walkers.is_empty() {
            let start = opening::open(incumbent, scene, self.seed, self.start);
            // Under a work limit their number must not depend on the threads.
            let count = match (turn.work, scene.problem.items().len() > MANY) {
                (Some(_), false) => 4,
                (Some(_), true) => 2,
                (None, false) => rayon::current_num_threads(),
                (None, true) => rayon::current_num_threads().min(4),
            };
            self.walkers = (0..count)
                .map(|rank| Memory::new(scene, self.seed, rank, start.clone()))
                .collect();
        }
        if incumbent.is_settled() {
            return true;
        }
        self.record.refresh(incumbent, scene);
        let record = &self.record;
        let mut walkers: Vec<_> = self
            .walkers
            .iter_mut()
            .map(|memory| Walker::new(incumbent, scene, memory, record.clone()))
            .collect();
        match turn.work {
            None => walkers
                .par_iter_mut()
                .with_max_len(1)
                .for_each(|walker| walker.run_until(&turn.end)),
            Some(steps) => run_rounds(incumbent, &mut walkers, steps),
        }
        !walkers.iter().any(Walker::has_nothing_to_gain)
    }
}

/// Walkers search side by side and reach the incumbent one after another, so that no race decides anything.
fn run_rounds(incumbent: &Incumbent<'_>, walkers: &mut [Walker<'_>], mut steps: u64) {
    let count = walkers.len() as u64;
    // Threads wait for each other after each round, so rounds lengthen with the turns.
    let steps_a_round = (steps / 16).max(32);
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
