//! Perturbations of a state.

use std::f64::consts::{FRAC_PI_2, PI};

use geost_collide::Point;
use rand::Rng;

use super::Mover;
use crate::state::State;
use crate::tuning;

impl Mover<'_, '_> {
    pub(super) fn weighted(&mut self, weights: &[f64]) -> usize {
        let mut left = self.random.random::<f64>() * weights.iter().sum::<f64>();
        let is_reached = |weight: &f64| {
            left -= weight;
            left < 0.0
        };
        weights.iter().position(is_reached).unwrap_or(0)
    }

    pub(super) fn any_loose(&mut self, state: &State) -> usize {
        self.random
            .random_range(self.instance.pinned..state.slots.len())
    }

    /// The worst of a few slots, for its size.
    pub(super) fn worst_placed(&mut self, state: &State, item_losses: &[f64]) -> usize {
        let instance = self.instance;
        let relative_loss =
            |slot: usize| item_losses[slot] / instance.forms[state.slots[slot].form].reach;
        let draws = 2 + self.random.random_range(0..=state.slots.len() / 4);
        let drawn = (0..draws).map(|_| self.any_loose(state));
        drawn
            .max_by(|&a, &b| relative_loss(a).total_cmp(&relative_loss(b)))
            .unwrap_or(instance.pinned)
    }

    /// Even over `[-1, 1)`.
    pub(super) fn signed(&mut self) -> f64 {
        2.0 * self.random.random::<f64>() - 1.0
    }

    fn centre(&self, state: &State, slot: usize) -> Point {
        Point::of(&state.values[self.instance.pose(slot)][..self.instance.dimensions])
    }

