//! The tuning constants of the search. Lengths are in its own unit, half a typical item.

use std::ops::Range;

// Walkers and rounds

/// Walkers under a work limit, where their number must not depend on the threads.
pub const WALKERS: usize = 4;
/// The same above `MANY` items, where each walker needs more of the steps.
pub const WALKERS_FOR_MANY: usize = 2;
/// Above `MANY` items each further walker costs much memory and gains little.
pub const THREADS_FOR_MANY: usize = 4;
/// Threads wait for each other after each round, so a slice has few.
pub const ROUNDS_A_SLICE: u64 = 16;
/// A walker's share of a round must outweigh that wait.
pub const LEAST_STEPS_A_ROUND: u64 = 32;
/// A scatter this dense nearly always relaxes to a valid layout.
pub const LOOSE_DENSITY: f64 = 0.5;
/// The second try, for shapes that lock.
pub const SPARSE_DENSITY: f64 = 0.15;
/// Tried in order, up to just under where random discs jam.
pub const DENSITIES_SHORT_OF_JAMMING: [f64; 3] = [0.7, 0.77, 0.8];
/// Random packings thin out with each dimension beyond two.
pub const OPENING_DENSITY_PER_DIMENSION: f64 = 0.75;

// Nesting

/// Searches under a work limit, where their number must not depend on the threads.
pub const SEARCHES: usize = 2;
/// Their steps between two exchanges of the best nest.
pub const STEPS_BETWEEN_EXCHANGES: u64 = 8;
/// So few parts also get basin hopping, which is the better at tilted and curved optima.
pub const FEW_TO_NEST: usize = 10;
/// A move takes time in proportion to the parts, so more would hardly move.
pub const MOST_NESTED: usize = 20_000;
/// Opened at every contact of a nest: too little to show, and room enough for seven digits.
pub const NEST_GAP: f64 = 1e-5;
/// The share of the time for offering nests as they are, and again for polishing them.
pub const OFFERING_SHARE: f64 = 0.025;
/// A nest is polished once it has been the best for this share of the time.
pub const LASTING_SHARE: f64 = 0.2;
/// The share of the time limit that is kept for the last polish.
pub const LAST_POLISH_SHARE: f64 = 0.02;
/// Under a work limit, the work that compaction gets for each step of the search.
pub const COMPACTION_A_STEP: u64 = 50_000;
/// The penalty function is quick on a nest with up to this many edges in all.
pub const FEW_EDGES: usize = 300;
/// With more, it gets nowhere in the time that a polish has.
pub const MOST_POLISHED_EDGES: usize = 3000;
/// Under a work limit, the steps of a slice that pay for polishing one edge.
pub const STEPS_AN_EDGE: usize = 8;
/// A part of more edges is no piece of a jigsaw.
pub const EDGES_OF_A_TILE: usize = 16;
/// The typical overlap at which a nest's polish begins: it is jammed already.
pub const NEST_OVERLAP: f64 = 3e-5;
/// How far the shares by which several unknowns tighten may differ, in multiples of their mean.
pub const MOST_RESHAPING: f64 = 8.0;
/// The logarithm of the most by which a fresh container's proportions differ from even.
pub const PROPORTION_SPREAD: f64 = 0.4;

// L-BFGS

/// Iterations times values, so that a polish takes bounded time at any size.
pub const POLISH_WORK: usize = 60_000_000;
/// Even a huge state needs this many to settle.
pub const LEAST_POLISH_ITERATIONS: usize = 300;
/// A small state that has not settled by now will not.
pub const MOST_POLISH_ITERATIONS: usize = 6000;
/// Forces that balance to this share no longer move the cost's digits.
pub const POLISH_BALANCE: f64 = 1e-5;
/// A window that gains less than this share of the energy is rounding noise.
pub const POLISH_PROGRESS: f64 = 1e-9;
/// The inverse curvature of an item between two contacts.
pub const FIRST_STEP_SCALE: f64 = 0.25;
/// A goal further off than this many windows at the present rate is given up.
pub const HOPELESS_WINDOWS: f64 = 10.0;
/// Each at least halves the step, so more would not move the state.
pub const MOST_BACKTRACKS: usize = 12;
/// The customary share of the predicted fall that a step must achieve.
pub const ARMIJO: f64 = 1e-4;

// The penalty function

/// A thicker skin means rarer rebuilds of the neighbour list, and more pairs in it.
pub const SKIN_PER_REACH: f64 = 0.2;
/// Added for all but tiny items, which larger ones push about.
pub const LEAST_SKIN: f64 = 0.1;
/// Items that keep far apart also move further.
pub const SKIN_PER_CLEARANCE: f64 = 0.15;
/// A flat comparison's excess counts as at most this distance, lest it swamp the overlaps.
pub const FARTHEST_RULE: f64 = 30.0;
/// A hollow slightly too narrow still draws a part in, as the part may yet turn.
pub const HOLLOW_FIT: f64 = 0.98;
/// Enough for the stride of a probe's climb to shrink to `WORTH_ADDING`.
pub const MOST_CLIMBING_STEPS: usize = 60;
/// A finer grid step is within the overlaps that the search allows anyway.
pub const COARSE_GRID: f64 = 0.02;
/// Enough items for a median size.
pub const SIZE_SAMPLES: usize = 500;

