//! The constants that trade time against strength. Soundness rests on none of them.
//!
//! Those that shape the root of a tree are part of its signature: change one, and stored trees
//! start again.

use std::time::Duration;

// Presolve, and the sharing of work among the searches.

/// Shapes measured even after a slice has ended, so that a small problem never waits.
pub const SHAPES_ALWAYS_MEASURED: usize = 4;

/// An object is compared with no more than this many of its size, to keep presolve linear.
pub const MOST_TWINS_COMPARED: usize = 16;

/// Passes over the rules on unknowns alone; the trees reach the fixed point later.
pub const UNKNOWN_ROUNDS: usize = 4;

/// A common divisor of the values with a longer denominator is too fine to round a bound.
pub const MOST_QUANTUM_BITS: u64 = 256;

/// A range whose ends differ by this factor is split geometrically, or it would take too many
/// halvings.
pub const VAST_RATIO: f64 = 1024.0;

/// Nodes past this much memory, for all threads together, are given up.
pub const MOST_NODE_BYTES: usize = 96 << 20;

/// A tree this small is not worth waking other threads for.
pub const SOLO_NODES: u64 = 48;

/// An idle worker wakes this often to see whether time is up.
pub const WORKER_NAP: Duration = Duration::from_millis(20);

/// The main tree counts as promising for this long, since its pace is not yet known.
pub const MAIN_TREE_TRIAL: Duration = Duration::from_millis(100);

/// The pace of a depth-first search is a poor guide, so it is multiplied by this.
pub const PACE_OPTIMISM: f64 = 100.0;

/// A main tree of no more nodes is rebuilt for a new goal, whose cells prune better.
pub const CHEAP_RESTART_NODES: u64 = 2_000;

/// The first limit on the nodes of a probe: small, so that a bound comes early.
pub const FIRST_PROBE_NODES: u64 = 256;

/// The limit on a probe grows by this factor, so the failed probes cost less than the last.
pub const PROBE_GROWTH: u64 = 4;

/// The largest parts are tried alone up to this many; a tree of more seldom ends.
pub const MOST_LARGEST_PARTS: usize = 48;

/// No probe is put past this cost, whose square is near overflow.
pub const VAST_COST: f64 = 1e150;

/// Quotas lengthen with the work done up to this, so that the searches still alternate.
pub const LONGEST_QUOTA: Duration = Duration::from_millis(40);

/// The same under a limit on work.
pub const MOST_NODES_A_QUOTA: u64 = 1_024;

/// The first quota is short, since any of the searches may end an easy problem at once.
pub const SHORTEST_QUOTA: Duration = Duration::from_micros(500);

/// The same under a limit on work.
pub const LEAST_NODES_A_QUOTA: u64 = 16;

/// The shares of the main tree and the two dichotomies while the main tree may end in time.
pub const SHARES_IF_PROMISING: [f64; 3] = [6.0, 2.0, 1.0];

/// The same when it will not, and a better bound is all that can be had.
pub const SHARES_OTHERWISE: [f64; 3] = [2.0, 4.0, 2.0];

/// With no layout yet and no more parts than this, a proof is as likely an answer as a layout.
pub const FEW_MOVERS: usize = 24;

/// A stack that is too deep gives up one in so many of its nodes, so that this is seldom needed.
pub const SHED_PART: usize = 8;

/// However large its nodes are, a thread needs a way down the tree.
pub const LEAST_STACK_DEPTH: usize = 16;

/// An infinite range is cut at this multiple of its finite end, to reach any scale in few cuts.
pub const UNBOUNDED_STRIDE: f64 = 16.0;

/// A probe that would raise the bound by a smaller share of it is not worth a tree.
pub const LEAST_PROBE_GAIN: f64 = 1.0 / 64.0;

/// With a smaller share of the range under a probe that was too costly, that one is tried again.
pub const LEAST_PROBE_ROOM: f64 = 1.0 / 16.0;

/// A probe lies between these shares of the range: near its middle, with room for a short decimal.
pub const PROBE_WINDOW: [f64; 2] = [0.4, 0.6];

/// Each gain halves the main tree's share, but only so often: it must not starve.
pub const MOST_SHARE_HALVINGS: i32 = 7;

/// A quota grows by one in so many of the work done, so that switching costs ever less.
pub const QUOTA_PART: u32 = 8;

// Capacity bounds.

/// So many of the largest classes are tried alone against the container's true shape.
pub const TRIED_ALONE: usize = 24;

