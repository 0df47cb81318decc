//! Finds an item a good pose among the others, by sampling and a short descent.

use geost_collide::{Vector, norm};
use rand::Rng;

use super::Mover;
use crate::penalty::{Grids, Surroundings};
use crate::relax::Until;
use crate::state::State;

/// How many of the best samples get a descent.
const FINALISTS: usize = 4;
/// What a wasteful place adds to an item loss: enough to choose among free places, and no more.
const WASTE: f64 = 1e-4;

#[derive(Clone)]
struct Sample {
    loss: f64,
    /// The share of the item loss that is owed to waste.
    waste: f64,
    form: usize,
    pose: Vector,
}

impl Mover<'_, '_> {
    /// Takes these slots out, and puts each back at the best pose found. With `avoid`, the first
    /// does not return to where it was.
    pub(super) fn place(&mut self, state: &mut State, slots: &[usize], avoid: bool) {
        if slots.is_empty() {
            return;
        }
        let mut around = self.relaxer.penalty.surroundings(state);
        slots.iter().for_each(|&slot| around.lift(slot));
        let count = state.slots.len().min(400) as f64;
        let is_building = !avoid && count <= 100.0;
        let samples = if is_building { 100 } else { 12 }
            + (count * self.random.random_range(0.5..6.0) / (slots.len() as f64).sqrt()) as usize;
        let thrift = if is_building || !self.instance.is_all_balls {
            WASTE
        } else {
            0.0
        };
        for (rank, &slot) in slots.iter().enumerate() {
            let former = (avoid && rank == 0).then(|| self.sample_of(state, slot, 0.0));
            let draw = |mover: &mut Self, state: &mut State| thrift * mover.draw_pose(state, slot);
            self.choose(state, slot, &around, (samples, former.as_ref()), &draw);
            self.relaxer.penalty.enter(&mut around, state, slot);
            if self.relaxer.is_out_of_time() {
                return;
            }
        }
    }

    /// Gives these slots the best forms and angles for where they are.
    pub(super) fn orient(&mut self, state: &mut State, slots: &[usize]) {
        let instance = self.instance;
        let choices = |state: &State, slot: usize| {
            let kind = &instance.kinds[state.slots[slot].kind];
            (2 * kind.forms.len() - 2).min(24) + if kind.arm.is_some() { 8 } else { 0 }
        };
        if slots.iter().all(|&slot| choices(state, slot) == 0) {
            return;
        }
        let mut around = self.relaxer.penalty.surroundings(state);
        for &slot in slots {
            let draw = |mover: &mut Self, state: &mut State| {
                mover.draw_orientation(state, slot);
                0.0
            };
            self.choose(state, slot, &around, (choices(state, slot), None), &draw);
            self.relaxer.penalty.enter(&mut around, state, slot);
        }
    }

    fn sample_of(&self, state: &State, slot: usize, loss: f64) -> Sample {
        Sample {
            loss,
            waste: 0.0,
            form: state.slots[slot].form,
            pose: state.values[self.instance.pose(slot)].into(),
        }
    }

    fn adopt(&self, state: &mut State, slot: usize, sample: &Sample) {
        state.slots[slot].form = sample.form;
        state.values[self.instance.pose(slot)].copy_from_slice(&sample.pose);
    }

