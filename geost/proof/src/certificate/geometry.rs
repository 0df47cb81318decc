//! Guesses, in floats, by how much a whole box of poses is in conflict. The verifier concludes.

use geost_expr::Expr;
use geost_shape::Constant;
use num_traits::Zero;

use crate::classes::unit_ball;

type Vector = [f64; 2];

/// A ball or a convex polygon, about its pivot.
pub(super) struct Figure {
    /// The radii of the balls about the pivot that lie in it and that hold it.
    pub core: f64,
    pub reach: f64,
    /// Counter-clockwise, about their mean. A ball has none.
    pub corners: Vec<Vector>,
    /// The outward unit normal of each edge, and its distance from the pivot.
    edges: Vec<(Vector, f64)>,
    /// In degrees. `None` is any angle.
    pub angles: Option<Vec<f64>>,
    /// It is the same after a full turn divided by this.
    pub symmetry: usize,
}

fn dot(first: Vector, second: Vector) -> f64 {
    first[0] * second[0] + first[1] * second[1]
}

fn cross(first: Vector, second: Vector) -> f64 {
    first[0] * second[1] - first[1] * second[0]
}

fn minus(first: Vector, second: Vector) -> Vector {
    [first[0] - second[0], first[1] - second[1]]
}

impl Figure {
    pub fn ball(radius: f64) -> Self {
        Self {
            core: radius,
            reach: radius,
            corners: Vec::new(),
            edges: Vec::new(),
            angles: None,
            symmetry: 1,
        }
    }

    /// `None` unless it is plainly convex.
    pub fn polygon(mut given: Vec<[Expr; 2]>, angles: Option<Vec<f64>>) -> Option<Self> {
        let count = given.len();
        let offset = |to: &[Expr; 2], from: &[Expr; 2]| {
            [
                to[0].clone() - from[0].clone(),
                to[1].clone() - from[1].clone(),
            ]
        };
        let bends: Vec<_> = (0..count)
            .map(|index| {
                let [[ax, ay], [bx, by]] =
                    [1, 2].map(|step| offset(&given[(index + step) % count], &given[index]));
                (ax * by - ay * bx).enclosure()
            })
            .collect();
        if bends.iter().all(|bend| bend.hi() <= 0.0) {
            given.reverse();
        }
        (bends.iter().all(|bend| bend.hi() <= 0.0) || bends.iter().all(|bend| bend.lo() >= 0.0))
            .then_some(())?;
        let total = |axis: usize| {
            given
                .iter()
                .fold(Expr::from(0), |total, corner| total + corner[axis].clone())
        };
        let pivot = [0, 1].map(|axis| total(axis) / Expr::from(count as i32));
        let exact: Vec<_> = given.iter().map(|corner| offset(corner, &pivot)).collect();
        let is_image = |times: usize, index: usize| {
            let [x, y] = exact[index].clone();
            let image = if times == 4 { [-y, x] } else { [-x, -y] };
            offset(&image, &exact[(index + count / times) % count])
                .iter()
                .all(|part| part.as_rational().is_some_and(Zero::is_zero))
        };
        let symmetry = [4, 2].into_iter().find(|&times| {
            count.is_multiple_of(times) && (0..count).all(|index| is_image(times, index))
        });
        let corners: Vec<Vector> = exact
            .iter()
            .map(|corner| corner.each_ref().map(Constant::approximate))
            .collect();
        let edges: Vec<_> = (0..count)
            .map(|index| {
                let [x, y] = minus(corners[(index + 1) % count], corners[index]);
                let normal = [y / x.hypot(y), -x / x.hypot(y)];
                (normal, dot(normal, corners[index]))
            })
            .collect();
        Some(Self {
            core: edges
                .iter()
                .map(|(_, distance)| *distance)
                .fold(f64::INFINITY, f64::min),
            reach: corners.iter().map(|[x, y]| x.hypot(*y)).fold(0.0, f64::max),
            symmetry: symmetry.unwrap_or(1),
            corners,
            edges,
            angles,
        })
    }

    pub fn volume(&self, dimensions: usize) -> f64 {
        match self.corners.last() {
            None => unit_ball(dimensions).mid() * self.core.powi(dimensions as i32),
            Some(last) => std::iter::once(last)
                .chain(&self.corners)
                .zip(&self.corners)
                .map(|(from, to)| cross(*from, *to) / 2.0)
                .sum(),
        }
    }

    /// From a point in its own frame; 0 inside.
    fn distance(&self, point: Vector) -> f64 {
        if self
            .edges
            .iter()
            .all(|&(normal, edge)| dot(normal, point) <= edge)
        {
            return 0.0;
        }
        let to_edge = |(index, &start): (usize, &Vector)| {
            let (edge, offset) = (
                minus(self.corners[(index + 1) % self.corners.len()], start),
                minus(point, start),
            );
            let share = (dot(offset, edge) / dot(edge, edge)).clamp(0.0, 1.0);
            let rest = minus(offset, edge.map(|part| part * share));
            dot(rest, rest)
        };
        self.corners
            .iter()
            .enumerate()
            .map(to_edge)
            .fold(f64::INFINITY, f64::min)
            .sqrt()
    }
}

