//! A segment or a circular arc, in a form that stays accurate as the arc flattens.

use crate::bvh::Aabb;
use crate::vector::Vec2;

/// A directed edge with the solid on its left. An arc of an outline turns by at most a quarter,
/// which the queries for distance, support and bounds rely on.
///
/// Its points have a rational parameter that runs from `-span` to `span`.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    /// Where it starts.
    pub from: Vec2,
    /// Where it ends.
    pub to: Vec2,
    middle: Vec2,
    /// The direction of the chord.
    along: Vec2,
    /// Half the turn from end to end.
    half_turn: Vec2,
    /// Positive when it turns left, so that the solid is convex there.
    pub curvature: f64,
    /// The parameter of its end: about half its length.
    pub span: f64,
    /// tan(angle / 4), positive counter-clockwise; 0 is straight.
    pub bulge: f64,
}

/// Which part of an edge is nearest to a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Foot {
    /// The point `from`.
    Start,
    /// A point between the ends.
    Within,
    /// The point `to`.
    End,
}

impl Edge {
    /// The bulge of a quarter circle, and a little more for rounding.
    pub const LARGEST_BULGE: f64 = 0.4143;

    /// One edge, however far it turns.
    pub fn new(from: Vec2, to: Vec2, bulge: f64) -> Self {
        let (chord, square) = ((to - from).length(), bulge * bulge);
        let along = (to - from).unit();
        let half_turn = Vec2::new(1.0 - square, 2.0 * bulge) * (1.0 + square).recip();
        Self {
            from,
            to,
            middle: (from + to) * 0.5 - along.left() * (0.5 * bulge * chord),
            along,
            half_turn,
            curvature: if chord > 0.0 {
                2.0 * half_turn.y / chord
            } else {
                0.0
            },
            span: 0.5 * chord * (1.0 + square),
            bulge,
        }
    }

    /// Appends an arc of any bulge, in as many edges as it takes.
    pub fn append(edges: &mut Vec<Self>, from: Vec2, to: Vec2, bulge: f64) {
        let edge = Self::new(from, to, bulge);
        if bulge.abs() > Self::LARGEST_BULGE && bulge.is_finite() {
            let half = (0.5 * bulge.atan()).tan();
            Self::append(edges, from, edge.middle, half);
            Self::append(edges, edge.middle, to, half);
        } else if edge.span > 0.0 {
            edges.push(edge);
        }
    }

    /// The arc through three points.
    pub fn through(from: Vec2, via: Vec2, to: Vec2) -> Self {
        Self::new(from, to, (0.5 * (via - from).angle_to(to - via)).tan())
    }

    /// The same points in the opposite order.
    pub fn reversed(&self) -> Self {
        Self::new(self.to, self.from, -self.bulge)
    }

    /// The point at a parameter.
    #[inline]
    pub fn point(&self, parameter: f64) -> Vec2 {
        let slope = 0.5 * self.curvature * parameter;
        self.middle + Vec2::new(1.0, slope).turned(self.along) * (parameter / (1.0 + slope * slope))
    }

    /// The normal at a parameter that points out of the solid.
    pub fn outward(&self, parameter: f64) -> Vec2 {
        let half = Vec2::new(1.0, 0.5 * self.curvature * parameter);
        -half.turned(half).unit().turned(self.along).left()
    }

    /// The stretch between two parameters.
    pub fn part(&self, start: f64, end: f64) -> Self {
        let quarter_angle = |parameter: f64| 0.5 * (0.5 * self.curvature * parameter).atan();
        Self::new(
            self.point(start),
            self.point(end),
            (quarter_angle(end) - quarter_angle(start)).tan(),
        )
    }

    /// The tangent at its start.
    #[inline]
    pub fn start_direction(&self) -> Vec2 {
        self.along.unturned(self.half_turn)
    }

    /// The tangent at its end.
    #[inline]
    pub fn end_direction(&self) -> Vec2 {
        self.along.turned(self.half_turn)
    }

