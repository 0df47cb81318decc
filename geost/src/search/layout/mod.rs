//! Finds and improves layouts in floats, then turns them into decimals for the checker.
//!
//! [`scene`] restates the problem in floats, [`energy`] measures what is amiss in a state, [`relax`]
//! slides to the nearest minimum, [`walk`] hops between minima, and [`finish`] rounds and offers.

mod condition;
mod energy;
mod finish;
mod geometry;
mod opening;
mod record;
mod relax;
mod scene;
mod state;
#[cfg(test)]
mod tests;
mod walk;

use rand::SeedableRng;
use rayon::prelude::*;

use super::board::{Board, Turn};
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

pub(crate) struct Improver<'s> {
    board: &'s Board<'s>,
    /// `None` when the problem cannot be put into floats.
    scene: Option<Scene<'s>>,
    /// What each walker keeps between turns. Empty before the first.
    walkers: Vec<Memory>,
    record: Record,
}

impl<'s> Improver<'s> {
    pub(crate) fn new(board: &'s Board<'s>) -> Self {
        let scene = Scene::new(board.problem, &board.deadline);
        Self {
            board,
            scene,
            walkers: Vec::new(),
            record: Record::default(),
        }
    }

    /// Searches for one turn. Returns `false` when further turns would be of no use.
    pub(crate) fn advance(&mut self, turn: &Turn) -> bool {
        let (board, Some(scene)) = (self.board, &self.scene) else {
            return false;
        };
        if self.walkers.is_empty() {
            let start = opening::open(board, scene);
            // Under a work limit their number must not depend on the threads.
            let count = match (turn.work, scene.problem.items.len() > MANY) {
                (Some(_), false) => 4,
                (Some(_), true) => 2,
                (None, false) => rayon::current_num_threads(),
                (None, true) => rayon::current_num_threads().min(4),
            };
            self.walkers = (0..count)
                .map(|rank| Memory::new(scene, board.options.seed, rank, start.clone()))
                .collect();
        }
        if board.is_settled() {
            return true;
        }
        self.record.refresh(board, scene);
        let record = &self.record;
        let mut walkers: Vec<_> = self
            .walkers
            .iter_mut()
            .map(|memory| Walker::new(board, scene, memory, record.clone()))
            .collect();
        match turn.work {
            None => walkers
                .par_iter_mut()
                .with_max_len(1)
                .for_each(|walker| walker.run_until(&turn.end)),
            Some(steps) => run_rounds(board, &mut walkers, steps),
        }
        !walkers.iter().any(Walker::has_nothing_to_gain)
    }
}

/// Walkers search side by side and reach the board one after another, so that no race decides anything.
fn run_rounds(board: &Board<'_>, walkers: &mut [Walker<'_>], mut steps: u64) {
    let count = walkers.len() as u64;
    // Threads wait for each other after each round, so rounds lengthen with the turns.
    let steps_a_round = (steps / 16).max(32);
    while steps > 0 && !board.is_settled() && !board.deadline.has_passed() {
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
        walkers.iter_mut().for_each(Walker::read_board);
        steps -= round;
    }
}
