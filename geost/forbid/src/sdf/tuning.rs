//! Tuning constants of the signed distance fields. They bear on speed, never on soundness.

/// Edges and corners of an outline that are sampled: each sample costs a search for a ball.
pub const MOST_SAMPLED_EDGES: usize = 96;
/// How far from a corner it is sampled, as a share of the edge: enough to tell its two sides apart.
pub const OFF_CORNER: f64 = 1e-6;
/// An arc that turns by more radians is sampled at its quarters too.
pub const TURN_WITH_ONE_SAMPLE: f64 = 1.0;
/// Samples times the weight of the solid, which bounds the cost of finding seeds.
pub const SAMPLING_WORK: usize = 60_000;

/// Outside a solid, a ball of so many times its size serves as a half-space.
pub const NEARLY_FLAT: f64 = 100.0;
/// Every search for a witness ranks all seeds, so they must be few.
pub const MOST_SEEDS: usize = 256;

/// How far a table reaches beyond the solid, as a share of its size: contacts are sought there.
pub const TABLE_BORDER: f64 = 0.15;

/// The fewest and the most samples: a few for the costliest solid, and no more than seeds can use.
pub const SAMPLE_COUNTS: [usize; 2] = [8, 1500];

/// Projections on the way into a solid. A corner that takes more is too sharp to hold a ball.
pub const MOST_ENTERING_STEPS: i32 = 10;

/// A ball that does not fit shrinks ever faster, since it would only creep up on a smooth wall.
pub const SHRINK_FACTORS: [f64; 4] = [1.0, 0.9, 0.7, 0.4];

/// Nodes along each axis of a table in the plane and in space: some thousands in all.
pub const TABLE_STEPS: [usize; 2] = [64, 24];

/// The same for the lattice on which a formula is sampled, in one to three dimensions.
pub const LATTICE_STEPS: [usize; 3] = [64, 24, 12];

/// Newton's steps onto a surface from a lattice node, from a point near it, and after a slide.
pub const SETTLING_STEPS: [usize; 3] = [24, 8, 6];

/// Secant steps along a surface. Only a point near a centre of curvature takes them all.
pub const MOST_SLIDES: usize = 24;

/// Points on a surface that are nearer than so many lattice steps add nothing.
pub const CLOUD_GAP: f64 = 0.4;

/// The same for the points at which balls are sought, each of which is costly.
pub const SAMPLE_GAP: f64 = 1.5;
