//! The dear stage: each item is swept against everything that bears on it, one form at a time.

use geost_interval::{Interval, Scalar};
use geost_sweep::{Axis, Inflater, Observer, Outcome, Sweeper};
use smallvec::SmallVec;

use super::kernels::between_walls;
use super::trace::Watcher;
use super::{Propagator, Settings, gains};
use crate::constraints::domains::{Domains, Presence, Wipeout};
use crate::constraints::network::Form;
use crate::constraints::numbers::{PoseBox, axis_vector, float, least, most, span};
use crate::constraints::scene::{Rival, Scene, Subject};
use crate::constraints::turn::Turn;
use crate::control::Filter;

pub(super) type Swept = SmallVec<[Option<usize>; 4]>;
type Reaches<T> = SmallVec<[[T; 2]; 3]>;

impl<'n, T: Scalar> Propagator<'n, T> {
    pub(super) fn sweep_item(
        &mut self,
        domains: &mut Domains<T>,
        item: usize,
    ) -> Result<(), Wipeout> {
        let (network, kind) = (self.network, self.network.kind(item));
        if domains.presence[item] == Presence::Absent || kind.pinned && kind.duration.is_none() {
            return Ok(());
        }
        self.gather(domains, item, |_| true);
        self.gather_rules(
            domains,
            network.rules.of_item(item).iter().copied(),
            Some(item),
        );
        if self.kernels_suffice(domains, item) {
            return Ok(());
        }
        let (start, swept) = self.sweepable(domains, item);
        let mut hull = PoseBox::from_elem(Interval::empty(network.precision), start.len());
        let mut reaches: Option<Reaches<T>> = None;
        // Twins share one sweep, unless a rule can tell their angles apart.
        let mut verdicts: SmallVec<[(usize, bool); 8]> = SmallVec::new();
        let forms: SmallVec<[usize; 8]> = network.forms(domains, item).collect();
        for &form in &forms {
            if self.settings.deadline.has_passed() {
                return Ok(());
            }
            let twin = if network.rules.names_angle(item) {
                form
            } else {
                network.twin(item, form)
            };
            let known = verdicts
                .iter()
                .filter(|_| twin != form)
                .find(|(known, _)| *known == twin);
            let survives = known.map(|&(_, survives)| survives).unwrap_or_else(|| {
                let mut pose = start.clone();
                let left = self.narrow_form(domains, item, form, &swept, &mut pose);
                if let Some(inner) = &left {
                    hull.iter_mut()
                        .zip(&pose)
                        .for_each(|(hull, side)| *hull = hull.hull(side));
                    reaches = Some(
                        reaches
                            .take()
                            .map_or_else(|| inner.clone(), |known| common(&known, inner)),
                    );
                }
                verdicts.push((twin, left.is_some()));
                left.is_some()
            });
            if !survives && (reaches.is_some() || Some(&form) != forms.last()) {
                network.remove_form(domains, item, form);
                self.touch_item(item);
            }
        }
        let Some(reaches) = reaches else {
            return self.wipe(domains, item);
        };
        for ((side, index), real) in hull.iter_mut().zip(&swept).zip(network.pose(item)) {
            if index.is_none() {
                *side = domains.ranges[real].clone();
            }
        }
        self.store_pose(domains, item, &mut hull)?;
        self.note_needs(domains, item, &reaches, None);
        Ok(())
    }

