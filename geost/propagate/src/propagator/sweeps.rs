//! The costly stage: each item is swept against everything that bears on it, one form at a time.

use geost_forbid::RotationRange;
use geost_forbid::numbers::{PoseBox, axis_vector, float, span};
use geost_interval::{Interval, Scalar};
use geost_model::{InspectObject, InspectProblem, Rotation};
use geost_shape::{InspectShape, Shape, ShapeKind};
use smallvec::SmallVec;

use super::Propagator;
use super::bounds::narrow;
use super::kernels::between_walls;
use super::staging::Swept;
use crate::Filter;
use crate::constraints::Neighbour;
use crate::domains::{Domains, Presence, Wipeout};
use crate::network::Form;
use crate::tuning;

type Reaches<T> = SmallVec<[[T; 2]; 3]>;

impl<T: Scalar> Propagator<'_, T> {
    pub(super) fn sweep_item(
        &mut self,
        domains: &mut Domains<T>,
        item: usize,
    ) -> Result<(), Wipeout> {
        let filter = if self.settings.is_selective && !self.pays_to_sweep(domains, item) {
            Filter::Hc4
        } else {
            self.settings.filter
        };
        self.narrow_item(domains, item, filter)
    }

    /// Boxes cover flat sides and grids in a few steps. Along a curve they take many, and each is costly,
    /// until the domain is so small that the curve is nearly flat across it.
    fn pays_to_sweep(&self, domains: &Domains<T>, item: usize) -> bool {
        let is_small = || {
            let size = float(&self.network.form(item, 0).geometry.reach);
            self.network
                .position(item)
                .all(|index| span(&domains.ranges[index]) < tuning::FLAT_DOMAIN * size)
        };
        let object = self.network.problem().object_of(item);
        let has_flat_sides = |shape: &Shape| match shape.kind() {
            ShapeKind::Box { .. } => true,
            ShapeKind::Polygon { .. } => *object.rotation() == Rotation::Free,
            ShapeKind::Ball { .. }
            | ShapeKind::Ellipsoid { .. }
            | ShapeKind::Capsule { .. }
            | ShapeKind::Cylinder { .. }
            | ShapeKind::Formula { .. }
            | ShapeKind::Union { .. } => false,
        };
        object.grid_step().is_some()
            || object.presence().is_some()
            || !self.network.rules.of_item(item).is_empty()
            || object.shapes().iter().all(has_flat_sides)
            || is_small()
    }

    fn narrow_item(
        &mut self,
        domains: &mut Domains<T>,
        item: usize,
        filter: Filter,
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
        if self.kernels_suffice(domains, item, filter) {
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
                let left = self.narrow_form(domains, item, form, &swept, &mut pose, filter);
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

    /// Whether the cheap stage has already done all that this filter would.
    fn kernels_suffice(&self, domains: &Domains<T>, item: usize, filter: Filter) -> bool {
        let enclosure = self
            .enclosure
            .as_ref()
            .map(|(_, enclosure)| enclosure)
            .filter(|_| !self.network.kind(item).pinned);
        let simple = self.network.coarse(domains, item).exact
            && self.neighbours.iter().all(Neighbour::is_simple)
            && !enclosure.is_some_and(|enclosure| enclosure.irregular);
        let sources = self.neighbours.len()
            + usize::from(enclosure.is_some_and(|enclosure| enclosure.round_wall.is_some()));
        let alone = sources + 2 * self.rules.len() <= usize::from(self.uses_hc4(filter));
        simple && (alone || filter == Filter::Hc4 && self.uses_hc4(filter))
    }

    /// Narrows the pose of one form against the gathered neighbours and rules. Returns how far the form
    /// is then sure to reach, or `None` if it has no pose.
    pub(super) fn narrow_form(
        &mut self,
        domains: &Domains<T>,
        item: usize,
        index: usize,
        swept: &[Option<usize>],
        pose: &mut [Interval<T>],
        filter: Filter,
    ) -> Option<Reaches<T>> {
        let form = self.network.form(item, index);
        self.confine(item, &form.coarse, pose, filter)
            .then_some(())?;
        let inner = self.confine_turning(form, pose)?;
        self.snap_pose(item, pose);
        pose.iter().all(|side| !side.is_empty()).then_some(())?;
        self.set_axes(item, form);
        let size = float(&form.geometry.reach);
        let nearly_fixed = pose[..form.geometry.dimensions]
            .iter()
            .all(|side| span(side) < tuning::NEARLY_FIXED * size);
        let survives = self.with_constraints(
            domains,
            Some((item, index)),
            swept,
            pose,
            filter,
            |sweeper, constraints, watcher, settings, pose| {
                constraints.mode.thorough |= nearly_fixed;
                narrow(sweeper, constraints, watcher, settings, pose)
            },
        );
        survives.then_some(inner)
    }

    /// Keeps a shape between the walls by how far it reaches at every angle that is left.
    fn confine_turning(&mut self, form: &Form<T>, pose: &mut [Interval<T>]) -> Option<Reaches<T>> {
        let mut inner = form.coarse.inner.clone();
        let Some((_, enclosure)) = self
            .enclosure
            .as_ref()
            .filter(|(_, enclosure)| form.turn.is_none() && enclosure.round_wall.is_none())
        else {
            return Some(inner);
        };
        let turn = RotationRange::over(&pose[2]);
        let precision = float(&form.geometry.reach)
            * (tuning::REACH_PER_SPREAD * turn.rotations.spread).max(tuning::FINEST_REACH);
        for (axis, end, sign) in [(0, 0, -1.0), (0, 1, 1.0), (1, 0, -1.0), (1, 1, 1.0)] {
            let direction = turn.rotations.middle().undo(&axis_vector(2, axis, sign));
            let ball = (!turn.rotations.is_wide()).then(|| {
                form.geometry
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
        between_walls(&enclosure.walls, &inner, pose).then_some(inner)
    }

    pub(super) fn sweep_group(
        &mut self,
        domains: &mut Domains<T>,
        group: usize,
    ) -> Result<(), Wipeout> {
        let (rules, unknowns) = (&self.network.rules, &self.network.rules.groups[group]);
        let filter = self.settings.filter;
        if filter == Filter::Hc4 && self.uses_hc4(filter) {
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
        if !self.with_constraints(domains, None, &swept, &mut sides, filter, narrow) {
            return Err(self.blame(first));
        }
        unknowns
            .iter()
            .zip(sides)
            .try_for_each(|(&unknown, side)| self.store_unknown(domains, unknown, side))
    }
}

fn common<T: Scalar>(first: &[[T; 2]], second: &[[T; 2]]) -> Reaches<T> {
    first
        .iter()
        .zip(second)
        .map(|(a, b)| [a[0].greater(&b[0]), a[1].lesser(&b[1])])
        .collect()
}
