//! The constants that trade time against reach. Soundness rests on none of them.

/// With more items the search cell by cell is not set up, since it could not finish.
pub const MOST_RASTER_ITEMS: usize = 1_000;

/// Each cell that may stay empty multiplies the search, so looser problems are left to the trees.
pub const MOST_SLACK: usize = 24;

/// A node of the raster is about this many times cheaper than one that a work limit counts.
pub const RASTER_CHEAPNESS: u64 = 64;

/// Nodes between looks at the clock, which costs more than a node.
pub const NODES_BETWEEN_LOOKS: u64 = 256;

/// Failed states that are remembered: some tens of megabytes.
pub const MOST_NOGOODS: usize = 400_000;

/// A shape of more cells is left to the trees, whose work does not grow with the resolution.
pub const MOST_RASTER_CELLS: f64 = 65_536.0;

/// The steps that finding the cells of all shapes may take.
pub const MOST_RASTER_WORK: f64 = 1e6;