    /// Lists the chosen items that may forbid some pose of `item`.
    pub(super) fn gather(
        &mut self,
        domains: &Domains<T>,
        item: usize,
        chosen: impl Fn(usize) -> bool,
    ) {
        let network = self.network;
        self.neighbours.near(
            network,
            domains,
            item,
            &self.settings.deadline,
            &mut self.near,
        );
        let mut rivals = std::mem::take(&mut self.rivals);
        rivals.clear();
        let near = self
            .near
            .iter()
            .filter(|&&other| chosen(other) && self.bears_on(domains, other, item));
        rivals.extend(near.map(|&other| {
            Rival::new(
                network,
                domains,
                item,
                other,
                &domains.ranges[network.pose(other)],
            )
        }));
        self.rivals = rivals;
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

    /// Whether the cheap stage has already done all that this filter would.
    fn kernels_suffice(&self, domains: &Domains<T>, item: usize) -> bool {
        let vessel = self
            .vessel
            .as_ref()
            .map(|(_, vessel)| vessel)
            .filter(|_| !self.network.kind(item).pinned);
        let simple = self.network.coarse(domains, item).exact
            && self.rivals.iter().all(Rival::is_simple)
            && !vessel.is_some_and(|vessel| vessel.irregular);
        let sources =
            self.rivals.len() + usize::from(vessel.is_some_and(|vessel| vessel.rim.is_some()));
        let alone = sources + 2 * self.rules.len() <= usize::from(self.uses_hc4());
        simple && (alone || self.settings.filter == Filter::Hc4 && self.uses_hc4())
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
            .filter(|&angle| span(&domains.ranges[angle]) > 720.0)
        {
            pose[angle - indices.start] =
                Interval::from_f64_bounds(0.0, 360.0, self.network.precision);
            swept[angle - indices.start] = None;
        }
        (pose, swept)
    }

    /// Narrows the pose of one form against the gathered rivals and rules. Returns how far the form
    /// is then sure to reach, or `None` if it has no pose.
    pub(super) fn narrow_form(
        &mut self,
        domains: &Domains<T>,
        item: usize,
        index: usize,
        swept: &[Option<usize>],
        pose: &mut [Interval<T>],
    ) -> Option<Reaches<T>> {
        let form = self.network.form(item, index);
        self.confine(item, &form.coarse, pose).then_some(())?;
        let inner = self.confine_turning(form, pose)?;
        self.snap_pose(item, pose);
        pose.iter().all(|side| !side.is_empty()).then_some(())?;
        self.set_axes(item, form);
        let size = float(&form.body.reach);
        let nearly_fixed = pose[..form.body.dimensions]
            .iter()
            .all(|side| span(side) < 1e-3 * size);
        let survives = self.in_scene(
            domains,
            Some((item, index)),
            swept,
            pose,
            |sweeper, scene, watcher, settings, pose| {
                scene.manner.thorough |= nearly_fixed;
                narrow(sweeper, scene, watcher, settings, pose)
            },
        );
        survives.then_some(inner)
    }

    /// Keeps a shape between the walls by how far it reaches at every angle that is left.
    fn confine_turning(&mut self, form: &Form<T>, pose: &mut [Interval<T>]) -> Option<Reaches<T>> {
        let mut inner = form.coarse.inner.clone();
        let Some((_, vessel)) = self
            .vessel
            .as_ref()
            .filter(|(_, vessel)| form.turn.is_none() && vessel.rim.is_none())
        else {
            return Some(inner);
        };
        let turn = Turn::over(&pose[2]);
        let precision = float(&form.body.reach) * (0.1 * turn.swing.spread).max(1e-11);
        for (axis, end, sign) in [(0, 0, -1.0), (0, 1, 1.0), (1, 0, -1.0), (1, 1, 1.0)] {
            let direction = turn.swing.middle().undo(&axis_vector(2, axis, sign));
            let ball = (!turn.swing.is_whirl()).then(|| {
                form.body
                    .farthest(&direction, precision, &mut self.tools.scratch)
            });
            if let Some(reach) = ball
                .flatten()
                .map(|ball| ball.reach_under(&turn, axis, sign))
            {
                let known = &mut inner[axis][end];
                *known = if end == 0 {
                    reach.negated().lesser(known)
                } else {
                    reach.greater(known)
                };
            }
        }
        between_walls(&vessel.walls, &inner, pose).then_some(inner)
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
            std::iter::repeat_n(position, form.body.dimensions)
                .chain(angle)
                .chain(start),
        );
    }

    pub(super) fn sweep_group(
        &mut self,
        domains: &mut Domains<T>,
        group: usize,
    ) -> Result<(), Wipeout> {
        let (rules, unknowns) = (&self.network.rules, &self.network.rules.groups[group]);
        if self.settings.filter == Filter::Hc4 && self.uses_hc4() {
            return Ok(());
        }
        self.gather_rules(
            domains,
            unknowns
                .iter()
                .flat_map(|&unknown| rules.of_unknown[unknown].iter().copied()),
            None,
        );
        self.rules.sort_unstable();
        self.rules.dedup();
        let Some(&first) = self.rules.first() else {
            return Ok(());
        };
        let swept: Swept = unknowns.iter().copied().map(Some).collect();
        let mut sides: PoseBox<T> = unknowns
            .iter()
            .map(|&unknown| domains.ranges[unknown].clone())
            .collect();
        self.sweeper.set_axes([]);
        if !self.in_scene(domains, None, &swept, &mut sides, narrow) {
            return Err(self.blame(first));
        }
        unknowns
            .iter()
            .zip(sides)
            .try_for_each(|(&unknown, side)| self.store_unknown(domains, unknown, side))
    }

