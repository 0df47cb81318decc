//! Convex sets of forbidden centres.

use geost_interval::Interval;

use super::outline::{Outline, Point, Region, SLOP_A_CUT};
use crate::tuning;

#[inline]
pub(super) fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

#[inline]
pub(super) fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

#[inline]
pub(super) fn squared_distance(a: Point, b: Point) -> f64 {
    dot(minus(a, b), minus(a, b))
}

#[inline]
fn exact_dot(a: Point, b: Point) -> i128 {
    let whole = |value: f64| i128::from(value as i64);
    whole(a[0]) * whole(b[0]) + whole(a[1]) * whole(b[1])
}

/// The points too near to every corner of another outline, and so to all of it.
pub(super) struct TooNear<'o> {
    corners: &'o [Point],
    reach_squared: i128,
    cautious_squared: f64,
}

impl<'o> TooNear<'o> {
    /// For cutting `own`, whose centre must be `distance` from that of `other`.
    #[inline]
    pub fn new(own: &Outline, other: &'o Outline, distance: f64) -> Self {
        let reach = (distance as i64 - own.slop - other.slop - SLOP_A_CUT).max(0);
        let cautious = (reach as f64 - tuning::CUT_CAUTION).max(0.0);
        Self {
            corners: other.corners(),
            reach_squared: i128::from(reach).pow(2),
            cautious_squared: cautious * cautious,
        }
    }
}

impl Region for TooNear<'_> {
    #[inline]
    fn holds(&self, point: Point) -> bool {
        self.corners
            .iter()
            .map(|&corner| minus(point, corner))
            .all(|offset| exact_dot(offset, offset) < self.reach_squared)
    }

    #[inline]
    fn seems_to_hold(&self, point: Point) -> bool {
        self.corners
            .iter()
            .all(|&corner| squared_distance(point, corner) < self.cautious_squared)
    }

    #[inline]
    fn exit(&self, inside: Point, outside: Point) -> f64 {
        let edge = minus(outside, inside);
        let length_squared = dot(edge, edge);
        let (mut least, mut end) = (1.0, outside);
        for &corner in self.corners {
            if squared_distance(end, corner) > self.cautious_squared {
                let offset = minus(inside, corner);
                let (along, excess) = (
                    dot(offset, edge),
                    dot(offset, offset) - self.cautious_squared,
                );
                least = ((along * along - length_squared * excess).sqrt() - along) / length_squared;
                end = [inside[0] + least * edge[0], inside[1] + least * edge[1]];
            }
        }
        least
    }
}

/// The points beyond a line.
pub(super) struct Beyond {
    /// Whole, and below 2^26.
    pub normal: Point,
    offset: i128,
    cautious: f64,
}

impl Beyond {
    /// For cutting `own` to `normal · centre <= limit`. The normal is whole and below 2^26.
    #[inline]
    pub fn line(own: &Outline, normal: Point, limit: f64) -> Self {
        let length = normal[0].abs() + normal[1].abs();
        let offset =
            limit.ceil() as i128 + i128::from(length as i64) * i128::from(own.slop + SLOP_A_CUT);
        Self {
            normal,
            offset,
            cautious: limit + length * ((own.slop + SLOP_A_CUT) as f64 + tuning::CUT_CAUTION),
        }
    }

    /// For cutting `own` to a circle about the origin, by the tangent that faces `towards`.
    pub fn tangent(own: &Outline, radius: f64, towards: Point) -> Self {
        let normal = Self::normal(towards);
        let length = Interval::point(dot(normal, normal)).sqrt();
        // One step further out than the verifier of a certificate will put it.
        Self::line(own, normal, (length * radius).hi().next_up())
    }

    /// A whole vector of about the same direction, short enough for its square to be exact.
    fn normal(direction: Point) -> Point {
        let scale = f64::from(1 << 25) / direction[0].abs().max(direction[1].abs()).max(1.0);
        direction.map(|part| f64::from((part * scale) as i32))
    }
}

impl Region for Beyond {
    #[inline]
    fn holds(&self, point: Point) -> bool {
        exact_dot(self.normal, point) > self.offset
    }

    #[inline]
    fn seems_to_hold(&self, point: Point) -> bool {
        dot(self.normal, point) > self.cautious
    }

    #[inline]
    fn exit(&self, inside: Point, outside: Point) -> f64 {
        (dot(self.normal, inside) - self.cautious) / dot(self.normal, minus(inside, outside))
    }
}
