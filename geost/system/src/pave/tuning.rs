//! The constants that set the speed of paving, and how many boxes it makes. No proof rests on one.

/// One box may be cut into twice as many slabs as it has sides, so memory grows with the square.
pub const MOST_AXES: usize = 256;

/// Boxes that are separated together: a column of the vector lanes.
pub const BATCH: usize = 64;

/// The iterator takes the widest boxes first until this many sides wait, and then the narrowest.
pub const WAITING_SIDES: usize = 1 << 17;

/// Most sides in a paving, whatever the limit on its boxes: 256 MiB.
pub const KEPT_SIDES: usize = 1 << 24;

/// Cuts fall on a grid this much finer than the undecided boxes, which widens those by under 1%.
pub const GRID: f64 = 1.0 / 1024.0;

/// With no width given, the parts of each side for up to 2, 3 and more axes: some 10^4 boxes.
pub const DEFAULT_PARTS: [f64; 3] = [500.0, 50.0, 12.0];

/// A default width is never below this share of the coordinates, which floats could not resolve.
pub const LEAST_RELATIVE_WIDTH: f64 = 1e-9;

/// An inner slab thinner than this share of its box is left for a later cut, to make fewer boxes.
pub const LEAST_SLAB: f64 = 0.125;

/// An inflated box is cut out if it settles this share of a box, as one bisection at best would.
pub const LEAST_INFLATED: f64 = 0.5;

/// A linear form that locates the boundary to this share of its box leaves HC4 and inflation
/// nothing worth their time, there or in the parts of that box.
pub const SHARP_ERROR: f64 = 0.5;

/// A linear form serves all parts of its box once it locates the boundary to this share of the
/// undecided width. That adds about a tenth to the undecided volume, and saves most evaluations.
pub const LINEAR_ERROR: f64 = 0.05;

/// Most intervals in a linear form that waiting boxes hold on to.
pub const LINEAR_SIZE: usize = 32;
