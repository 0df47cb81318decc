//! Shapes with interval measures, and what can be proved about them.

mod build;
mod ellipsoid;
mod implicit;
mod outline;
mod paving;
mod pieces;
mod size;
mod volume;

pub use build::MeasureValues;
pub(super) use ellipsoid::{Ellipsoid, multiplier};
use geost_expr::Scratch;
use geost_interval::{Interval, Scalar};
pub use implicit::{CompiledFormula, Implicit};
pub(super) use outline::Outline;
pub(super) use pieces::{Convex, Pieces};

use super::numbers::{Vector, exact, least, length, minus, sum};

/// A shape in one frame, with every offset applied.
#[derive(Debug)]
pub enum IntervalShape<T: Scalar> {
    /// A box, a ball or a capsule.
    Rounded(Rounded<T>),
    /// A cylinder along the third axis.
    Cylinder {
        /// The middle of its axis.
        centre: Vector<T>,
        /// The radius of its section.
        radius: Interval<T>,
        /// From the centre to each flat end.
        half_height: Interval<T>,
    },
    /// An ellipsoid along the axes.
    Ellipsoid(Ellipsoid<T>),
    /// A polygon whose edges may be arcs.
    Outline(Outline<T>),
    /// The points that satisfy a formula.
    Implicit(Box<Implicit<T>>),
    /// The points of any part.
    Union(Vec<IntervalShape<T>>),
    /// A shape with holes.
    Cut {
        /// The shape before the holes are cut.
        base: Box<IntervalShape<T>>,
        /// Their interiors are removed.
        holes: Vec<IntervalShape<T>>,
    },
}

/// The points within `radius` of an axis-aligned box: a box, a ball or a capsule.
#[derive(Debug)]
pub struct Rounded<T: Scalar> {
    pub lo: Vector<T>,
    pub hi: Vector<T>,
    pub radius: Interval<T>,
    pub kind: RoundedKind,
}

/// Which shape a rounded box stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RoundedKind {
    /// Its radius is 0.
    Box,
    /// Its box is a point.
    Ball,
    /// Its box is a segment.
    Capsule,
}

/// A solid, or its complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The solid.
    Inside,
    /// Its complement.
    Outside,
}

impl Side {
    /// The other side.
    pub fn opposite(self) -> Self {
        match self {
            Self::Inside => Self::Outside,
            Self::Outside => Self::Inside,
        }
    }
}

/// How far a depth is to be proved.
pub struct DepthQuery<'s, T: Scalar> {
    /// More depth than this is of no use.
    pub wanted: f64,
    /// Most cells to spend on each formula.
    pub cells: usize,
    /// Whether the measures are constants, so that no part can shrink to nothing.
    pub rigid: bool,
    pub scratch: &'s mut Scratch<T>,
}

impl<T: Scalar> IntervalShape<T> {
    /// A lower bound on how deep `point` lies on one side.
    ///
    /// A positive depth is the radius of an open ball wholly on that side. Otherwise, a limit of
    /// inner points of that side lies no farther away than its magnitude. Both hold for every value
    /// of the measures.
    pub fn depth(&self, point: &[Interval<T>], side: Side, query: &mut DepthQuery<'_, T>) -> T {
        let precision = point[0].precision();
        let depth = match (self, side) {
            (Self::Rounded(rounded), _) => rounded.depth(point, side),
            (
                Self::Cylinder {
                    centre,
                    radius,
                    half_height,
                },
                _,
            ) => {
                let offset = minus(point, centre);
                let gaps = [length(&offset[..2]) - radius, offset[2].abs() - half_height];
                signed(&distance_from_gaps(&gaps), side)
            }
            (Self::Ellipsoid(ellipsoid), _) => ellipsoid.depth(point, side),
            (Self::Outline(outline), _) => outline.depth(point, side, query.wanted),
            (Self::Implicit(implicit), _) => implicit.depth(point, side, query),
            (Self::Union(parts), _) => {
                let depths = parts.iter().map(|part| part.depth(point, side, query));
                combine(depths, side == Side::Outside, precision)
            }
            (Self::Cut { base, holes }, _) => {
                let first = base.depth(point, side, query);
                let depths = holes
                    .iter()
                    .map(|hole| hole.depth(point, side.opposite(), query));
                combine(
                    std::iter::once(first).chain(depths),
                    side == Side::Inside,
                    precision,
                )
            }
        };
        let may_vanish = !query.rigid && side == Side::Inside;
        if depth.is_nan() || (may_vanish && !depth.above_zero()) {
            return T::neg_infinity(precision);
        }
        depth
    }

    /// About how many simple shapes cost as much to query. Work limits are divided by it.
    pub fn weight(&self) -> usize {
        match self {
            Self::Outline(outline) => 1 + outline.edges.len() / 16,
            Self::Implicit(implicit) => 1 + implicit.formula.length() / 16,
            Self::Union(parts) => parts.iter().map(Self::weight).sum::<usize>().max(1),
            Self::Cut { base, holes } => {
                base.weight() + holes.iter().map(Self::weight).sum::<usize>()
            }
            _ => 1,
        }
    }

    /// Whether a formula is among its parts, which makes depths costly to prove.
    pub fn has_formula(&self) -> bool {
        match self {
            Self::Implicit(_) => true,
            Self::Union(parts) => parts.iter().any(Self::has_formula),
            Self::Cut { base, holes } => base.has_formula() || holes.iter().any(Self::has_formula),
            _ => false,
        }
    }
}

impl<T: Scalar> Rounded<T> {
    fn depth(&self, point: &[Interval<T>], side: Side) -> T {
        let corners = self.lo.iter().zip(&self.hi);
        let gaps: Vector<T> = corners
            .zip(point)
            .map(|((lo, hi), at)| (lo - at).max(&(at - hi)))
            .collect();
        signed(&(distance_from_gaps(&gaps) - &self.radius), side)
    }
}

/// The signed distance to a product of sets, from the signed distance to each.
fn distance_from_gaps<T: Scalar>(gaps: &[Interval<T>]) -> Interval<T> {
    let precision = gaps[0].precision();
    let zero = exact(0.0, precision);
    let outside = sum(gaps.iter().map(|gap| gap.max(&zero).sqr()), precision).sqrt();
    let widest = gaps[1..]
        .iter()
        .fold(gaps[0].clone(), |widest, gap| widest.max(gap));
    outside + widest.min(&zero)
}

fn signed<T: Scalar>(distance: &Interval<T>, side: Side) -> T {
    match side {
        Side::Inside => least(&-distance),
        Side::Outside => least(distance),
    }
}

/// The depth in a union or an intersection of sets, from the depth in each.
fn combine<T: Scalar>(
    depths: impl Iterator<Item = T>,
    intersection: bool,
    precision: T::Precision,
) -> T {
    if !intersection {
        return depths.fold(T::neg_infinity(precision), |best, depth| {
            depth.greater(&best)
        });
    }
    let (mut first, mut second) = (T::infinity(precision), T::infinity(precision));
    for depth in depths {
        second = second.lesser(&depth.greater(&first));
        first = first.lesser(&depth);
    }
    // A nearby point of one set counts only if it is sure to be well inside all the others.
    if first.above_zero() || second > first.negated() {
        first
    } else {
        T::neg_infinity(precision)
    }
}