    /// The `count` loose slots nearest to one, that one included.
    fn vicinity(&self, state: &State, slot: usize, count: usize) -> Vec<usize> {
        let middle = self.centre(state, slot);
        let distance = |other: usize| {
            (self.centre(state, other) - middle).length()
                - self.instance.forms[state.slots[other].form].reach
        };
        let mut others: Vec<_> = (self.instance.pinned..state.slots.len())
            .map(|other| (distance(other), other))
            .collect();
        if count < others.len() {
            others.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0));
            others.truncate(count);
        }
        others.into_iter().map(|(_, other)| other).collect()
    }

    pub(super) fn shake(&mut self, state: &mut State, about: Option<usize>) {
        let instance = self.instance;
        let (slots, strength) = match about {
            Some(slot) => {
                let count = self
                    .random
                    .random_range(4..=(state.slots.len() / 2).clamp(5, 30));
                (
                    self.vicinity(state, slot, count),
                    self.random.random_range(tuning::STIR_STRENGTH),
                )
            }
            None => (
                (instance.pinned..state.slots.len()).collect(),
                self.random.random_range(tuning::SHAKE_STRENGTH),
            ),
        };
        for &slot in &slots {
            let Some(reach) = state
                .slots
                .get(slot)
                .map(|slot| instance.forms[slot.form].reach)
            else {
                continue;
            };
            let is_timed = instance.kinds[state.slots[slot].kind]
                .timing
                .as_ref()
                .is_some_and(|at| at.start[0] < at.start[1]);
            for (at, value) in state.values[instance.pose(slot)].iter_mut().enumerate() {
                if Some(at) != instance.start_at || is_timed {
                    *value +=
                        strength * self.signed() * (reach.min(1.0) + 0.5 * instance.clearance);
                }
            }
        }
        for (value, unknown) in state.values.iter_mut().zip(&instance.unknowns) {
            if about.is_none() && !unknown.sizes && unknown.range[0] < unknown.range[1] {
                *value += 3.0 * strength * self.signed();
            }
        }
    }

    pub(super) fn rebuild(&mut self, state: &mut State, slot: usize) {
        let count = self.random.random_range(1..=tuning::MOST_REBUILT);
        let mut slots = self.vicinity(state, slot, count);
        let stranger = self.any_loose(state);
        if !slots.contains(&stranger) && (count == 1 || self.random.random()) {
            slots.push(stranger);
        }
        self.order_by_size(state, &mut slots, 0.7);
        self.place(state, &slots, true);
    }

    /// Large ones first, give or take `noise` in the logarithm of the volume.
    pub(super) fn order_by_size(&mut self, state: &State, slots: &mut [usize], noise: f64) {
        let kinds = &self.instance.kinds;
        slots.sort_by_cached_key(|&slot| {
            (-1e6 * (kinds[state.slots[slot].kind].bulk.ln() + noise * self.signed())) as i64
        });
    }

    pub(super) fn swap(&mut self, state: &mut State, slot: usize, is_alike: bool) {
        let instance = self.instance;
        let kind = |slot: usize| &instance.kinds[state.slots[slot].kind];
        let differs = |&other: &usize| {
            let is_twin =
                kind(other).forms == kind(slot).forms && kind(other).within == kind(slot).within;
            other != slot
                && (!is_twin
                    || kind(other).is_named
                    || kind(slot).is_named
                    || kind(slot).timing.is_some())
        };
        let mut others: Vec<_> = (instance.pinned..state.slots.len())
            .filter(differs)
            .collect();
        if others.is_empty() {
            return self.place(state, &[slot], true);
        }
        let mut rank = self.random.random_range(0..others.len());
        if is_alike {
            rank = self
                .random
                .random_range(0..others.len().min(4 + others.len() / 25));
            let first = self.random.random_range(0..others.len());
            others.rotate_left(first);
            let unlikeness =
                |other: &usize| (kind(*other).volume.sqrt() - kind(slot).volume.sqrt()).abs();
            others.sort_by(|a, b| unlikeness(a).total_cmp(&unlikeness(b)));
        }
        let pair = [slot, others[rank]];
        let can_wait = |slot: usize| {
            kind(slot)
                .timing
                .as_ref()
                .is_some_and(|timing| timing.start[0] < timing.start[1])
        };
        let starts = instance.start_at.filter(|_| pair.into_iter().all(can_wait));
        for at in (0..instance.dimensions).chain(starts) {
            state
                .values
                .swap(instance.offset(pair[0]) + at, instance.offset(pair[1]) + at);
        }
        self.orient(state, &pair);
    }

    pub(super) fn turn(&mut self, state: &mut State, slot: usize) {
        let kind = &self.instance.kinds[state.slots[slot].kind];
        if kind.forms.len() > 1 {
            let shift = self.random.random_range(1..kind.forms.len());
            let form = &mut state.slots[slot].form;
            *form = kind.forms.start + (*form - kind.forms.start + shift) % kind.forms.len();
        } else if kind.arm.is_none() {
            return self.place(state, &[slot], true);
        }
        if let Some(arm) = kind.arm {
            let angle = match self.random.random_bool(tuning::RIGHT_ANGLE_CHANCE) {
                true => FRAC_PI_2 * f64::from(self.random.random_range(1..4)),
                false => PI * self.signed(),
            };
            state.values[self.instance.offset(slot) + 2] += arm * angle;
        }
    }

    /// A row of a crystal, or a shell in a round container, moves only as a whole.
    pub(super) fn slip(&mut self, state: &mut State) {
        let instance = self.instance;
        let anchor = self.any_loose(state);
        let across = self.random.random_range(0..instance.dimensions);
        let along =
            (across + self.random.random_range(1..instance.dimensions)) % instance.dimensions;
        let (shift, is_band) = (
            self.random
                .random_range(tuning::SLIP_LENGTH)
                .copysign(self.signed()),
            self.random.random_bool(tuning::BAND_CHANCE),
        );
        let axis = match self
            .relaxer
            .penalty
            .sized_container()
            .map(|sized| &sized.wall)
        {
            Some(crate::instance::Wall::Block(block)) if block.is_ball() => {
                Some([block.centre[across], block.centre[along]])
            }
            _ => None,
        };
        let height = |pose: &[f64]| {
            axis.map_or(pose[across], |[x, y]| {
                (pose[across] - x).hypot(pose[along] - y)
            })
        };
        let level = height(&state.values[instance.pose(anchor)]);
        for slot in instance.pinned..state.slots.len() {
            let pose = &mut state.values[instance.pose(slot)];
            let above = height(pose) - level;
            if above < -0.5 || is_band && above > 0.5 {
                continue;
            }
            let Some([x, y]) = axis else {
                pose[along] += shift;
                continue;
            };
            let (sine, cosine) = (shift / level.max(1.0)).sin_cos();
            let (first, second) = (pose[across] - x, pose[along] - y);
            (pose[across], pose[along]) = (
                x + cosine * first - sine * second,
                y + sine * first + cosine * second,
            );
        }
    }

    pub(super) fn redraw(&mut self, state: &mut State) {
        let instance = self.instance;
        let index = self.random.random_range(0..instance.unknowns.len());
        if !instance.unknowns[index].sizes {
            state.values[index] =
                instance.unknowns[index].sample(self.random) / instance.unknowns[index].unit;
            return;
        }
        // One size grows and the others shrink.
        let stretch = tuning::MOST_STRETCH * self.signed();
        let others = instance
            .unknowns
            .iter()
            .filter(|unknown| unknown.sizes)
            .count()
            .max(2)
            - 1;
        self.resize(state, |other| {
            if other == index {
                stretch
            } else {
                -stretch / others as f64
            }
            .exp()
        });
    }

    /// Multiplies each unknown that sizes the container by its factor. The items follow the walls.
    pub(super) fn resize(&mut self, state: &mut State, factor: impl Fn(usize) -> f64) {
        let instance = self.instance;
        let mut spans = |values: &[f64]| {
            self.relaxer.penalty.update_container(values);
            self.relaxer
                .penalty
                .sized_container()
                .filter(|_| instance.container.fixed.is_none())
                .map(|sized| sized.spans.clone())
        };
        let before = spans(&state.values);
        for (index, unknown) in instance
            .unknowns
            .iter()
            .enumerate()
            .filter(|(_, unknown)| unknown.sizes)
        {
            state.values[index] =
                unknown.clamped(state.values[index] * unknown.unit * factor(index)) / unknown.unit;
        }
        let Some((before, after)) = before.zip(spans(&state.values)) else {
            return;
        };
        for pose in state.values[instance.offset(instance.pinned)..].chunks_mut(instance.stride) {
            for ((at, [low, high]), [new_low, new_high]) in pose.iter_mut().zip(&before).zip(&after)
            {
                *at = new_low + (*at - low) * (new_high - new_low) / (high - low);
            }
        }
    }
}
