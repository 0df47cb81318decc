//! Simple convex sets that lie inside a solid by construction. They give far larger forbidden boxes
//! than inscribed balls do when the solid is long or flat.

use geost_interval::{Interval, Round, Scalar};

use super::outline::{cross, sign};
use super::{IntervalShape, Outline, Rounded, RoundedKind};
use crate::closed::Block;
use crate::numbers::{Vector, distance, exact, inner, least, length, middle, minus, most};
use crate::tuning;

type Pair<T> = [Interval<T>; 2];

#[derive(Debug)]
pub struct Pieces<P> {
    pub list: Vec<P>,
    /// Whether together they are the whole solid.
    pub complete: bool,
}

/// A strictly convex polygon, and its copy in doubles.
#[derive(Debug)]
pub struct Convex<T: Scalar> {
    pub corners: Vec<Pair<T>>,
    /// The outward unit normal of each edge, and a lower bound on `normal · p` along it.
    pub edges: Vec<(Pair<T>, T)>,
    /// No corner is farther from the origin.
    pub arm: T,
    pub rough_corners: Vec<[f64; 2]>,
    pub rough_edges: Vec<([f64; 2], f64)>,
    /// A disc around it.
    pub rough_disc: ([f64; 2], f64),
}

impl<T: Scalar> Convex<T> {
    /// `None` unless the corners are proved to run counter-clockwise round a convex polygon.
    fn new(corners: Vec<Pair<T>>) -> Option<Self> {
        let count = corners.len();
        if !(3..=tuning::MOST_CORNERS).contains(&count) {
            return None;
        }
        let edges = (0..count).map(|index| {
            let (from, chord) = (
                &corners[index],
                minus(&corners[(index + 1) % count], &corners[index]),
            );
            let mut others = (2..count).map(|step| &corners[(index + step) % count]);
            others
                .all(|other| sign(&cross(&chord, &minus(other, from))) == Some(true))
                .then(|| {
                    let normal = [&chord[1] / length(&chord), -&chord[0] / length(&chord)];
                    let height = least(&inner(&normal, from));
                    (normal, height)
                })
        });
        let edges: Vec<_> = edges.collect::<Option<_>>()?;
        let rough = |pair: &Pair<T>| pair.each_ref().map(middle);
        let rough_corners: Vec<_> = corners.iter().map(rough).collect();
        let centre =
            [0, 1].map(|k| rough_corners.iter().map(|at| at[k]).sum::<f64>() / count as f64);
        let radius = rough_corners
            .iter()
            .map(|at| distance(at, &centre))
            .fold(0.0, f64::max);
        Some(Self {
            arm: corners
                .iter()
                .map(|at| most(&length(at)))
                .reduce(|a, b| a.greater(&b))?,
            rough_edges: edges
                .iter()
                .map(|(n, h)| (rough(n), h.to_f64(Round::Down)))
                .collect(),
            rough_disc: (centre, radius),
            corners,
            edges,
            rough_corners,
        })
    }

    /// The octagon whose corners lie on the ellipse with these radii, pulled apart along x.
    fn octagon(
        left: &[Interval<T>],
        right: &[Interval<T>],
        radii: [&Interval<T>; 2],
    ) -> Option<Self> {
        const FIFTHS: [[f64; 2]; 4] = [[4.0, -3.0], [5.0, 0.0], [4.0, 3.0], [0.0, 5.0]];
        const STADIUM: [[f64; 2]; 4] = [[0.0, -5.0], [4.0, -3.0], [4.0, 3.0], [0.0, 5.0]];
        let precision = left[0].precision();
        let half = if left == right { FIFTHS } else { STADIUM };
        let corner = |centre: &[Interval<T>], at: [f64; 2], turn: f64| {
            [0, 1].map(|k| {
                &centre[k] + radii[k] * exact(turn * at[k], precision) / exact(5.0, precision)
            })
        };
        let corners = half.iter().map(|&at| corner(right, at, 1.0));
        Self::new(
            corners
                .chain(half.iter().map(|&at| corner(left, at, -1.0)))
                .collect(),
        )
    }

    /// The corners and the middles of the arcs, if no arc bends inward.
    fn inscribed(outline: &Outline<T>, precision: T::Precision) -> Option<(Self, bool)> {
        if outline.edges.len() > tuning::MOST_CORNERS {
            return None;
        }
        let counter_clockwise = sign(&outline.signed_area(precision))?;
        let mut corners = Vec::new();
        for edge in &outline.edges {
            corners.push(edge.from.clone());
            if edge.bulge != exact(0.0, precision) {
                let arc = edge
                    .arc
                    .as_ref()
                    .filter(|_| sign(&edge.bulge) == Some(counter_clockwise))?;
                corners.push([0, 1].map(|k| &arc.centre[k] + &arc.apex[k] * &arc.radius));
            }
        }
        let complete = corners.len() == outline.edges.len();
        if !counter_clockwise {
            corners.reverse();
        }
        Some((Self::new(corners)?, complete))
    }
}

