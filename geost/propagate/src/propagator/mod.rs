//! Narrows domains to a fixpoint: closed-form kernels and HC4 first, then sweeps.
//!
//! The sweep is that of Chabert and Beldiceanu, *Sweeping with Continuous Domains* (CP 2010). HC4 is
//! from Benhamou, Goualard, Granvilliers and Puget, *Revising Hull and Box Consistency* (ICLP 1999).

mod agenda;
mod bounds;
mod broad_phase;
mod kernels;
mod questions;
mod rules;
mod settings;
mod staging;
mod sweeps;
mod trace;

use std::sync::Arc;

use agenda::Agenda;
use broad_phase::BroadPhase;
use geost_forbid::numbers::{PoseBox, ends, float};
use geost_interval::{Interval, Round, Scalar, float_state};
use geost_model::InspectProblem;
use geost_sweep::Sweeper;
pub use settings::{Settings, SweepEffort, Tuning};
use trace::Recorder;

use super::constraints::{Neighbour, Tools};
use super::domains::{Domains, Presence, Wipeout};
use super::network::{ContainerEnclosure, Needs, Network};
use crate::Filter;
use crate::tuning;

/// The working memory of one thread. It keeps nothing of a state from one call to the next, except
/// the list of what was touched.
#[derive(Debug)]
pub struct Propagator<'n, T: Scalar = f64> {
    network: &'n Network<'n, T>,
    /// They may be changed between calls.
    pub settings: Settings,
    /// Items, then rules.
    cheap: Agenda,
    /// Items, then groups of unknowns.
    costly: Agenda,
    cost_limit: T,
    /// The container at these ranges of its unknowns, which hold the current ones.
    enclosure: Option<(PoseBox<T>, Arc<ContainerEnclosure<T>>)>,
    /// What the items have asked of the container since it last answered.
    needs: Option<Needs<T>>,
    broad_phase: BroadPhase,
    near: Vec<usize>,
    neighbours: Vec<Neighbour<'n, T>>,
    rules: Vec<usize>,
    sweeper: Sweeper<T>,
    tools: Tools<T>,
    recorder: Option<Recorder>,
}

impl<'n, T: Scalar> Propagator<'n, T> {
    /// A propagator with nothing touched yet.
    pub fn new(network: &'n Network<'n, T>, settings: Settings) -> Self {
        float_state::with_default(|| {
            let items = network.problem().items().len();
            Self {
                network,
                settings,
                cheap: Agenda::new(items + network.rules.list.len()),
                costly: Agenda::new(items + network.rules.groups.len()),
                cost_limit: T::infinity(network.precision),
                enclosure: None,
                needs: None,
                broad_phase: BroadPhase::default(),
                near: Vec::new(),
                neighbours: Vec::new(),
                rules: Vec::new(),
                sweeper: Sweeper::default(),
                tools: Tools::default(),
                recorder: None,
            }
        })
    }

    fn items(&self) -> usize {
        self.network.problem().items().len()
    }

    /// Says that an item's pose, forms or presence changed.
    pub fn touch_item(&mut self, item: usize) {
        self.cheap.push(item);
    }

    /// Says that a range changed.
    pub fn touch_range(&mut self, index: usize) {
        if let Some(item) = self.network.owner(index) {
            return self.touch_item(item);
        }
        self.wake_rules(&self.network.rules.of_unknown[index]);
        if self.shapes_container(index) {
            (0..self.items()).for_each(|item| self.touch_item(item));
        }
    }

    /// Says that everything may have changed, as at the root of a search.
    pub fn touch_all(&mut self) {
        self.cheap.push_all();
        self.costly.push_all();
    }

    /// Drops what was touched.
    pub fn forget(&mut self) {
        self.cheap.clear();
        self.costly.clear();
    }

    /// From now on, only a cost of at most `limit` is a solution.
    pub fn limit_cost(&mut self, limit: f64) {
        let limit = if limit.is_nan() {
            f64::INFINITY
        } else {
            limit.max(f64::MIN)
        };
        self.cost_limit = T::from_f64(limit, self.network.precision, Round::Up);
    }

    /// Sets whether only the objects are swept for which that pays in a refutation. Returns what it was.
    pub fn set_selective(&mut self, is_selective: bool) -> bool {
        std::mem::replace(&mut self.settings.is_selective, is_selective)
    }

    /// How many forbidden boxes were asked for so far.
    pub fn inflations(&self) -> u64 {
        self.tools.inflations
    }

    /// Narrows all that the touched ranges bear on. At the deadline it returns what it has.
    pub fn propagate(&mut self, domains: &mut Domains<T>) -> Result<(), Wipeout> {
        float_state::with_default(|| {
            let outcome = self.run(domains, true);
            self.forget();
            outcome
        })
    }

    /// The same without sweeps, which stay queued for the next [`propagate`](Self::propagate).
    pub fn propagate_cheap(&mut self, domains: &mut Domains<T>) -> Result<(), Wipeout> {
        float_state::with_default(|| self.run(domains, false).inspect_err(|_| self.forget()))
    }