    /// The angle by which it turns left, in radians.
    pub fn turning(&self) -> f64 {
        4.0 * self.bulge.atan()
    }

    /// The point that is farthest in `direction`, and the radius of curvature there.
    #[inline]
    pub fn support(&self, direction: Vec2) -> (Vec2, f64) {
        let rises = direction.dot(self.start_direction()) > 0.0;
        if rises && direction.dot(self.end_direction()) < 0.0 {
            // Where it is concave, the radius is negative and the solid's normal is the opposite one.
            let local = direction.unturned(self.along) * self.curvature.signum();
            let radius = self.curvature.recip();
            let offset = Vec2::new(local.x, local.x * local.x / (1.0 - local.y));
            return (self.middle + offset.turned(self.along) * radius, radius);
        }
        (
            if direction.dot(self.along) > 0.0 {
                self.to
            } else {
                self.from
            },
            0.0,
        )
    }

    /// The least box that holds it.
    pub fn bounds(&self) -> Aabb {
        let axes = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)];
        Aabb::of_points(axes.map(|(x, y)| self.support(Vec2::new(x, y)).0.lifted()))
    }

    /// Zero on the whole line or circle, and positive to its left.
    fn power(&self, point: Vec2) -> f64 {
        let local = (point - self.middle).unturned(self.along);
        2.0 * local.y - self.curvature * local.dot(local)
    }

    /// The signed distance to the whole line or circle, negative on the left, and its gradient.
    #[inline]
    pub fn offset(&self, point: Vec2) -> (f64, Vec2) {
        if self.curvature == 0.0 {
            return ((point - self.middle).cross(self.along), -self.along.left());
        }
        let local = (point - self.middle).unturned(self.along);
        let outward = Vec2::new(self.curvature * local.x, self.curvature * local.y - 1.0);
        (
            -self.power(point) / (1.0 + outward.length()),
            outward.unit().turned(self.along),
        )
    }

    /// The distance to the edge, and where it is reached.
    #[inline]
    pub fn distance(&self, point: Vec2) -> (f64, Foot) {
        let (from, to) = (point - self.from, point - self.to);
        if from.dot(self.start_direction()) >= 0.0 && to.dot(self.end_direction()) <= 0.0 {
            (self.offset(point).0.abs(), Foot::Within)
        } else if (point - self.middle).dot(self.along) < 0.0 {
            (from.length(), Foot::Start)
        } else {
            (to.length(), Foot::End)
        }
    }

    /// The parameters at which this edge's line or circle meets the other's. Some may be NaN.
    pub fn crossings(&self, other: &Self) -> [f64; 2] {
        // With its denominator cleared, the other's power is a quadratic in the parameter.
        let [before, constant, after] = [-self.span, 0.0, self.span].map(|parameter| {
            other.power(self.point(parameter)) * (1.0 + (0.5 * self.curvature * parameter).powi(2))
        });
        let (square, linear) = (0.5 * (before + after) - constant, 0.5 * (after - before));
        let discriminant = (linear * linear - 4.0 * square * constant).max(0.0);
        let large = -0.5 * (linear + discriminant.sqrt().copysign(linear));
        [large / square * self.span, constant / large * self.span]
    }

    /// The parameter of a point that lies on the edge.
    pub fn parameter(&self, point: Vec2) -> f64 {
        let local = (point - self.middle).unturned(self.along);
        local.x / (1.0 - 0.5 * self.curvature * local.y)
    }

    /// Its share of the area of a closed outline, taken about `origin`.
    pub fn area(&self, origin: Vec2) -> f64 {
        let turning = self.turning();
        let segment = match turning.abs() > 1e-4 {
            true => 0.5 * (turning - turning.sin()) / self.curvature.powi(2),
            false => turning * self.span * self.span / 3.0,
        };
        0.5 * (self.from - origin).cross(self.to - origin) + segment
    }
}
