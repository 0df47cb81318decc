//! The tuning constants. Lengths are in the job's unit, in which a typical part is about 2 across.

// Shapes

/// How far a rough polygon may stray, for the root of its area. Compaction wins most of it back.
pub const ROUGH_TOLERANCE: f64 = 5e-3;
/// The same for a fine one: too little to show in a density.
pub const FINE_TOLERANCE: f64 = 2e-4;
/// The same for what a raster shows, well within one of its cells.
pub const SILHOUETTE_TOLERANCE: f64 = 0.02;
/// A polygon of so few corners is quick as it is, and may have to fit exactly.
pub const FEW_CORNERS: usize = 16;
/// A field goes on past its shape by this share of the diagonal, for the centres of others' discs.
pub const FIELD_BORDER: f64 = 0.1;
/// Cells of a field for each side, so that few sides share a cell.
pub const CELLS_A_SIDE: usize = 30;
/// With fewer, too many probes pass the sieve.
pub const FEWEST_CELLS: usize = 1200;
/// With more, a field takes long to make, and does not stay in the cache.
pub const MOST_CELLS: usize = 8000;
/// Far from the boundary many sides are about as near, and any of them will do.
pub const MOST_FAR_SIDES: usize = 3;
/// So few packets are sieved as quickly as a level above them.
pub const FEW_PACKETS: usize = 2;
/// A side whose two corners turn by this many radians is the end of a limb.
pub const BLUNT_TURN: f32 = 2.4;
/// A corner that turns by more radians is a sharp tip.
pub const SHARP_TURN: f32 = 1.9;
/// A tip has a disc this share of the usual spacing behind it.
pub const TIP_SHARE: f64 = 0.2;
/// Bounds the discs of a part that is very thin.
pub const MOST_INNER_SAMPLES: f64 = 400.0;
/// An inner disc's centre is outside the larger ones by this share of its radius.
pub const INNER_SPACING: f64 = 0.3;
/// A disc of this share of a part's mean width is worth having, even beside a corner.
pub const LARGE_DISC: f64 = 0.35;
/// A disc shrinks to fit in a few steps.
pub const MOST_SHRINKS: usize = 12;
/// Shorter sides seldom lie along a wall or a neighbour.
pub const MOST_FLATS: usize = 8;
/// A part is turned from how it was drawn only if its bounding rectangle shrinks to this share.
pub const UPRIGHT_GAIN: f64 = 0.95;
/// Looking for symmetries among more forms takes longer than it saves.
pub const MOST_COMPARED_FORMS: usize = 32;

// Rasters

/// Cells across a compact part. Descent mends an error of half a cell.
pub const CELLS_ACROSS: f64 = 8.0;
/// Bounds the cells along a thin part.
pub const MOST_CELLS_ACROSS: f64 = 64.0;
/// Between sizes of cell. Parts of about one size then share their sprites.
pub const CELL_RATIO: f64 = 1.4;
/// The cells of one raster, so that a move costs the same in a job of any size.
pub const WINDOW_CELLS: f64 = 8000.0;
/// How often a window that cannot show everything lies around the part.
pub const NEARBY_CHANCE: f64 = 0.3;
/// A sprite is good for a body that has moved by less than this share of a cell.
pub const STALE_SPRITE: f64 = 0.15;
/// A form that is too wide by less than this share of a cell may yet fit, turned or unpadded.
pub const OVERHANG: f64 = 0.3;
/// What a column further right adds to a score: it only breaks ties.
pub const LEAN: f32 = 2e-3;
/// The same for a row further up.
pub const LEAN_DOWN: f32 = 2e-4;
/// Spots fewer cells apart lead to the same minimum.
pub const SPOT_SPACING: f64 = 3.0;
/// The same for a spot and the place where the part is.
pub const KNOWN_SPOT: f64 = 1.5;
/// Spots that are refined in a move.
pub const SPOTS: usize = 5;
/// Listed forms that are scanned in a move.
pub const FORMS: usize = 4;
/// Angles that are scanned for a part that turns freely.
pub const FREE_FORMS: usize = 6;

// Descent

/// An overlap that a gap for rounding can absorb.
pub const CLEAR: f64 = 1e-6;
/// A shallower overlap is not worth a move. Relaxation clears it.
pub const TOUCHING: f64 = 3e-4;
/// Up to about this depth the loss is linear, and beyond it a square root.
pub const LINEAR_DEPTH: f64 = 0.01;
/// Sides that cross by less are only in contact.
pub const CROSSING_DEPTH: f64 = 1e-5;
/// A wall does not give way, so its overlaps count for more.
pub const WALL_WEIGHT: f64 = 1.3;
/// Contacts within this share of a part's size enter its model.
pub const NEAR: f64 = 0.02;
/// The share of a part's size over which depths are about linear.
pub const LONGEST_STEP: f64 = 0.25;
/// A descent that has not settled by now is finished in a later round.
pub const MOST_DESCENT_STEPS: usize = 6;
/// A first step must foresee less than this many times the rival's loss.
pub const HOPE: f64 = 1.5;
/// A step that foresees a smaller share of gain is not worth a query.
pub const LEAST_GAIN: f64 = 0.02;
/// Enough for the model's contacts to stop changing.
pub const MODEL_ITERATIONS: usize = 4;
/// At first, a pair that is apart resists as if it had this share of the worst energy.
pub const SOFTNESS: f64 = 0.1;
/// Each iteration multiplies that share by this, so that the overlap gathers on the lightest pairs.
pub const HARDENING: f64 = 0.1;
/// Keeps a part from sliding far along parallel contacts.
pub const DAMPING: f64 = 1e-4;
/// More for turns, in which depths are less linear.
pub const TURN_DAMPING: f64 = 3e-3;

