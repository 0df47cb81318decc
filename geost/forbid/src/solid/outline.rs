//! Polygons whose edges may be arcs.

use geost_interval::{Interval, Round, Scalar};

use super::Side;
use crate::numbers::{exact, inner, least, length, middle, most, sum};
use crate::tuning;

type Pair<T> = [Interval<T>; 2];

#[derive(Debug)]
pub struct Outline<T: Scalar> {
    pub edges: Vec<IntervalEdge<T>>,
    runs: Vec<Pair<f64>>,
}

#[derive(Debug)]
pub struct IntervalEdge<T: Scalar> {
    pub from: Pair<T>,
    pub to: Pair<T>,
    pub bulge: Interval<T>,
    /// Of the chord.
    direction: Pair<T>,
    length: Interval<T>,
    /// The edge and its chord are everywhere this near each other.
    sagitta: Interval<T>,
    /// `None` for an edge so flat that its centre would be inexact: a thick chord stands for it.
    pub arc: Option<IntervalArc<T>>,
    bounds: Pair<f64>,
}

#[derive(Debug)]
pub struct IntervalArc<T: Scalar> {
    pub centre: Pair<T>,
    pub radius: Interval<T>,
    /// The direction from the centre to the middle of the arc.
    pub apex: Pair<T>,
    /// Of half the angle that the arc spans.
    pub cosine: Interval<T>,
}

fn between<T: Scalar>(from: &[Interval<T>], to: &[Interval<T>]) -> Pair<T> {
    [&to[0] - &from[0], &to[1] - &from[1]]
}

/// Positive when `right` points to the left of `left`.
pub(super) fn cross<T: Scalar>(left: &[Interval<T>], right: &[Interval<T>]) -> Interval<T> {
    &left[0] * &right[1] - &left[1] * &right[0]
}

/// Whether all its values are positive, or `None` unless they share a strict sign.
pub(super) fn sign<T: Scalar>(value: &Interval<T>) -> Option<bool> {
    let positive = least(value).above_zero();
    (positive || most(value).below_zero()).then_some(positive)
}

impl<T: Scalar> IntervalEdge<T> {
    fn new(from: &Pair<T>, to: &Pair<T>, bulge: &Interval<T>) -> Self {
        let precision = bulge.precision();
        let number = |value| exact::<T>(value, precision);
        let chord = between(from, to);
        let length = length(&chord);
        let any = Interval::from_f64_bounds(-1.0, 1.0, precision);
        let has_direction = least(&length).above_zero();
        let direction = chord.each_ref().map(|side| match has_direction {
            true => (side / &length).intersection(&any),
            false => any.clone(),
        });
        let sagitta = bulge.abs() * &length * number(0.5);
        let arc = (has_direction && bulge.mig().to_f64(Round::Down) > tuning::FLATTEST_BULGE).then(
            || {
                let (plus, minus) = (number(1.0) + bulge.sqr(), number(1.0) - bulge.sqr());
                let lean = &minus / (bulge * number(4.0));
                let (left, turn) = (
                    [-&chord[1], chord[0].clone()],
                    number(middle(bulge).signum()),
                );
                IntervalArc {
                    centre: [0, 1].map(|k| (&from[k] + &to[k]) * number(0.5) + &left[k] * &lean),
                    radius: &length * &plus / (bulge.abs() * number(4.0)),
                    apex: [&direction[1] * &turn, -&direction[0] * &turn],
                    cosine: minus / plus,
                }
            },
        );
        let (from, to, bulge) = (from.clone(), to.clone(), bulge.clone());
        let bounds = [Interval::ENTIRE; 2];
        let mut edge = Self {
            from,
            to,
            bulge,
            direction,
            length,
            sagitta,
            arc,
            bounds,
        };
        edge.bounds = [[1.0, 0.0], [0.0, 1.0]].map(|axis: [f64; 2]| {
            let reach = |sign: f64| most(&edge.support(&axis.map(|part| number(sign * part))));
            Interval::new(-reach(-1.0).to_f64(Round::Up), reach(1.0).to_f64(Round::Up))
        });
        edge
    }

