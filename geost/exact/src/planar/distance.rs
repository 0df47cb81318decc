//! Distances from boundaries.

use geost_interval::Interval;

use super::overlay::near_edges;
use super::{Area, Curve};
use crate::convex::protrusion;
use crate::number::{Decision, Real, Undecided, Vector};
use crate::pair::{Clash, Outcome, Pair};
use crate::solid::Rounded;

/// A point of a curve, and whether it is on the curve and not only on its carrier.
pub(super) type Candidate = (Vector, Decision<bool>);

impl Curve {
    fn distance_from_carrier(&self, point: &Vector) -> Real {
        let side = self.side(point).abs();
        if self.is_straight() {
            return side / self.scale.sqrt();
        }
        side / (self.rightward(point).length()
            + self.scale.sqrt() * (Real::ONE + self.bulge.square()))
        .half()
    }

    /// A lower and an upper bound on the distance: one number, unless a tie cannot be broken.
    fn distance_from(&self, point: &Vector) -> [Real; 2] {
        let tangents = self.tangents();
        let to_ends = || {
            (point - &self.ends[0])
                .squared_length()
                .min(&(point - &self.ends[1]).squared_length())
                .sqrt()
        };
        let distance =
            match self.spans([0, 1].map(|end| tangents[end].dot(&(point - &self.ends[end])))) {
                Ok(true) => self.distance_from_carrier(point),
                Ok(false) => to_ends(),
                Err(Undecided) => return [self.distance_from_carrier(point), to_ends()],
            };
        [distance.clone(), distance]
    }

    /// The distance of a point, if it is below `limit`.
    fn distance_below(&self, point: &Vector, limit: &Real) -> Decision<Option<Real>> {
        if !self.may_reach(
            &[point[0].enclosure(), point[1].enclosure()],
            limit.enclosure().hi(),
        ) {
            return Ok(None);
        }
        let [least, most] = self.distance_from(point);
        if !least.is_below(limit)? {
            return Ok(None);
        }
        if most.is_below(limit)? {
            Ok(Some(most))
        } else {
            Err(Undecided)
        }
    }

    /// The points of an arc whose normals are parallel to `direction`.
    pub(super) fn extremes(&self, direction: &Vector) -> Decision<Vec<Candidate>> {
        if self.is_straight() || direction.squared_length().is_zero()? {
            return Ok(Vec::new());
        }
        let (centre, tangents) = (self.centre(), self.tangents());
        let extreme = |direction: &Vector| {
            let is_on_arc = self.spans(tangents.each_ref().map(|tangent| tangent.dot(direction)));
            (is_on_arc != Ok(false)).then(|| {
                (
                    &centre + direction.scaled(&(self.radius() / direction.length())),
                    is_on_arc,
                )
            })
        };
        Ok([extreme(direction), extreme(&-direction)]
            .into_iter()
            .flatten()
            .collect())
    }

    /// Of two curves that do not cross, the nearest points include one of these of one of them.
    fn candidates_facing(&self, other: &Self) -> Decision<Vec<Candidate>> {
        let mut points = if self.is_straight() {
            Vec::new()
        } else {
            self.extremes(&other.rightward(&self.centre()))?
        };
        points.extend(self.ends.iter().map(|end| (end.clone(), Ok(true))));
        Ok(points)
    }
}

/// Judges each candidate, and holds against it only what is proved to be on its curve.
pub(super) fn judge_points(
    pair: Pair<'_>,
    points: Vec<Candidate>,
    judge: impl Fn(&Vector) -> Outcome,
) -> Outcome {
    pair.worst(points.into_iter().map(|(point, is_on_curve)| {
        judge(&point)?
            .map(|clash| is_on_curve.map(|_| clash))
            .transpose()
    }))
}

impl Area {
    /// About how far a point is from the boundary.
    pub(super) fn distance_to(&self, point: &Vector) -> f64 {
        let [x, y] = self.index().bounds();
        let (rough, bounds) = (point.rough(), [point[0].enclosure(), point[1].enclosure()]);
        let mut reach = (1e-9 * (x.width() + y.width())).max(f64::MIN_POSITIVE);
        while reach.is_finite() && !self.edges().is_empty() {
            let found: Vec<_> = self
                .near(&bounds, reach)
                .map(|curve| (curve.distance_from(&rough)[1].enclosure(), curve))
                .collect();
            let least = found
                .iter()
                .map(|(distance, _)| distance.hi())
                .fold(f64::INFINITY, f64::min);
            if least <= reach {
                let nearest = found
                    .iter()
                    .filter(|(distance, _)| distance.lo() <= least)
                    .take(8);
                return nearest
                    .map(|(_, curve)| curve.distance_from(point)[1].estimate())
                    .fold(f64::INFINITY, f64::min);
            }
            reach = least.min(16.0 * reach);
        }
        f64::INFINITY
    }
}

