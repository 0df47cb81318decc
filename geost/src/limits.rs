//! Sizes past which input is refused at once. All are far above real use.

/// Most dimensions of a problem.
pub const DIMENSIONS: usize = 32;

/// Most objects in a problem, copies included.
pub const OBJECTS: usize = 1_000_000;

/// Most unknowns in a problem.
pub const UNKNOWNS: usize = 100_000;

/// Deepest nesting of unions and holes in a shape.
pub const SHAPE_DEPTH: usize = 16;

/// Most points of one polygon.
pub const POLYGON_POINTS: usize = 100_000;

/// Most combinations of a variant and a listed angle for one object.
pub const FORMS: usize = 10_000;

/// Largest magnitude of a measure, so that squares and volumes stay within doubles.
pub const MAGNITUDE: f64 = 1e100;
