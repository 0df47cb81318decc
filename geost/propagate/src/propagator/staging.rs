//! Prepares a sweep: what is swept, and what forbids it.

use geost_forbid::numbers::{PoseBox, span};
use geost_interval::{Interval, Scalar};
use geost_sweep::{Axis, Sweeper};
use smallvec::SmallVec;

use super::trace::Watcher;
use super::{Propagator, Settings};
use crate::Filter;
use crate::constraints::{ConstraintSet, Neighbour, Subject};
use crate::domains::Domains;
use crate::network::Form;
use crate::tuning;

pub(super) type Swept = SmallVec<[Option<usize>; 4]>;

impl<T: Scalar> Propagator<'_, T> {
    /// Lists the chosen items that may forbid some pose of `item`.
    pub(super) fn gather(
        &mut self,
        domains: &Domains<T>,
        item: usize,
        chosen: impl Fn(usize) -> bool,
    ) {
        let network = self.network;
        self.broad_phase.near(
            network,
            domains,
            item,
            &self.settings.deadline,
            &mut self.near,
        );
        let mut neighbours = std::mem::take(&mut self.neighbours);
        neighbours.clear();
        let near = self
            .near
            .iter()
            .filter(|&&other| chosen(other) && self.bears_on(domains, other, item));
        neighbours.extend(near.map(|&other| {
            Neighbour::new(
                network,
                domains,
                item,
                other,
                &domains.ranges[network.pose(other)],
            )
        }));
        self.neighbours = neighbours;
    }

    pub(super) fn gather_rules(
        &mut self,
        domains: &Domains<T>,
        named: impl Iterator<Item = usize>,
        placed: Option<usize>,
    ) {
        let mut rules = std::mem::take(&mut self.rules);
        rules.clear();
        rules.extend(named.filter(|&rule| {
            !self.is_idle(rule) && self.network.rules.list[rule].binds(domains, placed)
        }));
        self.rules = rules;
    }

    /// The pose to sweep, and the range behind each side. An angle that runs over many turns is
    /// swept as one turn, which says nothing about its range.
    pub(super) fn sweepable(&self, domains: &Domains<T>, item: usize) -> (PoseBox<T>, Swept) {
        let indices = self.network.pose(item);
        let mut pose = PoseBox::from(&domains.ranges[indices.clone()]);
        let mut swept: Swept = indices.clone().map(Some).collect();
        if let Some(angle) = self
            .network
            .angle(item)
            .filter(|&angle| span(&domains.ranges[angle]) > tuning::MANY_TURNS)
        {
            pose[angle - indices.start] =
                Interval::from_f64_bounds(0.0, 360.0, self.network.precision);
            swept[angle - indices.start] = None;
        }
        (pose, swept)
    }

    pub(super) fn set_axes(&mut self, item: usize, form: &Form<T>) {
        let (network, kind) = (self.network, self.network.kind(item));
        let position = match &kind.grid {
            _ if kind.pinned => Axis::Held,
            Some(grid) => Axis::Grid(grid.clone()),
            None => Axis::Continuous,
        };
        let matters = form.turn.is_none() || network.rules.names_angle(item);
        let angle = network.angle(item).map(|_| {
            if matters {
                Axis::Continuous
            } else {
                Axis::Held
            }
        });
        let start = network.start(item).map(|_| Axis::Continuous);
        self.sweeper.set_axes(
            std::iter::repeat_n(position, form.geometry.dimensions)
                .chain(angle)
                .chain(start),
        );
    }

    /// Runs `work` on a box with the gathered neighbours and rules. It returns whether anything is left.
    pub(super) fn with_constraints(
        &mut self,
        domains: &Domains<T>,
        subject: Option<(usize, usize)>,
        swept: &[Option<usize>],
        sides: &mut [Interval<T>],
        filter: Filter,
        work: impl FnOnce(
            &mut Sweeper<T>,
            &mut ConstraintSet<'_, T>,
            &mut Watcher<'_>,
            &Settings,
            &mut [Interval<T>],
        ) -> bool,
    ) -> bool {
        let network = self.network;
        let enclosure = self.enclosure.as_ref().map(|(_, enclosure)| &**enclosure);
        let mut constraints = ConstraintSet {
            network,
            domains,
            swept,
            subject: subject.map(|(item, form)| Subject {
                item,
                form: network.form(item, form),
                enclosure: enclosure.filter(|_| !network.kind(item).pinned),
                neighbours: &self.neighbours,
            }),
            rules: &self.rules,
            cost_limit: &self.cost_limit,
            mode: self.settings.mode(filter),
            tools: &mut self.tools,
        };
        self.sweeper.settings = self.settings.sweep(filter);
        let before = self.recorder.is_some().then(|| PoseBox::from(&*sides));
        let mut watcher = Watcher::new(&self.settings.deadline, before.is_some());
        let survives = work(
            &mut self.sweeper,
            &mut constraints,
            &mut watcher,
            &self.settings,
            sides,
        );
        if let Some((recorder, before)) = self.recorder.as_mut().zip(before) {
            recorder.record(
                &constraints,
                subject,
                &before,
                survives.then_some(&*sides),
                watcher,
            );
        }
        survives
    }
}
