//! The symmetry breaking constraints, which keep one layout of each symmetric family.
//!
//! Copies that are placed come before those that are not. So what holds between two copies binds
//! the later one always, and the earlier one once the later is sure to be placed.

use geost_interval::Interval;
use geost_model::{InspectObject, InspectProblem};
use geost_propagate::{Domains, Network, Presence, Propagator};
use geost_shape::Constant;

use super::state::State;
use crate::cells::may_be_lex_leader;
use crate::tuning;

/// One signed range of an item.
#[derive(Clone, Copy, Debug)]
pub(super) struct Term {
    pub item: usize,
    pub index: usize,
    pub negated: bool,
}

/// `earlier + later <= limit`, for two copies.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub earlier: Term,
    pub later: Term,
    pub limit: f64,
}

/// Copies in the lexicographic order of some of their ranges.
#[derive(Debug)]
pub(super) struct Chain {
    pub items: Vec<usize>,
    /// Offsets into a pose.
    pub keys: Vec<usize>,
}

/// Copies in the order of the cells that they occupy.
#[derive(Debug)]
pub(super) struct Tiling {
    pub items: Vec<usize>,
    pub cells: Vec<Vec<Interval>>,
    pub images: Vec<Vec<usize>>,
}

#[derive(Debug, Default)]
pub(super) struct Order {
    /// Optional copies, placed in this order.
    pub queues: Vec<Vec<usize>>,
    pub chains: Vec<Chain>,
    pub links: Vec<Link>,
    pub tiling: Option<Tiling>,
}

/// Narrows domains, and tells the propagator.
pub(super) struct Narrower<'a, 'n> {
    pub domains: &'a mut Domains,
    pub network: &'a Network<'n>,
    pub propagator: &'a mut Propagator<'n>,
    pub changed: bool,
}

impl Narrower<'_, '_> {
    /// `None` if the item must be placed and no longer can.
    pub fn narrow(&mut self, item: usize, index: usize, allowed: Interval) -> Option<()> {
        let old = self.domains.ranges[index];
        if old.is_subset(&allowed) || self.domains.presence[item] == Presence::Absent {
            return Some(());
        }
        let Some(new) = self
            .network
            .snap(index, &old.intersection(&allowed))
            .non_empty()
        else {
            return self.decide(item, Presence::Absent);
        };
        self.domains.ranges[index] = new;
        if new.width() < tuning::NOTICED_WIDTH * old.width() {
            self.propagator.touch_item(item);
            self.changed = true;
        }
        Some(())
    }

    /// `None` if the opposite is already decided.
    pub fn decide(&mut self, item: usize, presence: Presence) -> Option<()> {
        if self.domains.presence[item] == Presence::Undecided {
            self.domains.presence[item] = presence;
            self.propagator.touch_item(item);
            self.changed = true;
        }
        (self.domains.presence[item] == presence).then_some(())
    }

    fn link(
        &mut self,
        Link {
            earlier,
            later,
            limit,
        }: Link,
    ) -> Option<()> {
        let binds_earlier = self.domains.presence[later.item] == Presence::Present;
        for (bound, other) in [(later, earlier), (earlier, later)]
            .into_iter()
            .take(1 + usize::from(binds_earlier))
        {
            let signed = |term: Term, range: Interval| if term.negated { -range } else { range };
            let allowed =
                Interval::at_most(limit) - signed(other, self.domains.ranges[other.index]);
            self.narrow(bound.item, bound.index, signed(bound, allowed))?;
        }
        Some(())
    }

    fn precede(&mut self, earlier: usize, later: usize, keys: &[usize]) -> Option<()> {
        for key in keys {
            let term = |item, negated| Term {
                item,
                index: self.network.pose(item).start + key,
                negated,
            };
            let (earlier, later) = (term(earlier, false), term(later, true));
            self.link(Link {
                earlier,
                later,
                limit: 0.0,
            })?;
            let range = self.domains.ranges[earlier.index];
            let is_one_value =
                range.is_point() || single_grid_point(self.network, earlier.index, range).is_some();
            if !is_one_value || range != self.domains.ranges[later.index] {
                break;
            }
        }
        Some(())
    }
}

/// Which multiple of its step a range stands for, if it is on a grid and holds no second point.
pub(super) fn single_grid_point(
    network: &Network<'_>,
    index: usize,
    range: Interval,
) -> Option<i64> {
    /// Past this, the quotient of two doubles may round to another point.
    const MOST_STEPS: f64 = 1e14;
    network.grid(index)?;
    let step = network
        .problem()
        .object_of(network.owner(index)?)
        .grid_step()?
        .approximate();
    let steps = (range.mid() / step).round();
    let is_beside = |end: f64| (end / step - steps).abs() < 0.25;
    (steps.abs() < MOST_STEPS && is_beside(range.lo()) && is_beside(range.hi()))
        .then_some(steps as i64)
}

impl Order {
    /// One pass over the constraints on ranges and presence. `None` if one fails.
    pub fn enforce(&self, narrower: &mut Narrower<'_, '_>) -> Option<()> {
        for queue in &self.queues {
            let presence = |item: &usize| narrower.domains.presence[*item];
            let placed = queue
                .iter()
                .rposition(|item| presence(item) == Presence::Present)
                .unwrap_or(0);
            let left_out = queue
                .iter()
                .position(|item| presence(item) == Presence::Absent)
                .unwrap_or(queue.len());
            queue[..placed]
                .iter()
                .try_for_each(|&item| narrower.decide(item, Presence::Present))?;
            queue[left_out..]
                .iter()
                .try_for_each(|&item| narrower.decide(item, Presence::Absent))?;
        }
        self.links
            .iter()
            .try_for_each(|&link| narrower.link(link))?;
        for Chain { items, keys } in &self.chains {
            let mut there_and_back = items.windows(2).chain(items.windows(2).rev());
            there_and_back.try_for_each(|pair| narrower.precede(pair[0], pair[1], keys))?;
        }
        Some(())
    }
}

impl Tiling {
    /// Keeps the last copy dealt in its cell, and those that wait in the cells that are left.
    /// `None` if they are too few, or a mirror image of the cells taken is searched elsewhere.
    pub fn enforce(
        &self,
        dealt: &[usize],
        next_cell: usize,
        narrower: &mut Narrower<'_, '_>,
    ) -> Option<()> {
        if let Some(&cell) = dealt.last() {
            let item = self.items[dealt.len() - 1];
            narrower
                .network
                .position(item)
                .zip(&self.cells[cell])
                .try_for_each(|(index, side)| narrower.narrow(item, index, *side))?;
        }
        for (rank, &item) in self.items[dealt.len()..].iter().enumerate() {
            match self.cells.get(next_cell + rank) {
                Some(cell) => narrower.narrow(
                    item,
                    narrower.network.position(item).start,
                    Interval::at_least(cell[0].lo()),
                )?,
                None => narrower.decide(item, Presence::Absent)?,
            }
        }
        let all_dealt = self
            .items
            .get(dealt.len())
            .is_none_or(|&item| narrower.domains.presence[item] == Presence::Absent);
        let occupied =
            |cell| (cell < next_cell || all_dealt).then(|| dealt.binary_search(&cell).is_ok());
        may_be_lex_leader(0..self.cells.len(), &self.images, occupied).then_some(())
    }

    /// The copy that is dealt a cell next, if `item` still waits for one.
    pub fn next_before(&self, item: usize, state: &State) -> Option<usize> {
        let waiting = &self.items[state.dealt.len()..];
        waiting.contains(&item).then(|| waiting[0])
    }
}
