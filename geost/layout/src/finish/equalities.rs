//! Makes equality rules hold exactly after rounding, by solving for variables that they are linear in.

use crate::tuning;
use std::collections::{BTreeMap, HashMap};

use geost_expr::{Expr, exact};
use geost_interval::Rational;
use geost_model::{InspectObject, InspectProblem, Layout, Problem, Rotation, Variable};
use geost_shape::{Deadline, decimal};
use num_traits::Zero;

struct Values<'p> {
    problem: &'p Problem,
    layout: Layout,
    /// Each item's placement.
    places: HashMap<usize, usize>,
}

impl Values<'_> {
    fn entry(&mut self, name: &str) -> Option<&mut Rational> {
        let variable = self.problem.variable(name)?;
        let Some(item) = variable.item() else {
            return self.layout.unknowns.get_mut(name);
        };
        let placement = &mut self.layout.placements[*self.places.get(&item)?];
        match variable {
            Variable::Position { axis, .. } => placement.position.get_mut(axis),
            Variable::Angle { .. } => placement.angle.as_mut(),
            _ => placement.start.as_mut(),
        }
    }

    /// The value, if it is rational.
    fn evaluate(&mut self, expression: &Expr) -> Option<Rational> {
        let is_unturned =
            |name: &str| matches!(self.problem.variable(name), Some(Variable::Angle { .. }));
        let zeros: Vec<_> = expression
            .variables()
            .into_iter()
            .filter(|name| is_unturned(name))
            .collect();
        let value = |name: &str| {
            self.entry(name)
                .cloned()
                .or_else(|| zeros.iter().any(|zero| zero == name).then(Rational::zero))
        };
        match exact::evaluate(expression, value, 64) {
            exact::Value::Exact(value) => Some(value),
            _ => None,
        }
    }

    fn is_free(&self, name: &str) -> bool {
        let object = |item: usize| self.problem.object_of(item);
        match self.problem.variable(name) {
            Some(Variable::Unknown(index)) => {
                self.problem.unknowns()[index].range.single().is_none()
            }
            Some(Variable::Position { item, axis }) => {
                let is_held = object(item)
                    .position_ranges()
                    .get(axis)
                    .is_some_and(|range| range.single().is_some());
                !is_held && !object(item).is_pinned() && object(item).grid_step().is_none()
            }
            Some(Variable::Angle { item }) => *object(item).rotation() == Rotation::Free,
            Some(Variable::Start { item }) => object(item)
                .presence()
                .is_some_and(|at| at.start.single().is_none()),
            None => false,
        }
    }
}

/// The changes of some variables, times these coefficients, must cancel the residual.
struct Row {
    coefficients: BTreeMap<String, Rational>,
    residual: Rational,
}

/// The layout with a few values changed so that every expression is exactly zero, if that can be done.
pub fn mend(
    problem: &Problem,
    layout: Layout,
    expressions: &[&Expr],
    deadline: &Deadline,
) -> Option<Layout> {
    let places = layout.placements.iter().enumerate();
    let places = places
        .filter_map(|(place, at)| Some((problem.item_named(&at.object, at.copy)?, place)))
        .collect();
    let mut values = Values {
        problem,
        layout,
        places,
    };
    let mut met_before = Vec::new();
    for _ in 0..=tuning::MOST_MENDING_STEPS {
        let residuals: Vec<_> = expressions
            .iter()
            .map(|expression| values.evaluate(expression))
            .collect::<Option<_>>()?;
        let met: Vec<bool> = residuals.iter().map(Zero::is_zero).collect();
        if !met.contains(&false) {
            return Some(values.layout);
        }
        // The steps are then Newton's, which never arrive and double the digits each time.
        if std::mem::replace(&mut met_before, met) == met_before {
            return None;
        }
        let rows = expressions
            .iter()
            .zip(residuals)
            .map(|(expression, residual)| {
                let mut names = expression.variables();
                names.retain(|name| values.is_free(name));
                let coefficient = |name: String| {
                    let slope = Some(expression.derivative(&name).simplify())
                        .filter(|slope| !slope.variables().contains(&name))?;
                    Some((
                        name,
                        values.evaluate(&slope).filter(|slope| !slope.is_zero())?,
                    ))
                };
                Row {
                    coefficients: names.into_iter().filter_map(coefficient).collect(),
                    residual,
                }
            });
        for (name, change) in solve(
            rows.take_while(|_| !deadline.has_passed()).collect(),
            deadline,
        )? {
            *values.entry(&name)? += change;
        }
    }
    None
}

/// Gaussian elimination that changes one variable a row, and prefers those that stay decimals.
fn solve(mut rows: Vec<Row>, deadline: &Deadline) -> Option<BTreeMap<String, Rational>> {
    let mut pivots = Vec::new();
    while let Some(row) = rows.pop() {
        let awkwardness = |slope: &Rational| decimal::places(&slope.recip()).unwrap_or(u32::MAX);
        let Some((name, slope)) = row
            .coefficients
            .iter()
            .min_by_key(|(_, slope)| awkwardness(slope))
        else {
            row.residual.is_zero().then_some(())?;
            continue;
        };
        for other in &mut rows {
            let Some(factor) = other.coefficients.get(name).map(|entry| entry / slope) else {
                continue;
            };
            if deadline.has_passed() {
                return None;
            }
            other.residual -= &factor * &row.residual;
            for (name, entry) in &row.coefficients {
                *other.coefficients.entry(name.clone()).or_default() -= &factor * entry;
            }
            other.coefficients.retain(|_, entry| !entry.is_zero());
        }
        pivots.push((name.clone(), row));
    }
    let mut changes: BTreeMap<String, Rational> = BTreeMap::new();
    for (name, row) in pivots.into_iter().rev() {
        if deadline.has_passed() {
            return None;
        }
        let known = row
            .coefficients
            .iter()
            .filter_map(|(name, slope)| Some(slope * changes.get(name)?));
        let change = -(known.sum::<Rational>() + &row.residual) / &row.coefficients[&name];
        changes.insert(name, change);
    }
    Some(changes)
}
