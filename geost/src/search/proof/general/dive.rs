//! Looks for a layout inside a node, by giving each variable a short decimal in turn.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering::Relaxed;

use geost_interval::{Interval, Rational, Scalar};

use super::super::goal::Goal;
use super::super::shortest::shortest_between;
use super::expand::Expander;
use super::order::single_grid_point;
use super::spell::{declared_value, placement};
use crate::constraints::{Domains, Presence};
use crate::model::Constant;
use crate::result::{Layout, Verdict};
use crate::search::board::Offer;

/// With more parts than this, finding layouts is left to the layout search.
const MOST_MOVERS: usize = 40;

pub(super) enum Finding {
    Nothing,
    /// The board has a new best layout.
    Better,
    /// The node is a single layout, which the checker proved invalid.
    OnlyPointInvalid,
}

/// Which part of a range a value is taken from.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Aim {
    Anywhere,
    Middle,
    /// Within this share of the range's magnitude from its lower end.
    Low(f64),
    High(f64),
}

/// The values chosen so far, by the index of their range.
type Values = BTreeMap<usize, Rational>;

impl Expander<'_> {
    /// Dives take a fixed small share of the propagations.
    pub(super) fn dive_if_due(&mut self, domains: &Domains, goal: &Goal) -> Finding {
        const FREE_DIVES: u64 = 3;
        const NODES_A_STEP: u64 = 12;
        let tree = self.tree;
        let (nodes, dives) = (tree.nodes.load(Relaxed), tree.dives.load(Relaxed));
        tree.nodes.store(nodes + 1, Relaxed);
        if tree.movers.len() > MOST_MOVERS
            || dives >= FREE_DIVES && tree.dive_steps.load(Relaxed) * NODES_A_STEP > nodes
        {
            return Finding::Nothing;
        }
        tree.dives.store(dives + 1, Relaxed);
        let aim = [Aim::Low(1e-9), Aim::Anywhere, Aim::Middle][(dives % 3) as usize];
        let mut domains = domains.clone();
        let values = self.dive(&mut domains, aim, goal);
        let finding = values.and_then(|values| self.offer(&domains, &values, false));
        if matches!(finding, Some(Finding::Better)) {
            tree.dive_steps.store(0, Relaxed);
        }
        finding.unwrap_or(Finding::Nothing)
    }

    /// Tries a node that cannot be split.
    pub(super) fn try_leaf(&mut self, domains: &Domains) -> Finding {
        let network = &self.survey.network;
        let placed = self
            .tree
            .movers
            .iter()
            .filter(|mover| domains.presence[mover.item] == Presence::Present);
        let indices: Vec<usize> = (0..self.survey.roles.len())
            .chain(placed.flat_map(|mover| network.pose(mover.item)))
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
            (Aim::Anywhere, Aim::Low(1e-11)),
            (Aim::Middle, Aim::Low(1e-9)),
            (Aim::Anywhere, Aim::High(1e-14)),
            (Aim::Middle, Aim::High(1e-14)),
        ];
        let found = attempts.into_iter().any(|(aim, generous_aim)| {
            let pick = |&index: &usize| {
                let aim = if self
                    .survey
                    .roles
                    .get(index)
                    .is_some_and(|role| role.generous)
                {
                    generous_aim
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
        let (tree, survey) = (self.tree, self.survey);
        let mut values = Values::new();
        let (sure, optional): (Vec<_>, Vec<_>) = tree
            .movers
            .iter()
            .map(|mover| mover.item)
            .partition(|&item| domains.presence[item] == Presence::Present);
        sure.into_iter()
            .try_for_each(|item| self.place(item, domains, &mut values, aim))?;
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
        if survey.counts_placed() && goal.excludes(-self.value_placed(domains)) {
            return None;
        }
        let (last, first): (Vec<_>, Vec<_>) =
            (0..survey.roles.len()).partition(|&index| survey.roles[index].in_cost);
        for index in first.into_iter().chain(last) {
            let role = survey.roles[index];
            let slope = survey
                .cost
                .as_ref()
                .and_then(|cost| cost.slope(index, &domains.ranges, &mut self.pad));
            let aims = match slope {
                _ if role.generous && !role.in_cost => vec![Aim::High(1e-14)],
                Some(slope) if role.in_cost && slope.lo() >= 0.0 => {
                    [1e-13, 1e-9, 1e-5].map(Aim::Low).into()
                }
                Some(slope) if role.in_cost && slope.hi() <= 0.0 => {
                    [1e-13, 1e-9, 1e-5].map(Aim::High).into()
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
        const MOST_FORMS: usize = 4;
        let network = &self.survey.network;
        let forms: Vec<usize> = network.forms(domains, item).take(MOST_FORMS).collect();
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
        for aim in aims.chain([Aim::Anywhere, Aim::High(1e-9), Aim::Low(1e-9)]) {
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

    /// The value of a range that is known to hold no other.
    fn only_value(&self, index: usize, range: Interval) -> Option<Rational> {
        let network = &self.survey.network;
        let on_grid = single_grid_point(network, index, range)
            .and_then(|steps| self.grid_point(index, steps));
        let as_printed = || {
            shortest_between(range.lo(), range.hi()).filter(|short| {
                range.is_point() && Some(short) == range.lo().to_rational().as_ref()
            })
        };
        on_grid
            .or_else(|| declared_value(network, index))
            .or_else(as_printed)
    }

    fn grid_point(&self, index: usize, steps: i64) -> Option<Rational> {
        let object = self
            .survey
            .problem
            .object_of(self.survey.network.owner(index)?);
        Some(object.grid.as_ref()? * Rational::from_integer(steps.into()))
    }

    fn pick(&self, index: usize, range: Interval, aim: Aim) -> Option<Rational> {
        let network = &self.survey.network;
        if let Some(value) = self.only_value(index, range) {
            return Some(value);
        }
        let (lo, hi) = range.bounds().map(|(lo, hi)| (*lo, *hi))?;
        if network.grid(index).is_some() {
            let from = if matches!(aim, Aim::High(_)) {
                hi
            } else if aim == Aim::Middle {
                range.mid()
            } else {
                lo
            };
            let step = self.grid_point(index, 1)?.approximate();
            return self.grid_point(index, (from / step).round() as i64);
        }
        match aim {
            Aim::Low(share) if lo.is_finite() => shortest_between(
                lo,
                hi.min(lo + share * lo.abs().max(range.width().min(1.0))),
            ),
            Aim::High(share) if hi.is_finite() => shortest_between(
                lo.max(hi - share * hi.abs().max(range.width().min(1.0))),
                hi,
            ),
            Aim::Middle if range.is_bounded() => {
                shortest_between(lo.midpoint(range.mid()), hi.midpoint(range.mid()))
            }
            _ => shortest_between(lo, hi),
        }
    }

    /// `is_whole_node` says that the node holds no other values.
    fn offer(
        &self,
        domains: &Domains,
        values: &Values,
        mut is_whole_node: bool,
    ) -> Option<Finding> {
        let (network, problem) = (&self.survey.network, self.survey.problem);
        let unknowns = problem
            .unknown_names()
            .enumerate()
            .map(|(index, name)| Some((name.to_owned(), values.get(&index)?.clone())));
        let mut layout = Layout {
            unknowns: unknowns.collect::<Option<_>>()?,
            placements: Vec::new(),
        };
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
        Some(match self.survey.board.offer(layout) {
            Offer::Best => Finding::Better,
            Offer::Refused(Some(report)) if is_whole_node && report.verdict == Verdict::Invalid => {
                Finding::OnlyPointInvalid
            }
            _ => Finding::Nothing,
        })
    }
}