/// A range of angles, by the unit vectors at its ends. `None` if it is near a half turn or more.
struct Sector(Option<[Vector; 2]>);

impl Sector {
    fn new(degrees: [f64; 2]) -> Self {
        // The verifier's limit is a degree wider, so that rounding cannot part the two.
        Self((degrees[1] - degrees[0] < 178.0).then(|| {
            degrees
                .map(|end| end.to_radians().sin_cos())
                .map(|(sin, cos)| [cos, sin])
        }))
    }

    /// The greatest product of `fixed` with `turning`, turned by one of the angles.
    fn support(&self, turning: Vector, fixed: Vector) -> f64 {
        let peak = [dot(turning, fixed), cross(turning, fixed)];
        match self.0 {
            Some([first, last]) if cross(first, peak) <= 0.0 || cross(peak, last) <= 0.0 => {
                dot(first, peak).max(dot(last, peak))
            }
            _ => dot(peak, peak).sqrt(),
        }
    }
}

/// All the poses left to an item.
pub(super) struct Poses<'n> {
    pub figure: &'n Figure,
    pub position: &'n [[f64; 2]],
    pub degrees: [f64; 2],
}

fn difference(first: [f64; 2], second: [f64; 2]) -> [f64; 2] {
    [first[0] - second[1], first[1] - second[0]]
}

fn box_corners([x, y]: [[f64; 2]; 2]) -> [Vector; 4] {
    [[x[0], y[0]], [x[1], y[0]], [x[1], y[1]], [x[0], y[1]]]
}

impl Poses<'_> {
    fn offsets(&self, from: &Self) -> [[f64; 2]; 2] {
        [0, 1].map(|axis| difference(self.position[axis], from.position[axis]))
    }

    /// The least and the greatest distance between the two pivots.
    pub fn pivot_distances(&self, other: &Self) -> [f64; 2] {
        let offsets = self
            .position
            .iter()
            .zip(other.position)
            .map(|(&own, &other)| difference(own, other));
        let squares = offsets.fold([0.0; 2], |[least, most], [lo, hi]| {
            [
                least + lo.max(-hi).max(0.0).powi(2),
                most + hi.max(-lo).powi(2),
            ]
        });
        squares.map(f64::sqrt)
    }

    /// The feature that surely reaches farthest from the pivot along a direction, and how far. The
    /// core is feature 0, and the corners follow.
    pub fn farthest_feature(&self, direction: &[f64], length: f64) -> (usize, f64) {
        let mut best = (0, self.figure.core * length);
        if !self.figure.corners.is_empty() {
            let sector = Sector::new(self.degrees);
            for (index, &corner) in self.figure.corners.iter().enumerate() {
                let least = -sector.support(corner, [-direction[0], -direction[1]]);
                if least > best.1 {
                    best = (index + 1, least);
                }
            }
        }
        best
    }

    /// Whether each of its edges always has a corner of `other` more than `depth` behind it.
    pub fn has_no_separating_edge(&self, other: &Self, depth: f64) -> bool {
        let (own, relative) = (
            Sector::new(self.degrees),
            Sector::new(difference(other.degrees, self.degrees)),
        );
        let offsets = box_corners(other.offsets(self));
        self.figure.edges.iter().all(|&(normal, edge)| {
            let room = edge
                - depth
                - offsets
                    .iter()
                    .map(|&offset| own.support(normal, offset))
                    .fold(f64::MIN, f64::max);
            other
                .figure
                .corners
                .iter()
                .any(|&corner| relative.support(corner, normal) < room)
        })
    }

    /// A feature that is always nearer than `clearance` to a polygon, by more than `depth`.
    pub fn feature_near(&self, polygon: &Self, clearance: f64, depth: f64) -> Option<usize> {
        use geost_interval::Interval;
        // The verifier turns boxes in intervals, and a tighter guess would be of no use.
        let turned = |[x, y]: [Interval; 2], [lo, hi]: [f64; 2]| {
            let radians = Interval::new(lo.to_radians(), hi.to_radians());
            let (cos, sin) = (radians.cos(), radians.sin());
            [x * cos - y * sin, x * sin + y * cos]
        };
        let pivot = turned(
            self.offsets(polygon).map(|[lo, hi]| Interval::new(lo, hi)),
            [-polygon.degrees[1], -polygon.degrees[0]],
        );
        let is_within = |centre: [Interval; 2], distance: f64| {
            box_corners(centre.map(|side| [side.lo(), side.hi()]))
                .into_iter()
                .all(|point| polygon.figure.distance(point) < distance - depth)
        };
        if is_within(pivot, self.figure.core + clearance) {
            return Some(0);
        }
        let is_near = |corner: &Vector| {
            let [x, y] = turned(
                corner.map(Interval::point),
                difference(self.degrees, polygon.degrees),
            );
            is_within([pivot[0] + x, pivot[1] + y], clearance)
        };
        (clearance > 0.0)
            .then(|| self.figure.corners.iter().position(is_near))?
            .map(|corner| corner + 1)
    }
}
