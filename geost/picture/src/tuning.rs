//! Tuning constants. They trade detail against the size of a picture and the time to draw it.

/// More frames of time would each be too small to read.
pub const MOST_FRAMES: usize = 60;

/// A longer legend would outgrow the picture.
pub const MOST_LEGEND_ENTRIES: usize = 20;

/// All are marked, and the report lists the rest.
pub const MOST_VIOLATIONS_LISTED: usize = 6;

/// More panels of a sweep would each be too small to read.
pub const MOST_PANELS: usize = 12;

/// Flatter than this, no eye could tell an arc from its chord.
pub const LEAST_BULGE: f64 = 1e-6;

/// Past this many objects, none is large enough to label or to point at.
pub const MOST_LABELLED: usize = 2000;

/// Past this many pieces the pairs are not compared, and depth alone decides.
pub const MOST_COMPARED: usize = 3000;

/// About how many facets all the nets of one view may have.
pub const FACET_BUDGET: f64 = 40_000.0;

/// Halvings of a grid step that put a boundary point well within a pixel.
pub const HALVINGS: u32 = 10;

/// Cells along each axis of a net. Finer facets would be a few pixels each.
pub const MOST_NET_CELLS: i32 = 28;

/// The fewest and the most cells along an axis of a formula's grid, which follows the pixels.
pub const CONTOUR_CELLS: [usize; 2] = [16, 700];

/// More values would not fit in the heading.
pub const MOST_UNKNOWNS_SHOWN: usize = 12;

/// Frames side by side. More would be too narrow for their captions.
pub const MOST_COLUMNS: usize = 5;
