//! Finds an item a good pose among the others, by sampling and a short descent.

use std::f64::consts::{FRAC_PI_2, PI};

use rand::Rng;

use super::super::energy::{Grids, Surroundings};
use super::super::geometry::{Frame, Point, Vector, norm};
use super::super::relax::Until;
use super::super::state::State;
use super::Mover;

/// How many of the best samples get a descent.
const FINALISTS: usize = 4;

#[derive(Clone)]
struct Sample {
    burden: f64,
    form: usize,
    pose: Vector,
}

impl Mover<'_, '_> {
    /// Takes these slots out, and puts each back at the best pose found. With `avoid`, the first
    /// does not return to where it was.
    pub(super) fn place(&mut self, state: &mut State, slots: &[usize], avoid: bool) {
        let mut around = self.relaxer.field.survey(state);
        slots.iter().for_each(|&slot| around.lift(slot));
        let count = state.slots.len().min(400) as f64;
        let samples = 12
            + (count * self.random.random_range(0.5..6.0) / (slots.len() as f64).sqrt()) as usize;
        for (rank, &slot) in slots.iter().enumerate() {
            let former = (avoid && rank == 0).then(|| self.sample_of(state, slot, 0.0));
            let draw = |mover: &mut Self, state: &mut State| mover.draw_pose(state, slot);
            self.choose(state, slot, &around, (samples, former.as_ref()), draw);
            self.relaxer.field.enter(&mut around, state, slot);
            if rank % 16 == 15 && self.relaxer.deadline.has_passed() {
                return;
            }
        }
    }

    /// Gives these slots the best forms and angles for where they are.
    pub(super) fn orient(&mut self, state: &mut State, slots: &[usize]) {
        let scene = self.scene;
        let choices = |state: &State, slot: usize| {
            let kind = &scene.kinds[state.slots[slot].kind];
            (2 * kind.forms.len() - 2).min(24) + if kind.arm.is_some() { 8 } else { 0 }
        };
        if slots.iter().all(|&slot| choices(state, slot) == 0) {
            return;
        }
        let mut around = self.relaxer.field.survey(state);
        for &slot in slots {
            let draw = |mover: &mut Self, state: &mut State| mover.draw_orientation(state, slot);
            self.choose(state, slot, &around, (choices(state, slot), None), draw);
            self.relaxer.field.enter(&mut around, state, slot);
        }
    }

    fn sample_of(&self, state: &State, slot: usize, burden: f64) -> Sample {
        Sample {
            burden,
            form: state.slots[slot].form,
            pose: state.values[self.scene.pose(slot)].into(),
        }
    }

    fn adopt(&self, state: &mut State, slot: usize, sample: &Sample) {
        state.slots[slot].form = sample.form;
        state.values[self.scene.pose(slot)].copy_from_slice(&sample.pose);
    }

    fn choose(
        &mut self,
        state: &mut State,
        slot: usize,
        around: &Surroundings,
        (samples, former): (usize, Option<&Sample>),
        draw: impl Fn(&mut Self, &mut State),
    ) {
        let scene = self.scene;
        let is_former = |state: &State| {
            former.is_some_and(|former| {
                let moved = former
                    .pose
                    .iter()
                    .zip(&state.values[scene.pose(slot)])
                    .map(|(from, to)| (to - from).powi(2));
                former.form == state.slots[slot].form
                    && moved.sum::<f64>().sqrt() < 0.7 * scene.forms[former.form].reach.min(1.5)
            })
        };
        let (mut finalists, mut gradient) =
            (Vec::<Sample>::new(), Vector::from_elem(0.0, scene.stride));
        for _ in 0..samples {
            draw(self, state);
            let limit = finalists
                .get(FINALISTS - 1)
                .map_or(f64::INFINITY, |worst| worst.burden);
            if limit == 0.0 || is_former(state) {
                continue;
            }
            let burden = self
                .relaxer
                .field
                .burden(around, state, slot, limit, &mut gradient);
            if burden < limit {
                let rank = finalists.partition_point(|known| known.burden <= burden);
                finalists.insert(rank, self.sample_of(state, slot, burden));
                finalists.truncate(FINALISTS);
            }
        }
        let mut best: Option<Sample> = None;
        for finalist in &finalists {
            self.adopt(state, slot, finalist);
            // Noise keeps a walker from trying the same vacancy for ever.
            let burden =
                self.descend(state, slot, around) * (1.0 + 0.3 * self.random.random::<f64>());
            if !is_former(state) && best.as_ref().is_none_or(|best| burden < best.burden) {
                best = Some(self.sample_of(state, slot, burden));
            }
        }
        if let Some(best) = best.as_ref().or(finalists.first()) {
            self.adopt(state, slot, best);
        }
    }

