//! Every tuning constant, with its reason. None can make a layout invalid or a bound wrong.
//!
//! Effort is in seconds.

// Effort

/// What one step of the layout search counts for under a limit on work.
pub const STEP: f64 = 1e-3;

/// Tasks run side by side under a limit on work. It is fixed, so that the threads change nothing.
pub const BATCH: usize = 2;

/// The least effort that gets a search of one container past its set-up.
pub const LEAST_EFFORT: f64 = 3e-3;

/// More for each part that the container is expected to hold.
pub const EFFORT_A_PART: f64 = 5e-4;

/// The time that a short search may take, whatever its steps: enough to prepare intricate parts.
pub const LEAST_PATIENCE: f64 = 0.5;

/// Searches for a first layout of a container, before it is taken to hold nothing.
pub const FILL_ATTEMPTS: usize = 4;

/// How much longer each of them is than the one before.
pub const RETRY_FACTOR: f64 = 4.0;

/// Rounds start short, so that an easy job ends at once, and then double.
pub const FIRST_ROUND: f64 = 0.04;

/// The most of the budget that capacity bounds may take before there is a plan.
pub const MEASURING_SHARE: f64 = 0.15;

/// The most of the budget that the first plan is meant to take.
pub const OPENING_SHARE: f64 = 0.5;

/// Of a round, for refuting sets of parts. Most bounds come from capacities, at no cost.
pub const PROOF_SHARE: f64 = 0.08;

/// Of a round, for new plans, for emptying a container, and for exchanges. The rest is for the length.
pub const SEARCH_SHARES: [f64; 3] = [0.2, 0.35, 0.2];

/// The same while the only container that there is does not hold everything.
pub const SHARES_ALONE: [f64; 3] = [0.0, 0.9, 0.0];

/// The length gets this much of a round even when the others overran.
pub const LEAST_LENGTH_SHARE: f64 = 0.1;

/// No one search takes more of a round than this.
pub const LONGEST_SEARCH_SHARE: f64 = 0.1;

/// While the only container is shortened, the proof's time for each unit of the search's.
pub const LENGTH_PROOF_SHARE: f64 = 0.05;

/// The search runs this many times as long as the last check of a whole plan before the next.
pub const WORK_A_CHECK: u32 = 10;

/// Milliseconds past the deadline that the last check may count on; the incumbent grants more.
pub const GRACE_MS: u64 = 200;

// Filling one container

/// The heaviest part has this value, and the others a whole number below it.
pub const VALUE_STEPS: f64 = 1e6;

/// A search is offered parts of this many times the container's volume, and as many others again.
pub const SHORTLIST_VOLUME: f64 = 3.0;

/// But never fewer objects than this.
pub const SHORTLIST_OBJECTS: usize = 40;

/// Covers the rounding of a used length in floats, so that the checker accepts it as a size.
pub const LENGTH_SLACK: f64 = 1e-9;

/// The share of its used length that is first cut off a container that is no box.
pub const FIRST_CUT: f64 = 0.25;

/// Below this share, the cuts start over with more effort.
pub const LAST_CUT: f64 = 1e-3;

// Making a plan

/// A part's first weight is its volume to the power of one and this, so that large parts go first.
pub const SIZE_BONUS: f64 = 0.3;

/// The most that one plan can multiply a weight by. The last container is nearly empty by design.
pub const MOST_CORRECTION: f64 = 1.5;

/// How far a weight moves toward what the last plan suggests.
pub const CORRECTION_RATE: f64 = 0.3;

/// The most that chance adds to a weight, as a share of it.
pub const MOST_NOISE: f64 = 0.15;

/// Kinds that are filled on trial for one container of a plan.
pub const KINDS_TRIED: usize = 4;

// Changing a plan

/// Figures this near each other tie: far above the rounding of a sum, and below any real gain.
pub const TIE: f64 = 1e-11;

/// That an exchange takes from the emptiest container, rather than from any.
pub const EMPTIEST_CHANCE: f64 = 0.6;

/// That a change picks other kinds of stock, where there is a choice.
pub const RESTOCK_CHANCE: f64 = 0.3;

/// That an exchange names the parts to move, rather than leaving that to the layout search.
pub const TRANSFER_CHANCE: f64 = 0.4;

/// That a container is filled from its present layout, rather than from nothing.
pub const WARM_CHANCE: f64 = 0.25;

/// That two containers trade with the pool at once, so that parts also move between them.
pub const PAIR_CHANCE: f64 = 0.5;

/// A container's chance to be picked is its free share plus this, so that a full one has some.
pub const FULL_CHANCE: f64 = 0.02;

/// With several kinds, chance adds up to this to a utilisation, so that any container may be dropped.
pub const WEAKNESS_NOISE: f64 = 0.5;

/// A waiting part gains this share of its weight for each try at every container.
pub const WAITING_GROWTH: f64 = 0.05;

/// In the same time, each weight loses this share of what it has gained.
pub const WEIGHT_DECAY: f64 = 0.03;

// The bound

/// Capacity bounds kept for a kind. The tightest few do nearly all the work.
pub const LIMITS_A_KIND: usize = 6;

/// Weightings of each sort: by the kinds that parts fit, by size, and by single objects.
pub const WEIGHTINGS_OF_A_SORT: usize = 8;

/// Weightings times objects times kinds: some milliseconds.
pub const WEIGHING_WORK: usize = 20_000;

/// Nodes times rows times kinds of the covering problem: some milliseconds.
pub const COVER_WORK: usize = 300_000;

/// Kinds that it branches on, which bounds the stack.
pub const COVER_DEPTH: usize = 200;

/// The largest objects, of which the proof is asked how many fit, and which fit together.
pub const OBJECTS_QUESTIONED: usize = 16;

/// Branching on more parts than this does not end.
pub const MOST_PARTS_QUESTIONED: usize = 40;

/// The effort of a question when it is first asked. It doubles each time.
pub const FIRST_QUESTION: f64 = 4e-3;

// Reports

/// Volumes are kept in this range, so that their sums and ratios stay within doubles.
pub const VOLUMES: [f64; 2] = [1e-140, 1e140];

/// Milliseconds between two reports of progress.
pub const REPORT_MS: u64 = 200;

/// Digits of a utilisation or a used length: few enough to hide the rounding of floats.
pub const REPORTED_DIGITS: usize = 12;

/// Digits of a size in a message.
pub const QUOTED_DIGITS: usize = 7;

/// Kinds of stock whose size a message gives.
pub const KINDS_QUOTED: usize = 4;
