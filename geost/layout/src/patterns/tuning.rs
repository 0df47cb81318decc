//! Tuning constants of the engine that builds layouts. Those of the method are in `geost-pattern`.

use std::time::Duration;

/// The fewest units across the usual part, so that rounding to a unit loses nothing that matters.
pub const UNITS_ACROSS: f64 = 1e5;
/// Decimals beyond those that a unit may take on, so that stated measures stay whole.
pub const EXTRA_DECIMALS: f64 = 2.0;
/// A container with unknowns is taken to be at most this many times as wide as a square of the parts.
pub const ROOMIEST: f64 = 4.0;
/// The most units of an unknown.
pub const LONGEST: f64 = 1e12;

/// The density at which a container is first tried: most jobs fit at once.
pub const FIRST_DENSITY: f64 = 0.7;
/// Steps of the bisection for that size.
pub const MOST_SIZE_GUESSES: usize = 40;
/// How much larger the next is while none has held the parts,
pub const GROWTH: f64 = 1.15;
/// and the layouts after which that is given up.
pub const MOST_GROWTHS: u64 = 30;
/// The least and the greatest share by which a container is shrunk at a time.
pub const STRIDES: [f64; 2] = [5e-4, 0.04];
/// Rounds of search on one size, before another is tried.
pub const ROUNDS_A_SIZE: u32 = 6;

/// Units of work in a step, which takes under a millisecond.
pub const WORK_A_STEP: u64 = 30_000;
/// What each lane does before they compare layouts.
pub const WORK_A_ROUND: u64 = 8 * WORK_A_STEP;
/// Lanes under a work limit, where their number must not depend on the threads.
pub const LANES: usize = 2;
/// Each lane keeps no-fit regions of its own, so more would only cost memory.
pub const MOST_LANES: usize = 8;

/// From this many parts on, local search cannot match building, and the engine keeps all the time.
pub const MANY: usize = 1000;
/// The share of the budget for a first layout of an ordinary job.
pub const LEAST_SHARE: f64 = 0.025;
/// The share for a job that is all patterns.
pub const PATTERN_SHARE: f64 = 0.5;
/// The search has stalled after this many times the work that its last gain took,
pub const STALL_FACTOR: u64 = 4;
/// and this much more work for each pair of parts,
pub const PATIENCE_A_PART: u64 = 40_000;
/// of at most this many pairs.
pub const MOST_PATIENCE: u64 = 1600;

/// The search runs this many times as long as certifying takes, before it offers again.
pub const SEARCH_A_CERTIFICATION: u32 = 8;
/// With less time left there may be no further slice.
pub const LAST_CALL: Duration = Duration::from_millis(100);
