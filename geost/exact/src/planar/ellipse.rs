//! An ellipse, or its outside, against an area.

use geost_interval::Interval;

use super::distance::judge_points;
use super::{Area, Curve};
use crate::convex::{ConvexSum, Directions, ellipsoid_and_ball, two_ellipsoids};
use crate::motion::Motion;
use crate::number::{Decision, Real, Undecided, Vector};
use crate::pair::{Clash, Outcome, Pair};
use crate::solid::{Ellipsoid, Primitive};

/// The ellipse is the pair's first solid, and the area its second.
pub(super) fn judge(pair: Pair<'_>, ellipse: &Ellipsoid, outside: bool, area: &Area) -> Outcome {
    let site = Site {
        pair,
        ellipse,
        outside,
    };
    if let Some((Primitive::Rounded(capsule), false)) = pair.second.as_leaf()
        && !capsule.radius.is_evidently_zero()
    {
        let ends = [&capsule.low, &capsule.high].map(|end| pair.to_first.point(end));
        return site.segment(&ends, &(&capsule.radius + pair.clearance));
    }
    if outside && area.outside {
        return Err(Undecided);
    }
    let edges = area
        .index()
        .find(|bounds| site.may_clash(&pair.to_first.bounds(bounds)));
    let nearness = pair.worst(edges.map(|edge| {
        pair.effort.spend(4)?;
        let curve = area.edges()[edge].curve.moved(pair.to_first);
        if curve.is_straight() {
            site.segment(&curve.ends, pair.clearance)
        } else {
            site.arc(&curve)
        }
    }))?;
    let centre = pair.to_second.point(&ellipse.centre);
    let is_buried = match nearness {
        _ if outside => false,
        None => area.contains(&centre)?,
        Some(_) => pair.measure && area.contains(&centre) == Ok(true),
    };
    if !is_buried {
        return Ok(nearness);
    }
    pair.clash(|| {
        let reach = ellipse.radii[0].min(&ellipse.radii[1]) + pair.clearance;
        Clash {
            amount: reach.approximate() + area.distance_to(&centre),
            point: ellipse.centre.approximate(),
        }
    })
}

#[derive(Clone, Copy)]
struct Site<'a> {
    pair: Pair<'a>,
    ellipse: &'a Ellipsoid,
    outside: bool,
}

impl Site<'_> {
    fn may_clash(self, bounds: &[Interval]) -> bool {
        let reach = self.pair.clearance.enclosure() * Interval::new(-1.0, 1.0);
        let surroundings = bounds
            .iter()
            .map(|range| Real::within(*range + reach))
            .collect();
        !matches!(self.ball(surroundings, &Real::ZERO), Ok(None))
    }

    fn ball(self, centre: Vector, radius: &Real) -> Decision<Option<Directions>> {
        ellipsoid_and_ball(self.pair, self.ellipse, self.outside, centre, radius)
    }

    fn measured(self, convex: ConvexSum, clearance: &Real, proof: Option<Directions>) -> Outcome {
        let Some(directions) = proof else {
            return Ok(None);
        };
        self.pair.clash(|| {
            ConvexSum::of_ellipsoid(self.ellipse).depth(
                self.outside,
                &convex,
                clearance,
                directions,
            )
        })
    }

    fn point(self, point: &Vector, clearance: &Real) -> Outcome {
        self.measured(
            ConvexSum {
                centre: point.clone(),
                summands: Vec::new(),
            },
            clearance,
            self.ball(point.clone(), clearance)?,
        )
    }

    fn segment(self, ends: &[Vector; 2], clearance: &Real) -> Outcome {
        if self.outside {
            return self
                .pair
                .worst(ends.iter().map(|end| self.point(end, clearance)));
        }
        let Ellipsoid { centre, radii } = self.ellipse;
        let (middle, half) = (
            (&ends[0] + &ends[1]).map(Real::half),
            (&ends[1] - &ends[0]).map(Real::half),
        );
        let normal = half.leftward();
        let stretched = normal.zip(radii, |entry, radius| entry * radius);
        let (offset, reach) = (normal.dot(&(&middle - centre)), stretched.length());
        let line_is_near = offset
            .abs()
            .is_below(&(&reach + clearance * normal.length()));
        if line_is_near == Ok(false) && half.squared_length().is_positive()? {
            return Ok(None);
        }
        let mut proof = match (
            self.ball(ends[0].clone(), clearance),
            self.ball(ends[1].clone(), clearance),
        ) {
            (Ok(Some(directions)), other) | (other, Ok(Some(directions))) => {
                Some([directions, other.ok().flatten().unwrap_or_default()].concat())
            }
            (first, second) => first.and(second)?,
        };
        if proof.is_none() {
            // The points of the line that are too near form one stretch, with neither end in it.
            let toward = stretched
                .zip(radii, |entry, radius| entry * radius)
                .scaled(&(&offset / (&reach * reach.max(&offset.abs()))));
            let is_between = (centre + toward - &middle)
                .dot(&half)
                .abs()
                .is_below(&half.squared_length())?;
            proof = (is_between && line_is_near?).then(Vec::new);
        }
        self.measured(
            ConvexSum {
                centre: middle,
                summands: vec![vec![half]],
            },
            clearance,
            proof,
        )
    }

    /// Clear if its whole circle is, or all that is near its chord. Otherwise it is tried at its
    /// ends and where the circle comes too near.
    fn arc(self, arc: &Curve) -> Outcome {
        let (centre, radius, clearance) = (arc.centre(), arc.radius(), self.pair.clearance);
        let mut proofs = vec![self.ball(centre.clone(), &(&radius + clearance))];
        let inner_radius = radius - clearance;
        if !self.outside && inner_radius.is_positive() == Ok(true) {
            let hollow = Ellipsoid::ball(centre, &inner_radius);
            proofs.push(two_ellipsoids(
                self.pair,
                &hollow,
                true,
                self.ellipse,
                &Motion::none(2),
            ));
        }
        let unmeasured = Self {
            pair: Pair {
                measure: false,
                ..self.pair
            },
            ..self
        };
        if proofs.iter().any(|proof| matches!(proof, Ok(None)))
            || matches!(
                unmeasured.segment(&arc.ends, &(clearance + Real::from(arc.bow))),
                Ok(None)
            )
        {
            return Ok(None);
        }
        let mut points: Vec<_> = arc.ends.iter().map(|end| (end.clone(), Ok(true))).collect();
        let axes = [0, 1].map(|axis| Vector::along(axis, Real::ONE, 2));
        for direction in proofs.into_iter().flatten().flatten().flatten().chain(axes) {
            points.extend(arc.extremes(&direction).unwrap_or_default());
        }
        judge_points(self.pair, points, |point| self.point(point, clearance))?
            .map(Some)
            .ok_or(Undecided)
    }
}
