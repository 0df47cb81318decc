//! Random poses.

use std::f64::consts::{FRAC_PI_2, PI};

use geost_collide::{Frame, Point};
use rand::Rng;

use super::Mover;
use crate::instance::Aim;
use crate::state::State;

impl Mover<'_, '_> {
    pub(super) fn draw_orientation(&mut self, state: &mut State, slot: usize) {
        let kind = &self.instance.kinds[state.slots[slot].kind];
        if kind.forms.len() > 1 {
            state.slots[slot].form = self.random.random_range(kind.forms.clone());
        }
        if let Some(arm) = kind.arm {
            let angle = PI * self.signed();
            let is_square = self.random.random_bool(0.3);
            state.values[self.instance.offset(slot) + 2] = arm
                * if is_square {
                    (angle / FRAC_PI_2).round() * FRAC_PI_2
                } else {
                    angle
                };
        }
    }

    /// Where along an axis the centre of a slot may lie, in its present orientation.
    pub(super) fn room(&self, state: &State, slot: usize, axis: usize) -> [f64; 2] {
        let (instance, slot, pose) = (
            self.instance,
            &state.slots[slot],
            &state.values[self.instance.pose(slot)],
        );
        let (kind, form) = (&instance.kinds[slot.kind], &instance.forms[slot.form]);
        let [below, above] = match kind.arm {
            Some(_) => [-1.0, 1.0].map(|side| side * form.spans[0][1].min(form.spans[1][1])),
            None => form.spans[axis],
        };
        let [low, high] = self
            .relaxer
            .penalty
            .sized_container()
            .map_or([-1.0, 1.0], |sized| sized.spans[axis]);
        let mut room = [
            low - below + instance.margin,
            high - above - instance.margin,
        ];
        if let Some(&[least, most]) = kind.within.get(axis) {
            let lever = instance.lever(slot, pose)[axis];
            room = room.map(|end| end.max(least + lever).min(most + lever));
        }
        room.map(|end| if end.is_finite() { end } else { 0.0 })
    }

    /// Draws a start, often the earliest or one at which another item leaves.
    pub(super) fn draw_start(&mut self, state: &mut State, slot: usize) {
        let instance = self.instance;
        let timing = |slot: usize| instance.kinds[state.slots[slot].kind].timing.as_ref();
        let (Some(at), Some(own)) = (instance.start_at, timing(slot)) else {
            return;
        };
        let horizon = 2.0 * state.slots.len() as f64 * self.random.random::<f64>();
        let earliest = if own.start[0].is_finite() {
            own.start[0]
        } else {
            own.start[1].min(horizon) - horizon
        };
        let other = self.random.random_range(0..state.slots.len());
        let start = match (self.random.random_range(0..5), timing(other)) {
            (0, _) => earliest,
            (1 | 2, Some(timing)) => state.values[instance.offset(other) + at] + timing.duration,
            (3, Some(_)) => state.values[instance.offset(other) + at] - own.duration,
            _ => earliest + (own.start[1] - earliest).min(horizon) * self.random.random::<f64>(),
        };
        state.values[instance.offset(slot) + at] = start.max(own.start[0]).min(own.start[1]);
    }

    /// Draws a pose anywhere: against a wall, beside another item, in one of its holes, or at random.
    /// Returns how wasteful the place is, from 0 for a tight hole to about 1 for the far end of the container.
    pub(super) fn draw_pose(&mut self, state: &mut State, slot: usize) -> f64 {
        let instance = self.instance;
        self.draw_orientation(state, slot);
        self.draw_start(state, slot);
        let guide = (!instance.is_all_balls && self.random.random())
            .then(|| self.random.random_range(0..state.slots.len()));
        let (own, beside) = (
            &instance.forms[state.slots[slot].form],
            self.random.random_range(0..instance.dimensions),
        );
        let pocket = guide.and_then(|guide| {
            let (pose, form) = (
                &state.values[instance.pose(guide)],
                &instance.forms[state.slots[guide].form],
            );
            let &(pocket, radius) = form.collider.pockets.get(
                self.random
                    .random_range(0..=2 * form.collider.pockets.len())
                    / 2,
            )?;
            let play =
                Some(radius - own.spans[0][1].min(own.spans.last()?[1]) - instance.clearance)
                    .filter(|play| *play > -0.1 * radius && guide != slot)?;
            let frame = Frame {
                origin: Point::of(&pose[..instance.dimensions]),
                turn: instance.turn(&state.slots[guide], pose),
                axes: form.axes,
            };
            Some((frame.outward(pocket).array(), play.max(0.01), radius))
        });
        // Parts are laid on the floor, unless a length is to be saved.
        let is_sized = |axis: &usize| {
            instance.aim == Aim::LeastCost
                && instance
                    .container
                    .varying
                    .iter()
                    .any(|(measure, _)| *measure == instance.dimensions + axis)
        };
        let (down, mut height) = (
            (0..instance.dimensions)
                .rfind(is_sized)
                .unwrap_or(instance.dimensions - 1),
            0.0,
        );
        for axis in 0..instance.dimensions {
            let [low, high] = self.room(state, slot, axis);
            let at = match (pocket.filter(|_| axis < 3), guide) {
                (Some((middle, play, _)), _) => middle[axis] + 0.7 * play * self.signed(),
                (None, Some(guide)) if instance.angle_at.is_none() => {
                    let (side, spans) = (
                        self.random.random_range(0..2),
                        &instance.forms[state.slots[guide].form].spans,
                    );
                    let own_side = if axis == beside { 1 - side } else { side };
                    let clearance = if axis == beside {
                        instance.clearance * [-1.0, 1.0][side]
                    } else {
                        0.0
                    };
                    state.values[instance.offset(guide) + axis] + spans[axis][side]
                        - own.spans[axis][own_side]
                        + clearance
                }
                _ => low + (high - low) * (0.5 + 0.56 * self.signed()),
            };
            state.values[instance.offset(slot) + axis] = at.max(low).min(high.max(low));
            height += ((at - low) / (high - low).max(1e-9)).clamp(0.0, 1.0)
                * if axis == down { 0.7 } else { 0.1 };
        }
        self.snap_if_coarse(state, slot);
        pocket.map_or(0.1 + height, |(_, play, radius)| 0.1 * play / radius)
    }

    fn snap_if_coarse(&self, state: &mut State, slot: usize) {
        if self.instance.kinds[state.slots[slot].kind]
            .coarse_step()
            .is_some()
        {
            self.instance.snap(
                &state.slots[slot],
                &mut state.values[self.instance.pose(slot)],
                0.5,
            );
        }
    }
}