    /// Moves one slot a little way downhill, and returns its burden there.
    fn descend(&mut self, state: &mut State, slot: usize, around: &Surroundings) -> f64 {
        let (scene, range) = (self.scene, self.scene.pose(slot));
        let kind = &scene.kinds[state.slots[slot].kind];
        let step = kind
            .grid
            .as_ref()
            .filter(|grid| grid.is_coarse())
            .map(|grid| grid.step);
        let mut gradient = Vector::from_elem(0.0, scene.stride);
        let burden = self
            .relaxer
            .field
            .burden(around, state, slot, f64::INFINITY, &mut gradient);
        let (mut best, mut slopes, mut rate) = (
            self.sample_of(state, slot, burden),
            gradient.clone(),
            0.3_f64,
        );
        for attempt in 0..6 {
            if let (Some(at), Some(timing)) = (scene.start_at, &kind.timing)
                && timing.start[0] == timing.start[1]
            {
                slopes[at] = 0.0;
            }
            if best.burden == 0.0 || !norm(&slopes).is_normal() {
                break;
            }
            let pose = &mut state.values[range.clone()];
            if let Some(step) = step {
                let axis = attempt % scene.dimensions;
                pose[axis] -= (rate * slopes[axis].abs()).max(step).copysign(slopes[axis]);
                scene.snap(&state.slots[slot], pose, 0.5);
            } else {
                pose.iter_mut()
                    .zip(&slopes)
                    .for_each(|(value, slope)| *value -= rate * slope);
            }
            let burden = self
                .relaxer
                .field
                .burden(around, state, slot, best.burden, &mut gradient);
            if burden < best.burden {
                (best, slopes, rate) = (
                    self.sample_of(state, slot, burden),
                    gradient.clone(),
                    1.3 * rate,
                );
            } else {
                rate *= 0.4;
                self.adopt(state, slot, &best);
            }
        }
        best.burden
    }

    /// Lets gridded items slide freely, or not, and then puts them on their grids.
    pub(super) fn settle_on_grids(&mut self, state: &mut State, until: Until) {
        let scene = self.scene;
        if self.random.random_bool(0.6) {
            self.relaxer.field.grids = Grids::None;
            self.relaxer.relax(
                state,
                Until {
                    balance: 2e-2,
                    depth: 1e-3,
                    ..until
                },
            );
            self.relaxer.field.grids = Grids::Coarse;
        }
        let is_gridded = |&slot: &usize| {
            scene.kinds[state.slots[slot].kind]
                .grid
                .as_ref()
                .is_some_and(|grid| grid.is_coarse())
        };
        let gridded: Vec<_> = (scene.pinned..state.slots.len())
            .filter(is_gridded)
            .collect();
        let phase = 0.5 + 0.2 * self.signed();
        for &slot in &gridded {
            scene.snap(
                &state.slots[slot],
                &mut state.values[scene.pose(slot)],
                phase,
            );
        }
        let mut around = self.relaxer.field.survey(state);
        for &slot in gridded.iter().take(200) {
            self.descend(state, slot, &around);
            self.relaxer.field.enter(&mut around, state, slot);
        }
    }

    pub(super) fn draw_orientation(&mut self, state: &mut State, slot: usize) {
        let kind = &self.scene.kinds[state.slots[slot].kind];
        if kind.forms.len() > 1 {
            state.slots[slot].form = self.random.random_range(kind.forms.clone());
        }
        if let Some(arm) = kind.arm {
            let angle = PI * self.signed();
            let is_square = self.random.random_bool(0.3);
            state.values[self.scene.offset(slot) + 2] = arm
                * if is_square {
                    (angle / FRAC_PI_2).round() * FRAC_PI_2
                } else {
                    angle
                };
        }
    }