/// Above this many items, even one propagation is costly.
pub const MOST_ITEMS_TO_PROPAGATE: usize = 5_000;

/// The time that each of the costlier tests may take.
pub const BOUND_PATIENCE: Duration = Duration::from_millis(100);

/// Only the tightest few loads are kept, since each is evaluated at every node.
pub const LOADS_KEPT: usize = 3;

/// The work, in classes times windows, spent on splitting the sides of a container.
pub const COST_SPLIT_WORK: usize = 5_000;

/// Splits of the unknowns that are always made: enough to bisect one to about twelve digits.
pub const LEAST_COST_SPLITS: usize = 40;

/// With more classes than this, the costlier loads are skipped.
pub const MANY_CLASSES: usize = 2_000;

/// A box with more forms is weighed by its inscribed cube, which is cheaper.
pub const MOST_BOX_FORMS: usize = 96;

/// Combinations of marks that are tried; their number is exponential in the dimension.
pub const MOST_BOX_LOADS: usize = 128;

/// Radii for which balls are counted; neighbouring radii give nearly the same bound.
pub const RADII_COUNTED: usize = 12;

/// Obstacles whose volume is subtracted; each is compared with all before it.
pub const MOST_OBSTACLES: usize = 500;

/// Of those, the ones that are no plain box or ball, and so are slow to measure.
pub const MOST_COSTLY_OBSTACLES: i32 = 4;

/// Classes times windows, which is the work of one load.
pub const MOST_WINDOW_SHARES: usize = 20_000;

/// Starts, and ends, of the windows of time. Each pair of them is a window.
pub const MOST_WINDOW_ENDS: usize = 16;

// Symmetry detection.

/// Objects with more listed angles are not examined, since the test is quadratic.
pub const MOST_SYMMETRY_ANGLES: usize = 72;

/// Shapes with more parts are not examined, since pairing them off is quadratic.
pub const MOST_SYMMETRY_PARTS: usize = 64;

/// Nor are polygons with more corners, whose exact images are slow to sort.
pub const MOST_SYMMETRY_CORNERS: usize = 512;

// The general tree.

/// With more parts to place a tree could not finish.
pub const MOST_MOVERS: usize = 600;

/// With more items in all, the nodes would fill the memory.
pub const MOST_TREE_ITEMS: usize = 5_000;

/// The time that choosing cells may take.
pub const CELL_PATIENCE: Duration = Duration::from_millis(500);

/// More cells than this have too many occupations to beat a lexicographic order.
pub const MOST_TILING_CELLS: usize = 512;

/// So do more than this many for each copy.
pub const CELLS_A_COPY: usize = 4;

/// A range narrower than this share of its scale is not split.
pub const RESOLUTION: f64 = 1e-13;

/// The same where a near fit is answer enough.
pub const RELAXED_RESOLUTION: f64 = 1e-3;

/// Ranges narrower than this share of their scale count as very small.
pub const FINE_RANGE: f64 = 1e-5;

/// Failures credited to every variable, so that the first few do not decide the branching.
pub const PRIOR_FAILURES: f64 = 16.0;

/// So few forms are decided before any range, since an open form propagates little.
pub const FEW_FORMS: usize = 8;

/// With more parts than this, finding layouts is left to the layout search.
pub const MOST_DIVE_MOVERS: usize = 40;

/// Dives made whatever they cost: one for each aim.
pub const FREE_DIVES: u64 = 3;

/// Nodes for each propagation spent on diving, which keeps dives a small share.
pub const NODES_A_DIVE_STEP: u64 = 12;

/// Dives that bisect the cost after a success: enough for about seven digits.
pub const MOST_BISECTING_DIVES: usize = 24;

/// Forms tried for a part before a dive gives up, so that it stays cheap.
pub const MOST_DIVE_FORMS: usize = 4;

/// Rounds of propagation and symmetry breaking at a node; past this, splitting gains more.
pub const MOST_NODE_ROUNDS: usize = 24;

/// A range that keeps more of its width wakes no constraint, or propagation would creep.
pub const NOTICED_WIDTH: f64 = 0.95;

/// How far from an end of its range a dive may go for a short decimal, relative to its magnitude.
pub const END_LEEWAY: f64 = 1e-9;

/// The same for the first try at a container, where each digit of room costs objective.
pub const TIGHT_LEEWAY: f64 = 1e-11;

/// The same where more is only better, so that only rounding must be allowed for.
pub const ROOMY_LEEWAY: f64 = 1e-14;

