//! The constants that decide what a drawing means. Lengths are shares of a size.

/// The default `join`, of the drawing's diagonal: above the rounding of any exporter.
pub(crate) const JOIN: f64 = 1e-5;

/// Ends merge only if they are nearer than this share of their pieces' lengths, so that a wide
/// `join` does not swallow short pieces.
pub(crate) const MERGE: f64 = 0.3;

/// How many neighbours an end is compared with. Real junctions have a handful.
pub(crate) const NEIGHBOURS: usize = 16;

/// Lines count as an open contour if their gaps are at most this share of their length.
pub(crate) const OPEN_GAP: f64 = 0.25;

/// With gaps below this share, an open contour was surely meant as an outline.
pub(crate) const SLIP_GAP: f64 = 0.05;

/// An open contour smaller than this share of the largest part may be a letter or an arrow.
pub(crate) const LETTER: f64 = 0.05;

/// A gap below this share of a part's size is closed by moving an end, since a line so short
/// would only burden the search.
pub(crate) const SNAP: f64 = 1e-5;

/// The significant digits of a part's size that its coordinates keep: enough to change nothing,
/// few enough to turn 99.99999999999997 into 100.
pub(crate) const DIGITS: i32 = 12;

/// By default, covering curves adds at most this share to a part's area.
pub(crate) const ADDED_AREA: f64 = 1e-4;

/// The default tolerance stays within these shares of the part's size, so that an ornament does
/// not get thousands of arcs.
pub(crate) const TOLERANCE: [f64; 2] = [2e-6, 1e-4];

/// How far the arcs that stand in for a curve during nesting may stray, of the curve's size.
pub(crate) const ROUGH: f64 = 1e-5;

/// Parts are congruent if they differ by less than this share of their size: less than any
/// deliberate change of fit.
pub(crate) const CONGRUENT: f64 = 2e-6;

/// The same for a copy that is cut from its own entities: no more than outlines are rounded by.
pub(crate) const IDENTICAL: f64 = 1e-12;

/// A loop of a contour that crosses itself is a slip if it has at most this share of the area.
pub(crate) const SLIP_AREA: f64 = 1e-3;

/// A map keeps circles round if it stretches one way by at most this much more than the other.
pub(crate) const ROUND: f64 = 1e-9;

/// How many notes of one kind name their place.
pub(crate) const PLACES: usize = 5;