// Episodes

/// Time that certifying gets beyond its share, so that first layouts are not held up.
pub const CERTIFYING_SECONDS: f64 = 0.02;
/// The same under a work limit.
pub const CERTIFYING_WORK: f64 = 1e7;
/// In the last of this many parts of the time limit, every candidate is polished.
pub const FINAL_SHARE: u32 = 8;
/// Added to that part, for short limits.
pub const FINAL_MILLISECONDS: u64 = 100;
/// How long after the deadline a last candidate may take.
pub const GRACE_MILLISECONDS: u64 = 250;
/// Balls and boxes lose less than this share of the cost in rounding.
pub const PLAIN_RESOLUTION: f64 = 1e-9;
/// Other shapes lose less than this.
pub const CURVED_RESOLUTION: f64 = 1e-6;
/// Up to this many balls, a hop can afford a close minimisation.
pub const SMOOTH_SLOTS: usize = 300;
/// Where that minimisation stops: optima of balls differ little.
pub const SMOOTH_PROGRESS: f64 = 1e-4;
/// Where others stop: more hops pay better than closer ones.
pub const ROUGH_PROGRESS: f64 = 2e-3;
/// Forces that balance to this share are enough to rank two minima.
pub const HOP_BALANCE: f64 = 2e-3;
/// How often an episode starts from the best layout, where a fresh start is costly.
pub const RESUME_CHANCE_LARGE: f64 = 0.5;
/// The same elsewhere, where variety pays more.
pub const RESUME_CHANCE: f64 = 0.25;
/// Lattice fills vary little, so they are seldom tried again.
pub const REFILL_CHANCE: f64 = 0.05;
/// The caller's layout is pressed so lightly that it keeps its structure.
pub const GIVEN_OVERLAP: f64 = 1e-4;
/// The range of typical overlaps for a start whose order is worth keeping.
pub const ORDERED_OVERLAPS: [f64; 2] = [0.002, 0.03];
/// The same for other starts, whose parts must squeeze past each other.
pub const RANDOM_OVERLAPS: [f64; 2] = [0.01, 0.1];
/// The range of temperatures, from nearly monotonic hopping to a loose walk.
pub const TEMPERATURES: [f64; 2] = [0.02, 0.3];
/// Each episode undoes some of the easing that locked parts caused.
pub const WEIGHT_RECOVERY: f64 = 1.3;
/// Locked parts lower the objective weight of later episodes by this factor.
pub const WEIGHT_BACKOFF: f64 = 0.6;
/// Below this the container would hardly shrink.
pub const LEAST_WEIGHT_SCALE: f64 = 0.03;
/// Episodes lengthen as this power of their number: short ones come first.
pub const PATIENCE_EXPONENT: f64 = 0.7;
/// Caps that growth, so that restarts go on.
pub const MOST_PATIENCE_FACTOR: f64 = 30.0;
/// Hops for a start that either works at once or not at all.
pub const HASTY_PATIENCE: u32 = 4;
/// Lattices differ more than hops can mend, so the best of several is taken.
pub const MOST_LATTICE_RESTARTS: u32 = 8;
/// The same for built starts of shapes that lock.
pub const BUILT_RESTARTS: u32 = 3;
/// States that are no new best get one part of screening for this many of hopping.
pub const SCREENING_RATIO: u64 = 5;
/// Lowers the objective weight of an episode whose parts have locked.
pub const UNLOCKING_FACTOR: f64 = 0.4;
/// Lowers that of a stalled episode, to tell close minima apart.
pub const EASING_FACTOR: f64 = 0.2;
/// Easing below this typical overlap no longer reorders minima.
pub const LEAST_OVERLAP: f64 = 3e-4;
/// The share of the weighted cost that keeps a walk of angular parts from freezing.
pub const ANGULAR_HEAT: f64 = 0.05;
/// A smaller share of the energy is the same minimum found again.
pub const NOTICEABLE_GAIN: f64 = 1e-3;
/// How many screened or refused states are remembered: repeats come soon or never.
pub const RECALLED: usize = 64;
/// Certifying may take this much of what searching took.
pub const CERTIFYING_SHARE: f64 = 0.25;
/// A relative gain that a user would not want to wait for.
pub const URGENT_GAIN: f64 = 0.01;
/// Above this many balls or boxes a polish is slow enough to go by stages.
pub const STAGED_SIZE: usize = 60;
/// Another shape costs as much to polish as this many of those.
pub const CURVED_SIZE: usize = 10;
/// Overlaps at which the cost's estimate is good enough for a clear gain.
pub const ROUGH_DEPTH: f64 = 3e-3;
/// Overlaps at which it can decide a near tie.
pub const CLOSE_DEPTH: f64 = 1e-5;