/// For areas that do not overlap.
pub(super) fn between(pair: Pair<'_>, first: &Area, second: &Area) -> Outcome {
    let limit = pair.clearance;
    let one_way = |own: &Curve, other: &Curve| {
        judge_points(pair, own.candidates_facing(other)?, |point| {
            match other.distance_below(point, limit)? {
                Some(distance) => pair.clash(|| Clash {
                    amount: (limit - distance).estimate(),
                    point: point.approximate(),
                }),
                None => Ok(None),
            }
        })
    };
    let mut worst = Ok(None);
    let visited = near_edges(
        [first, second],
        pair.to_first,
        limit.enclosure().hi(),
        pair.effort,
        |_, [own, other]| {
            pair.effort.spend(3)?;
            worst = pair.worst([worst.clone(), one_way(own, other), one_way(other, own)]);
            Ok(pair.measure || !matches!(worst, Ok(Some(_))))
        },
    );
    pair.worst([worst, visited.map(|()| None)])
}

/// The disc is the pair's first solid.
pub(super) fn from_disc(pair: Pair<'_>, disc: &Rounded, area: &Area) -> Outcome {
    let (centre, limit) = (
        pair.to_second.point(&disc.low),
        &disc.radius + pair.clearance,
    );
    let curves = area.near(
        &[centre[0].enclosure(), centre[1].enclosure()],
        limit.enclosure().hi(),
    );
    let nearness = pair.worst(curves.map(|curve| {
        pair.effort.spend(1)?;
        let Some(distance) = curve.distance_below(&centre, &limit)? else {
            return Ok(None);
        };
        pair.clash(|| {
            let toward = pair.to_first.point(&curve.nearest_point(&centre.rough()));
            Clash {
                amount: (&limit - distance).estimate(),
                point: toward.approximate(),
            }
        })
    }))?;
    let is_buried = match nearness {
        None => area.contains(&centre)?,
        Some(_) => pair.measure && area.contains(&centre) == Ok(true),
    };
    if !is_buried {
        return Ok(nearness);
    }
    pair.clash(|| Clash {
        amount: limit.approximate() + area.distance_to(&centre),
        point: disc.low.approximate(),
    })
}

impl Curve {
    /// About the nearest point.
    fn nearest_point(&self, point: &Vector) -> Vector {
        let (normal, curve) = (self.rightward(point), self.rough());
        let step = curve
            .distance_from_carrier(point)
            .approximate()
            .copysign(curve.side(point).approximate());
        let foot = point - normal.scaled(&Real::from(step / normal.length().approximate()));
        let miss = |guess: &Vector| {
            (guess - point).length().approximate()
                + 2.0 * curve.distance_from(guess)[1].approximate()
        };
        [&self.ends[0], &self.ends[1], &foot]
            .into_iter()
            .min_by(|a, b| miss(a).total_cmp(&miss(b)))
            .cloned()
            .unwrap_or_default()
    }
}

/// The pair's first solid is the outside of `wall`, a box or a disc, and `area` is bounded.
pub(super) fn from_wall(pair: Pair<'_>, wall: &Rounded, area: &Area) -> Outcome {
    let shortfall =
        |point: Vector| protrusion(wall, &Rounded::ball(point, Real::ZERO)) + pair.clearance;
    let may_clash = |bounds: &[Interval; 2]| {
        shortfall(
            pair.to_first
                .bounds(bounds)
                .into_iter()
                .map(Real::within)
                .collect(),
        )
        .is_positive()
            != Ok(false)
    };
    pair.worst(area.index().find(may_clash).map(|edge| {
        pair.effort.spend(2)?;
        let curve = &area.edges()[edge].curve;
        let mut points = vec![(pair.to_first.point(&curve.ends[0]), Ok(true))];
        if !curve.is_straight() {
            let curve = curve.moved(pair.to_first);
            let axes = [0, 1]
                .map(|axis| Vector::along(axis, Real::ONE, 2))
                .to_vec();
            for direction in if wall.is_ball() {
                vec![curve.centre() - &wall.low]
            } else {
                axes
            } {
                points.extend(curve.extremes(&direction)?);
            }
        }
        judge_points(pair, points, |point| match shortfall(point.clone()) {
            amount if amount.is_positive()? => pair.clash(|| Clash {
                amount: amount.estimate(),
                point: point.approximate(),
            }),
            _ => Ok(None),
        })
    }))
}
