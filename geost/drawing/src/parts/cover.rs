//! Replaces a curve by arcs that are proved to lie to its right, and near it.
//!
//! These are fat arcs (Sederberg, White and Zundel, "Fat arcs: a bounding region with cubic
//! convergence", 1989). The arc from `p` to `q` with bulge `b` is the zero set of
//!
//! ```text
//! f(x) = 2b (x − p)·(x − q) − (1 − b²) (x − p)×(x − q),
//! ```
//!
//! which is negative to its left. Along a rational Bézier curve of degree n, the numerator of `f`
//! is a polynomial of degree 2n, and lies between its Bernstein coefficients. So their signs prove
//! the side, and their sizes bound the distance. Both are worked out in intervals.

use geost_interval::Interval;

use crate::geometry::{Bezier, Bounds, Edge, Point};
use crate::limits::CONTOUR_POINTS;

/// In steps of the grid: how far beside the curve a vertex lies, which rounding cannot undo.
const BESIDE: f64 = 8.0;

/// In steps of the grid: how far a control point may be from the double that stands for it.
const NOISE: f64 = 1.0 / 16.0;

/// In steps of the grid: a stretch this short, which only a cusp leaves, is taken for a line.
const SPECK: f64 = 200.0;

pub(super) struct Cover {
    /// Decimal places of a coordinate.
    places: i32,
    pub step: f64,
    pub tolerance: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub at: Point,
    /// Whether it is the curve's own end, rounded as every corner is, and not a point beside it.
    is_corner: bool,
}

/// A control point, times its weight, and the weight.
type Control = [Interval; 3];

struct Stretch {
    controls: Vec<Control>,
    ends: [Point; 2],
    /// How many control points at each end are exactly that end.
    held: [usize; 2],
}

impl Cover {
    pub(super) fn new(places: i32, tolerance: f64) -> Self {
        let step = 10f64.powi(-places);
        let tolerance = tolerance.max(2.0 * SPECK * step);
        Self {
            places,
            step,
            tolerance,
        }
    }

    pub(super) fn round_length(&self, length: f64) -> f64 {
        let scale = 10f64.powi(self.places.abs());
        match self.places {
            0.. => (length * scale).round() / scale,
            _ => (length / scale).round() * scale,
        }
    }

    pub(super) fn round(&self, point: Point) -> Point {
        Point::new(self.round_length(point.x), self.round_length(point.y))
    }

    pub(super) fn on(&self, point: Point) -> Vertex {
        let at = self.round(point);
        Vertex {
            at,
            is_corner: true,
        }
    }

    pub(super) fn beside(&self, point: Point, heading: Point) -> Vertex {
        let at = self.round(point - heading.unit().left() * (BESIDE * self.step));
        Vertex {
            at,
            is_corner: false,
        }
    }

    /// Appends the arcs for one curve, unless there are too many already.
    pub(super) fn append(&self, curve: &Bezier, ends: [Vertex; 2], edges: &mut Vec<Edge>) {
        let mut pending = vec![self.enclose(curve, ends)];
        while let Some(stretch) = pending.pop().filter(|_| edges.len() <= CONTOUR_POINTS) {
            let [from, to] = stretch.ends;
            let pieces = match self.fit(&stretch) {
                Some((bulge, distance)) if distance <= self.tolerance => {
                    edges.push(Edge::new(from, to, bulge));
                    continue;
                }
                _ if Bounds::of(stretch.points()).diagonal() < SPECK * self.step => {
                    edges.push(Edge::new(from, to, 0.0));
                    continue;
                }
                // The distance falls with the cube of the length.
                Some((_, distance)) => {
                    (1.05 * (distance / self.tolerance).cbrt()).ceil().min(4.0) as u8
                }
                None => 2,
            };
            let mut rest = stretch;
            for left in (2..=pieces).rev() {
                let last;
                (rest, last) = self.split(rest, 1.0 - 1.0 / f64::from(left));
                pending.push(last);
            }
            pending.push(rest);
        }
    }

    fn enclose(&self, curve: &Bezier, ends: [Vertex; 2]) -> Stretch {
        let count = curve.controls.len();
        let is_at = |end: Point| move |point: &Point| point.distance(end) < self.step;
        let mut held = [
            curve.points().take_while(is_at(curve.start())).count(),
            curve.points().rev().take_while(is_at(curve.end())).count(),
        ];
        held = [0, 1].map(|end| if ends[end].is_corner { held[end] } else { 0 });
        let control = |(index, &(point, weight)): (usize, &(Point, f64))| {
            let point = match index {
                _ if index < held[0] => ends[0].at,
                _ if count - index <= held[1] => ends[1].at,
                _ => point,
            };
            let (noise, weight) = (NOISE * self.step, Interval::point(weight));
            let [x, y] = point
                .array()
                .map(|at| Interval::new(at - noise, at + noise) * weight);
            [x, y, weight]
        };
        Stretch {
            controls: curve.controls.iter().enumerate().map(control).collect(),
            ends: ends.map(|end| end.at),
            held,
        }
    }

