//! The rules' and the objective's share of the energy.

use geost_collide::Clause;
use geost_expr::{Expr, FloatTape, Relation};
use geost_model::{InspectProblem, Variable};

use super::Penalty;
use crate::instance::Rule;
use crate::tuning;

#[derive(Default)]
pub struct RuleScratch {
    /// Each item's slot. An entry is stale unless that slot holds the item.
    slot_of: Vec<u32>,
    /// The rules in force, each with where its comparisons' scales begin.
    in_force: Vec<(usize, usize)>,
    /// What turns each comparison's excess into about a distance.
    scales: Vec<f64>,
    arguments: Vec<f64>,
    partials: Vec<f64>,
    /// The derivatives of the last tape, by index into the state's values.
    slopes: Vec<(usize, f64)>,
    depths: Vec<f64>,
    energies: Vec<f64>,
    is_active: Vec<bool>,
}

impl<'s> Penalty<'s> {
    /// Runs a tape, and leaves its derivatives in the scratch when `with_slopes` is set.
    fn run(
        &mut self,
        tape: &FloatTape,
        variables: &[Variable],
        values: &[f64],
        with_slopes: bool,
    ) -> f64 {
        let RuleScratch {
            slot_of,
            arguments,
            partials,
            slopes,
            ..
        } = &mut self.rule_scratch;
        let find = |item: usize| (slot_of[item] as usize, self.slots[slot_of[item] as usize]);
        let read = |variable: &Variable| self.instance.variable(*variable, values, find);
        arguments.clear();
        arguments.extend(variables.iter().map(|variable| read(variable).0));
        self.work += 10 + 4 * variables.len() as u64;
        if !with_slopes {
            return tape.value(arguments, &mut self.scratch);
        }
        partials.resize(variables.len(), 0.0);
        let value = tape.value_and_gradient(arguments, partials, &mut self.scratch);
        slopes.clear();
        for (variable, partial) in variables
            .iter()
            .zip(&*partials)
            .filter(|(_, partial)| partial.is_finite())
        {
            slopes.extend(
                read(variable)
                    .1
                    .into_iter()
                    .flatten()
                    .map(|(index, slope)| (index, slope * partial)),
            );
        }
        value
    }

    fn steepness(&self) -> f64 {
        self.rule_scratch
            .slopes
            .iter()
            .map(|(_, slope)| slope * slope)
            .sum::<f64>()
            .sqrt()
    }

    pub(super) fn load_rules(&mut self, values: &[f64]) {
        let instance = self.instance;
        if instance.rules.is_empty() && instance.cost.is_none() {
            return;
        }
        let scratch = &mut self.rule_scratch;
        scratch.slot_of.resize(instance.problem.items().len(), 0);
        self.slots
            .iter()
            .zip(0..)
            .for_each(|(slot, index)| scratch.slot_of[slot.item] = index);
        scratch.in_force.clear();
        scratch.scales.clear();
        for (index, rule) in instance.rules.iter().enumerate() {
            let is_placed = |&item: &usize| {
                self.slots
                    .get(self.rule_scratch.slot_of[item] as usize)
                    .is_some_and(|slot| slot.item == item)
            };
            if !rule.items.iter().all(is_placed) {
                continue;
            }
            self.rule_scratch
                .in_force
                .push((index, self.rule_scratch.scales.len()));
            for (comparison, variables) in rule.condition.comparisons.iter().zip(&rule.variables) {
                let excess = self.run(&comparison.excess, variables, values, true);
                // Where a comparison is flat, its excess must still not count as a great distance.
                let scale = self
                    .steepness()
                    .max(excess.abs() / tuning::FARTHEST_RULE)
                    .recip();
                self.rule_scratch
                    .scales
                    .push(if scale.is_normal() { scale } else { 1.0 });
            }
        }
        if let Some(cost) = &instance.cost {
            let base = self.run(&cost.tape, &cost.variables, values, false);
            self.base_cost = if base.is_finite() { base } else { 0.0 };
        }
    }

