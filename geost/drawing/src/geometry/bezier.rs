//! Rational Bézier curves, the common form of splines and ellipses.

use std::f64::consts::FRAC_PI_2;

use super::edge::Edge;
use super::point::{Bounds, Point};

#[derive(Clone, Debug)]
pub(crate) struct Bezier {
    /// At least two control points, each with a positive weight.
    pub controls: Vec<(Point, f64)>,
}

/// The point between two weighted points, exactly either where they are the same.
pub(super) fn blend(first: (Point, f64), second: (Point, f64), share: f64) -> (Point, f64) {
    let weight = first.1 + (second.1 - first.1) * share;
    match share {
        1.0 => second,
        _ => (
            first.0 + (second.0 - first.0) * (share * second.1 / weight),
            weight,
        ),
    }
}

impl Bezier {
    /// `centre + cos(t)·axes[0] + sin(t)·axes[1]`, a quarter at most at a time.
    pub(crate) fn of_ellipse(centre: Point, axes: [Point; 2], start: f64, sweep: f64) -> Vec<Self> {
        let pieces = (sweep.abs() / FRAC_PI_2 - 1e-9).ceil().clamp(1.0, 8.0);
        let step = sweep / pieces;
        let at = |piece: f64, weight: f64| {
            let Point { x, y } = Point::polar(start + piece * step) * weight.recip();
            (centre + axes[0] * x + axes[1] * y, weight)
        };
        let piece = |index: u8| {
            let (index, weight) = (f64::from(index), (step / 2.0).cos());
            let controls = vec![
                at(index, 1.0),
                at(index + 0.5, weight),
                at(index + 1.0, 1.0),
            ];
            Self { controls }
        };
        (0..pieces as u8).map(piece).collect()
    }

    pub(crate) fn start(&self) -> Point {
        self.controls[0].0
    }

    pub(crate) fn end(&self) -> Point {
        self.controls[self.controls.len() - 1].0
    }

    pub(crate) fn points(&self) -> impl DoubleEndedIterator<Item = Point> {
        self.controls.iter().map(|control| control.0)
    }

    /// De Casteljau's algorithm.
    pub(crate) fn point(&self, parameter: f64) -> Point {
        let mut row = self.controls.clone();
        for length in (1..row.len()).rev() {
            for index in 0..length {
                row[index] = blend(row[index], row[index + 1], parameter);
            }
        }
        row[0].0
    }

    pub(crate) fn start_tangent(&self) -> Point {
        let next = self.points().find(|point| *point != self.start());
        next.map_or(Point::ZERO, |next| (next - self.start()).unit())
    }

    pub(crate) fn end_tangent(&self) -> Point {
        let last = self.points().rfind(|point| *point != self.end());
        last.map_or(Point::ZERO, |last| (self.end() - last).unit())
    }

    /// The line that it is, but for the rounding of its numbers.
    pub(crate) fn as_line(&self) -> Option<Edge> {
        let line = Edge::new(self.start(), self.end(), 0.0);
        let noise = 1e-11 * line.length() + 1e-14 * line.from.magnitude();
        (self.points().all(|point| line.distance(point) <= noise)).then_some(line)
    }

    /// Appends arcs that stay near it, to about `share` of its size.
    pub(crate) fn approximate(&self, share: f64, edges: &mut Vec<Edge>) {
        let tolerance = share * Bounds::of(self.points()).diagonal();
        let mut pending = vec![(0.0, 1.0, self.start(), self.end())];
        while let Some((low, high, from, to)) = pending.pop() {
            let at = |share: f64| self.point(low + (high - low) * share);
            let via = at(0.5);
            let mut edge = Edge::through(from, via, to);
            let is_sound = edge.bulge.abs() <= 1.0 && from != to;
            let is_near = |share| edge.distance(at(share)) <= tolerance;
            if high - low > 1.0 / 256.0 && !(is_sound && is_near(0.2) && is_near(0.8)) {
                let middle = (low + high) / 2.0;
                pending.extend([(middle, high, via, to), (low, middle, from, via)]);
            } else if from != to {
                edge.bulge = if is_sound { edge.bulge } else { 0.0 };
                edges.push(edge);
            }
        }
    }
}
