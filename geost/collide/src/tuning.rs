//! Tuning constants. Those of the convex kernels stand beside their code.

/// Members in a leaf of a BVH: so few are tested as quickly as a further level of boxes.
pub const LEAF_SIZE: usize = 6;

/// A solid that falls into more boxes is cheaper to treat as one region.
pub const MOST_BOXES: usize = 256;

/// The code that walks clauses recurses, so deeper formulas are refused.
pub const DEEPEST_CLAUSE: usize = 200;

/// On the ridge between two nearest points, a distance may come out too long by about this factor.
pub const RIDGE: f64 = 1.2;
/// Normals with a greater cosine are one contact, found twice.
pub const SAME_CONTACT: f64 = 0.999;

/// How far a traced arc may stray, relative to the size of the set.
pub const TRACE_TOLERANCE: f64 = 4e-9;
/// Cells along the tracing grid: odd, so that round numbers do not fall on its lines.
pub const TRACE_CELLS: usize = 95;
/// Halvings of a traced chord, enough to close in on a corner.
pub const DEEPEST_SPLIT: u32 = 40;
/// Bounds the work on a boundary that never becomes smooth.
pub const MOST_TRACED_POINTS: usize = 100_000;

/// The most by which a convex curve turns between two probes, in radians, so that little bulges out.
pub const TURN_BETWEEN_PROBES: f64 = 0.22;
/// Probes around an outline, so that long straight edges have some too.
pub const PROBES_AROUND: f64 = 24.0;
/// Inner balls only lead out of deep overlaps, so a few suffice.
pub const MOST_INNER_BALLS: usize = 14;
/// How far a rough outline may stray, relative to its size.
pub const ROUGHNESS: f64 = 5e-5;
/// Cells along the grid from which probes are found in space. The cost grows with its cube.
pub const GRID_IN_SPACE: usize = 13;

/// An outline of more edges is worth a rough copy for far queries.
pub const MOST_EDGES_UNSIMPLIFIED: usize = 60;
/// A convex polygon of more sides is quicker to query through its BVH than side by side.
pub const MOST_LISTED_SIDES: usize = 64;

/// The diagonals of shapes for which the kernels' absolute tolerances are fit.
pub const SIZES: std::ops::RangeInclusive<f64> = 1e-4..=1e6;
/// Directions tried for a separating axis, before the best are refined.
pub const AXES_TRIED: usize = 360;
/// Steps of a refinement, enough to shrink its first stride to rounding error.
pub const REFINEMENTS: usize = 90;

/// An outline with more is not cut into convex pieces: each cut is tried against every edge.
pub const MOST_CORNERS: usize = 160;

/// Past so many convex pieces, probes cost less than the pairs of pieces.
pub const MOST_PIECES: usize = 40;

/// Newton's steps onto a formula's surface. From afar each is cut short, so there are many.
pub const PROJECTION_STEPS: usize = 40;

/// As a share of the solid's reach. Where the gradient is small, a full step would fly off.
pub const LONGEST_PROJECTION_STEP: f64 = 0.3;

/// Secant steps along a formula's surface, toward the nearest point.
pub const SLIDING_STEPS: usize = 16;

/// A corner that turns back by fewer radians is too blunt to poke into a part.
pub const LEAST_REFLEX_TURN: f64 = 0.05;

/// Cells along each axis for a volume, which only ranks parts.
pub const VOLUME_GRID: usize = 9;

/// Probes in space are so many cells apart, so that neighbouring nodes give only one.
pub const PROBE_SPACING: f64 = 1.2;

/// Points of the surface behind which a ball is sought. Each costs a bisection.
pub const INNER_BALL_SAMPLES: usize = 100;

/// An inner ball's centre is this share of its radius outside each larger one, or it adds little.
pub const INNER_BALL_GAP: f64 = 0.3;

/// Looks at a formula, each on a finer grid or a smaller window.
pub const TRACE_PASSES: usize = 6;

/// A set that spans this share of its window's diagonal is seen well enough.
pub const FILLED_WINDOW: f64 = 0.3;

/// Arcs fitted to a formula meet at angles of either sign, up to about so many radians.
pub const FITTED_SLACK: f64 = 5e-4;

/// Centres that choose the axis along which a node is split. More choose no better.
pub const SPREAD_SAMPLES: usize = 32;
