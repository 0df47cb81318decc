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

/// Largest problem, parts list or layout file, in bytes.
pub const FILE_BYTES: usize = 256 << 20;

/// Most values in one file, counted by their separators.
pub const FILE_VALUES: usize = 25_000_000;

/// Deepest nesting of lists and tables in a file.
pub const FILE_NESTING: usize = 64;

/// Most bytes of TOML between two `[[object]]` headers.
pub const TOML_SECTION_BYTES: usize = 16 << 20;