// Starts and moves

/// A move's record fades over this many tries, as what pays changes during a search.
pub const OPERATOR_MEMORY: f64 = 2000.0;
/// No move is ever dropped.
pub const LEAST_OPERATOR_SCORE: f64 = 0.1;
/// No move crowds out the rest.
pub const MOST_OPERATOR_SCORE: f64 = 4.0;
/// Against a shake's 1: swapping near sizes is the move that pays most among mixed parts.
pub const SWAP_ALIKE_PRIOR: f64 = 4.0;
/// Relocating, turning or exchanging one item keeps the rest, and settles quickly.
pub const SINGLE_ITEM_PRIOR: f64 = 2.0;
/// A slip helps only crystals and shells.
pub const SLIP_PRIOR: f64 = 0.5;
/// New unknowns undo much of a layout.
pub const REDRAW_PRIOR: f64 = 0.5;
/// How often a move takes any item: the worst placed is not always the cause.
pub const ANY_ITEM_CHANCE: f64 = 0.4;
/// Balls find their places from a scatter, so few starts are built.
pub const BUILD_CHANCE_BALLS: f64 = 0.3;
/// Other shapes lock, so most are.
pub const BUILD_CHANCE: f64 = 0.7;
/// A container to be minimised starts about as full as a good packing.
pub const TIGHT_DENSITY: f64 = 0.9;
/// Good packings thin out with each dimension beyond two.
pub const START_DENSITY_PER_DIMENSION: f64 = 0.78;
/// Above this many items, random clumps take too long to relax.
pub const EVEN_SCATTER: usize = 100;
/// Enough draws to hit a container that fills a fraction of its bounds.
pub const SCATTER_TRIES: usize = 30;
/// Balances rebuilding the tree against meeting a batch's members one by one.
pub const NEWCOMER_BATCH: usize = 64;
/// In reaches: enough for neighbours to change places.
pub const STIR_STRENGTH: Range<f64> = 0.6..1.6;
/// In reaches: weaker, so that the whole keeps its structure.
pub const SHAKE_STRENGTH: Range<f64> = 0.2..1.1;
/// More items put back greedily seldom beat what was there.
pub const MOST_REBUILT: usize = 4;
/// How often a free turn is by right angles, which keep sides parallel.
pub const RIGHT_ANGLE_CHANCE: f64 = 0.3;
/// From a quarter to the whole of a typical item, the period of a row.
pub const SLIP_LENGTH: Range<f64> = 0.5..2.0;
/// How often one row slips alone, and not all beyond it.
pub const BAND_CHANCE: f64 = 0.4;
/// The logarithm of a change of proportions that the items can follow.
pub const MOST_STRETCH: f64 = 0.2;
/// A first selection this dense nearly always fits.
pub const EASY_DENSITY: f64 = 0.6;
/// It thins out with each dimension beyond two.
pub const EASY_DENSITY_PER_DIMENSION: f64 = 0.7;
/// How often two items leave, which makes room for a larger one.
pub const SECOND_EXCHANGE_CHANCE: f64 = 0.3;
/// Items times lattices that one start can afford to try.
pub const LATTICE_POINTS: usize = 20_000;
/// More offsets seldom find a better cut, which is relaxed anyway.
pub const MOST_LATTICE_OFFSETS: usize = 6;
/// Items within this share of the mean volume can share a lattice.
pub const ALIKE_VOLUME: f64 = 0.25;
/// How often a lattice of discs is turned, for walls that are not along the axes.
pub const SLANT_CHANCE: f64 = 0.3;
/// Breaks the symmetry that would hold a lattice on a saddle.
pub const LATTICE_JITTER: f64 = 0.01;
/// Fills are not relaxed, so more of them are tried than of cuts.
pub const MOST_FILLS: usize = 24;
/// How often rows start off the wall, for containers that are no box.
pub const FILL_SHIFT_CHANCE: f64 = 0.7;

// From floats to decimals

