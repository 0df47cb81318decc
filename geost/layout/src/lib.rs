#![doc = include_str!("../README.md")]

mod engine;
mod finish;
mod hopping;
mod instance;
mod loading;
mod nesting;
mod opening;
mod patterns;
mod penalty;
mod record;
mod relax;
mod state;
#[cfg(test)]
mod tests;
mod tuning;
mod walk;

use engine::{Engine, Job, Start};
use geost_check::{Incumbent, Pace, TimeSlice};
use geost_interval::float_state;
use geost_model::Layout;
use rand::SeedableRng;

/// The engines in the order in which they run. Each starts from the best of those before it.
const ENGINES: &[Start] = &[
    loading::start,
    patterns::start,
    nesting::start,
    hopping::start,
];

type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// One of many independent streams for a seed.
fn seeded(seed: u64, stream: u64) -> Random {
    Random::seed_from_u64(seed ^ stream.wrapping_mul(0xd1b5_4a32_d192_ed03))
}

/// A heuristic search that offers ever better layouts to an [`Incumbent`], which certifies them.
///
/// It runs on the current `rayon` pool, and can be paused between time slices.
pub struct Improver<'s> {
    job: Job<'s>,
    running: Option<Box<dyn Engine + 's>>,
    waiting: std::slice::Iter<'static, Start>,
}

impl std::fmt::Debug for Improver<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Improver")
            .field("seed", &self.job.seed)
            .finish_non_exhaustive()
    }
}

impl<'s> Improver<'s> {
    /// Prepares a search of the incumbent's problem. A `start` may be incomplete or invalid: it is
    /// completed and repaired first.
    pub fn new(incumbent: &'s Incumbent<'s>, seed: u64, start: Option<&'s Layout>) -> Self {
        float_state::with_default(|| Self {
            job: Job {
                incumbent,
                seed,
                start,
            },
            running: None,
            waiting: ENGINES.iter(),
        })
    }

    /// Searches until the budget is spent, or more would be of no use.
    pub fn run(&mut self) {
        let (incumbent, mut pace) = (self.job.incumbent, Pace::new(&self.job.incumbent.budget));
        while !(pace.is_spent() || incumbent.is_settled() || incumbent.deadline.has_passed())
            && self.advance(&pace.slice(incumbent, 1.0, 1))
        {
            pace.lengthen();
        }
    }

    /// Searches for one time slice. Returns `false` when further slices would be of no use.
    pub fn advance(&mut self, slice: &TimeSlice) -> bool {
        float_state::with_default(|| {
            let job = self.job;
            while !job.incumbent.is_settled() {
                self.running = self
                    .running
                    .take()
                    .or_else(|| self.waiting.find_map(|start| start(job)));
                let Some(engine) = &mut self.running else {
                    return false;
                };
                if engine.advance(slice) {
                    break;
                }
                self.running = None;
            }
            true
        })
    }
}