/// The same for an unknown of the cost, the cheapest first.
pub const COST_LEEWAYS: [f64; 3] = [1e-13, 1e-9, 1e-5];

/// A part with all its forms open is as vague as one whose position spans so many of its sizes.
pub const OPEN_FORMS_WIDTH: f64 = 4.0;

/// Large parts are split first, but a small one must get its turn.
pub const LEAST_BULK_WEIGHT: f64 = 1e-4;

/// The urgency of a part on a grid, and what it gains when nearly fixed: it then forbids the most.
pub const GRID_URGENCY: [f64; 2] = [4.0, 1024.0];

// The disc tree.

/// With this ratio of inradius to circumradius, the inscribed disc loses little of a part.
pub const LEAST_ROUNDNESS: f64 = 0.85;

/// An overlap of fewer units than this, beside the slop, is beyond what cuts can resolve.
pub const DISC_RESOLUTION: f64 = 1024.0;

/// Outlines of fewer units than this count as very small.
pub const FINE_OUTLINE: f64 = (1u64 << 33) as f64;

/// Discs that are not apart after so many pushes are taken to be jammed.
pub const MOST_EASING_ROUNDS: usize = 1_000;

/// Pushing farther than needed spreads a gap along a chain of discs sooner.
pub const EASING_PUSH: f64 = 0.9;

/// More cells for each disc have too many occupations to beat an order by x.
pub const CELLS_A_DISC: usize = 3;

/// Proposals stay this far inside a region, so that the exact test agrees with them.
pub const CUT_CAUTION: f64 = 4.0;

/// Cuts shallower than this many units are not worth their slop.
pub const LEAST_CUT_DEPTH: f64 = 32.0;

/// Cuts by a round wall at one visit; more would use up the corners of an outline.
pub const MOST_TANGENTS: usize = 8;

/// A cut must also take this share of its outline, or propagation would creep.
pub const LEAST_CUT_SHARE: f64 = 0.005;

/// Gaps to open between discs, in least radii. A wide one gives short decimals, so it is first.
pub const EASING_GAPS: [f64; 3] = [1e-3, 1e-7, 1e-11];

/// Where no gap opens, rounding by so many least radii may still hit an exact fit.
pub const BARE_ROUNDINGS: [f64; 3] = [1e-9, 1e-6, 1e-3];

/// Tangents follow the wall to within an outline's size squared over so many radii.
pub const TANGENT_FINENESS: f64 = 64.0;

/// An overlap of fewer slops may be rounding alone, which no halving removes.
pub const SLOPS_OF_OVERLAP: f64 = 32.0;

// Certificates.

/// A conflict found in floats must be this share of the container deep, far above their rounding.
pub const CERTIFIED_SLACK: f64 = 1e-12;

/// A box narrower than this share of its scale is lost in that slack, and is not split.
pub const CERTIFIED_RESOLUTION: f64 = 1e-10;

/// A few dozen units in the last place: what two sound evaluations of a formula may differ by.
pub const LAST_DIGITS: f64 = 1e-14;

/// With more parts, shaving could not finish.
pub const MOST_CERTIFIED_ITEMS: usize = 64;

/// The verifier takes no polygon with more corners.
pub const MOST_CERTIFIED_CORNERS: usize = 256;

/// A direction is written in whole numbers up to this. Its error counts only squared.
pub const DIRECTION_UNITS: f64 = (1 << 20) as f64;

/// A thinner slab, as a share of its range, is not worth its tests or its bytes.
pub const LEAST_SLAB: f64 = 0.1;

/// Tests to find the end of a slab.
pub const SHAVING_ROUNDS: usize = 5;

/// A shaved range that keeps more of its width wakes no constraint.
pub const SHAVED_WIDTH: f64 = 0.8;

/// How long after the deadline a certificate may still be verified.
pub const VERIFYING_GRACE: Duration = Duration::from_millis(400);

/// Rounds where an end must be found to its last bit.
pub const PRECISE_SHAVING_ROUNDS: usize = 64;

// Shards.

/// The work under one node varies by orders of magnitude, and many to a shard even that out.
pub const NODES_A_SHARD: usize = 64;

/// More open nodes would take long to reach, and fill the memory.
pub const MOST_SPREAD_NODES: usize = 1 << 16;

/// A tree that stays narrow is cut as it is after so many nodes for each open one that is wanted.
pub const NODES_AN_OPEN_NODE: usize = 8;

/// A shard that is killed loses no more work than this.
pub const SHARD_SAVING_INTERVAL: Duration = Duration::from_secs(30);
