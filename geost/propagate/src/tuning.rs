//! Tuning constants. They trade time against how much is proved, and none bears on soundness.

// The network

/// Most cells spent on the volume of a shape that has no closed form, once for each shape.
pub(crate) const VOLUME_CELLS: usize = 20_000;

/// A container of unknown size is measured again and again, so it gets fewer by this factor.
pub(crate) const VARYING_VOLUME_DIVISOR: usize = 20;

/// With more forms, what holds at every angle serves, so that not all must be built.
pub(crate) const MOST_COMPARED_FORMS: usize = 64;

/// An origin with this share of the greatest depth is as good a pivot as any.
pub(crate) const DEEP_ORIGIN: f64 = 0.9;

/// A coordinate of a pivot under this share of its depth becomes 0, to keep decimals short.
pub(crate) const PIVOT_SNAP: f64 = 1e-3;

/// A shape's reach is sought to this share of its size at best: near the noise of doubles.
pub(crate) const FINEST_REACH: f64 = 1e-11;

/// A ball fills less than the box around it, so a radius counts for less than 2.
pub(crate) const ROUND_BULK: f64 = 1.8;

/// Unknowns are swept in groups of at most this many: boxes multiply with each dimension.
pub(crate) const GROUP_SIZE: usize = 3;

/// Most groups that one unknown wakes, which keeps the links linear in the rules.
pub(crate) const MOST_GROUP_LINKS: usize = 32;

// The broad phase

/// With fewer items, a scan is quicker than building the tree.
pub(crate) const TREE_ITEMS: usize = 64;

/// So it is with fewer queries.
pub(crate) const TREE_QUERIES: usize = 12;

/// With this many times more items, even the first scans are too slow.
pub(crate) const EAGER_TREE_FACTOR: usize = 100;

/// The tree is rebuilt when the square of the items missing from it passes this many for each item.
pub(crate) const STALE_TREE_FACTOR: usize = 16;

/// This many of the largest items are always in the tree, so that they do not set the scale.
pub(crate) const OUTSIZED_ITEMS: usize = 16;

// Propagation

/// The clock is read once in this many tasks, since a cheap task costs about as much.
pub(crate) const TASKS_PER_CLOCK: usize = 16;

/// With more items a single task may be slow, and the clock is read before each.
pub(crate) const CLOCK_ITEMS: usize = 1000;

/// Scales the gain that wakes an unknown, which may start far wider than the layout.
pub(crate) const UNKNOWN_GAIN_FACTOR: f64 = 0.01;

/// The least relative move of a half-line that counts, so that it cannot creep for ever.
pub(crate) const UNBOUNDED_GAIN: f64 = 1e-3;

/// The floor at a node of a search: below it, splitting does more than sweeping on.
pub(crate) const NODE_FLOOR: f64 = 0.02;

/// Most boxes for one bound at a node, for the same reason.
pub(crate) const NODE_STEPS: u64 = 100;

/// The share of a side that an item must lose at a node to be filtered again.
pub(crate) const NODE_GAIN: f64 = 0.25;

/// The floor in a refutation, where a tenth of the domain is about the quickest.
pub(crate) const SELECTIVE_FLOOR: f64 = 0.1;

/// Across a domain under this share of a shape's size, its curves are nearly flat.
pub(crate) const FLAT_DOMAIN: f64 = 0.03;

/// Under this share of its size, only shallow contacts are left to cut a position.
pub(crate) const NEARLY_FIXED: f64 = 1e-3;

/// A reach is sought to this share of what the range of angles blurs anyway.
pub(crate) const REACH_PER_SPREAD: f64 = 0.1;

/// An angle wider than this many degrees is swept as one turn, and not turn after turn.
pub(crate) const MANY_TURNS: f64 = 720.0;

// Questions, whose answer is "not proved" once a limit is met

/// Most failed boxes in asking whether a pair must conflict; a proof asks of many pairs.
pub(crate) const PAIR_TESTS: usize = 400;

/// Most bisections in a row there: a pair that resists them most likely fits.
pub(crate) const PAIR_DEPTH: usize = 12;

/// Most boxes in asking whether an item fits nowhere.
pub(crate) const FIT_BOXES: usize = 600;

/// Most bisections in a row there: a pose that survives them most likely fits.
pub(crate) const FIT_DEPTH: usize = 30;

// `prune`

/// Most boxes in a trace: a picture of more is unreadable.
pub(crate) const TRACE_BOXES: usize = 3000;

/// Most traces kept, for the same reason.
pub(crate) const MOST_TRACES: usize = 64;

/// The floor, steps and gain of each pass, large cuts first. The last floor follows the precision.
pub(crate) const PRUNE_PASSES: [(Option<f64>, u64, f64); 3] = [
    (Some(1e-2), 400, 1e-2),
    (Some(1e-4), 2000, 1e-3),
    (None, 2000, 1e-5),
];

/// The floor of a traced run: smaller boxes would not show in a picture.
pub(crate) const TRACE_FLOOR: f64 = 3e-4;

/// Its gain, for the same reason.
pub(crate) const TRACE_GAIN: f64 = 1e-3;

/// It gets the time limit over this, since the answer matters more.
pub(crate) const TRACE_TIME_DIVISOR: u32 = 4;