    /// De Casteljau's algorithm, with a vertex beside the new end.
    fn split(&self, stretch: Stretch, parameter: f64) -> (Stretch, Stretch) {
        let Stretch {
            controls: mut late,
            ends,
            held,
        } = stretch;
        let share = Interval::point(parameter);
        let (rest, mut early) = (Interval::point(1.0) - share, vec![late[0]]);
        for length in (1..late.len()).rev() {
            for index in 0..length {
                late[index] =
                    [0, 1, 2].map(|axis| late[index][axis] * rest + late[index + 1][axis] * share);
            }
            early.push(late[0]);
        }
        let heading = middle(&late[1]) - middle(&early[early.len() - 2]);
        let vertex = self.beside(middle(&late[0]), heading).at;
        let half = |controls, ends, held| Stretch {
            controls,
            ends,
            held,
        };
        (
            half(early, [ends[0], vertex], [held[0], 0]),
            half(late, [vertex, ends[1]], [0, held[1]]),
        )
    }

    /// The bulge of an arc that is proved to lie right of the stretch, and a bound on the distance.
    fn fit(&self, stretch: &Stretch) -> Option<(f64, f64)> {
        let products = stretch.products();
        let length = stretch.ends[0].distance(stretch.ends[1]);
        let weight = stretch
            .controls
            .iter()
            .map(|control| control[2].lo())
            .fold(f64::INFINITY, f64::min);
        // It must stay abreast of the chord, where the arc is the only part of its circle.
        let abreast = SPECK * self.step * length * weight * weight;
        if length == 0.0 || products.iter().any(|[dot, _]| dot.hi() > abreast) {
            return None;
        }
        let inner = products.iter().filter(|[dot, _]| dot.hi() < 0.0);
        let slope = inner
            .map(|[dot, cross]| (*cross / *dot).hi())
            .fold(-1.0, f64::max);
        let least = ((slope / (1.0 + slope.hypot(1.0)) * 1e10).ceil() + 1.0) / 1e10;
        let judge = |bulge: f64| Some((bulge, stretch.distance(&products, bulge, weight)?));
        // A line, or else an arc that is not nearly one, is easier on every later step.
        let plain = match least > 0.0 {
            true => least.max(((self.tolerance / length / 2.0).min(1e-4) * 1e10).ceil() / 1e10),
            false => 0.0,
        };
        let is_near = |(_, distance): &(f64, f64)| *distance <= self.tolerance;
        (slope <= 1.0).then(|| judge(plain).filter(is_near).or_else(|| judge(least)))?
    }
}

fn middle([x, y, weight]: &Control) -> Point {
    Point::new(x.mid(), y.mid()) * weight.mid().recip()
}

fn binomial(n: usize, k: usize) -> f64 {
    (0..k).fold(1, |product, index| product * (n - index) / (index + 1)) as f64
}

impl Stretch {
    fn points(&self) -> impl Iterator<Item = Point> {
        self.controls.iter().map(middle)
    }

    /// The Bernstein coefficients of the dot and the cross product in `f`.
    fn products(&self) -> Vec<[Interval; 2]> {
        let (degree, zero) = (self.controls.len() - 1, Interval::point(0.0));
        let from_end = |end: usize| -> Vec<[Interval; 2]> {
            let at = self.ends[end].array().map(Interval::point);
            let offset = |(index, control): (usize, &Control)| {
                let is_held = [index, degree - index][end] < self.held[end];
                let scale = Interval::point(binomial(degree, index));
                [0, 1].map(|axis| {
                    if is_held {
                        zero
                    } else {
                        (control[axis] - at[axis] * control[2]) * scale
                    }
                })
            };
            self.controls.iter().enumerate().map(offset).collect()
        };
        let (from_start, from_end) = (from_end(0), from_end(1));
        let mut sums = vec![[zero; 2]; 2 * degree + 1];
        for (first, u) in from_start.iter().enumerate() {
            for (second, v) in from_end.iter().enumerate() {
                let [dot, cross] = sums[first + second];
                sums[first + second] = [
                    dot + u[0] * v[0] + u[1] * v[1],
                    cross + u[0] * v[1] - u[1] * v[0],
                ];
            }
        }
        let scaled = |(index, sum): (usize, [Interval; 2])| {
            sum.map(|one| one / Interval::point(binomial(2 * degree, index)))
        };
        sums.into_iter().enumerate().map(scaled).collect()
    }

    /// A bound on its distance from the arc, if it is proved to lie left of it.
    fn distance(&self, products: &[[Interval; 2]], bulge: f64, least_weight: f64) -> Option<f64> {
        let number = Interval::point;
        // The bulge will be read as a decimal.
        let bulge = number(bulge) * Interval::new(1.0_f64.next_down(), 1.0_f64.next_up());
        let mut deepest = 0.0_f64;
        for [dot, cross] in products {
            let level = number(2.0) * bulge * *dot - (number(1.0) - bulge.sqr()) * *cross;
            if level.is_empty() || level.hi() > 0.0 {
                return None;
            }
            deepest = deepest.max(level.mag());
        }
        let [from, to] = self.ends.map(|end| end.array().map(number));
        let length = ((to[0] - from[0]).sqr() + (to[1] - from[1]).sqr()).sqrt();
        let gradient = length * (number(1.0) + bulge.sqr()) * number(least_weight).sqr();
        let first_order = number(deepest) / gradient;
        // The radius is at least half the chord, which bounds what the first order leaves out.
        Some((first_order * (number(1.0) + number(4.0) * first_order / length)).hi())
    }
}
