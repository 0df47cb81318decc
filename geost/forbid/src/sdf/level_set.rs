//! A formula shape in doubles: each comparison is a surface, with points found on it.

use std::cell::RefCell;
use std::sync::Arc;

use geost_expr::{Clause, FloatScratch};
use geost_interval::Scalar;
use smallvec::SmallVec;

use super::DepthQuery;
use super::levels::Levels;
use super::tuning::{CLOUD_GAP, LATTICE_STEPS, MOST_SLIDES, SAMPLE_GAP, SETTLING_STEPS};
use crate::numbers::{
    Point, along, best_by, distance, dot, ends, middle, middles, norm, scaled, squared_distance,
};
use crate::solid::Implicit;

thread_local! {
    static SCRATCH: RefCell<FloatScratch> = RefCell::default();
}

#[derive(Debug)]
pub(super) struct LevelSet {
    levels: Arc<Levels>,
    origin: Point,
    unknowns: Vec<f64>,
    surfaces: Vec<Surface>,
    /// Of the lattice that was sampled.
    spacing: f64,
    size: f64,
}

#[derive(Debug)]
struct Surface {
    /// Points on it, end to end.
    cloud: Vec<f64>,
    flat: bool,
    /// A guard that is nowhere negative, as under the root of a sum of squares, bounds nothing.
    idle: bool,
}

impl LevelSet {
    pub(super) fn of<T: Scalar>(implicit: &Implicit<T>) -> Self {
        let lo: Point = implicit.bounds.lo.iter().map(|lo| ends(lo)[0]).collect();
        let hi: Point = implicit.bounds.hi.iter().map(|hi| ends(hi)[1]).collect();
        let (dimensions, size) = (lo.len(), distance(&lo, &hi));
        let steps: usize = LATTICE_STEPS[dimensions.clamp(1, 3) - 1];
        // The nodes are off centre, since symmetric shapes have flat spots and kinks there.
        let node = |index: usize| -> Point {
            let share =
                |k: usize| ((index / steps.pow(k as u32) % steps) as f64 + 0.47) / steps as f64;
            (0..dimensions)
                .map(|k| lo[k] + share(k) * (hi[k] - lo[k]))
                .collect()
        };
        let lattice: Vec<_> = (0..steps.pow(dimensions as u32)).map(node).collect();
        let mut set = Self {
            levels: implicit.formula.levels().clone(),
            origin: middles(&implicit.origin),
            unknowns: implicit.unknowns.iter().map(middle).collect(),
            surfaces: Vec::new(),
            spacing: size / steps as f64,
            size,
        };
        set.surfaces = (0..set.levels.functions.len())
            .map(|index| set.find_surface(index, &lattice))
            .collect();
        set
    }

    /// Newton's steps lead to a surface from afar, so a part too thin to sample is found too.
    fn find_surface(&self, function: usize, lattice: &[Point]) -> Surface {
        let slope = self.evaluate(function, &lattice[0]).1;
        let mut surface = Surface {
            cloud: Vec::new(),
            flat: norm(&slope) > 0.0,
            idle: self.levels.guards[function],
        };
        let mut starts = Vec::new();
        for node in lattice {
            let (value, gradient) = self.evaluate(function, node);
            surface.flat &= gradient == slope;
            surface.idle &= value >= 0.0 || value.is_nan();
            if value.abs() <= 0.5 * self.spacing * norm(&gradient) {
                starts.push(node);
            }
        }
        if surface.idle {
            return surface;
        }
        for (foot, inward) in starts
            .into_iter()
            .filter_map(|node| self.settle(function, node, SETTLING_STEPS[0]))
        {
            // Points on the two faces of a thin part are both kept.
            let repeats = |known: &[f64]| {
                distance(known, &foot) < CLOUD_GAP * self.spacing
                    && dot(&self.evaluate(function, known).1, &inward) > 0.0
            };
            if !surface.cloud.chunks(foot.len()).any(repeats) {
                surface.cloud.extend(foot);
            }
        }
        surface
    }

    fn evaluate(&self, function: usize, point: &[f64]) -> (f64, Point) {
        let moved = point
            .iter()
            .zip(&self.origin)
            .map(|(at, origin)| at - origin);
        let variables: SmallVec<[f64; 6]> = moved.chain(self.unknowns.iter().copied()).collect();
        let mut gradient = variables.clone();
        let value = self.levels.functions[function]
            .as_ref()
            .map_or(f64::NAN, |tape| {
                SCRATCH.with_borrow_mut(|scratch| {
                    tape.value_and_gradient(&variables, &mut gradient, scratch)
                })
            });
        (value, Point::from_slice(&gradient[..point.len()]))
    }

