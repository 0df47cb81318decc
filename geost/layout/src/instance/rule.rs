//! Rules and the objective as float tapes over a state's values.

use geost_collide::FloatFormula;
use geost_expr::{Expr, FloatTape, Formula};
use geost_model::{InspectProblem, Problem, Variable};

use super::Instance;
use crate::state::Slot;

pub struct Rule {
    pub condition: FloatFormula,
    /// The variables of each comparison.
    pub variables: Vec<Vec<Variable>>,
    /// The items that it names.
    pub items: Vec<usize>,
}

fn resolve(problem: &Problem, names: &[String]) -> Vec<Variable> {
    names
        .iter()
        .filter_map(|name| problem.variable(name))
        .collect()
}

impl Rule {
    pub fn new(problem: &Problem, formula: &Formula) -> Option<Self> {
        let mut variables = Vec::new();
        let condition = FloatFormula::compile(formula, |expression| {
            let names = expression.variables();
            variables.push(resolve(problem, &names));
            names
        })?;
        let named = resolve(problem, &formula.variables());
        let mut items: Vec<_> = named.into_iter().filter_map(Variable::item).collect();
        items.sort_unstable();
        items.dedup();
        Some(Self {
            condition,
            variables,
            items,
        })
    }
}

pub struct Cost {
    pub tape: FloatTape,
    pub variables: Vec<Variable>,
}

impl Cost {
    pub fn new(problem: &Problem, cost: &Expr) -> Option<Self> {
        let names = cost.variables();
        Some(Self {
            tape: FloatTape::compile(cost, &names).ok()?,
            variables: resolve(problem, &names),
        })
    }
}

/// How a variable changes with up to two of a state's values.
pub type Slopes = [Option<(usize, f64)>; 2];

impl Instance<'_> {
    /// The value of a variable in the problem's own units, and its slopes. `find` gives an item's slot.
    pub fn variable(
        &self,
        variable: Variable,
        values: &[f64],
        find: impl Fn(usize) -> (usize, Slot),
    ) -> (f64, Slopes) {
        let linear = |index: usize, origin: f64, unit: f64| {
            (origin + unit * values[index], [Some((index, unit)), None])
        };
        match variable {
            Variable::Unknown(index) => linear(index, 0.0, self.unknowns[index].unit),
            Variable::Start { item } => {
                let index = self.offset(find(item).0) + self.start_at.unwrap_or(0);
                linear(index, self.clock_origin, self.clock.unit)
            }
            Variable::Angle { item } => {
                let (index, slot) = find(item);
                match self.kinds[slot.kind].arm {
                    Some(arm) => linear(
                        self.offset(index) + self.dimensions,
                        0.0,
                        arm.recip().to_degrees(),
                    ),
                    None => (self.forms[slot.form].degrees, [None; 2]),
                }
            }
            Variable::Position { item, axis } => {
                let (index, slot) = find(item);
                let (offset, lever) = (
                    self.offset(index),
                    self.lever(&slot, &values[self.pose(index)]),
                );
                let by_angle = |arm: f64| {
                    (
                        offset + 2,
                        self.unit / arm * if axis == 0 { lever[1] } else { -lever[0] },
                    )
                };
                let value = self.origin[axis] + self.unit * (values[offset + axis] - lever[axis]);
                (
                    value,
                    [
                        Some((offset + axis, self.unit)),
                        self.kinds[slot.kind].arm.map(by_angle),
                    ],
                )
            }
        }
    }
}
