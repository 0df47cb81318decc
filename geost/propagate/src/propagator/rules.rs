//! HC4 on rules.

use geost_expr::Truth;
use geost_interval::{Interval, Scalar};

use super::{Propagator, gains};
use crate::domains::{Domains, Presence, Wipeout};
use crate::network::{Rule, Source};

impl<T: Scalar> Propagator<'_, T> {
    /// A variable of the rule has changed: narrows by it, and queues the sweeps that it is part of.
    pub(super) fn revise_rule(
        &mut self,
        domains: &mut Domains<T>,
        index: usize,
    ) -> Result<(), Wipeout> {
        let (rules, items) = (&self.network.rules, self.items());
        if self.is_idle(index) {
            return Ok(());
        }
        rules.list[index]
            .items
            .iter()
            .for_each(|&item| self.costly.push(item));
        rules.groups_of_rule[index]
            .iter()
            .for_each(|&group| self.costly.push(items + group));
        self.narrow_by_rule(domains, index)
    }

    /// The rule on the cost waits for a limit.
    pub(super) fn is_idle(&self, rule: usize) -> bool {
        !self.cost_limit.is_finite() && self.network.rules.is_cost(rule)
    }

    pub(super) fn blame(&self, rule: usize) -> Wipeout {
        if self.network.rules.is_cost(rule) {
            Wipeout::Cost
        } else {
            Wipeout::Rule(rule)
        }
    }

    /// A rule that names one undecided item narrows only that item, as if it were placed.
    pub(super) fn narrow_by_rule(
        &mut self,
        domains: &mut Domains<T>,
        index: usize,
    ) -> Result<(), Wipeout> {
        let (network, rule) = (self.network, &self.network.rules.list[index]);
        let supposed = rule
            .items
            .iter()
            .copied()
            .find(|&item| domains.presence[item] == Presence::Undecided);
        let Some(tape) = rule.tape().filter(|_| rule.binds(domains, supposed)) else {
            return Ok(());
        };
        let mut values = std::mem::take(&mut self.tools.values);
        rule.load(network, domains, &self.cost_limit, &mut values);
        // No sweep starts on an angle that is unbounded.
        let unbounded = !rule.items.is_empty() && !values.iter().all(Interval::is_bounded);
        let possible = match self.uses_hc4(self.settings.filter)
            || unbounded
            || network.rules.is_cost(index)
        {
            true => tape.contract(&mut values, &mut self.tools.scratch),
            false => tape.truth(&values, &mut self.tools.scratch) != Truth::False,
        };
        let outcome = match supposed {
            _ if possible => self.store_values(domains, rule, supposed, &mut values),
            Some(item) => self.wipe(domains, item),
            None => Err(self.blame(index)),
        };
        self.tools.values = values;
        outcome
    }

    fn store_values(
        &mut self,
        domains: &mut Domains<T>,
        rule: &Rule<T>,
        supposed: Option<usize>,
        values: &mut [Interval<T>],
    ) -> Result<(), Wipeout> {
        let network = self.network;
        for (slot, &source) in rule.sources.iter().enumerate() {
            match source {
                Source::Range(index) if values[slot] != domains.ranges[index] => {
                    match network.owner(index) {
                        None if supposed.is_none() => {
                            self.store_unknown(domains, index, values[slot].clone())?
                        }
                        Some(item) if supposed.is_none_or(|only| only == item) => {
                            let Some(range) = network.snap(index, &values[slot]).non_empty() else {
                                return self.wipe(domains, item);
                            };
                            if gains(&domains.ranges[index], &range, self.settings.effort.gain) {
                                self.touch_item(item);
                            }
                            domains.ranges[index] = range;
                        }
                        _ => {}
                    }
                }
                Source::Forms(item) if supposed.is_none_or(|only| only == item) => {
                    self.sift_angles(domains, rule, item, slot, values)?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Removes each form at whose listed angle the rule is false.
    fn sift_angles(
        &mut self,
        domains: &mut Domains<T>,
        rule: &Rule<T>,
        item: usize,
        slot: usize,
        values: &mut [Interval<T>],
    ) -> Result<(), Wipeout> {
        let (network, hull) = (self.network, values[slot].clone());
        let forms: Vec<_> = network.forms(domains, item).collect();
        let (broken, left): (Vec<_>, Vec<_>) = forms.into_iter().partition(|&form| {
            values[slot] = network.kind(item).angle(form);
            rule.tape()
                .is_some_and(|tape| tape.truth(values, &mut self.tools.scratch) == Truth::False)
        });
        values[slot] = hull;
        if left.is_empty() {
            return self.wipe(domains, item);
        }
        for form in broken {
            network.remove_form(domains, item, form);
            self.touch_item(item);
        }
        Ok(())
    }
}