    /// Where along an axis the centre of a slot may lie, in its present orientation.
    pub(super) fn room(&self, state: &State, slot: usize, axis: usize) -> [f64; 2] {
        let (scene, slot, pose) = (
            self.scene,
            &state.slots[slot],
            &state.values[self.scene.pose(slot)],
        );
        let (kind, form) = (&scene.kinds[slot.kind], &scene.forms[slot.form]);
        let [below, above] = match kind.arm {
            Some(_) => [-1.0, 1.0].map(|side| side * form.spans[0][1].min(form.spans[1][1])),
            None => form.spans[axis],
        };
        let [low, high] = self
            .relaxer
            .field
            .vessel()
            .map_or([-1.0, 1.0], |vessel| vessel.spans[axis]);
        let mut room = [low - below + scene.margin, high - above - scene.margin];
        if let Some(&[least, most]) = kind.within.get(axis) {
            let lever = scene.lever(slot, pose)[axis];
            room = room.map(|end| end.max(least + lever).min(most + lever));
        }
        room.map(|end| if end.is_finite() { end } else { 0.0 })
    }

    /// Draws a start, often the earliest or one at which another item leaves.
    pub(super) fn draw_start(&mut self, state: &mut State, slot: usize) {
        let scene = self.scene;
        let timing = |slot: usize| scene.kinds[state.slots[slot].kind].timing.as_ref();
        let (Some(at), Some(own)) = (scene.start_at, timing(slot)) else {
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
            (1 | 2, Some(timing)) => state.values[scene.offset(other) + at] + timing.duration,
            (3, Some(_)) => state.values[scene.offset(other) + at] - own.duration,
            _ => earliest + (own.start[1] - earliest).min(horizon) * self.random.random::<f64>(),
        };
        state.values[scene.offset(slot) + at] = start.max(own.start[0]).min(own.start[1]);
    }

    /// Draws a pose anywhere: against a wall, beside another item, in one of its holes, or at random.
    fn draw_pose(&mut self, state: &mut State, slot: usize) {
        let scene = self.scene;
        self.draw_orientation(state, slot);
        self.draw_start(state, slot);
        let guide = (!scene.is_all_balls && self.random.random())
            .then(|| self.random.random_range(0..state.slots.len()));
        let (own, beside) = (
            &scene.forms[state.slots[slot].form],
            self.random.random_range(0..scene.dimensions),
        );
        let pocket = guide.and_then(|guide| {
            let (pose, form) = (
                &state.values[scene.pose(guide)],
                &scene.forms[state.slots[guide].form],
            );
            let pocket = form
                .body
                .pockets
                .get(self.random.random_range(0..=form.body.pockets.len()))?;
            let frame = Frame {
                origin: Point::of(&pose[..scene.dimensions]),
                turn: scene.turn(&state.slots[guide], pose),
                axes: form.axes,
            };
            Some(frame.outward(*pocket).array())
        });
        for axis in 0..scene.dimensions {
            let [low, high] = self.room(state, slot, axis);
            let at = match (pocket.as_ref().and_then(|pocket| pocket.get(axis)), guide) {
                (Some(at), _) => at + 0.01 * self.signed(),
                (None, Some(guide)) if scene.angle_at.is_none() => {
                    let (side, spans) = (
                        self.random.random_range(0..2),
                        &scene.forms[state.slots[guide].form].spans,
                    );
                    let own_side = if axis == beside { 1 - side } else { side };
                    let clearance = if axis == beside {
                        scene.clearance * [-1.0, 1.0][side]
                    } else {
                        0.0
                    };
                    state.values[scene.offset(guide) + axis] + spans[axis][side]
                        - own.spans[axis][own_side]
                        + clearance
                }
                _ => low + (high - low) * (0.5 + 0.56 * self.signed()),
            };
            state.values[scene.offset(slot) + axis] = at.max(low).min(high.max(low));
        }
        if scene.kinds[state.slots[slot].kind]
            .grid
            .as_ref()
            .is_some_and(|grid| grid.is_coarse())
        {
            scene.snap(&state.slots[slot], &mut state.values[scene.pose(slot)], 0.5);
        }
    }
}
