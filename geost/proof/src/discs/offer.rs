//! Turns centres that all but fit into a layout of short decimals.

use geost_check::Offer;
use geost_interval::Rational;
use geost_model::{InspectProblem, Layout};

use super::DiscTree;
use super::outline::Point;
use super::plan::{Slot, Wall};
use super::region::{dot, minus};
use super::state::{DiscState, members};
use crate::presolve::Presolve;
use crate::shortest::shortest_between;
use crate::tuning;

type Disc = (Slot, Point);

impl DiscTree {
    /// Offers layouts near the centres of the outlines. True if the incumbent took one as its best.
    pub(super) fn offer(&self, presolve: &Presolve<'_>, state: &DiscState) -> bool {
        let discs: Vec<Disc> = members(state.present)
            .map(|slot| (self.plan.slots[slot], state.outlines[slot].centre()))
            .collect();
        let smallest = discs
            .iter()
            .map(|(slot, _)| slot.radius)
            .fold(f64::INFINITY, f64::min);
        let is_taken = |discs: &[Disc], tolerance: f64| {
            self.layout(presolve, discs, tolerance)
                .is_some_and(|layout| matches!(presolve.incumbent.offer(layout), Offer::Best))
        };
        // The search stops where discs touch, so rounding needs them eased apart first.
        let with_slack = |gap: f64| {
            self.eased(&discs, gap)
                .is_some_and(|eased| is_taken(&eased, gap / 8.0))
        };
        tuning::EASING_GAPS
            .into_iter()
            .any(|share| with_slack(share * smallest))
            || tuning::BARE_ROUNDINGS
                .into_iter()
                .any(|share| is_taken(&discs, share * smallest))
    }

    /// The discs with at least half of `gap` between them, and all of it to the wall where there is room.
    fn eased(&self, discs: &[Disc], gap: f64) -> Option<Vec<Disc>> {
        let mut discs = discs.to_vec();
        for _ in 0..tuning::MOST_EASING_ROUNDS {
            for (slot, centre) in &mut discs {
                *centre = self.plan.wall.pull_inside(*centre, slot.radius + gap);
            }
            let before = discs.clone();
            let mut worst: f64 = 0.0;
            for (later, earlier) in
                (0..discs.len()).flat_map(|later| (0..later).map(move |earlier| (later, earlier)))
            {
                let wanted = discs[later].0.radius + discs[earlier].0.radius + gap;
                let apart = minus(discs[later].1, discs[earlier].1);
                if dot(apart, apart) < wanted * wanted {
                    let distance = dot(apart, apart).sqrt();
                    let push = apart
                        .map(|part| part / distance * (wanted - distance) * tuning::EASING_PUSH);
                    discs[earlier].1 = minus(discs[earlier].1, push);
                    discs[later].1 = minus(discs[later].1, push.map(|part| -part));
                }
                let apart = minus(before[later].1, before[earlier].1);
                worst = worst.max(wanted - dot(apart, apart).sqrt());
            }
            if worst <= gap / 2.0 {
                return Some(before);
            }
        }
        None
    }

    fn layout(&self, presolve: &Presolve<'_>, discs: &[Disc], tolerance: f64) -> Option<Layout> {
        let mut items: Vec<_> = self.items.iter().map(|items| items.iter()).collect();
        let placement = |&(slot, centre): &Disc| {
            let near = |axis: usize| {
                let [lo, hi] = [-tolerance, tolerance]
                    .map(|shift| self.centre[axis] + (centre[axis] + shift) / self.plan.scale);
                shortest_between(lo, hi)
            };
            let position: Vec<Rational> = (0..2).map(near).collect::<Option<_>>()?;
            Some(
                presolve
                    .problem
                    .placement_of(*items[slot.batch].next()?, position),
            )
        };
        let value = |(name, &most): (&str, &f64)| {
            Some((
                name.to_owned(),
                shortest_between(most - most.abs() * 1e-14, most)?,
            ))
        };
        let unknowns = presolve
            .problem
            .unknown_names()
            .zip(self.unknowns.as_ref()?)
            .map(value)
            .collect::<Option<_>>()?;
        let placements: Vec<_> = discs.iter().map(placement).collect::<Option<_>>()?;
        Some(Layout::new(placements).with_unknowns(unknowns))
    }
}

impl Wall {
    /// The nearest point that is `depth` from the wall, or as far as there is.
    fn pull_inside(self, centre: Point, depth: f64) -> Point {
        let reach = self.reach(depth).map(|reach| reach.max(0.0));
        match self {
            Self::Rectangle(_) => [0, 1].map(|axis| centre[axis].clamp(-reach[axis], reach[axis])),
            Self::Circle(_) => {
                centre.map(|part| part * (reach[0] / dot(centre, centre).sqrt()).min(1.0))
            }
        }
    }
}