    /// Runs `work` on a box with the gathered rivals and rules. It returns whether anything is left.
    pub(super) fn in_scene(
        &mut self,
        domains: &Domains<T>,
        subject: Option<(usize, usize)>,
        swept: &[Option<usize>],
        sides: &mut [Interval<T>],
        work: impl FnOnce(
            &mut Sweeper<T>,
            &mut Scene<'_, T>,
            &mut Watcher<'_>,
            &Settings,
            &mut [Interval<T>],
        ) -> bool,
    ) -> bool {
        let network = self.network;
        let vessel = self.vessel.as_ref().map(|(_, vessel)| &**vessel);
        let mut scene = Scene {
            network,
            domains,
            swept,
            subject: subject.map(|(item, form)| Subject {
                item,
                form: network.form(item, form),
                vessel: vessel.filter(|_| !network.kind(item).pinned),
                rivals: &self.rivals,
            }),
            rules: &self.rules,
            cost_limit: &self.cost_limit,
            manner: self.settings.manner(),
            tools: &mut self.tools,
        };
        self.sweeper.settings = self.settings.sweep();
        let before = self.recorder.is_some().then(|| PoseBox::from(&*sides));
        let mut watcher = Watcher::new(&self.settings.deadline, before.is_some());
        let survives = work(
            &mut self.sweeper,
            &mut scene,
            &mut watcher,
            &self.settings,
            sides,
        );
        if let Some((recorder, before)) = self.recorder.as_mut().zip(before) {
            recorder.record(
                &scene,
                subject,
                &before,
                survives.then_some(&*sides),
                watcher,
            );
        }
        survives
    }
}

fn common<T: Scalar>(first: &[[T; 2]], second: &[[T; 2]]) -> Reaches<T> {
    first
        .iter()
        .zip(second)
        .map(|(a, b)| [a[0].greater(&b[0]), a[1].lesser(&b[1])])
        .collect()
}

/// Prunes each bound once. False if nothing is left.
fn narrow<T: Scalar>(
    sweeper: &mut Sweeper<T>,
    scene: &mut Scene<'_, T>,
    watcher: &mut Watcher<'_>,
    settings: &Settings,
    sides: &mut [Interval<T>],
) -> bool {
    if settings.filter == Filter::Hc4 {
        return shave(scene, watcher, settings, sides);
    }
    // Every sweep from one end starts at the same corner, so if that resists one it resists all.
    let mut corner_resists = [false; 2];
    for dimension in 0..sides.len() {
        for (end, resists) in corner_resists
            .iter_mut()
            .enumerate()
            .filter(|(_, resists)| !**resists)
        {
            let steps = sweeper.steps();
            let outcome = match end {
                0 => sweeper.prune_min(sides, dimension, scene, watcher),
                _ => sweeper.prune_max(sides, dimension, scene, watcher),
            };
            if outcome == Outcome::Empty {
                return false;
            }
            *resists = outcome == Outcome::Unchanged && sweeper.steps() == steps + 1;
        }
    }
    true
}

/// Propagation for shapes with no closed form: each source alone cuts off what it forbids across a
/// whole face of the box. False if nothing is left.
fn shave<T: Scalar>(
    scene: &mut Scene<'_, T>,
    watcher: &mut Watcher<'_>,
    settings: &Settings,
    sides: &mut [Interval<T>],
) -> bool {
    let faces = (0..sides.len()).flat_map(|dimension| [(dimension, false), (dimension, true)]);
    for (source, (dimension, upper)) in
        (0..scene.members()).flat_map(|source| faces.clone().map(move |face| (source, face)))
    {
        for _ in 0..settings.effort.steps {
            let (lo, hi) = (least(&sides[dimension]), most(&sides[dimension]));
            let (mut face, mut strip) = (PoseBox::from(&*sides), PoseBox::from(&*sides));
            face[dimension] = Interval::point(if upper { hi.clone() } else { lo.clone() });
            if face[dimension].is_empty()
                || Observer::<T>::should_stop(watcher)
                || !scene.inflate_by(source, &face, &mut strip)
            {
                break;
            }
            watcher.forbidden(source, &strip);
            watcher.removed(dimension, &strip);
            if strip[dimension] == sides[dimension] {
                return false;
            }
            let rest = if upper {
                Interval::new(lo, least(&strip[dimension]))
            } else {
                Interval::new(most(&strip[dimension]), hi)
            };
            let before = std::mem::replace(&mut sides[dimension], rest);
            if !gains(&before, &sides[dimension], settings.relative_floor()) {
                break;
            }
        }
    }
    true
}
