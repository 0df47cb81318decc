//! Non-uniform rational B-splines.

use super::bezier::{Bezier, blend};
use super::point::Point;
use crate::limits::DEGREE;

#[derive(Clone, Debug)]
pub(crate) struct Spline {
    pub degree: usize,
    pub knots: Vec<f64>,
    /// Each with its weight.
    pub controls: Vec<(Point, f64)>,
}

impl Spline {
    /// Without knots, they are spread evenly. The error says what does not fit.
    pub(crate) fn new(
        degree: usize,
        mut knots: Vec<f64>,
        controls: Vec<(Point, f64)>,
    ) -> Result<Self, String> {
        let count = controls.len();
        if !(1..=DEGREE).contains(&degree) || count <= degree {
            return Err(format!(
                "has degree {degree} and {count} control points; the degree must be less, and from 1 to {DEGREE}"
            ));
        }
        if knots.is_empty() {
            knots.extend((0..=count + degree).map(|index| index.clamp(degree, count) as f64));
        }
        if knots.len() != count + degree + 1 || !knots.is_sorted() {
            return Err(format!("needs {} knots, in order", count + degree + 1));
        }
        if !(controls.iter()).all(|(_, weight)| (1e-9..=1e9).contains(weight)) {
            return Err("has a weight that is not positive, or is extreme".to_owned());
        }
        Ok(Self {
            degree,
            knots,
            controls,
        })
    }

    /// Cubic Bézier curves, each from the last of the `3n + 1` points before it.
    pub(crate) fn of_cubics(points: &[Point]) -> Self {
        let spans = points.len() / 3;
        let knot = |index: usize| (index.saturating_sub(1) / 3).min(spans) as f64;
        Self {
            degree: 3,
            knots: (0..points.len() + 4).map(knot).collect(),
            controls: points.iter().map(|point| (*point, 1.0)).collect(),
        }
    }

    /// The C² cubic through at least two distinct points, by chord length, as CAD programs fit
    /// it. An end without a tangent is natural, and if the ends are one point they join smoothly.
    pub(crate) fn through(points: &[Point], tangents: [Option<Point>; 2], is_closed: bool) -> Self {
        // The system is diagonally dominant, so each sweep of Gauss and Seidel gains a bit.
        const SWEEPS: usize = 56;
        let chords: Vec<_> = points.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let last = chords.len();
        let mut slopes = vec![Point::ZERO; last + 1];
        let smooth = |before: Point, after: Point, neighbours: [Point; 2]| {
            let (near, far) = (before.length(), after.length());
            let pull = (before.unit() * 3.0 - neighbours[0]) * far
                + (after.unit() * 3.0 - neighbours[1]) * near;
            pull * (0.5 / (near + far))
        };
        let natural = |chord: Point, neighbour: Point| (chord.unit() * 3.0 - neighbour) * 0.5;
        for _ in 0..SWEEPS {
            for at in 1..last {
                slopes[at] = smooth(chords[at - 1], chords[at], [slopes[at - 1], slopes[at + 1]]);
            }
            let seam = is_closed
                .then(|| smooth(chords[last - 1], chords[0], [slopes[last - 1], slopes[1]]));
            slopes[0] = (tangents[0].or(seam)).unwrap_or_else(|| natural(chords[0], slopes[1]));
            slopes[last] = (tangents[1].or(seam))
                .unwrap_or_else(|| natural(chords[last - 1], slopes[last - 1]));
        }
        let mut controls = vec![points[0]];
        for (at, chord) in chords.iter().enumerate() {
            let (third, end) = (chord.length() / 3.0, points[at + 1]);
            controls.extend([
                points[at] + slopes[at] * third,
                end - slopes[at + 1] * third,
                end,
            ]);
        }
        Self::of_cubics(&controls)
    }

    /// The same curve with knots that pin it to its first and last control point.
    pub(crate) fn clamped(&self) -> Self {
        let (degree, count) = (self.degree, self.controls.len());
        let is_clamped =
            self.knots[0] == self.knots[degree] && self.knots[count] == self.knots[count + degree];
        if is_clamped || self.knots[degree] == self.knots[count] {
            return self.clone();
        }
        let mut controls: Vec<(Point, f64)> = Vec::new();
        for span in self.spans() {
            controls.pop();
            controls.extend(span.controls);
        }
        let spans = (controls.len() - 1) / degree;
        let knot = |index: usize| (index.saturating_sub(1) / degree).min(spans) as f64;
        Self {
            degree,
            knots: (0..=controls.len() + degree).map(knot).collect(),
            controls,
        }
    }

    /// Its spans, by blossoming (Ramshaw, "Blossoms are polar forms", 1989).
    pub(crate) fn spans(&self) -> impl Iterator<Item = Bezier> {
        let spans = self.degree..self.controls.len();
        let spans = spans.filter(|&span| self.knots[span] < self.knots[span + 1]);
        spans.map(|span| {
            let controls = (0..=self.degree).map(|late| self.blossom(span, late));
            let controls = controls.collect();
            Bezier { controls }
        })
    }

    /// De Boor's algorithm with the span's end as `late` of its arguments, and its start as the rest.
    fn blossom(&self, span: usize, late: usize) -> (Point, f64) {
        let (degree, first) = (self.degree, span - self.degree);
        let mut row = self.controls[first..=span].to_vec();
        for level in 1..=degree {
            let argument = self.knots[span + usize::from(level <= late)];
            for index in (level..=degree).rev() {
                let low = self.knots[first + index];
                let high = self.knots[span + index + 1 - level];
                row[index] = blend(row[index - 1], row[index], (argument - low) / (high - low));
            }
        }
        row[degree]
    }
}