impl<T: Scalar> IntervalShape<T> {
    /// Axis-aligned blocks inside the solid.
    pub fn blocks(&self, dimensions: usize, precision: T::Precision) -> Pieces<Block<T>> {
        let zero = exact::<T>(0.0, precision);
        let root = |value: usize| exact::<T>(value as f64, precision).sqrt();
        let about = |centre: &[Interval<T>], half: &[Interval<T>]| {
            let hi: Vector<T> = centre
                .iter()
                .zip(half)
                .map(|(centre, half)| centre + half)
                .collect();
            (Block::inside(&minus(centre, half), &hi, &zero), false)
        };
        self.pieces(dimensions, precision, &|solid| match solid {
            Self::Rounded(Rounded { lo, hi, radius, .. }) => {
                Some((Block::inside(lo, hi, radius), true))
            }
            Self::Cylinder {
                centre,
                radius,
                half_height,
            } => Some(about(
                centre,
                &[radius / root(2), radius / root(2), half_height.clone()],
            )),
            Self::Ellipsoid(ellipsoid) => {
                let half: Vector<T> = ellipsoid
                    .radii
                    .iter()
                    .map(|a| a / root(dimensions))
                    .collect();
                Some(about(&ellipsoid.centre, &half))
            }
            _ => None,
        })
    }

    /// Convex polygons inside a plane solid.
    pub fn polygons(&self, precision: T::Precision) -> Pieces<Convex<T>> {
        self.pieces(2, precision, &|solid| match solid {
            Self::Rounded(Rounded {
                lo,
                hi,
                kind: RoundedKind::Box,
                ..
            }) => {
                let corners = [(lo, lo), (hi, lo), (hi, hi), (lo, hi)];
                let corners = corners.map(|(x, y)| [x[0].clone(), y[1].clone()]);
                Some((Convex::new(corners.into())?, true))
            }
            Self::Rounded(Rounded {
                lo,
                hi,
                radius,
                kind: RoundedKind::Capsule,
            }) => Some((Convex::octagon(lo, hi, [radius, radius])?, false)),
            Self::Ellipsoid(ellipsoid) => {
                let (centre, radii) = (&ellipsoid.centre, &ellipsoid.radii);
                Some((
                    Convex::octagon(centre, centre, [&radii[0], &radii[1]])?,
                    false,
                ))
            }
            Self::Outline(outline) => Convex::inscribed(outline, precision),
            _ => None,
        })
    }

    /// One piece from each leaf that no hole comes near. `piece` also says if it is the whole leaf.
    fn pieces<P>(
        &self,
        dimensions: usize,
        precision: T::Precision,
        piece: &impl Fn(&Self) -> Option<(P, bool)>,
    ) -> Pieces<P> {
        let mut pieces = Pieces {
            list: Vec::new(),
            complete: true,
        };
        let mut holes = Vec::new();
        self.each_leaf(dimensions, precision, &mut holes, &mut |leaf, holes| {
            let apart = |hole: &Vector<T>| {
                let bounds = leaf.bounds(dimensions, precision);
                bounds
                    .iter()
                    .zip(hole)
                    .any(|(a, b)| most(a) <= least(b) || most(b) <= least(a))
            };
            let kept = pieces.list.len() < tuning::MOST_PIECES && holes.iter().all(apart);
            let found = kept.then(|| piece(leaf)).flatten();
            pieces.complete &= found.as_ref().is_some_and(|(_, whole)| *whole);
            pieces.list.extend(found.map(|(piece, _)| piece));
        });
        pieces
    }

    fn each_leaf(
        &self,
        dimensions: usize,
        precision: T::Precision,
        cuts: &mut Vec<Vector<T>>,
        visit: &mut impl FnMut(&Self, &[Vector<T>]),
    ) {
        match self {
            Self::Union(parts) => {
                parts
                    .iter()
                    .for_each(|part| part.each_leaf(dimensions, precision, cuts, visit));
            }
            Self::Cut { base, holes } => {
                let outer = cuts.len();
                cuts.extend(holes.iter().map(|hole| hole.bounds(dimensions, precision)));
                base.each_leaf(dimensions, precision, cuts, visit);
                cuts.truncate(outer);
            }
            _ => visit(self, cuts),
        }
    }
}
