//! Tuning constants. Lengths are in units.

/// A coordinate this near to a whole number is that number: far above rounding error, far below a unit.
pub const SNAP: f64 = 1e-5;
/// What an approximate figure is grown by: well above the error of a traced outline.
pub const PADDING: f64 = 0.25;

/// The corners that all forms share, since the cost of the regions grows with its square.
pub const CORNERS_IN_ALL: usize = 1400;
/// The fewest and the most corners that a shape is cut down to. A disc of 96 has 0.04% more area.
pub const CORNERS: [usize; 2] = [16, 96];
/// The same for a container, of which there is one.
pub const WALL_CORNERS: usize = 512;
/// A shape keeps more corners rather than grow by this share of its area,
pub const TOLERATED_AREA: f64 = 0.02;
/// but no more than this many times as many.
pub const MOST_DETAIL_FACTOR: usize = 3;
/// The fewest steps of a full circle before simplifying, so that large arcs may keep more corners.
pub const FEWEST_ARC_STEPS: usize = 32;
/// How far the polygon about a corner's clearance may stand off, relative to the body's size.
pub const ROUND_CORNER_ERROR: f64 = 5e-4;

/// The angles within a quarter turn that all freely turning shapes share,
pub const FREE_ANGLES_IN_ALL: usize = 16;
/// and the fewest and the most for each. Two are no turn, and that of the least box.
pub const FREE_ANGLES: [usize; 2] = [2, 8];
/// Decimals of a free angle: its error moves a corner by under a unit.
pub const ANGLE_DECIMALS: i32 = 5;
/// Angles that are nearer give much the same form.
pub const DISTINCT_DEGREES: f64 = 0.05;

/// A thread forgets its regions when they take some 60 MB.
pub const MOST_CACHED_SEGMENTS: usize = 1_500_000;
/// Bands of a sheet, so that a very tall one costs no more than its parts do.
pub const MOST_BANDS: i64 = 1024;
/// How many parts wide a stretch is swept at once. Longer ones gather more obstacles than they save.
pub const WINDOW: i64 = 2;
/// Reading the clock costs a twentieth of a sweep.
pub const SWEEPS_BETWEEN_CLOCKS: usize = 64;
/// The regions that the search for holes may ask for: a third of a second of work,
pub const REGIONS_IN_ALL: usize = 15_000;
/// or in a large job this many for each part.
pub const REGIONS_A_PART: usize = 60;
/// Later layouts may ask for one for this much work done, which is a little more than one takes.
pub const WORK_A_REGION: u64 = 400;

/// Fewer copies make no pattern,
pub const FEWEST_IN_PATTERN: usize = 4;
/// nor do fewer lines of them across the sheet.
pub const FEWEST_LINES: f64 = 2.0;
/// From this many copies on, patterns are a match for local search.
pub const MANY_COPIES: f64 = 40.0;
/// The most clusters of a line that overlap in height, as stacked chevrons do.
pub const MOST_IN_LINE: i64 = 16;
/// A step that clears the next cluster but not a farther one is lengthened this often.
pub const RETRIES: i64 = 8;
/// The sweep finds the leftmost place, which beside a leaning line is the nearest only in a narrow band.
pub const LEANING_BANDS: i64 = 4;
/// Lines of a staggered lattice that are tried against the bottom of a window.
pub const PHASE_LINES: i64 = 3;
/// Halvings that find the length of a block to well under a part in a thousand.
pub const LENGTH_HALVINGS: usize = 12;
/// Forms whose plain lattices are made before the first layout.
pub const MOST_OPENING_FORMS: usize = 16;
/// Pairs that take this many times the room of the densest lattice are not rated.
pub const LOOSEST_LATTICE: f64 = 1.25;
/// Lattices kept of the same forms and direction,
pub const MOST_IN_FAMILY: usize = 3;
/// and in all. Each block tries them all.
pub const MOST_LATTICES: usize = 64;

/// The share of a sheet that parts are expected to cover, when choosing which to take.
pub const LIKELY_DENSITY: f64 = 0.85;
/// Values for an area that differ by less than one in this many count as equal.
pub const WORTH_STEPS: f64 = 20.0;
/// Failed changes for each step of a recipe, before a lane starts afresh.
pub const PATIENCE: usize = 40;
/// How often it goes back to the best recipe instead.
pub const RETURN_CHANCE: f64 = 0.3;
/// The share of the work that looks for better lattices.
pub const EXPLORING_SHARE: f64 = 0.3;

/// Work is counted in units of some 25 ns. Adding two runs takes this many,
pub const WORK_A_PAIR_OF_RUNS: u64 = 12;
/// and starting a step of a recipe this many.
pub const WORK_A_STEP: u64 = 100;
/// What drawing a part with no lattices counts as, so that such parts forgo their share.
pub const WORK_A_MISSED_DRAW: u64 = 5000;
