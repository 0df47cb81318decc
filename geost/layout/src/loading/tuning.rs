//! The constants of loading. None can make a layout invalid.

use std::ops::Range;

/// The stream of the seed that loading draws from.
pub const STREAM: u64 = u64::MAX - 7;

// Bounds.

/// Significant digits of a measure that has no short decimal.
pub const DIGITS: u32 = 12;
/// The gap around bounds that were worked out in floats, as a share of their length.
pub const FLOAT_AIR: f64 = 1e-7;
/// An arc that sticks out of its corners' bounds by less than this share is taken to touch them.
pub const FLOAT_NOISE: f64 = 1e-13;
/// An outline that fills this share of its bounds packs about as well as they do.
pub const BOXY: f64 = 0.95;
/// Gaps for contacts that the checker cannot decide, as shares of the longest part.
pub const AIRS: [f64; 2] = [1e-6, 1e-3];

// How long the engine stays.

/// So few boxes may fit in a way that no corner of an empty space leads to.
pub const FEW: usize = 12;
/// With more cylinders than this, basin hopping makes too few steps to gain on their rows.
pub const MANY: usize = 300;
/// The steps of a brief stay: enough for some narrow runs.
pub const BRIEF_STEPS: u64 = 16;
/// A shared stay takes at most one part in this many of the budget.
pub const SHARE: u32 = 2;
/// It ends sooner, after this many steps and this many times those that its last gain took.
pub const STALL: [u64; 2] = [300, 6];
/// Under a limit on work, this many steps are spread over the threads at a time.
pub const STEPS_A_BATCH: u64 = 4;

// The least container.

/// The cost is sampled at these multiples of the least unknowns.
pub const SAMPLES: [f64; 6] = [1.0, 1.5, 3.0, 8.0, 30.0, 1000.0];
/// A greedy load reaches this density on most jobs.
pub const FIRST_DENSITY: f64 = 0.8;
/// The share of the first container that the second goes without.
pub const FIRST_CUT: f64 = 0.08;
/// As a share of the empty room: about what twice the work gains.
pub const USUAL_CUT: f64 = 0.08;
/// No cut takes more of the empty room than this.
pub const BOLDEST_CUT: f64 = 0.5;
/// Less than one unit of the longest room, and more than the error of floats.
pub const LEAST_CUT: f64 = 1e-8;
/// A failure leaves at most this share of the cut.
pub const CUT_DECAY: f64 = 0.6;
/// How much longer a room is tried after a failure: at a bold cut, and at a usual one.
pub const PATIENCE_GROWTH: [f64; 2] = [1.2, 2.0];
/// The logarithms of how far the proportions of a room stray from those of the best.
pub const LOG_SPREADS: Range<f64> = -4.0..0.5;
/// The logarithms of the factors on the unknowns within which a room is sought.
pub const LOG_STRETCHES: [f64; 2] = [-25.0, 25.0];
/// Enough to narrow that range to far less than the least cut.
pub const BISECTIONS: usize = 44;
/// A side that floats make this little short of a whole unit has that unit.
pub const UNIT_NOISE: f64 = 1e-9;
