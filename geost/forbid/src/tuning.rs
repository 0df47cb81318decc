//! Tuning constants. They trade time against how much is proved, and none bears on soundness.

// Shapes

/// Past this many degrees, a chord says less than the centre does.
pub(crate) const WIDEST_CHORD: f64 = 150.0;

/// Edges are boxed in runs of this many, so that a query skips most of a long outline.
pub(crate) const EDGE_RUN: usize = 16;

/// Below this bulge the centre of an arc is too inexact, and a thick chord stands for it.
pub(crate) const FLATTEST_BULGE: f64 = 1e-8;

/// Bounds the memory of a paving. Finer cells are evaluated afresh by each query.
pub(crate) const PAVING_DEPTH: u8 = 18;

/// Reading a known cell is far cheaper than evaluating one, so a query may read this many for each.
pub(crate) const VISITS_PER_CELL: usize = 20;

/// Most convex pieces kept of one shape: a pair costs their product.
pub(crate) const MOST_PIECES: usize = 48;

/// Most corners of a piece, for the same reason.
pub(crate) const MOST_CORNERS: usize = 16;

/// A closed-form volume with this relative width is not worth subdividing.
pub(crate) const VOLUME_TOLERANCE: f64 = 0.005;

/// The overlaps within a union cost the square of its parts, so larger unions skip them.
pub(crate) const MOST_PAIRED_PARTS: usize = 256;

/// Most iterations for the nearest point of an ellipsoid; a rough one only weakens the bound.
pub(crate) const ELLIPSOID_STEPS: usize = 40;

// Inscribed balls

/// The share of a formula's estimated inradius to prove: all of it would take endless cells.
pub(crate) const INRADIUS_SHARE: f64 = 0.99;

/// Cells for that proof, which is made once for a shape.
pub(crate) const INRADIUS_CELLS: usize = 4000;

/// Cells for the proof of one ball in a formula, which is made for each box.
pub(crate) const WITNESS_CELLS: usize = 200;

/// A ball under this share of its shape's size is a point, which has no far side to doubt.
pub(crate) const POINT_RADIUS: f64 = 1e-6;

/// A ball under this share of the slack is a corner, which a cut may have removed.
pub(crate) const CORNER_RADIUS: f64 = 0.1;

/// The share of the slack spent on moving a ball inward, so that it can be proved.
pub(crate) const STEADYING_SHARE: f64 = 0.4;

/// The radii tried in a formula, in slacks: the cells needed grow with this ratio.
pub(crate) const RADIUS_RATIOS: [f64; 3] = [60.0, 6.0, 0.5];

/// A ball is shrunk at least so, to touch at one point and not along an arc.
pub(crate) const RADIUS_SHRINK: f64 = 0.9;

/// The share of the slack by which the radius to prove is less than the proposed one.
pub(crate) const PROOF_ALLOWANCE: f64 = 0.2;

/// A proof that falls short by a further such share is kept, since another costs as much.
pub(crate) const PROOF_SHORTFALL: f64 = 0.3;

/// A target this many sizes away stands for a direction.
pub(crate) const FAR_TARGET: f64 = 30.0;

/// Most moves of a ball toward the extreme of a shape; the gain usually ends them sooner.
pub(crate) const EXTREME_STEPS: usize = 30;

/// A ball is sought to this share of the overlap: finer would hardly enlarge the box.
pub(crate) const RELATIVE_TOLERANCE: f64 = 0.03;

/// The least tolerance, as a share of the shape's size: below it doubles are noise.
pub(crate) const FINEST_TOLERANCE: f64 = 1e-13;

/// The greatest: above it a search misses features of the shape.
pub(crate) const COARSEST_TOLERANCE: f64 = 1e-2;

// The search for a contact. Pairs are for a quick search, then for a thorough one.

/// Seeds to climb from: the search is local, and a shallow contact hides from most.
pub(crate) const CLIMB_STARTS: [usize; 2] = [2, 8];

/// Most steps of a climb, and the relative gain under which it has stalled.
pub(crate) const CLIMB_LIMITS: [(usize, f64); 2] = [(12, 0.05), (200, 0.002)];

/// The tolerance as a share of the size, until an overlap gives a scale.
pub(crate) const FIRST_TOLERANCE: [f64; 2] = [3e-3, 1e-4];

/// An overlap counts as measured when the tolerance is under this share of it.
pub(crate) const SETTLED_SHARE: f64 = 0.2;

// The choice of a witness

/// A slack of this share of the mover's size is not worth another start.
pub(crate) const ENOUGH_SLACK: f64 = 0.02;

/// Balls about the origins that overlap by this share of their radii spare any search.
pub(crate) const DEEP_HUBS: f64 = 0.25;

/// So do polygons that overlap by this share of the lesser inradius.
pub(crate) const DEEP_POLYGONS: f64 = 0.3;

/// Balls must beat polygons by this factor, since polygons give longer boxes.
pub(crate) const POLYGON_PREFERENCE: f64 = 1.5;

// Dividing the slack between angle and position

/// The most that is kept for the position, so that neither side of the box is thin.
pub(crate) const POSITION_SHARE: f64 = 0.5;

/// Kept beyond what the position can use, since the slack is only an estimate.
pub(crate) const POSITION_RESERVE: f64 = 0.02;

/// Ranges of angles tried before settling for the anchor's.
pub(crate) const ANGLE_ATTEMPTS: usize = 7;

/// For the first guess and for later ones: between a linear fall (1) and a quadratic one (0.5).
pub(crate) const ANGLE_EXPONENTS: [f64; 2] = [0.7, 0.95];

/// Past this many degrees each way, the slack says nothing of how it falls.
pub(crate) const WIDE_STEP: f64 = 90.0;

/// The degrees tried next, which a chord still describes.
pub(crate) const FALLBACK_STEP: f64 = 60.0;

/// Each guess aims a little short, so that it is likely the last.
pub(crate) const STEP_CAUTION: f64 = 0.95;

/// Keeps a wild guess from collapsing the range.
pub(crate) const LEAST_STEP_FACTOR: f64 = 1e-6;

/// Makes every attempt shrink the range.
pub(crate) const MOST_STEP_FACTOR: f64 = 0.8;