    /// A point of the surface near `start`, and the inward normal there.
    fn settle(&self, function: usize, start: &[f64], steps: usize) -> Option<(Point, Point)> {
        let mut point = Point::from_slice(start);
        for _ in 0..steps {
            let (value, gradient) = self.evaluate(function, &point);
            let slope = norm(&gradient);
            let (inward, depth) = (scaled(&gradient, slope.recip()), value / slope);
            if !depth.is_finite() || !slope.is_finite() {
                return None;
            }
            point = along(&point, -depth.clamp(-self.spacing, self.spacing), &inward);
            if depth.abs() <= 1e-7 * self.spacing {
                return Some((point, inward));
            }
        }
        None
    }

    fn query_surface(&self, function: usize, point: &[f64]) -> DepthQuery {
        let (surface, (value, gradient)) =
            (&self.surfaces[function], self.evaluate(function, point));
        // Where a function is undefined, its guards say how far off its domain is.
        if surface.idle || value.is_nan() && self.levels.guards[..function].last() == Some(&true) {
            return DepthQuery {
                depth: f64::INFINITY,
                ..DepthQuery::nowhere(point.len())
            };
        }
        let slope = norm(&gradient);
        if surface.flat && (surface.cloud.is_empty() || value.abs() < self.size * slope) {
            return DepthQuery {
                depth: value / slope,
                inward: scaled(&gradient, slope.recip()),
                sharp: false,
            };
        }
        let sign = if value > 0.0 { 1.0 } else { -1.0 };
        let known = best_by(surface.cloud.chunks(point.len()), |known| {
            -squared_distance(known, point)
        });
        let beside = (value.abs() < 0.1 * self.spacing * slope).then_some(point);
        let starts = beside.into_iter().chain(known.map(|(known, _)| known));
        let Some(start) = starts
            .into_iter()
            .find_map(|start| self.settle(function, start, SETTLING_STEPS[1]))
        else {
            return DepthQuery {
                depth: sign * self.size,
                ..DepthQuery::nowhere(point.len())
            };
        };
        let (foot, normal) = self.slide(function, point, start);
        let gap = distance(point, &foot);
        let toward = scaled(&along(point, -1.0, &foot), sign / gap);
        let inward = if gap > 1e-6 * self.spacing {
            toward
        } else {
            normal
        };
        DepthQuery {
            depth: sign * gap,
            inward,
            sharp: false,
        }
    }

    /// Moves along the surface toward the point nearest to `point`, by secant steps.
    fn slide(&self, function: usize, point: &[f64], mut best: (Point, Point)) -> (Point, Point) {
        let pull = |(foot, normal): &(Point, Point)| {
            let offset = along(point, -1.0, foot);
            along(&offset, -dot(&offset, normal), normal)
        };
        let mut gap = distance(point, &best.0);
        let (mut rate, mut limit) = (self.size / (self.size + 3.0 * gap), 0.5 * self.spacing);
        for _ in 0..MOST_SLIDES {
            let force = pull(&best);
            let step = (rate * norm(&force)).min(limit);
            if step.is_nan() || step <= 1e-5 * self.spacing.min(gap) {
                break;
            }
            let next = self.settle(
                function,
                &along(&best.0, step / norm(&force), &force),
                SETTLING_STEPS[2],
            );
            let Some(next) = next.filter(|next| distance(point, &next.0) < gap) else {
                limit = 0.3 * step;
                continue;
            };
            let relief = norm(&force) - dot(&pull(&next), &force) / norm(&force);
            rate = if relief > 0.0 {
                step / relief
            } else {
                2.0 * rate
            };
            (gap, best) = (distance(point, &next.0), next);
        }
        best
    }

    pub(super) fn query_surfaces(&self, point: &[f64]) -> impl Iterator<Item = DepthQuery> {
        (0..self.surfaces.len()).map(move |function| self.query_surface(function, point))
    }

    pub(super) fn query(&self, point: &[f64]) -> DepthQuery {
        let mut queries: SmallVec<[DepthQuery; 6]> = SmallVec::new();
        for clause in &self.levels.clauses {
            let pick = |members: &[usize], sign: f64| match best_by(members, |&&member| {
                sign * queries[member].depth
            }) {
                Some((&member, _)) => queries[member].clone(),
                None => DepthQuery {
                    depth: -sign * f64::INFINITY,
                    ..DepthQuery::nowhere(point.len())
                },
            };
            let query = match clause {
                Clause::Compare(function) => self.query_surface(*function, point),
                Clause::And(members) => pick(members, -1.0),
                Clause::Or(members) => pick(members, 1.0),
            };
            queries.push(query);
        }
        queries
            .pop()
            .unwrap_or_else(|| DepthQuery::nowhere(point.len()))
    }

    pub(super) fn sample(&self, samples: &mut Vec<Point>) {
        let dimensions = self.origin.len();
        let mut kept: Vec<&[f64]> = Vec::new();
        for point in self
            .surfaces
            .iter()
            .flat_map(|surface| surface.cloud.chunks(dimensions))
        {
            if kept
                .iter()
                .all(|known| distance(known, point) > SAMPLE_GAP * self.spacing)
            {
                kept.push(point);
            }
        }
        samples.extend(kept.into_iter().map(Point::from_slice));
    }
}
