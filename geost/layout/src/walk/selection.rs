//! Which items to place, when not all can be.

use geost_model::InspectProblem;
use rand::Rng;

use super::starts::Start;
use super::{Mover, Walker};
use crate::instance::Aim;
use crate::penalty::Evaluation;
use crate::state::State;
use crate::tuning;

impl Walker<'_> {
    /// Adds items until their value beats the record. `None` when even all of them do not.
    pub(super) fn select(&mut self, state: &mut State, start: Start) -> Option<()> {
        let (instance, floor, growth) =
            (self.instance, (-self.target()).max(0.0), self.memory.growth);
        let (mut mover, first) = (self.mover(), state.slots.len());
        if start != Start::Known && instance.container.fixed.is_none() {
            instance
                .loose_items()
                .for_each(|item| instance.add(state, item));
            mover.size_container(state, 0.5, 0.0);
            state.slots.truncate(first);
            state.values.truncate(instance.offset(first));
        }
        mover.relaxer.penalty.update_container(&state.values);
        let queue = mover.queue(state, floor);
        let (mut value, mut volume, mut extra) = (
            instance.value(state),
            mover.loose_volume(state),
            growth.saturating_sub(1),
        );
        // The first attempt aims at a density that is nearly always reached.
        let density = tuning::EASY_DENSITY
            * tuning::EASY_DENSITY_PER_DIMENSION.powi(instance.dimensions as i32 - 2);
        let room = mover
            .relaxer
            .penalty
            .sized_container()
            .filter(|_| growth == 0)
            .map_or(0.0, |sized| density * sized.volume());
        for item in queue {
            let kind = instance.problem.items()[item].object;
            if value > floor && volume + instance.padded_volume(kind) > room {
                let Some(fewer) = extra.checked_sub(1) else {
                    break;
                };
                extra = fewer;
            }
            instance.add(state, item);
            (value, volume) = (
                value + instance.kinds[kind].value,
                volume + instance.padded_volume(kind),
            );
        }
        if start == Start::Known {
            mover.place_newcomers(state, first);
        }
        if growth == 1 {
            mover.drop_surplus(state, floor);
        }
        if growth == 0 {
            self.memory.growth = 2 + state.slots.len() / 20;
        }
        (value > floor).then_some(())
    }

    /// After a failed attempt, takes out the worst items until the rest fit.
    pub(super) fn give_up(&mut self, mut state: State, mut evaluation: Evaluation) {
        let instance = self.instance;
        self.memory.growth = (self.memory.growth / 4).max(1);
        if instance.aim == Aim::Fit {
            if evaluation.penetration.is_finite() {
                self.incumbent
                    .note_near_miss(evaluation.penetration * instance.unit);
            }
            if !self.memory.episodes.is_power_of_two() {
                return;
            }
        }
        let (floor, mut left_out) = (-self.target(), Vec::new());
        while evaluation.penetration > tuning::FITS && !self.incumbent.deadline.has_passed() {
            let item_losses = self.relaxer.penalty.item_losses(&state);
            let blame = |slot: &usize| {
                let kind = &instance.kinds[state.slots[*slot].kind];
                item_losses[*slot]
                    / if instance.aim == Aim::MostValue {
                        kind.value
                    } else {
                        1.0
                    }
            };
            let mut slots: Vec<_> = (instance.pinned..state.slots.len())
                .filter(|&slot| item_losses[slot] > 0.0)
                .collect();
            slots.sort_by(|a, b| blame(b).total_cmp(&blame(a)));
            slots.truncate(1 + left_out.len() / 4 + slots.len() / 200);
            slots.sort_unstable();
            left_out.extend(
                slots
                    .iter()
                    .rev()
                    .map(|&slot| instance.remove(&mut state, slot)),
            );
            if slots.is_empty() || instance.aim == Aim::MostValue && instance.value(&state) <= floor
            {
                return;
            }
            evaluation = self.mover().settle(&mut state, 0.0);
        }
        if instance.aim == Aim::MostValue {
            self.accept_fit(&state, &evaluation);
        } else if evaluation.penetration <= tuning::FITS && !left_out.is_empty() {
            left_out.sort_unstable();
            self.incumbent.note_left_out(left_out);
        }
    }
}

