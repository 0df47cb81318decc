//! Convex polygons over ranges of angles, in intervals.

use geost_interval::Interval;

use crate::question::{Part, Vector};

/// All the poses left to an item.
pub struct Poses<'n> {
    pub part: &'n Part,
    pub position: &'n [[f64; 2]],
    pub degrees: Interval,
}

/// A range of angles, by the cosine and the sine of its ends. `None` if it is near a half turn or more.
struct Arc(Option<[Vector; 2]>);

impl Arc {
    fn new(degrees: Interval) -> Self {
        let end = |degrees: f64| {
            let radians = radians(Interval::point(degrees));
            [radians.cos(), radians.sin()]
        };
        Self((degrees.width() < 179.0).then(|| [end(degrees.lo()), end(degrees.hi())]))
    }

    /// No less than the product of `fixed` with `turning` at any of the angles.
    fn greatest_product(&self, turning: Vector, fixed: Vector) -> f64 {
        let (a, b) = (
            dot(turning, fixed),
            turning[0] * fixed[1] - turning[1] * fixed[0],
        );
        let amplitude = || (a.sqr() + b.sqr()).sqrt().hi();
        let Some(ends) = self.0 else {
            return amplitude();
        };
        let [first, last] = ends.map(|[cos, sin]| (a * cos + b * sin).hi());
        let [rise, fall] = ends.map(|[cos, sin]| b * cos - a * sin);
        // A peak within less than a half turn is within a quarter turn of one end, which is then positive.
        let may_peak = rise.hi() > 0.0 && fall.lo() < 0.0 && first.max(last) > 0.0;
        if may_peak {
            amplitude()
        } else {
            first.max(last)
        }
    }
}

fn radians(degrees: Interval) -> Interval {
    degrees * Interval::pi(()) / 180.0
}

fn dot(first: Vector, second: Vector) -> Interval {
    first[0] * second[0] + first[1] * second[1]
}

fn turned([x, y]: Vector, degrees: Interval) -> Vector {
    let (cos, sin) = (radians(degrees).cos(), radians(degrees).sin());
    [x * cos - y * sin, x * sin + y * cos]
}

/// The corners of a bounded box.
fn corners([x, y]: Vector) -> Option<[Vector; 4]> {
    let all = [
        [x.lo(), y.lo()],
        [x.hi(), y.lo()],
        [x.hi(), y.hi()],
        [x.lo(), y.hi()],
    ];
    (x.is_bounded() && y.is_bounded()).then(|| all.map(|corner| corner.map(Interval::point)))
}

impl Poses<'_> {
    fn corner(&self, feature: usize) -> Option<Vector> {
        self.part
            .polygon
            .as_ref()?
            .corners
            .get(feature.checked_sub(1)?)
            .copied()
    }

    /// From the pivot of `other`, in the plane.
    fn offset(&self, other: &Self) -> Vector {
        let range = |[lo, hi]: [f64; 2]| Interval::new(lo, hi);
        [0, 1].map(|axis| range(self.position[axis]) - range(other.position[axis]))
    }
}

/// Holds the product of `direction` with a corner, taken from the pivot.
pub fn reach_of_corner(item: &Poses<'_>, feature: usize, direction: &[i64]) -> Option<Interval> {
    let corner = item.corner(feature)?;
    let backward = [0, 1].map(|axis| Interval::point(-direction[axis] as f64));
    Some(Interval::at_least(
        -Arc::new(item.degrees).greatest_product(corner, backward),
    ))
}

/// Whether, in every pose, each edge of `first` has a corner of `second` strictly behind it. If that
/// holds both ways, two convex polygons overlap: the separating axis theorem.
pub fn no_edge_separates(first: &Poses<'_>, second: &Poses<'_>) -> Option<bool> {
    let (own, other) = (first.part.polygon.as_ref()?, second.part.polygon.as_ref()?);
    let offsets = corners(second.offset(first))?;
    let (absolute, relative) = (
        Arc::new(first.degrees),
        Arc::new(second.degrees - first.degrees),
    );
    Some(own.edges.iter().all(|&(normal, edge)| {
        let pivot = offsets
            .iter()
            .map(|&offset| absolute.greatest_product(normal, offset))
            .fold(f64::MIN, f64::max);
        let room = (edge - Interval::at_most(pivot)).lo();
        other
            .corners
            .iter()
            .any(|&corner| relative.greatest_product(corner, normal) < room)
    }))
}

/// Whether a feature's centre is always nearer than `distance` to a polygon. The distance to a
/// convex set is convex, so the corners of a box around that centre decide.
pub fn is_near(item: &Poses<'_>, feature: usize, other: &Poses<'_>, distance: f64) -> Option<bool> {
    let polygon = other.part.polygon.as_ref()?;
    let mut centre = turned(item.offset(other), -other.degrees);
    if feature > 0 {
        let [x, y] = turned(item.corner(feature)?, item.degrees - other.degrees);
        centre = [centre[0] + x, centre[1] + y];
    }
    let is_near_edge = |point: Vector, index: usize| {
        let (start, [across, along]) = (polygon.corners[index], polygon.edges[index].0);
        let (edge, from_start) = ([-along, across], [point[0] - start[0], point[1] - start[1]]);
        // Any point of the edge will do, so this choice needs no care.
        let share = dot(from_start, edge).mid() / dot(edge, edge).mid();
        let share = if share > 0.0 { share.min(1.0) } else { 0.0 };
        let [x, y] = [0, 1].map(|axis| from_start[axis] - edge[axis] * share);
        (x.sqr() + y.sqr()).sqrt().hi() < distance
    };
    Some(
        distance > 0.0
            && corners(centre)?.into_iter().all(|point| {
                polygon
                    .edges
                    .iter()
                    .all(|&(normal, edge)| dot(normal, point).hi() <= edge.lo())
                    || (0..polygon.corners.len()).any(|index| is_near_edge(point, index))
            }),
    )
}