    /// Holds the greatest value of `direction · p` on the edge, for a direction of length 1.
    fn support(&self, direction: &[Interval<T>]) -> Interval<T> {
        let at_ends = inner(&self.from, direction).max(&inner(&self.to, direction));
        let Some(arc) = &self.arc else {
            return at_ends.hull(&(&at_ends + &self.sagitta));
        };
        let on_circle = inner(&arc.centre, direction) + &arc.radius;
        match sign(&(inner(&arc.apex, direction) - &arc.cosine)) {
            Some(true) => on_circle,
            Some(false) => at_ends,
            None => at_ends.hull(&on_circle),
        }
    }

    fn distance(&self, point: &[Interval<T>]) -> Interval<T> {
        let offset = between(&self.from, point);
        let Some(arc) = &self.arc else {
            let forward = inner(&self.direction, &offset);
            let past = (-&forward).max(&(&forward - &self.length));
            let past = past.max(&exact(0.0, past.precision()));
            let to_chord = length(&[past, cross(&self.direction, &offset)]);
            return to_chord + self.sagitta.hull(&-&self.sagitta);
        };
        let radial = between(&arc.centre, point);
        let from_centre = length(&radial);
        let to_circle = (&from_centre - &arc.radius).abs();
        let to_ends = || length(&offset).min(&length(&between(&self.to, point)));
        match sign(&(inner(&arc.apex, &radial) - from_centre * &arc.cosine)) {
            Some(true) => to_circle,
            Some(false) => to_ends(),
            None => to_circle.hull(&to_ends()),
        }
    }

    /// Whether a ray from `point` along x crosses the edge an odd number of times. The point is
    /// farther from the edge than its thickness.
    fn crosses(&self, point: &[Interval<T>]) -> Option<bool> {
        let ends_above = sign(&(&self.to[1] - &point[1]))?;
        let straddles = sign(&(&self.from[1] - &point[1]))? != ends_above;
        let on_left = || {
            sign(&cross(
                &between(&self.from, &self.to),
                &between(&self.from, point),
            ))
        };
        let crosses_chord = straddles && on_left()? == ends_above;
        let Some(arc) = &self.arc else {
            return Some(crosses_chord);
        };
        let in_circle = sign(&(&arc.radius - length(&between(&arc.centre, point))));
        let beyond_chord = on_left().map(|left| left == most(&self.bulge).below_zero());
        let in_segment = match (in_circle, beyond_chord) {
            (Some(false), _) | (_, Some(false)) => false,
            _ => in_circle? && beyond_chord?,
        };
        Some(crosses_chord != in_segment)
    }
}

impl<T: Scalar> Outline<T> {
    pub(super) fn new(corners: &[(Pair<T>, Interval<T>)]) -> Self {
        let next = corners.iter().cycle().skip(1);
        let edges: Vec<_> = corners
            .iter()
            .zip(next)
            .map(|((from, bulge), (to, _))| IntervalEdge::new(from, to, bulge))
            .collect();
        let hull = |run: &[IntervalEdge<T>]| {
            [0, 1].map(|k| {
                run.iter()
                    .fold(Interval::EMPTY, |hull, edge| hull.hull(&edge.bounds[k]))
            })
        };
        Self {
            runs: edges.chunks(tuning::EDGE_RUN).map(hull).collect(),
            edges,
        }
    }

    /// The edges whose boxes pass a test that a larger box would pass too.
    fn edges_where(
        &self,
        passes: impl Fn(&Pair<f64>) -> bool + Copy,
    ) -> impl Iterator<Item = &IntervalEdge<T>> {
        let runs = self.runs.iter().zip(self.edges.chunks(tuning::EDGE_RUN));
        (runs
            .filter(move |(bounds, _)| passes(bounds))
            .flat_map(|(_, run)| run))
        .filter(move |edge| passes(&edge.bounds))
    }

