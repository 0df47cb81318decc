//! A line or a circular arc between two points. No formula here uses the centre of a flat arc.

use std::f64::consts::FRAC_PI_2;

use super::point::{Bounds, Point};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Edge {
    pub from: Point,
    pub to: Point,
    /// tan(angle / 4), positive counter-clockwise. Distances need at most a half circle.
    pub bulge: f64,
}

impl Edge {
    pub(crate) fn new(from: Point, to: Point, bulge: f64) -> Self {
        Self { from, to, bulge }
    }

    pub(crate) fn through(from: Point, via: Point, to: Point) -> Self {
        Self::new(from, to, ((via - from).angle_to(to - via) / 2.0).tan())
    }

    pub(crate) fn reversed(self) -> Self {
        Self::new(self.to, self.from, -self.bulge)
    }

    pub(crate) fn chord(&self) -> Point {
        self.to - self.from
    }

    /// Half the angle that it sweeps.
    pub(crate) fn half_angle(&self) -> f64 {
        2.0 * self.bulge.atan()
    }

    /// The cosine and sine of the half angle.
    fn half_turn(&self) -> Point {
        let square = self.bulge * self.bulge;
        Point::new(1.0 - square, 2.0 * self.bulge) * (1.0 + square).recip()
    }

    pub(crate) fn curvature(&self) -> f64 {
        2.0 * self.half_turn().y / self.chord().length()
    }

    /// Of an arc that is not straight.
    pub(crate) fn centre(&self) -> Point {
        let rise = (1.0 - self.bulge * self.bulge) / (4.0 * self.bulge);
        (self.from + self.to) * 0.5 + self.chord().left() * rise
    }

    pub(crate) fn start_tangent(&self) -> Point {
        let Point { x, y } = self.half_turn();
        self.chord().unit().turned(Point::new(x, -y))
    }

    pub(crate) fn end_tangent(&self) -> Point {
        self.chord().unit().turned(self.half_turn())
    }

    pub(crate) fn length(&self) -> f64 {
        match self.bulge {
            0.0 => self.chord().length(),
            _ => self.chord().length() * self.half_angle() / self.half_turn().y,
        }
    }

    /// The point at this share of its length.
    pub(crate) fn point(&self, share: f64) -> Point {
        if self.bulge == 0.0 {
            return self.from + self.chord() * share;
        }
        let half = self.half_angle();
        let turn = Point::polar((share - 1.0) * half);
        self.from + self.chord().turned(turn) * ((share * half).sin() / half.sin())
    }

    pub(crate) fn middle(&self) -> Point {
        (self.from + self.to) * 0.5 - self.chord().left() * (self.bulge / 2.0)
    }

    pub(crate) fn halves(&self) -> [Self; 2] {
        let bulge = self.bulge / (1.0 + self.bulge.hypot(1.0));
        let middle = self.middle();
        [
            Self::new(self.from, middle, bulge),
            Self::new(middle, self.to, bulge),
        ]
    }

    /// The stretch from its start to a point on it.
    pub(crate) fn until(&self, point: Point) -> Self {
        let reach = point - self.from;
        let rise = self.curvature() * reach.dot(reach) / 2.0;
        let half = rise.atan2(self.start_tangent().dot(reach).max(0.0));
        Self::new(self.from, point, (half / 2.0).tan())
    }

    pub(crate) fn bounds(&self) -> Bounds {
        if self.bulge == 0.0 {
            return Bounds::of([self.from, self.to]);
        }
        let (start, sweep) = (self.start_tangent().angle(), 2.0 * self.half_angle());
        let shares = (-6..=6).map(|quarter| (f64::from(quarter) * FRAC_PI_2 - start) / sweep);
        let extremes = shares.filter(|share| (1e-9..1.0 - 1e-9).contains(share));
        Bounds::of((extremes.map(|share| self.point(share))).chain([self.from, self.to]))
    }

    /// The signed area that it sweeps as seen from `origin`.
    pub(crate) fn area(&self, origin: Point) -> f64 {
        let (half, Point { x: cos, y: sin }) = (self.half_angle(), self.half_turn());
        let segment = match half.abs() < 1e-3 {
            true => half / 6.0,
            false => (half - sin * cos) / (4.0 * sin * sin),
        };
        (self.from - origin).cross(self.to - origin) / 2.0
            + segment * self.chord().dot(self.chord())
    }

    /// Zero on its circle or line, and near it the distance to the right.
    pub(crate) fn level(&self, point: Point) -> f64 {
        let reach = point - self.from;
        self.curvature() * reach.dot(reach) / 2.0 - self.start_tangent().cross(reach)
    }

    pub(crate) fn distance(&self, point: Point) -> f64 {
        let is_abreast = (point - self.from).dot(self.start_tangent()) > 0.0
            && (point - self.to).dot(self.end_tangent()) < 0.0;
        if !is_abreast {
            return point.distance(self.from).min(point.distance(self.to));
        }
        let level = self.level(point);
        2.0 * level.abs() / (1.0 + (1.0 + 2.0 * self.curvature() * level).max(0.0).sqrt())
    }

    /// Whether it crosses the ray from `point` along x an odd number of times.
    pub(crate) fn crosses_ray(&self, point: Point) -> bool {
        let chord = self.chord();
        // A point on the chord counts as a little above it, and a little less to the right.
        let is_left = match chord.cross(point - self.from) {
            0.0 if chord.x != 0.0 => chord.x > 0.0,
            0.0 => chord.y < 0.0,
            side => side > 0.0,
        };
        let straddles = (self.from.y > point.y) != (self.to.y > point.y);
        let is_in_segment = self.bulge != 0.0
            && is_left == (self.bulge < 0.0)
            && self.level(point) * self.bulge < 0.0;
        (straddles && is_left == (chord.y > 0.0)) != is_in_segment
    }

    /// Where the two circles or lines meet, which may be off the edges. It is most precise near
    /// `origin`, and a meeting there is found exactly if both edges start at it.
    pub(crate) fn meetings(&self, other: &Self, origin: Point) -> impl Iterator<Item = Point> {
        let implicit = |edge: &Self| {
            let curvature = edge.curvature();
            let gradient = (origin - edge.from) * curvature - edge.start_tangent().left();
            (curvature / 2.0, gradient, edge.level(origin))
        };
        let (mut curved, mut flat) = (implicit(self), implicit(other));
        if curved.0.abs() < flat.0.abs() {
            std::mem::swap(&mut curved, &mut flat);
        }
        // The radical line, on which the curved one is then solved.
        let ratio = if flat.0 == 0.0 {
            0.0
        } else {
            flat.0 / curved.0
        };
        let (normal, offset) = (flat.1 - curved.1 * ratio, flat.2 - curved.2 * ratio);
        let (foot, along) = (
            normal * (-offset / normal.dot(normal)),
            normal.left().unit(),
        );
        let (a, b) = (curved.0, curved.1.dot(along));
        let c = curved.0 * foot.dot(foot) + curved.1.dot(foot) + curved.2;
        let q = -(b + (b * b - 4.0 * a * c).sqrt().copysign(b)) / 2.0;
        let roots = [c / q, q / a].into_iter().filter(|root| root.is_finite());
        roots.map(move |root| origin + foot + along * root)
    }
}
