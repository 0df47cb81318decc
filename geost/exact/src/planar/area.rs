//! A plane set, known by its boundary.

use std::cmp::Ordering;
use std::sync::Arc;

use geost_interval::Interval;

use super::Curve;
use crate::box_tree::BoxTree;
use crate::number::{Decision, Real, Vector, both};
use crate::solid::rounded::Rounded;

/// A bounded set that is the closure of its interior, or the outside of one.
#[derive(Clone)]
pub struct Area {
    boundary: Arc<Boundary>,
    pub outside: bool,
}

struct Boundary {
    /// The bounded set is on their left.
    edges: Vec<BoundaryEdge>,
    index: BoxTree<2>,
}

pub struct BoundaryEdge {
    pub curve: Curve,
    /// Neighbours in the list with the same number are joined end to end.
    pub(super) chain: usize,
}

impl Area {
    pub(super) fn new(edges: Vec<BoundaryEdge>, outside: bool) -> Self {
        let index = BoxTree::new(edges.iter().map(|edge| edge.curve.bounds));
        Self {
            boundary: Arc::new(Boundary { edges, index }),
            outside,
        }
    }

    pub(super) fn of_loop(curves: impl IntoIterator<Item = Curve>) -> Self {
        Self::new(
            curves
                .into_iter()
                .map(|curve| BoundaryEdge { curve, chain: 0 })
                .collect(),
            false,
        )
    }

    pub(crate) fn of_rounded(solid: &Rounded) -> Self {
        let Rounded {
            low, high, radius, ..
        } = solid;
        let corner = |x: &Real, y: &Real, bulge: f64| {
            (Vector::planar(x.clone(), y.clone()), Real::from(bulge))
        };
        let corners = if radius.is_evidently_zero() {
            vec![
                corner(&low[0], &low[1], 0.0),
                corner(&high[0], &low[1], 0.0),
                corner(&high[0], &high[1], 0.0),
                corner(&low[0], &high[1], 0.0),
            ]
        } else {
            let is_level = (&high[1] - &low[1]).is_evidently_zero();
            let right = if is_level {
                Vector::planar(Real::ZERO, -radius)
            } else {
                Vector::planar(radius.clone(), Real::ZERO)
            };
            let mut corners = vec![(high + &right, Real::ONE), (low - &right, Real::ONE)];
            if !solid.is_point {
                corners.insert(1, (high - &right, Real::ZERO));
                corners.push((low + &right, Real::ZERO));
            }
            corners
        };
        let next = corners.iter().cycle().skip(1);
        Self::of_loop(
            corners
                .iter()
                .zip(next)
                .map(|((from, bulge), (to, _))| Curve::new(from, to, bulge.clone())),
        )
    }

    pub(crate) fn flipped_if(&self, flip: bool) -> Self {
        Self {
            boundary: self.boundary.clone(),
            outside: self.outside != flip,
        }
    }

    pub(crate) fn has_boundary_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.boundary, &other.boundary)
    }

    pub fn edges(&self) -> &[BoundaryEdge] {
        &self.boundary.edges
    }

    pub(crate) fn index(&self) -> &BoxTree<2> {
        &self.boundary.index
    }

    /// The curves whose boxes come within `reach` of a box.
    pub(super) fn near(
        &self,
        bounds: &[Interval],
        reach: f64,
    ) -> impl Iterator<Item = &Curve> + use<'_> {
        let query = [bounds[0], bounds[1]].map(|range| range + Interval::new(-reach, reach));
        self.index()
            .meeting(query)
            .map(|edge| &self.edges()[edge].curve)
    }

    /// For a point that is not on the boundary.
    ///
    /// Counts the chords that cross a ray to the right, and the caps between chords and arcs that
    /// hold the point. Ties fall as if the point were moved by `(ε, ε²)`.
    pub(crate) fn contains(&self, point: &Vector) -> Decision<bool> {
        let ray = [
            Interval::new(point[0].enclosure().lo(), f64::INFINITY),
            point[1].enclosure(),
        ];
        let mut inside = self.outside;
        for curve in self.near(&ray, 0.0) {
            let [from, to] = &curve.ends;
            let is_left = || {
                let chord = to - from;
                Ok(match chord.cross(&(point - from)).sign()? {
                    Ordering::Equal if chord[1].is_zero()? => chord[0].is_positive()?,
                    Ordering::Equal => chord[1].is_negative()?,
                    side => side.is_gt(),
                })
            };
            let ends_above = point[1].is_below(&to[1])?;
            if point[1].is_below(&from[1])? != ends_above {
                inside ^= is_left()? == ends_above;
            }
            if !curve.is_straight() {
                let is_in_circle = (curve.side(point) * &curve.bulge).is_negative();
                inside ^= both(
                    is_in_circle,
                    || Ok(is_left()? == curve.bulge.is_negative()?),
                )?;
            }
        }
        Ok(inside)
    }
}