    pub(super) fn depth(&self, point: &[Interval<T>], side: Side, wanted: f64) -> T {
        let precision = point[0].precision();
        let at = [point[0].to_f64(), point[1].to_f64()];
        // A point on the outline must still find its edge.
        let horizon = wanted.abs().max(f64::MIN_POSITIVE) + 1e-9 * (at[0].mag() + at[1].mag());
        let window = at.map(|at| at + Interval::new(-horizon, horizon));
        let mut lower = T::from_f64(horizon, precision, Round::Down);
        let mut upper = T::infinity(precision);
        let near = |bounds: &Pair<f64>| (0..2).all(|k| !bounds[k].is_disjoint(&window[k]));
        for edge in self.edges_where(near) {
            let distance = edge.distance(point);
            (lower, upper) = (
                least(&distance).lesser(&lower),
                most(&distance).lesser(&upper),
            );
        }
        let bounded = window.iter().all(Interval::is_bounded);
        if bounded && lower.above_zero() && self.side_of(point, &lower) == Some(side) {
            return lower;
        }
        upper.negated()
    }

    /// Any point of the clear disc will do, so a ray that grazes a corner is tried elsewhere.
    fn side_of(&self, point: &[Interval<T>], clear: &T) -> Option<Side> {
        const SHIFTS: [[f64; 2]; 4] = [[0.11, 0.07], [-0.29, 0.37], [0.43, -0.53], [-0.17, -0.23]];
        let (clear, precision) = (Interval::point(clear.clone()), clear.precision());
        SHIFTS.iter().find_map(|shift| {
            let start = [0, 1].map(|k| &point[k] + &clear * exact(shift[k], precision));
            let height = start[1].to_f64();
            let mut level = self.edges_where(|bounds| !bounds[1].is_disjoint(&height));
            let odd = level.try_fold(false, |odd, edge| Some(odd != edge.crosses(&start)?))?;
            Some(if odd { Side::Inside } else { Side::Outside })
        })
    }

    pub(super) fn support(&self, direction: &[Interval<T>]) -> Interval<T> {
        let supports = self.edges.iter().map(|edge| edge.support(direction));
        let support = supports.reduce(|best, next| best.max(&next));
        support.unwrap_or_else(|| Interval::entire(direction[0].precision()))
    }

    /// An upper bound on the distance from the origin.
    pub(super) fn reach(&self, precision: T::Precision) -> T {
        self.edges
            .iter()
            .fold(T::zero_at(precision), |reach, edge| {
                let mut farthest =
                    most(&(length(&edge.from).max(&length(&edge.to)) + &edge.sagitta));
                if let Some(arc) = &edge.arc {
                    farthest = farthest.lesser(&most(&(length(&arc.centre) + &arc.radius)));
                }
                reach.greater(&farthest)
            })
    }

    /// Positive for a counter-clockwise outline.
    pub fn signed_area(&self, precision: T::Precision) -> Interval<T> {
        let number = |value| exact::<T>(value, precision);
        let doubled = self.edges.iter().map(|edge| {
            let start = &self.edges[0].from;
            let triangle = cross(&between(start, &edge.from), &between(start, &edge.to));
            // The segment lies within a sagitta of its chord.
            let bound = (&edge.length + &edge.sagitta * number(2.0)) * &edge.sagitta * number(2.0);
            let mut segment = bound.hull(&-&bound);
            if let Some(arc) = &edge.arc {
                let angle = edge.bulge.atan() * number(4.0);
                segment = segment.intersection(&(arc.radius.sqr() * (&angle - angle.sin())));
            }
            triangle + segment
        });
        sum(doubled, precision) * number(0.5)
    }
}
