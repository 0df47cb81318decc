//! Rules on grid points, decided exactly once those are fixed.
//!
//! Intervals cannot refute `a.x < b.x` when both are 0.1, and the search would go on in vain.

use geost_expr::{Truth, exact};
use geost_model::{InspectObject, InspectProblem, Variable};
use geost_propagate::{Domains, Presence};

use super::expand::Expander;
use super::order::single_grid_point;
use crate::presolve::Presolve;

/// A rule that reads only positions on grids.
pub(super) struct GridRule {
    rule: usize,
    /// Each name, its item and its range.
    variables: Vec<(String, usize, usize)>,
}

pub(super) fn grid_rules(presolve: &Presolve<'_>) -> Vec<GridRule> {
    let problem = presolve.problem;
    if problem
        .objects()
        .iter()
        .all(|object| object.grid_step().is_none())
    {
        return Vec::new();
    }
    let on_grid = |name: String| match problem.variable(&name)? {
        Variable::Position { item, axis } if problem.object_of(item).grid_step().is_some() => {
            Some((name, item, presolve.network.position(item).start + axis))
        }
        _ => None,
    };
    let rules = problem.rules().iter().enumerate();
    rules
        .filter_map(|(rule, formula)| {
            Some(GridRule {
                rule,
                variables: formula
                    .variables()
                    .into_iter()
                    .map(on_grid)
                    .collect::<Option<_>>()?,
            })
        })
        .collect()
}

impl Expander<'_> {
    pub(super) fn breaks_grid_rule(&self, domains: &Domains) -> bool {
        let is_fixed = |&(_, item, index): &(String, usize, usize)| {
            domains.presence[item] == Presence::Present
                && single_grid_point(&self.presolve.network, index, domains.ranges[index]).is_some()
        };
        self.tree
            .grid_rules
            .iter()
            .any(|GridRule { rule, variables }| {
                let value = |name: &str| {
                    let &(_, _, index) = variables.iter().find(|(own, ..)| own == name)?;
                    self.only_value(index, domains.ranges[index])
                };
                variables.iter().all(is_fixed)
                    && exact::truth(&self.presolve.problem.rules()[*rule], value) == Truth::False
            })
    }
}