/// Room that lets a loose layout round to few digits.
pub const LOOSE_GAP: f64 = 0.01;
/// Tried widest first, as a wider gap gives shorter numbers.
pub const FIT_GAPS: [f64; 6] = [3e-2, 1e-3, 1e-5, 1e-7, 1e-9, 0.0];
/// The last overlap for balls and boxes, well below `PLAIN_RESOLUTION`.
pub const FINEST_PLAIN_DEPTH: f64 = 5e-11;
/// The same for other shapes, just above the error of a traced curve.
pub const FINEST_CURVED_DEPTH: f64 = 4e-8;
/// The overlaps at which a large layout is offered on its way there.
pub const POLISH_STAGES: [f64; 2] = [3e-3, 1e-5];
/// After this many fits without decimals, the search for round numbers is rationed.
pub const FREE_FAILURES: u32 = 8;
/// It then runs once in this many.
pub const FAILURE_PERIOD: u32 = 16;
/// Gaps that open the contacts of balls that can open, each with the radians by which the others
/// may then turn. A finer turn takes more digits: about one for each 0.8 radians divided by it.
pub const DECIMAL_TURNS: [(f64, f64); 2] = [(0.2, 0.03), (0.03, 0.005)];
/// Balls that are nearer than this to touching, after that, must touch.
pub const JAMMED_GAP: f64 = 1e-6;
/// Contacts are found by trying every pair, and only small layouts are this special.
pub const MOST_JAMMED_BALLS: usize = 200;
/// An overlap is shared by a row of contacts, all of which a larger container must open.
pub const ROOM_PER_OVERLAP: f64 = 10.0;
/// With less room than this to spare, the narrowest of the gaps that are tried does not open.
pub const LEAST_ROOM: f64 = 1e-8;
/// A layout that needs more is not the one that was found.
pub const WIDEST_GAP: f64 = 0.5;
/// Widens a refused gap, gently at first since each widening costs objective.
pub const GAP_GROWTH: f64 = 6.0;
/// The same after several refusals, which are slow.
pub const FAST_GAP_GROWTH: f64 = 30.0;
/// Bisecting a gap closer than this ratio does not show in the cost.
pub const GAP_BRACKET: f64 = 1.3;
/// Enough to take any overlap down to the finest depth.
pub const MOST_STAGES: usize = 24;
/// A sharper drop of the objective weight leaves L-BFGS too far from the next minimum.
pub const STEEPEST_STAGE: f64 = 0.07;
/// An overlap this deep that does not follow the objective weight is a lock.
pub const LOCKED_DEPTH: f64 = 0.02;
/// Values are held at the shortest numbers first.
pub const PINNED_RESOLUTIONS: [f64; 3] = [3.0, 0.3, 0.03];
/// A value that can be held settles quickly.
pub const PINNING_ITERATIONS: usize = 300;
/// Tried, widest first, with the cost held at a round number.
pub const ROUND_COST_GAPS: [f64; 3] = [1e-3, 1e-6, 0.0];
/// Projections converge faster when they overshoot, by less than two.
pub const OVER_RELAXATION: f64 = 1.5;

// Sizes and limits

/// Above this many items, a step is so costly that the search takes fewer chances.
pub const MANY: usize = 2000;
/// Longer L-BFGS memories cost more than they save, as contacts keep changing.
pub const SECANTS: usize = 6;
/// Progress is judged over this many iterations, since single ones are erratic.
pub const WINDOW: usize = 12;
/// The work between two looks at the clock, which is slow to read.
pub const WORK_BETWEEN_LOOKS: u64 = 200_000;
/// Up to this many items, trying all pairs is quicker than a tree.
pub const FEW: usize = 250;
/// The room that a strict comparison gets even when no gap is asked for.
pub const STRICT: f64 = 1e-11;
/// The depth of a comparison that is undefined: worse than any overlap.
pub const UNDEFINED: f64 = 1e4;
/// An added probe must be deeper than those near it by this much, the error of a traced curve.
pub const WORTH_ADDING: f64 = 1e-8;
/// Doubles cannot tell the multiples of a finer fraction from chance.
pub const LARGEST_DIVISOR: u64 = 1_000_000;
/// Past this many refusals a state is given up, as each costs a run of the checker.
pub const MOST_REFUSALS: usize = 7;
/// A step settles at least one more link of a chain of definitions.
pub const MOST_MENDING_STEPS: usize = 4;
/// Each value held at a round number costs a minimisation.
pub const MOST_PINNED_VALUES: usize = 80;
/// Each round of added probes cuts the error severalfold, so this many reach the finest depth.
pub const MOST_REFINEMENTS: usize = 12;
/// The exact repair tries all pairs.
pub const MOST_MAGNIFIED_BALLS: usize = 2000;
/// Wider gaps, in the search's unit, are not contacts.
pub const CONTACT: f64 = 1e-8;
/// Ends the exact repair where there is no room.
pub const MOST_PROJECTIONS: usize = 5_000_000;
/// A state with no deeper overlap is worth rounding.
pub const FITS: f64 = 1e-8;
/// Fewer parts are served well enough by adding one at a time.
pub const FEWEST_FILLED: usize = 12;
/// Room between bounding balls, so that short numbers keep them apart.
pub const SPREAD_GAP: f64 = 0.03;