    fn run(&mut self, domains: &mut Domains<T>, sweeps: bool) -> Result<(), Wipeout> {
        self.broad_phase.reset();
        self.needs = None;
        self.refresh_container(domains)?;
        if let Some(rule) = self
            .network
            .rules
            .cost
            .filter(|_| self.cost_limit.is_finite())
        {
            self.narrow_by_rule(domains, rule)?;
        }
        let items = self.items();
        for step in 1_usize.. {
            if (step % tuning::TASKS_PER_CLOCK == 0 || items > tuning::CLOCK_ITEMS)
                && self.settings.deadline.has_passed()
            {
                break;
            }
            if let Some(task) = self.cheap.pop() {
                match task.checked_sub(items) {
                    None => self.narrow_around(domains, task)?,
                    Some(rule) => self.revise_rule(domains, rule)?,
                }
            } else if let Some(needs) = self.needs.take() {
                self.meet_needs(domains, &needs)?;
            } else if let Some(task) = sweeps.then(|| self.costly.pop()).flatten() {
                match task.checked_sub(items) {
                    _ if self.settings.deadline.has_passed() => break,
                    None => self.sweep_item(domains, task)?,
                    Some(group) => self.sweep_group(domains, group)?,
                }
            } else {
                break;
            }
        }
        Ok(())
    }

    /// Whether closed forms and rules narrow by HC4. A trace must show a box for each strip.
    fn uses_hc4(&self, filter: Filter) -> bool {
        filter != Filter::Sweep && self.recorder.is_none()
    }

    fn shapes_container(&self, unknown: usize) -> bool {
        self.network
            .container
            .as_ref()
            .is_some_and(|container| container.unknowns.binary_search(&unknown).is_ok())
    }

    fn wake_rules(&mut self, rules: &[usize]) {
        let items = self.items();
        rules.iter().for_each(|&rule| self.cheap.push(items + rule));
    }

    /// Returns whether the container now confines the items differently.
    fn refresh_container(&mut self, domains: &Domains<T>) -> Result<bool, Wipeout> {
        let Some(container) = &self.network.container else {
            return Ok(false);
        };
        let values = container.values(&domains.ranges);
        if self
            .enclosure
            .as_ref()
            .is_some_and(|(known, _)| *known == values)
        {
            return Ok(false);
        }
        let old = self.enclosure.take();
        let enclosure = container.at(
            &domains.ranges,
            &self.network.margin,
            &mut self.tools.scratch,
        );
        let enclosure = enclosure.ok_or(Wipeout::Container)?;
        let changed = old.is_none_or(|(_, old)| !enclosure.confines_as(&old));
        self.enclosure = Some((values, enclosure));
        Ok(changed)
    }

    /// An optional item with no pose left is absent; any other ends the propagation.
    fn wipe(&mut self, domains: &mut Domains<T>, item: usize) -> Result<(), Wipeout> {
        if domains.presence[item] == Presence::Present {
            return Err(Wipeout::Item(item));
        }
        domains.presence[item] = Presence::Absent;
        Ok(())
    }

    /// Stores a narrowed pose, and wakes the item if it has changed much.
    fn store_pose(
        &mut self,
        domains: &mut Domains<T>,
        item: usize,
        pose: &mut [Interval<T>],
    ) -> Result<(), Wipeout> {
        self.snap_pose(item, pose);
        if pose.iter().any(Interval::is_empty) {
            return self.wipe(domains, item);
        }
        let ranges = &mut domains.ranges[self.network.pose(item)];
        if ranges
            .iter()
            .zip(&*pose)
            .any(|(old, new)| gains(old, new, self.settings.effort.gain))
        {
            self.touch_item(item);
        }
        ranges.clone_from_slice(pose);
        Ok(())
    }

    fn snap_pose(&self, item: usize, pose: &mut [Interval<T>]) {
        if let Some(grid) = &self.network.kind(item).grid {
            pose[..self.network.problem().dimensions()]
                .iter_mut()
                .for_each(|side| *side = grid.snap(side));
        }
    }

    /// Stores a narrowed unknown that is not empty.
    fn store_unknown(
        &mut self,
        domains: &mut Domains<T>,
        index: usize,
        range: Interval<T>,
    ) -> Result<(), Wipeout> {
        let old = std::mem::replace(&mut domains.ranges[index], range);
        if !gains(
            &old,
            &domains.ranges[index],
            tuning::UNKNOWN_GAIN_FACTOR * self.settings.effort.gain,
        ) {
            return Ok(());
        }
        self.wake_rules(&self.network.rules.of_unknown[index]);
        if self.shapes_container(index) && self.refresh_container(domains)? {
            (0..self.items()).for_each(|item| self.touch_item(item));
        }
        Ok(())
    }

    fn clearance(&self) -> f64 {
        float(&self.network.clearance)
    }
}

/// Whether a range has lost more than `share` of its width, or of its bound if it has no width.
#[inline]
fn gains<T: Scalar>(old: &Interval<T>, new: &Interval<T>, share: f64) -> bool {
    if old == new {
        return false;
    }
    if old.is_bounded() {
        let lost = old.width().sub_round(&new.width(), Round::Down);
        return float(&lost) > share * float(&old.width());
    }
    let moved = |(old, new): (f64, f64)| {
        old != new
            && (new - old).abs() >= share.max(tuning::UNBOUNDED_GAIN) * old.abs().min(new.abs())
    };
    ends(old).into_iter().zip(ends(new)).any(moved)
}
