//! The step of a local search: a convex quadratic program, in floats.
//!
//! Its dual is a least-squares problem in multipliers that are not negative, which the active-set
//! method of Lawson and Hanson solves. A small ridge makes every row soft, so rows that repeat or
//! contradict each other still give a step.

use crate::matrix::{Matrix, add_multiple, dot};
use crate::tuning::RIDGE;

/// Demands that `value + gradient · step` is zero, or at most zero.
#[derive(Clone, Debug)]
pub(super) struct Row {
    pub value: f64,
    pub gradient: Vec<f64>,
    pub is_equation: bool,
}

impl Row {
    pub fn violation(&self) -> f64 {
        if self.is_equation {
            self.value.abs()
        } else {
            self.value.max(0.0)
        }
    }
}

/// The step that minimises `slope · step + step · inverse⁻¹ step / 2` under the rows. It starts
/// from the given `multipliers`, and leaves its own.
pub(super) fn step(
    inverse: &Matrix,
    slope: &[f64],
    rows: &[Row],
    multipliers: &mut [f64],
) -> Vec<f64> {
    let free: Vec<f64> = inverse.times(slope).into_iter().map(|x| -x).collect();
    let pushes: Vec<Vec<f64>> = rows
        .iter()
        .map(|row| inverse.times_sparse(&row.gradient))
        .collect();
    let sizes: Vec<f64> = (rows.iter().zip(&pushes))
        .map(|(row, push)| dot(&row.gradient, push).sqrt())
        .collect();
    (0..rows.len())
        .filter(|&i| !sizes[i].is_normal())
        .for_each(|i| multipliers[i] = 0.0);
    let usable = || (0..rows.len()).filter(|&i| sizes[i].is_normal());
    let mut active: Vec<usize> = usable()
        .filter(|&i| rows[i].is_equation || multipliers[i] > 0.0)
        .collect();
    let mut step = free.clone();
    for _ in 0..4 * rows.len().min(slope.len() + 8) + 1 {
        let goal = solve_active(rows, &pushes, &sizes, &free, &active);
        let blocking =
            (active.iter().zip(&goal)).filter(|&(&i, &y)| y < 0.0 && !rows[i].is_equation);
        let blocking = blocking.map(|(&i, y)| (multipliers[i] / (multipliers[i] - y), i));
        let first = blocking.min_by(|a, b| a.0.total_cmp(&b.0));
        let share = first.map_or(1.0, |first| first.0);
        (active.iter().zip(&goal))
            .for_each(|(&i, y)| multipliers[i] += share * (y - multipliers[i]));
        step.copy_from_slice(&free);
        (active.iter()).for_each(|&i| add_multiple(&mut step, -multipliers[i], &pushes[i]));
        if let Some((_, dropped)) = first {
            multipliers[dropped] = 0.0;
            active.retain(|&i| i != dropped);
            continue;
        }
        let excess = |i: usize| (rows[i].value + dot(&rows[i].gradient, &step)) / sizes[i];
        let broken = usable()
            .filter(|i| !active.contains(i))
            .map(|i| (excess(i), i));
        match broken.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((excess, index)) if excess > 0.0 => active.push(index),
            _ => break,
        }
    }
    step
}

/// The multipliers at which every active row holds as an equation.
fn solve_active(
    rows: &[Row],
    pushes: &[Vec<f64>],
    sizes: &[f64],
    free: &[f64],
    active: &[usize],
) -> Vec<f64> {
    let count = active.len();
    let mut system = Matrix::zeros(count, count + 1);
    for (place, &i) in active.iter().enumerate() {
        let entries = system.row_mut(place);
        for (entry, &j) in entries.iter_mut().zip(active) {
            *entry = dot(&rows[i].gradient, &pushes[j]) / (sizes[i] * sizes[j]);
        }
        entries[place] += RIDGE;
        entries[count] = (rows[i].value + dot(&rows[i].gradient, free)) / sizes[i];
    }
    let mut multipliers = vec![0.0; count];
    for (row, column) in system.eliminate(count, 0.0) {
        multipliers[column] = system.row(row)[count] / sizes[active[column]];
    }
    multipliers
}
