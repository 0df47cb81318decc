//! A local search in floats: sequential quadratic programming, with Powell's damped BFGS update
//! and his exact penalty (1978). It only proposes.

use geost_expr::{FloatScratch, FloatTape};
use geost_interval::Interval;

use super::quadratic::{self, Row};
use crate::matrix::{Matrix, add_multiple, dot};
use crate::tuning::{DESCENT_STEPS, RESTORATION_STEPS};

/// A smooth problem: a cost, and functions that must be zero (`true`) or at most zero.
pub(super) struct Local<'a> {
    pub cost: &'a FloatTape,
    pub functions: Vec<(&'a FloatTape, bool)>,
    pub ranges: Vec<Interval>,
}

/// The problem at one point.
struct Sample {
    point: Vec<f64>,
    cost: f64,
    slope: Vec<f64>,
    /// The functions, and then the ends of the ranges.
    rows: Vec<Row>,
}

impl Sample {
    /// The gradient of the Lagrangian.
    fn pull(&self, multipliers: &[f64]) -> Vec<f64> {
        let mut pull = self.slope.clone();
        (self.rows.iter().zip(multipliers))
            .for_each(|(row, &y)| add_multiple(&mut pull, y, &row.gradient));
        pull
    }
}

impl Local<'_> {
    fn clamped(&self, point: &[f64], share: f64, step: &[f64]) -> Vec<f64> {
        let moved = point.iter().zip(step).map(|(x, d)| x + share * d);
        (moved.zip(&self.ranges))
            .map(|(x, range)| x.max(range.lo()).min(range.hi()))
            .collect()
    }

    fn sample(&self, point: Vec<f64>, scratch: &mut FloatScratch) -> Sample {
        let zeros = || vec![0.0; point.len()];
        let mut slope = zeros();
        let cost = self.cost.value_and_gradient(&point, &mut slope, scratch);
        let mut rows = Vec::new();
        for &(tape, is_equation) in &self.functions {
            let mut gradient = zeros();
            let value = tape.value_and_gradient(&point, &mut gradient, scratch);
            rows.push(Row {
                value,
                gradient,
                is_equation,
            });
        }
        for (index, range) in self.ranges.iter().enumerate() {
            for (end, sign) in [(range.lo(), -1.0), (range.hi(), 1.0)] {
                if end.is_finite() && !range.is_point() {
                    let mut gradient = zeros();
                    gradient[index] = sign;
                    let value = sign * (point[index] - end);
                    rows.push(Row {
                        value,
                        gradient,
                        is_equation: false,
                    });
                }
            }
        }
        Sample {
            point,
            cost,
            slope,
            rows,
        }
    }

    /// The length over which each unknown is expected to move.
    pub fn scales(&self, point: &[f64]) -> Vec<f64> {
        let sides = point.iter().zip(&self.ranges);
        sides
            .map(|(x, range)| x.abs().max(1.0).min(range.width()))
            .collect()
    }

    /// An inverse Hessian under which the first step is about as long as the scales.
    fn first_inverse(&self, at: &Sample) -> Matrix {
        let scales = self.scales(&at.point);
        let change: f64 = scales
            .iter()
            .zip(&at.slope)
            .map(|(s, g)| (s * g).abs())
            .sum();
        let change = if change.is_normal() { change } else { 1.0 };
        Matrix::diagonal(&scales.iter().map(|s| s * s / change).collect::<Vec<_>>())
    }

    /// NaN where something is undefined.
    fn merit(&self, point: &[f64], penalties: &[f64], scratch: &mut FloatScratch) -> f64 {
        let cost = self.cost.value(point, scratch);
        (self.functions.iter().zip(penalties)).fold(cost, |sum, (&(tape, is_equation), penalty)| {
            let value = tape.value(point, scratch);
            sum + penalty
                * if is_equation || value > 0.0 {
                    value.abs()
                } else {
                    0.0 * value
                }
        })
    }

    /// Goes towards a local minimum.
    pub fn descend(&self, start: &[f64], stop: &dyn Fn() -> bool) -> Vec<f64> {
        let scratch = &mut FloatScratch::default();
        let mut at = self.sample(self.clamped(start, 0.0, start), scratch);
        let (mut inverse, mut restarts) = (self.first_inverse(&at), 0);
        let (mut multipliers, mut penalties) = (vec![0.0; at.rows.len()], vec![0.0; at.rows.len()]);
        for _ in 0..DESCENT_STEPS + 4 * start.len() {
            let step = quadratic::step(&inverse, &at.slope, &at.rows, &mut multipliers);
            let is_still = |(d, x): (&f64, &f64)| d.abs() <= 1e-14 * x.abs().max(1e-6);
            if step.iter().zip(&at.point).all(is_still) || stop() {
                break;
            }
            for (penalty, y) in penalties.iter_mut().zip(&multipliers) {
                *penalty = f64::max(1.5 * y.abs(), 0.5 * (*penalty + y.abs()));
            }
            let Some((share, point)) = self.line_search(&at, &step, &penalties, scratch) else {
                restarts += 1;
                if restarts > 1 {
                    break;
                }
                inverse = self.first_inverse(&at);
                multipliers.fill(0.0);
                penalties.fill(0.0);
                continue;
            };
            let next = self.sample(point, scratch);
            update(&mut inverse, &at, &next, share, &multipliers);
            at = next;
        }
        at.point
    }

    fn line_search(
        &self,
        at: &Sample,
        step: &[f64],
        penalties: &[f64],
        scratch: &mut FloatScratch,
    ) -> Option<(f64, Vec<f64>)> {
        let penalty = at
            .rows
            .iter()
            .zip(penalties)
            .map(|(row, p)| p * row.violation());
        let merit = at.cost + penalty.sum::<f64>();
        (0..16).map(|cuts| 0.3f64.powi(cuts)).find_map(|share| {
            let point = self.clamped(&at.point, share, step);
            let is_modest = point.iter().all(|x| x.abs() < 1e100);
            (is_modest && self.merit(&point, penalties, scratch) < merit).then_some((share, point))
        })
    }

    /// A point nearby where the equations hold, and the inequalities with this relative `margin`.
    /// `None` if Newton's method does not come near one.
    pub fn restore(&self, start: &[f64], margin: f64) -> Option<Vec<f64>> {
        let scratch = &mut FloatScratch::default();
        let mut point = self.clamped(start, 0.0, start);
        let scales = self.scales(&point);
        let inverse = Matrix::diagonal(&scales.iter().map(|s| s * s).collect::<Vec<_>>());
        let (level, mut multipliers, mut worst) = (vec![0.0; point.len()], Vec::new(), 0.0);
        for _ in 0..RESTORATION_STEPS {
            let mut rows = self.sample(point.clone(), scratch).rows;
            worst = 0.0;
            for row in &mut rows[..self.functions.len()] {
                let terms = row.gradient.iter().zip(&point).zip(&scales);
                let size: f64 = terms.map(|((g, x), s)| g.abs() * x.abs().max(*s)).sum();
                row.value += if row.is_equation { 0.0 } else { margin * size };
                worst = f64::max(worst, row.violation() / size);
            }
            if worst <= f64::EPSILON {
                break;
            }
            multipliers.resize(rows.len(), 0.0);
            let step = quadratic::step(&inverse, &level, &rows, &mut multipliers);
            point = self.clamped(&point, 1.0, &step);
        }
        (worst < 1e-7 && point.iter().all(|x| x.is_finite())).then_some(point)
    }
}