    fn choose(
        &mut self,
        state: &mut State,
        slot: usize,
        around: &Surroundings,
        (samples, former): (usize, Option<&Sample>),
        draw: &dyn Fn(&mut Self, &mut State) -> f64,
    ) {
        let instance = self.instance;
        let is_former = |state: &State| {
            former.is_some_and(|former| {
                let moved = former
                    .pose
                    .iter()
                    .zip(&state.values[instance.pose(slot)])
                    .map(|(from, to)| (to - from).powi(2));
                former.form == state.slots[slot].form
                    && moved.sum::<f64>().sqrt() < 0.7 * instance.forms[former.form].reach.min(1.5)
            })
        };
        let (mut finalists, mut gradient) = (
            Vec::<Sample>::new(),
            Vector::from_elem(0.0, instance.stride),
        );
        for rank in 0..samples {
            if rank > 0 && self.relaxer.is_out_of_time() {
                break;
            }
            let waste = draw(self, state);
            let limit = finalists
                .get(FINALISTS - 1)
                .map_or(f64::INFINITY, |worst| worst.loss);
            if limit <= waste || is_former(state) {
                continue;
            }
            let loss = waste
                + self
                    .relaxer
                    .penalty
                    .item_loss(around, state, slot, limit, &mut gradient);
            if loss < limit {
                let rank = finalists.partition_point(|known| known.loss <= loss);
                finalists.insert(
                    rank,
                    Sample {
                        waste,
                        ..self.sample_of(state, slot, loss)
                    },
                );
                finalists.truncate(FINALISTS);
            }
        }
        let mut best: Option<Sample> = None;
        for finalist in &finalists {
            self.adopt(state, slot, finalist);
            // Noise keeps a walker from trying the same vacancy for ever.
            let noise = if former.is_some() {
                0.3 * self.random.random::<f64>()
            } else {
                0.0
            };
            let loss = self.descend(state, slot, around) * (1.0 + noise) + finalist.waste;
            if !is_former(state) && best.as_ref().is_none_or(|best| loss < best.loss) {
                best = Some(self.sample_of(state, slot, loss));
            }
        }
        if let Some(best) = best.as_ref().or(finalists.first()) {
            self.adopt(state, slot, best);
        }
    }

    /// Moves one slot a little way downhill, and returns its item loss there.
    fn descend(&mut self, state: &mut State, slot: usize, around: &Surroundings) -> f64 {
        let (instance, range) = (self.instance, self.instance.pose(slot));
        let kind = &instance.kinds[state.slots[slot].kind];
        let step = kind.coarse_step();
        let mut gradient = Vector::from_elem(0.0, instance.stride);
        let loss =
            self.relaxer
                .penalty
                .item_loss(around, state, slot, f64::INFINITY, &mut gradient);
        let (mut best, mut slopes, mut rate) =
            (self.sample_of(state, slot, loss), gradient.clone(), 0.3_f64);
        for attempt in 0..6 {
            if let (Some(at), Some(timing)) = (instance.start_at, &kind.timing)
                && timing.start[0] == timing.start[1]
            {
                slopes[at] = 0.0;
            }
            if best.loss == 0.0 || !norm(&slopes).is_normal() {
                break;
            }
            let pose = &mut state.values[range.clone()];
            if let Some(step) = step {
                let axis = attempt % instance.dimensions;
                pose[axis] -= (rate * slopes[axis].abs()).max(step).copysign(slopes[axis]);
                instance.snap(&state.slots[slot], pose, 0.5);
            } else {
                pose.iter_mut()
                    .zip(&slopes)
                    .for_each(|(value, slope)| *value -= rate * slope);
            }
            let loss =
                self.relaxer
                    .penalty
                    .item_loss(around, state, slot, best.loss, &mut gradient);
            if loss < best.loss {
                (best, slopes, rate) = (
                    self.sample_of(state, slot, loss),
                    gradient.clone(),
                    1.3 * rate,
                );
            } else {
                rate *= 0.4;
                self.adopt(state, slot, &best);
            }
        }
        best.loss
    }

    /// Lets gridded items slide freely, or not, and then puts them on their grids.
    pub(super) fn settle_on_grids(&mut self, state: &mut State, until: Until) {
        let instance = self.instance;
        if self.random.random_bool(0.6) {
            self.relaxer.penalty.grids = Grids::None;
            self.relaxer.relax(
                state,
                Until {
                    balance: 2e-2,
                    depth: 1e-3,
                    ..until
                },
            );
            self.relaxer.penalty.grids = Grids::Coarse;
        }
        let is_gridded = |&slot: &usize| {
            instance.kinds[state.slots[slot].kind]
                .coarse_step()
                .is_some()
        };
        let gridded: Vec<_> = (instance.pinned..state.slots.len())
            .filter(is_gridded)
            .collect();
        let phase = 0.5 + 0.2 * self.signed();
        for &slot in &gridded {
            instance.snap(
                &state.slots[slot],
                &mut state.values[instance.pose(slot)],
                phase,
            );
        }
        let mut around = self.relaxer.penalty.surroundings(state);
        for &slot in gridded.iter().take(200) {
            self.descend(state, slot, &around);
            self.relaxer.penalty.enter(&mut around, state, slot);
        }
    }
}
