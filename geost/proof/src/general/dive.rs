//! A diving heuristic: looks for a layout inside a node, by giving one variable after another a
//! short decimal.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering::Relaxed;

use geost_check::{Offer, Verdict};
use geost_interval::Rational;
use geost_model::Layout;
use geost_propagate::{Domains, Presence};
use geost_shape::Constant;

use super::expand::{Expander, Finding};
use super::pick::Aim;
use super::to_layout::{least_cost_of, pinned_placement, placement};
use crate::goal::Goal;
use crate::tuning;

/// The values chosen so far, by the index of their range.
type Values = BTreeMap<usize, Rational>;

impl Expander<'_> {
    /// Dives take a fixed small share of the propagations.
    pub(super) fn dive_if_due(&mut self, domains: &Domains, goal: &Goal) -> Finding {
        let tree = self.tree;
        let (nodes, dives) = (tree.nodes.load(Relaxed), tree.dives.load(Relaxed));
        tree.nodes.store(nodes + 1, Relaxed);
        if tree.movers.len() > tuning::MOST_DIVE_MOVERS
            || dives >= tuning::FREE_DIVES
                && tree.dive_steps.load(Relaxed) * tuning::NODES_A_DIVE_STEP > nodes
        {
            return Finding::Nothing;
        }
        tree.dives.store(dives + 1, Relaxed);
        let aim = [Aim::Low(tuning::END_LEEWAY), Aim::Anywhere, Aim::Middle][(dives % 3) as usize];
        // A dive takes the ends of domains, which only a sweep makes free.
        let is_selective = self.propagator.set_selective(false);
        let has_improved = self.improves(domains, aim, goal);
        if has_improved {
            self.press_on(domains, aim, goal);
        }
        self.propagator.set_selective(is_selective);
        if has_improved {
            Finding::Better
        } else {
            Finding::Nothing
        }
    }

    fn improves(&mut self, domains: &Domains, aim: Aim, goal: &Goal) -> bool {
        let mut domains = domains.clone();
        let values = self.dive(&mut domains, aim, goal);
        matches!(
            values.and_then(|values| self.offer(&domains, &values, false)),
            Some(Finding::Better)
        )
    }

    /// Dives again under lower limits on the cost, or the best would creep down a gap at a time.
    fn press_on(&mut self, domains: &Domains, aim: Aim, goal: &Goal) {
        let (incumbent, mut low) = (self.presolve.incumbent, self.least_cost(domains));
        if self.presolve.cost.is_none() || self.ignores_cost() {
            return;
        }
        for _ in 0..tuning::MOST_BISECTING_DIVES {
            let Some(high) = incumbent
                .closing_bound()
                .map(|closing| closing.approximate())
                .filter(|high| low < *high)
            else {
                break;
            };
            let limit = low.max(high - 4.0 * high.abs() - 1.0).midpoint(high);
            let mut cheaper = domains.clone();
            self.propagator.limit_cost(limit);
            if self.propagator.propagate(&mut cheaper).is_err()
                || !self.improves(&cheaper, aim, goal)
            {
                low = limit;
            }
        }
    }

    /// Tries a node that cannot be split.
    pub(super) fn try_leaf(&mut self, domains: &Domains) -> Finding {
        let network = &self.presolve.network;
        let placed = self
            .tree
            .movers
            .iter()
            .filter(|mover| domains.presence[mover.item] == Presence::Present);
        let indices: Vec<usize> = (0..self.presolve.roles.len())
            .chain(placed.flat_map(|mover| network.pose(mover.item)))
            .chain(self.tree.pinned_starts.iter().map(|&(_, index)| index))
            .collect();
        let only_values: Option<Values> = indices
            .iter()
            .map(|&index| Some((index, self.only_value(index, domains.ranges[index])?)))
            .collect();
        if let Some(values) = only_values {
            return self
                .offer(domains, &values, !self.tree.fixes_container)
                .unwrap_or(Finding::Nothing);
        }
        // The container gets what the parts need and a little more, or else all that it may have.
        let attempts = [
            (Aim::Anywhere, Aim::Low(tuning::TIGHT_LEEWAY)),
            (Aim::Middle, Aim::Low(tuning::END_LEEWAY)),
            (Aim::Anywhere, Aim::High(tuning::ROOMY_LEEWAY)),
            (Aim::Middle, Aim::High(tuning::ROOMY_LEEWAY)),
        ];
        let found = attempts.into_iter().any(|(aim, monotone_aim)| {
            let pick = |&index: &usize| {
                let aim = if self
                    .presolve
                    .roles
                    .get(index)
                    .is_some_and(|role| role.monotone)
                {
                    monotone_aim
                } else {
                    aim
                };
                Some((index, self.pick(index, domains.ranges[index], aim)?))
            };
            let values: Option<Values> = indices.iter().map(pick).collect();
            matches!(
                values.and_then(|values| self.offer(domains, &values, false)),
                Some(Finding::Better)
            )
        });
        if found {
            Finding::Better
        } else {
            Finding::Nothing
        }
    }

    fn dive(&mut self, domains: &mut Domains, aim: Aim, goal: &Goal) -> Option<Values> {
        let (tree, presolve) = (self.tree, self.presolve);
        let mut values = Values::new();
        let (sure, optional): (Vec<_>, Vec<_>) = tree
            .movers
            .iter()
            .map(|mover| mover.item)
            .partition(|&item| domains.presence[item] == Presence::Present);
        sure.into_iter()
            .try_for_each(|item| self.place(item, domains, &mut values, aim))?;
        for &(_, index) in &tree.pinned_starts {
            self.fix(index, domains, &mut values, [aim].into_iter())?;
        }
        // Where the container has a size to choose, the rest are added before it is.
        for item in optional {
            if domains.presence[item] == Presence::Undecided {
                let mut with = domains.clone();
                with.presence[item] = Presence::Present;
                match self.place(item, &mut with, &mut values, aim) {
                    Some(()) => *domains = with,
                    None => domains.presence[item] = Presence::Absent,
                }
            }
        }
        if presolve.counts_placed() && goal.excludes(-self.value_placed(domains)) {
            return None;
        }
        let (last, first): (Vec<_>, Vec<_>) =
            (0..presolve.roles.len()).partition(|&index| presolve.roles[index].in_cost);
        for index in first.into_iter().chain(last) {
            let role = presolve.roles[index];
            let slope = presolve
                .cost
                .as_ref()
                .and_then(|cost| cost.slope(index, &domains.ranges, &mut self.scratch));
            let aims = match slope {
                _ if role.monotone && !role.in_cost => vec![Aim::High(tuning::ROOMY_LEEWAY)],
                Some(slope) if role.in_cost && slope.lo() >= 0.0 => {
                    tuning::COST_LEEWAYS.map(Aim::Low).into()
                }
                Some(slope) if role.in_cost && slope.hi() <= 0.0 => {
                    tuning::COST_LEEWAYS.map(Aim::High).into()
                }
                _ => Vec::new(),
            };
            self.fix(index, domains, &mut values, aims.into_iter().chain([aim]))?;
        }
        Some(values)
    }

    fn place(
        &mut self,
        item: usize,
        domains: &mut Domains,
        values: &mut Values,
        aim: Aim,
    ) -> Option<()> {
        let network = &self.presolve.network;
        let forms: Vec<usize> = network
            .forms(domains, item)
            .take(tuning::MOST_DIVE_FORMS)
            .collect();
        *domains = forms.into_iter().find_map(|form| {
            let mut trial = domains.clone();
            network.keep_form(&mut trial, item, form);
            let mut indices = network
                .angle(item)
                .into_iter()
                .chain(network.start(item))
                .chain(network.position(item));
            indices.try_for_each(|index| self.fix(index, &mut trial, values, [aim].into_iter()))?;
            Some(trial)
        })?;
        Some(())
    }

    /// Gives a range the first value that survives propagation.
    fn fix(
        &mut self,
        index: usize,
        domains: &mut Domains,
        values: &mut Values,
        aims: impl Iterator<Item = Aim>,
    ) -> Option<()> {
        let mut tried = Vec::new();
        for aim in aims.chain([
            Aim::Anywhere,
            Aim::High(tuning::END_LEEWAY),
            Aim::Low(tuning::END_LEEWAY),
        ]) {
            let Some(value) = self
                .pick(index, domains.ranges[index], aim)
                .filter(|value| !tried.contains(value))
            else {
                continue;
            };
            (!self.end.has_passed()).then_some(())?;
            self.tree.dive_steps.fetch_add(1, Relaxed);
            let mut trial = domains.clone();
            trial.ranges[index] = value.enclosure();
            self.propagator.touch_range(index);
            if self.propagator.propagate(&mut trial).is_ok() {
                *domains = trial;
                values.insert(index, value);
                return Some(());
            }
            tried.push(value);
        }
        None
    }

    /// `is_whole_node` says that the node holds no other values.
    fn offer(
        &self,
        domains: &Domains,
        values: &Values,
        mut is_whole_node: bool,
    ) -> Option<Finding> {
        let (network, problem) = (&self.presolve.network, self.presolve.problem);
        let unknowns = problem
            .unknown_names()
            .enumerate()
            .map(|(index, name)| Some((name.to_owned(), values.get(&index)?.clone())));
        let mut layout = Layout::default().with_unknowns(unknowns.collect::<Option<_>>()?);
        let mut items: Vec<usize> = self
            .tree
            .movers
            .iter()
            .map(|mover| mover.item)
            .filter(|&item| domains.presence[item] == Presence::Present)
            .collect();
        items.sort_unstable();
        for item in items {
            let pose: Vec<Rational> = network
                .pose(item)
                .map(|index| values.get(&index).cloned())
                .collect::<Option<_>>()?;
            let (placement, is_exact) = placement(network, domains, item, &pose)?;
            layout.placements.push(placement);
            is_whole_node &= is_exact;
        }
        for &(item, index) in &self.tree.pinned_starts {
            let (placement, is_exact) = pinned_placement(problem, item, values.get(&index)?)?;
            layout.placements.push(placement);
            is_whole_node &= is_exact;
        }
        let cost = is_whole_node
            .then(|| least_cost_of(problem, &layout))
            .flatten();
        Some(match self.presolve.incumbent.offer(layout) {
            Offer::Best => Finding::Better,
            Offer::Refused(Some(report)) if is_whole_node && report.verdict == Verdict::Invalid => {
                Finding::OnlyPointInvalid
            }
            _ => cost.map_or(Finding::Nothing, Finding::OnlyPointCosts),
        })
    }
}