impl Mover<'_, '_> {
    /// The items that have no slot, at most so many of each kind.
    pub(super) fn unplaced(&self, state: &State, most: impl Fn(usize) -> usize) -> Vec<usize> {
        let mut is_placed = vec![false; self.instance.problem.items().len()];
        state
            .slots
            .iter()
            .for_each(|slot| is_placed[slot.item] = true);
        let copies = |kind: usize| {
            self.instance
                .problem
                .items_of(kind)
                .filter(|&item| !is_placed[item])
                .take(most(kind))
        };
        (0..self.instance.kinds.len()).flat_map(copies).collect()
    }

    /// The items worth adding, roughly the most value for their volume first.
    pub(super) fn queue(&mut self, state: &State, floor: f64) -> Vec<usize> {
        let instance = self.instance;
        let noise = 1.5 * self.random.random::<f64>().powi(2) + 1e-3;
        // Among items of equal efficiency, sometimes the large ones come first, and sometimes the small.
        let bias = 0.3 * self.signed();
        let mut efficiencies = Vec::with_capacity(instance.kinds.len());
        for (index, kind) in instance.kinds.iter().enumerate() {
            let efficiency = kind.value.ln() - (1.0 + bias) * instance.padded_volume(index).ln()
                + noise * self.signed();
            efficiencies.push((kind.value > 0.0 && instance.may_fit(kind)).then_some(efficiency));
        }
        // Of a great many copies, only so many can be of use.
        let room = self
            .relaxer
            .penalty
            .sized_container()
            .map_or(f64::INFINITY, |sized| sized.volume());
        let mut queue = self.unplaced(state, |kind| {
            (room / instance.padded_volume(kind) + 2.0 * floor / instance.kinds[kind].value + 8.0)
                as usize
        });
        let efficiency = |item: usize| efficiencies[instance.problem.items()[item].object];
        queue.retain(|&item| efficiency(item).is_some());
        let blur = if self.random.random() { noise } else { 0.0 };
        queue.sort_by_cached_key(|&item| {
            (-1e6 * (efficiency(item).unwrap_or(0.0) + blur * self.signed())) as i64
        });
        queue
    }

    /// Takes out items, large ones first, while the value stays above `floor`.
    fn drop_surplus(&mut self, state: &mut State, floor: f64) {
        let instance = self.instance;
        loop {
            let surplus = instance.value(state) - floor;
            let kind = |slot: &usize| &instance.kinds[state.slots[*slot].kind];
            let spare = (instance.pinned..state.slots.len())
                .filter(|slot| kind(slot).value < surplus * (1.0 - 1e-9));
            let Some(slot) = spare.max_by(|a, b| kind(a).volume.total_cmp(&kind(b).volume)) else {
                return;
            };
            instance.remove(state, slot);
        }
    }

    /// Replaces an item, and perhaps another, with items of other kinds that keep the value above `floor`.
    pub(super) fn exchange(&mut self, state: &mut State, slot: usize, floor: f64) {
        let (instance, before, floor) = (self.instance, state.clone(), floor.max(0.0));
        let leaving = state.slots[slot].kind;
        let vacated: Vec<_> = state.values[instance.pose(slot)][..instance.dimensions].to_vec();
        instance.remove(state, slot);
        if state.slots.len() > instance.pinned
            && self.random.random_bool(tuning::SECOND_EXCHANGE_CHANCE)
        {
            let other = self.any_loose(state);
            instance.remove(state, other);
        }
        let mut queue = self.queue(state, floor);
        queue.retain(|&item| instance.problem.items()[item].object != leaving);
        if !queue.is_empty() && self.random.random() {
            let wildcard = self.random.random_range(0..queue.len());
            queue.swap(0, wildcard);
        }
        let (first, mut value) = (state.slots.len(), instance.value(state));
        for item in queue {
            if value > floor {
                break;
            }
            instance.add(state, item);
            value += instance.kinds[instance.problem.items()[item].object].value;
        }
        if value <= floor {
            state.copy_from(&before);
            return self.place(state, &[slot], true);
        }
        if state.slots.len() == first + 1 && self.random.random() {
            self.draw_start(state, first);
            state.values[instance.pose(first)][..instance.dimensions].copy_from_slice(&vacated);
            self.orient(state, &[first]);
        } else {
            self.place_newcomers(state, first);
        }
        self.drop_surplus(state, floor);
    }
}
