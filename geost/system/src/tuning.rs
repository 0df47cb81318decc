//! Constants that decide how long the work takes. None can make a claim false.

/// A range is passed on when it shrinks to this share of its width. Less is not worth a visit.
pub(crate) const PROPAGATION_RATIO: f64 = 0.9;

/// Rounds of propagation, beside one for each unknown. A bound that runs off to infinity stops here.
pub(crate) const PROPAGATION_ROUNDS: usize = 60;

/// Shaving learns on this many boxes how much of it pays,
pub(crate) const LEARNING_BOXES: usize = 16;

/// out of every so many, since that changes with the depth.
pub(crate) const LEARNING_PERIOD: usize = 256;

/// Shavings between two questions whether to stop. A box of a large system gets thousands, each
/// of several propagations; a small system has too few to need the question.
pub(crate) const SHAVINGS_A_QUESTION: usize = 32;

/// Newton steps on one box. They converge quadratically or not at all.
pub(crate) const NEWTON_STEPS: usize = 12;

/// The largest tableau of a Newton step, whose elimination then takes about a tenth of a second.
pub(crate) const NEWTON_ENTRIES: usize = 500_000;

/// The relative width below which a proof of existence is tried.
pub(crate) const NARROW: f64 = 1e-5;

/// A side is not cut once it spans about this many floats, where rounding outweighs any cut.
pub(crate) const FLOOR_MARGIN: f64 = 1024.0;

/// Widths near zero count as relative to this, so that cutting towards zero ends.
pub(crate) const SMALLEST_SCALE: f64 = 1e-30;

/// No side is cut while another is wider by the inverse of this, so every side shrinks in the end.
pub(crate) const FAIRNESS: f64 = 1e-3;

/// Tries at a box that Krawczyk's operator maps into itself. The third nearly always tells.
pub(crate) const INFLATIONS: usize = 8;

/// Steps that narrow a proved root. Each doubles its digits.
pub(crate) const REFINEMENTS: usize = 24;

/// The most equations: the proof holds a dense matrix of this many rows.
pub(crate) const MOST_EQUATIONS: usize = 2_000;

/// The most intervals in a list of roots, which then take a good part of a second to print.
pub(crate) const MOST_LISTED_SIDES: usize = 50_000;

/// The most intervals in a list of open boxes: 64 MB of doubles.
pub(crate) const MOST_SIDES: usize = 4_000_000;

/// The widest box, relatively, that is given up for lying beside an undecided one.
pub(crate) const COARSEST_GRAIN: f64 = 1.0 / 16.0;

/// Many undecided boxes within this relative span are one. It is the noise of a root of order 6.
pub(crate) const DUST_SPAN: f64 = 1e-2;

/// An exponential has a tangent here, and is steeper there than any line that is likely.
pub(crate) const MODEST_BOUND: f64 = 64.0;

/// How many clusters a new undecided box is compared with. The rest are joined at the end.
pub(crate) const RECENT_CLUSTERS: usize = 16;

/// The longest sum that gets a Horner form, which takes quadratic time to find,
pub(crate) const HORNER_TERMS: usize = 200;

/// and the most nodes in one of its terms.
pub(crate) const HORNER_FACTORS: usize = 64;

/// Exact products that elimination may take: some milliseconds.
pub(crate) const ELIMINATION_WORK: usize = 10_000;

/// Exact products that one run of the simplex may take: some tens of milliseconds.
pub(crate) const SIMPLEX_WORK: usize = 100_000;

/// Failures of the exact simplex for each box that it then skips.
pub(crate) const REFUTER_PATIENCE: u64 = 4;

/// The largest network that the exact simplex is given.
pub(crate) const SIMPLEX_SLOTS: usize = 2_000;

/// Exact elimination stops at a fraction of this many bits.
pub(crate) const LONGEST_COEFFICIENT: u64 = 8_192;

/// A range that reaches past this counts as unbounded.
pub(crate) const LARGEST_BOUND: f64 = 1_099_511_627_776.0;

/// The most cases of disjunctions that are refuted one by one.
pub(crate) const MOST_CASES: usize = 64;

/// A plane this close, relatively, is used even where the node's range is narrower still.
pub(crate) const CLOSE_PLANE: f64 = 1e-9;

/// The slices that shaving cuts a range into. From 3 to 10 the time hardly changes.
pub(crate) const SLICES: usize = 5;

/// A shaving has paid if it takes this share of the mean width.
pub(crate) const SHAVING_GAIN: f64 = 0.01;

/// A Newton step or a relaxation has paid if it takes this share. A cut would gain about as much.
pub(crate) const WORTHWHILE_GAIN: f64 = 0.1;

/// Where a side is cut: off its centre, since that is often a round number, and so a root.
pub(crate) const CUT: f64 = 0.47;

/// A side whose far end is this many times its near one is cut by its exponent.
pub(crate) const VAST: f64 = 1e3;

/// Beside a relaxation's blame, which adds up to 1: that of the rows, which only breaks ties,
pub(crate) const IDLE_ROWS: f64 = 1e-3;

/// and that of nodes which are wrong at its point, but have no multiplier.
pub(crate) const IDLE_NODES: f64 = 0.1;

/// A box that lost this share of its mean width is relaxed again before it is cut.
pub(crate) const REVISITING_GAIN: f64 = 0.3;

/// Narrowing by linear programs takes two for each unknown, so it must gain this much to pay.
pub(crate) const NARROWING_GAIN: f64 = 0.4;

/// Useless relaxations for each box that then goes without one.
pub(crate) const BOUNDING_PATIENCE: u64 = 4;

/// Fruitless local searches for each box that then goes without one.
pub(crate) const SEARCH_PATIENCE: u64 = 2;

/// The share of the gap by which a box must promise to improve. The rest is left for decimals.
pub(crate) const PRUNING_SHARE: f64 = 0.5;

/// The share of the gap that a solution may give up for shorter decimals.
pub(crate) const ROUNDING_SHARE: f64 = 1e-4;

/// The share of the gap by which a solution must be better to be worth a proof.
pub(crate) const IMPROVING_SHARE: f64 = 0.01;

/// The significant digits at which a solution is tried. The last is the double as it prints.
pub(crate) const DIGITS: [usize; 10] = [1, 2, 3, 4, 5, 6, 8, 10, 12, 17];

/// The relative slack that inequalities are given before a proof, least first.
pub(crate) const MARGINS: [f64; 3] = [1e-14, 1e-11, 1e-8];

/// Steps of a local search, beside four for each unknown, which BFGS needs to learn the curvature.
pub(crate) const DESCENT_STEPS: usize = 80;

/// Newton steps back onto the rules. Near a regular solution three are enough.
pub(crate) const RESTORATION_STEPS: usize = 8;

/// How soft the rows of a quadratic program are: well above rounding, and well below any gap.
pub(crate) const RIDGE: f64 = 1e-11;

/// The local search keeps dense matrices, so it takes no more unknowns than this.
pub(crate) const LOCAL_UNKNOWNS: usize = 300;

/// The most unknowns for which the cost is differentiated, which takes a pass for each.
pub(crate) const STATIONARY_UNKNOWNS: usize = 200;

/// The largest network that is relaxed. One program then takes some tenths of a second.
pub(crate) const RELAXED_SLOTS: usize = 4_000;

/// A scaled coefficient below this is left out of the simplex, whose tolerance is larger.
pub(crate) const LEAST_ENTRY: f64 = 1e-10;

/// A column wider than this is not scaled to its width, which would drown what lies near zero.
pub(crate) const WIDEST_COLUMN: f64 = 1e4;
