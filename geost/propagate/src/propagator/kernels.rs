//! The cheap stage: HC4 in closed form on the core of each shape.

use geost_forbid::numbers::{PoseBox, least, most};
use geost_forbid::{InnerFitRegion, NoFitRegion};
use geost_interval::Round::{Down, Up};
use geost_interval::{Interval, Scalar};

use super::Propagator;
use crate::Filter;
use crate::constraints::may_meet;
use crate::domains::{Domains, Presence, Wipeout};
use crate::network::{Coarse, Needs};

impl<T: Scalar> Propagator<'_, T> {
    /// Holds an item that has changed against the container, and against each neighbour both ways.
    pub(super) fn narrow_around(
        &mut self,
        domains: &mut Domains<T>,
        item: usize,
    ) -> Result<(), Wipeout> {
        let network = self.network;
        if domains.presence[item] == Presence::Absent {
            return Ok(());
        }
        let coarse = network.coarse(domains, item);
        let mut pose = PoseBox::from(&domains.ranges[network.pose(item)]);
        let possible =
            network.forms(domains, item).next().is_some() && !pose.iter().any(Interval::is_empty);
        if !(possible && self.confine(item, coarse, &mut pose, self.settings.filter)) {
            return self.wipe(domains, item);
        }
        self.snap_pose(item, &mut pose);
        if pose.iter().any(Interval::is_empty) {
            return self.wipe(domains, item);
        }
        domains.ranges[network.pose(item)].clone_from_slice(&pose);
        self.note_needs(domains, item, &coarse.inner, Some(coarse));
        self.wake_rules(network.rules.of_item(item));
        self.costly.push(item);

        let mut near = std::mem::take(&mut self.near);
        self.broad_phase
            .near(network, domains, item, &self.settings.deadline, &mut near);
        let outcome = near.iter().try_for_each(|&other| {
            if self.narrow_pair(domains, other, item)? {
                self.costly.push(other);
            }
            self.narrow_pair(domains, item, other).map(drop)
        });
        self.near = near;
        outcome
    }

    /// Keeps a pose within the walls and the round wall. False if nothing is left.
    pub(super) fn confine(
        &self,
        item: usize,
        coarse: &Coarse<T>,
        pose: &mut [Interval<T>],
        filter: Filter,
    ) -> bool {
        let Some((_, enclosure)) = self
            .enclosure
            .as_ref()
            .filter(|_| !self.network.kind(item).pinned)
        else {
            return true;
        };
        let round_wall = enclosure
            .round_wall
            .as_ref()
            .zip(coarse.core.as_ref())
            .filter(|_| self.uses_hc4(filter));
        between_walls(&enclosure.walls, &coarse.inner, pose)
            && round_wall.is_none_or(|((centre, radius), core)| {
                InnerFitRegion::of(core, centre, radius).narrow(pose)
            })
    }

    /// Narrows `item` by `other`, and returns whether `other` is near enough to forbid anything.
    #[inline]
    fn narrow_pair(
        &mut self,
        domains: &mut Domains<T>,
        item: usize,
        other: usize,
    ) -> Result<bool, Wipeout> {
        let network = self.network;
        if domains.presence[item] == Presence::Absent || !self.bears_on(domains, other, item) {
            return Ok(false);
        }
        let cores = network
            .coarse(domains, item)
            .core
            .as_ref()
            .zip(network.coarse(domains, other).core.as_ref());
        let Some((own, core)) = cores.filter(|_| self.uses_hc4(self.settings.filter)) else {
            return Ok(true);
        };
        let (before, there) = (
            &domains.ranges[network.pose(item)],
            &domains.ranges[network.pose(other)],
        );
        let no_fit = NoFitRegion::between(own, core, there, &network.clearance);
        let durations = network
            .kind(item)
            .duration
            .as_ref()
            .zip(network.kind(other).duration.as_ref());
        let (mut pose, last) = (PoseBox::from(before), before.len() - 1);
        let survives = match durations
            .map(|(own, other)| NoFitRegion::in_time(own, other, &there[there.len() - 1]))
        {
            Some(stay) if !stay.holds(&pose[last..]) => {
                !no_fit.holds(&pose) || stay.narrow(&mut pose[last..])
            }
            _ => no_fit.narrow(&mut pose),
        };
        if !survives {
            self.wipe(domains, item)?;
        } else if pose[..] != *before {
            self.store_pose(domains, item, &mut pose)?;
        }
        Ok(true)
    }

    /// Whether `other` may forbid some pose of `item`.
    #[inline]
    pub(super) fn bears_on(&self, domains: &Domains<T>, other: usize, item: usize) -> bool {
        let network = self.network;
        let places = |item| &domains.ranges[network.position(item)];
        domains.presence[other] == Presence::Present
            && may_meet(
                network.coarse(domains, item),
                places(item),
                network.coarse(domains, other),
                places(other),
                self.clearance(),
            )
            && !(network.kind(item).pinned && network.kind(other).pinned)
    }

    /// Records how far an item is sure to reach, for a container whose size is unknown.
    pub(super) fn note_needs(
        &mut self,
        domains: &Domains<T>,
        item: usize,
        inner: &[[T; 2]],
        coarse: Option<&Coarse<T>>,
    ) {
        let network = self.network;
        let Some((_, enclosure)) = self
            .enclosure
            .as_ref()
            .filter(|(unknowns, _)| !unknowns.is_empty())
        else {
            return;
        };
        if domains.presence[item] != Presence::Present || network.kind(item).pinned {
            return;
        }
        let places = &domains.ranges[network.position(item)];
        let needs = self
            .needs
            .get_or_insert_with(|| Needs::none(places.len(), network.precision));
        for (([below, above], [down, up]), side) in needs.walls.iter_mut().zip(inner).zip(places) {
            *below = most(side).add_round(down, Up).negated().greater(below);
            *above = least(side).add_round(up, Down).greater(above);
        }
        let half = T::from_f64(0.5, network.precision, Down);
        for (half_span, [down, up]) in needs.half_spans.iter_mut().zip(inner) {
            *half_span = up
                .sub_round(down, Down)
                .mul_round(&half, Down)
                .greater(half_span);
        }
        if let Some(((centre, radius), core)) = enclosure
            .round_wall
            .as_ref()
            .zip(coarse.and_then(|coarse| coarse.core.as_ref()))
        {
            let reach = InnerFitRegion::of(core, centre, radius)
                .least_length(places)
                .add_round(&core.radius, Down);
            needs.radius = reach.greater(&needs.radius);
        }
    }

    pub(super) fn meet_needs(
        &mut self,
        domains: &mut Domains<T>,
        needs: &Needs<T>,
    ) -> Result<(), Wipeout> {
        let Some(container) = &self.network.container else {
            return Ok(());
        };
        let mut values = container.values(&domains.ranges);
        if !container.meet(
            needs,
            &self.network.margin,
            &mut values,
            &mut self.tools.scratch,
        ) {
            return Err(Wipeout::Container);
        }
        container
            .unknowns
            .iter()
            .zip(values)
            .try_for_each(|(&index, range)| self.store_unknown(domains, index, range))
    }
}

/// Keeps a shape that reaches as far as `inner` between the walls. False if nothing is left.
pub(super) fn between_walls<T: Scalar>(
    walls: &[[T; 2]],
    inner: &[[T; 2]],
    pose: &mut [Interval<T>],
) -> bool {
    walls
        .iter()
        .zip(inner)
        .zip(pose)
        .all(|(([lower, upper], [down, up]), side)| {
            let (lo, hi) = (lower.sub_round(down, Down), upper.sub_round(up, Up));
            *side = Interval::new(lo.greater(&least(side)), hi.lesser(&most(side)));
            !side.is_empty()
        })
}
