//! A program as the simplex in floats sees it: each column and each row of about unit size.

use std::time::Duration;

use microlp::{
    ComparisonOp, Error, OptimizationDirection, Problem, Solution, SolveOptions, Variable,
};

use super::LinearProgram;
use crate::tuning::{LEAST_ENTRY, WIDEST_COLUMN};

pub(super) enum Answer {
    Optimal {
        multipliers: Vec<f64>,
        point: Vec<f64>,
    },
    Infeasible(Vec<f64>),
    Failed,
}

/// The true value is `centre + unit * t`, for `t` in `ends`.
#[derive(Debug)]
struct Column {
    centre: f64,
    unit: f64,
    ends: (f64, f64),
}

/// The row `source` of the program, divided by `unit`.
#[derive(Debug)]
struct Row {
    source: usize,
    unit: f64,
    terms: Vec<(usize, f64)>,
    ends: (f64, f64),
}

#[derive(Debug)]
pub(super) struct Scaled {
    columns: Vec<Column>,
    rows: Vec<Row>,
    sources: usize,
    warm: Option<Warm>,
}

/// A solved problem, to be edited.
#[derive(Debug)]
struct Warm {
    solution: Solution,
    variables: Vec<Variable>,
    /// The row behind each constraint.
    rows: Vec<usize>,
    cost: Vec<(usize, f64)>,
}

impl Scaled {
    pub fn new(program: &LinearProgram) -> Self {
        let column = |range: &geost_interval::Interval| {
            let (lo, hi, widest) = (range.lo(), range.hi(), WIDEST_COLUMN * range.mig().max(1.0));
            let (centre, unit) = match range.rad() {
                radius if radius <= widest => (range.mid(), radius),
                _ => (lo.max(hi.min(0.0)), widest),
            };
            let scale = |end: f64| {
                if unit > 0.0 {
                    (end - centre) / unit
                } else {
                    0.0
                }
            };
            let ends = (scale(lo), scale(hi));
            Column { centre, unit, ends }
        };
        let columns: Vec<Column> = program.ranges.iter().map(column).collect();
        let row = |(source, row): (usize, &super::Row)| {
            let entries = || {
                row.terms
                    .iter()
                    .map(|(j, a)| (*j, a.mid() * columns[*j].unit))
            };
            let unit = entries().fold(0.0, |most: f64, (_, a)| most.max(a.abs()));
            let shift: f64 = row
                .terms
                .iter()
                .map(|(j, a)| a.mid() * columns[*j].centre)
                .sum();
            // Rounding in the shift must stay below the simplex's tolerance.
            let unit = unit.max(1e3 * LEAST_ENTRY * shift.abs());
            let unit = if unit == 0.0 { 1.0 } else { unit };
            let terms = entries().map(|(j, a)| (j, a / unit));
            (unit.is_normal() && shift.is_finite()).then(|| Row {
                source,
                unit,
                terms: terms.filter(|(_, a)| a.abs() > LEAST_ENTRY).collect(),
                ends: (
                    (row.range.lo() - shift) / unit,
                    (row.range.hi() - shift) / unit,
                ),
            })
        };
        Self {
            rows: program.rows.iter().enumerate().filter_map(row).collect(),
            sources: program.rows.len(),
            columns,
            warm: None,
        }
    }

    pub fn minimize(&mut self, cost: &[(usize, f64)]) -> Answer {
        let scale = |&(j, c): &(usize, f64)| Some((j, c * self.columns.get(j)?.unit));
        let mut cost: Vec<(usize, f64)> = cost.iter().filter_map(scale).collect();
        let largest = cost.iter().fold(0.0, |most: f64, (_, c)| most.max(c.abs()));
        let unit = if largest.is_normal() { largest } else { 1.0 };
        cost.iter_mut().for_each(|(_, c)| *c /= unit);
        let solved = match self.warm.take() {
            Some(warm) => warm.with_cost(cost),
            None => self.solve(cost, false),
        };
        match solved {
            Ok(warm) => {
                let values = self.columns.iter().zip(&warm.variables);
                let values = values.map(|(x, &t)| x.centre + x.unit * warm.solution.var_value(t));
                let answer = Answer::Optimal {
                    point: values.collect(),
                    multipliers: self.multipliers(&warm, unit),
                };
                self.warm = Some(warm);
                answer
            }
            Err(Error::Infeasible) => (self.solve(Vec::new(), true))
                .map_or(Answer::Failed, |warm| {
                    Answer::Infeasible(self.multipliers(&warm, 1.0))
                }),
            Err(_) => Answer::Failed,
        }
    }

    fn multipliers(&self, warm: &Warm, cost_unit: f64) -> Vec<f64> {
        let mut multipliers = vec![0.0; self.sources];
        for (&row, dual) in warm.rows.iter().zip(warm.solution.duals().unwrap_or(&[])) {
            multipliers[self.rows[row].source] += dual * cost_unit / self.rows[row].unit;
        }
        multipliers
    }

    /// An `elastic` problem minimises the greatest violation, so its duals refute the rows.
    fn solve(&self, cost: Vec<(usize, f64)>, elastic: bool) -> Result<Warm, Error> {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let mut factors = vec![0.0; self.columns.len()];
        cost.iter().for_each(|&(j, c)| factors[j] += c);
        let columns = self.columns.iter().zip(factors);
        let variables: Vec<_> = columns.map(|(x, c)| problem.add_var(c, x.ends)).collect();
        let violation = elastic.then(|| problem.add_var(1.0, (0.0, f64::INFINITY)));
        let mut rows = Vec::new();
        for (index, row) in self.rows.iter().enumerate() {
            let (lo, hi) = row.ends;
            let sides: &[_] = if hi - lo < LEAST_ENTRY && !elastic {
                &[(ComparisonOp::Eq, lo, 0.0)]
            } else {
                &[(ComparisonOp::Ge, lo, 1.0), (ComparisonOp::Le, hi, -1.0)]
            };
            for &(relation, end, sign) in sides.iter().filter(|side| side.1.is_finite()) {
                let terms = row.terms.iter().map(|&(j, a)| (variables[j], a));
                problem.add_constraint(terms.chain(violation.map(|v| (v, sign))), relation, end);
                rows.push(index);
            }
        }
        let mut options = SolveOptions::default();
        options.presolve = false;
        // Only a simplex that has gone astray meets this.
        options.time_limit = Some(Duration::from_millis(500));
        Ok(Warm {
            solution: finished(problem.solve_with(options)?)?,
            variables,
            rows,
            cost,
        })
    }
}

fn finished(outcome: microlp::SolveOutcome) -> Result<Solution, Error> {
    (outcome.into_solution()).map_err(|_| Error::InternalError(String::new()))
}

impl Warm {
    fn with_cost(mut self, cost: Vec<(usize, f64)>) -> Result<Self, Error> {
        let gone = self
            .cost
            .iter()
            .filter(|old| cost.iter().all(|new| new.0 != old.0));
        for (column, factor) in gone.map(|old| (old.0, 0.0)).chain(cost.iter().copied()) {
            self.solution = finished(
                self.solution
                    .set_obj_coeff(self.variables[column], factor)?,
            )?;
        }
        self.cost = cost;
        Ok(self)
    }
}