    /// Finds which comparisons of a rule count: all of an `and`, and the easiest of an `or`.
    fn choose_comparisons(&mut self, rule: &Rule, first_scale: usize, values: &[f64]) {
        let condition = &rule.condition;
        self.rule_scratch.depths.clear();
        for (index, (comparison, variables)) in condition
            .comparisons
            .iter()
            .zip(&rule.variables)
            .enumerate()
        {
            let excess = self.run(&comparison.excess, variables, values, false)
                * self.rule_scratch.scales[first_scale + index];
            // Negative where the excess should grow.
            let depth = match comparison.relation {
                _ if !excess.is_finite() => tuning::UNDEFINED,
                Relation::Eq => excess,
                Relation::Ne => -(self.gap + tuning::STRICT - excess.abs())
                    .max(0.0)
                    .copysign(excess),
                Relation::Lt | Relation::Gt => (excess + self.gap + tuning::STRICT).max(0.0),
                Relation::Le | Relation::Ge => (excess + self.gap).max(0.0),
            };
            self.rule_scratch.depths.push(depth);
        }
        let RuleScratch {
            depths,
            energies,
            is_active,
            ..
        } = &mut self.rule_scratch;
        energies.clear();
        for clause in &condition.clauses {
            energies.push(match clause {
                Clause::Compare(index) => depths[*index].powi(2),
                Clause::All(members) => members.iter().map(|&member| energies[member]).sum(),
                Clause::Any(members) => members
                    .iter()
                    .map(|&member| energies[member])
                    .fold(f64::MAX, f64::min),
            });
        }
        is_active.clear();
        is_active.resize(energies.len(), false);
        is_active[condition.root()] = true;
        for (index, clause) in condition.clauses.iter().enumerate().rev() {
            match clause {
                Clause::All(members) if is_active[index] => {
                    members.iter().for_each(|&member| is_active[member] = true)
                }
                Clause::Any(members) if is_active[index] => {
                    match members
                        .iter()
                        .min_by(|&&a, &&b| energies[a].total_cmp(&energies[b]))
                    {
                        Some(&easiest) => is_active[easiest] = true,
                        None => self
                            .evaluation
                            .add(tuning::UNDEFINED.powi(2), tuning::UNDEFINED),
                    }
                }
                _ => {}
            }
        }
    }

    /// Calls `visit` with each comparison that counts: its rule, its index there and its scale.
    fn each_active(
        &mut self,
        values: &[f64],
        item: Option<usize>,
        mut visit: impl FnMut(&mut Self, &'s Rule, usize, f64),
    ) {
        for position in 0..self.rule_scratch.in_force.len() {
            let (rule, first_scale) = self.rule_scratch.in_force[position];
            let rule = &self.instance.rules[rule];
            if item.is_some_and(|item| !rule.items.contains(&item)) {
                continue;
            }
            self.choose_comparisons(rule, first_scale, values);
            for (index, clause) in rule.condition.clauses.iter().enumerate() {
                if let (Clause::Compare(comparison), true) =
                    (clause, self.rule_scratch.is_active[index])
                {
                    visit(
                        self,
                        rule,
                        *comparison,
                        self.rule_scratch.scales[first_scale + comparison],
                    );
                }
            }
        }
    }

    /// Adds the rules that name `item`, or all. `add` takes the derivative in each value.
    pub(super) fn add_rules_of(
        &mut self,
        values: &[f64],
        item: Option<usize>,
        mut add: impl FnMut(usize, f64),
    ) {
        self.each_active(values, item, |penalty, rule, index, scale| {
            let depth = penalty.rule_scratch.depths[index];
            if depth != 0.0 {
                penalty.evaluation.add(depth * depth, depth.abs());
                penalty.run(
                    &rule.condition.comparisons[index].excess,
                    &rule.variables[index],
                    values,
                    true,
                );
                penalty
                    .rule_scratch
                    .slopes
                    .iter()
                    .for_each(|&(at, slope)| add(at, 2.0 * depth * scale * slope));
            }
        });
    }

    pub(super) fn add_rules(&mut self, values: &[f64], gradient: &mut [f64]) {
        self.add_rules_of(values, None, |index, slope| gradient[index] += slope);
    }

    pub(super) fn add_cost(&mut self, values: &[f64], gradient: &mut [f64]) {
        let Some(cost) = &self.instance.cost else {
            return;
        };
        self.evaluation.cost = self.run(&cost.tape, &cost.variables, values, true);
        self.rule_scratch
            .slopes
            .iter()
            .for_each(|&(index, slope)| gradient[index] += self.objective_weight * slope);
    }

    /// The length of the cost's gradient at the loaded state.
    pub fn cost_steepness(&mut self, values: &[f64]) -> f64 {
        let Some(cost) = &self.instance.cost else {
            return 0.0;
        };
        self.run(&cost.tape, &cost.variables, values, true);
        self.steepness()
    }

    /// The expressions that the loaded state relies on being zero.
    pub fn equalities(&mut self, values: &[f64]) -> Vec<&'s Expr> {
        let mut found = Vec::new();
        self.each_active(values, None, |_, rule, index, _| {
            let comparison = &rule.condition.comparisons[index];
            found.extend((comparison.relation == Relation::Eq).then_some(&comparison.expression));
        });
        found
    }
}