// Relaxation

/// Contacts this near enter the model.
pub const RELAXING_SLACK: f64 = 0.02;
/// A longer move would meet contacts that the model lacks.
pub const RELAXING_STEP: f64 = 0.05;
/// Bounds a relaxation that creeps.
pub const MOST_PASSES: usize = 40;
/// One poor pass may only have met new contacts.
pub const MOST_STALLS: u32 = 2;
/// Newton's method is exact once the contacts along a line are known.
pub const LINE_ITERATIONS: usize = 4;
/// About as many as there are parts along a chain of contacts, a few times over.
pub const BRIEF_ITERATIONS: usize = 40;
/// Enough to close in on a jam.
pub const THOROUGH_ITERATIONS: usize = 160;
/// A scene that can be cleared loses more than this of its energy in each pass.
pub const BRIEF_STALL: f64 = 0.6;
/// One that is nearly jammed loses less.
pub const THOROUGH_STALL: f64 = 0.85;
/// Shares by which a container grows to make room for the gaps, tried in order.
pub const LOOSENINGS: [f64; 3] = [2e-5, 2e-4, 2e-3];
/// About what the rough outlines lose.
pub const FIRST_COMPACTION: f64 = 1e-3;
/// A smaller share is lost in the gaps.
pub const LAST_COMPACTION: f64 = 1e-5;

// Guided local search

/// The factors for the weights of the slightest and of the worst overlap.
pub const WEIGHT_GROWTH: [f64; 2] = [1.2, 2.0];
/// The factor for pairs that are apart. With a short memory, parts go back to where they were.
pub const WEIGHT_DECAY: f64 = 0.98;
/// Heavier weights would drown the others in a raster's rounding.
pub const HEAVIEST: f32 = 1e4;
/// A loss must fall to this share to count as progress.
pub const PROGRESS: f64 = 0.98;
/// A scene of less loss is relaxed thoroughly.
pub const NEARLY_CLEAR: f64 = 0.05;
/// Rounds without progress in a strike, and strikes without progress in an attempt.
pub const PATIENCE: [u32; 2] = [100, 2];
/// The same for an attempt that has an easier one to fall back on.
pub const HASTY_PATIENCE: [u32; 2] = [30, 1];

/// The same for a near miss that has been given more room.
pub const RETREATING_PATIENCE: [u32; 2] = [8, 1];

// Attempts

/// A failure with less loss is given more room.
pub const NEAR_MISS: f64 = 0.1;
/// The work of a step. A unit is about a nanosecond.
pub const STEP_WORK: u64 = 500_000;
/// Parts nearly always find room at this density.
pub const FIRST_DENSITY: f64 = 0.55;
/// So few parts are fitted on their fine outlines from the start.
pub const FEW_PARTS: usize = 20;
/// The loosest container that is tried.
pub const LEAST_DENSITY: f64 = 1e-3;
/// The share by which a first nest's container shrinks.
pub const FIRST_STRIDE: f64 = 0.02;
/// Longer strides jam the parts before they have sorted themselves.
pub const LONGEST_STRIDE: f64 = 0.04;
/// Shorter ones are left to the compression at the end.
pub const LEAST_STRIDE: f64 = 0.004;
/// A success within so many rounds lengthens the stride.
pub const EASY_ROUNDS: u32 = 10;
/// By this factor.
pub const STRIDE_GROWTH: f64 = 1.4;
/// Any other shortens it by this one.
pub const STRIDE_DECAY: f64 = 0.7;
/// A longer stride is spread over the whole container, and not taken at one cut.
pub const LONGEST_CUT: f64 = 0.01;
/// The share of the budget after which only the best nest is compressed.
pub const EXPLORING_SHARE: f64 = 0.85;
/// The first stride of that compression.
pub const COMPRESSING_STRIDE: f64 = 0.002;
/// The share of the budget for which free parts keep to their likely angles.
pub const LISTED_SHARE: f64 = 0.3;
/// They are freed sooner after so many failures in a row.
pub const LISTED_FAILURES: u32 = 3;
/// Failed attempts that are kept to go on from.
pub const POOL: usize = 16;
/// After so many failures in a row, a fresh start is the better bet.
pub const MOST_FAILURES: u32 = 40;
/// The same where a fresh start also tries new proportions, or leaves a given pattern that is rigid.
pub const FEW_FAILURES: u32 = 6;
/// A part to swap is the largest of so many.
pub const SWAP_DRAWS: usize = 3;

// Selection

/// How often a part that finds no room ends the filling with its kind: a window may have missed some.
pub const FULL_CHANCE: f64 = 0.3;
/// Just under 1, so that of parts that are worth their area the larger go first.
pub const AREA_EXPONENT: f64 = 0.95;
/// Varies the order of later fillings.
pub const MERIT_NOISE: f64 = 0.5;
/// How often a failure is followed by another exchange, and not by a swap.
pub const EXCHANGE_CHANCE: f64 = 0.6;
/// Many exchanges are tried briefly before any is tried at length.
pub const HASTY_FAILURES: u32 = 8;
/// An exchange is the best of up to two to this power.
pub const DRAW_DOUBLINGS: u32 = 6;
/// Bounds the draws where few exchanges gain anything.
pub const MOST_DRAWS: usize = 300;
/// Enough to make room for a part a few times as large.
pub const MOST_LEAVING: usize = 3;
/// Enough to outweigh a part a few times as valuable.
pub const MOST_ENTERING: usize = 8;
/// Putting in a part is as hard as finding this share of its area.
pub const DISTURBANCE: f64 = 0.2;
/// Under 1, since an easy small gain is worth more than a hopeless large one.
pub const GAIN_EXPONENT: f64 = 0.3;