/// The BFGS update of the inverse Hessian, after `share` of the quadratic program's step.
fn update(inverse: &mut Matrix, from: &Sample, to: &Sample, share: f64, multipliers: &[f64]) {
    let (mut moved, mut change, pull) = (
        to.point.clone(),
        to.pull(multipliers),
        from.pull(multipliers),
    );
    add_multiple(&mut moved, -1.0, &from.point);
    add_multiple(&mut change, -1.0, &pull);
    // The Hessian times the step is minus the pull.
    let (expected, seen) = (-share * dot(&moved, &pull), dot(&moved, &change));
    if seen < 0.2 * expected {
        let kept = 0.8 * expected / (expected - seen);
        change
            .iter_mut()
            .zip(&pull)
            .for_each(|(y, p)| *y = kept * *y - (1.0 - kept) * share * p);
    }
    let (curvature, image) = (dot(&moved, &change), inverse.times(&change));
    let factor = (1.0 + dot(&change, &image) / curvature) / curvature;
    if curvature > 0.0 && factor.is_finite() {
        for (index, (s, h)) in moved.iter().zip(&image).enumerate() {
            add_multiple(inverse.row_mut(index), factor * s - h / curvature, &moved);
            add_multiple(inverse.row_mut(index), -s / curvature, &image);
        }
    }
}
