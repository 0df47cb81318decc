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
