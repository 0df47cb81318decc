//! Limits on work. They decide what stays undecided, and never make an answer wrong.

/// Steps between two looks at the clock, which costs more than a cheap step.
pub(crate) const CLOCK_PERIOD: u64 = 256;

/// Steps allowed for looking for a crossing in one outline.
pub const OUTLINE_STEPS: u64 = 50_000_000;

/// Steps allowed for proving one shape empty. Every sound shape may spend them, so they are few.
pub(crate) const EMPTINESS_STEPS: u64 = 30_000;

/// Steps allowed for working out the boundary of one solid: many, since it is done once.
pub(crate) const BOUNDARY_STEPS: u64 = 20_000_000;

/// Most creases of one comparison that are turned into cases. Each doubles their number.
pub(crate) const MOST_CREASES: usize = 5;

/// Deepest alternation of `and` and `or`. Solids are walked by recursion.
pub(crate) const DEEPEST_FORMULA: usize = 200;

/// Boxes looked at to choose the axis of a split, so that the choice takes constant time.
pub(crate) const AXIS_SAMPLE: usize = 32;

/// Pairs of edges that may stay undecided, which is costly, before the rest get intervals alone.
pub(crate) const MOST_UNDECIDED_EDGE_PAIRS: usize = 4;

/// Where a piece is sampled: off its middle, where symmetric shapes would tie.
pub(crate) const PIECE_SAMPLE: f64 = 0.453125;

/// Most pieces of one boundary whose depth is measured. The depth is only an estimate.
pub(crate) const MOST_MEASURED: usize = 24;

/// How many operations of a measure are taken apart; the rest is only enclosed.
pub(crate) const MOST_OPERATIONS: u32 = 64;

/// Most square roots in one exact number. Each further root about quadruples the work.
pub(crate) const MOST_ROOTS: usize = 7;

/// Rounds of reweighting a Minkowski sum. At an exact contact they would never end.
pub(crate) const MOST_WEIGHT_ROUNDS: usize = 400;

/// Rounds of the S-lemma search. Each gains a bit at least, and a gap of `2^-2n` needs about `n`.
pub(crate) const MOST_PENCIL_ROUNDS: u32 = 400;

/// Exact tangency is met at one fraction, which halving in doubles would never hit.
pub(crate) const ROUNDS_BEFORE_FRACTIONS: u32 = 10;

/// Most normals of one cell that are tried as directions. Each costs a bound on both cells.
pub(crate) const MOST_NORMALS: usize = 4;

/// Steps allowed for sharpening a shortfall: few, since no verdict rests on it.
pub(crate) const SHARPENING_STEPS: u64 = 30_000;

/// Units in the last place of the coordinates below which nothing more can be learned.
pub(crate) const NOISE_ULPS: f64 = 32.0;

/// Cuts in one descent, which looks for a clash too thin for the ordered search to reach.
pub(crate) const DIVE_CUTS: usize = 150;

/// Steps allowed for learning whether solids that are too near also overlap.
pub(crate) const OVERLAP_STEPS: u64 = 20_000;

/// A surface whose half-spaces err by more than this share of their rise is not yet flat.
pub(crate) const BENT_SHARE: f64 = 0.25;

/// Most members that are searched, pair by pair, for two sides of one surface.
pub(crate) const MOST_COMPARED: usize = 24;

/// Steps for one predicate of a placed shape, unless the caller sets them: as in a layout's check.
pub(crate) const PREDICATE_STEPS: u64 = 4_000_000;

/// How deep a point is sought at an edge, as a share of the cell's size. An edge of a tenth of a
/// degree still has such points.
pub(crate) const SHALLOW_INSET: f64 = 1e-3;

/// Pairs of cells taken by their lack alone, which finds a clash near its deepest point.
pub(crate) const PAIRS_BY_LACK: usize = 2100;
