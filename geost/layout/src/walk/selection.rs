//! Which items to place, when not all can be.

use geost_model::InspectProblem;
use rand::Rng;

use super::super::energy::Strain;
use super::super::scene::Aim;
use super::super::state::State;
use super::starts::Start;
use super::{FITS, Mover, Walker};

impl Walker<'_> {
    /// Adds items until their value beats the record. `None` when even all of them do not.
    pub(super) fn select(&mut self, state: &mut State, start: Start) -> Option<()> {
        let (scene, floor, growth) = (self.scene, (-self.target()).max(0.0), self.memory.growth);
        let (mut mover, first) = (self.mover(), state.slots.len());
        if start != Start::Known && scene.container.fixed.is_none() {
            scene.loose_items().for_each(|item| scene.add(state, item));
            mover.size_container(state, 0.5, 0.0);
            state.slots.truncate(first);
            state.values.truncate(scene.offset(first));
        }
        mover.relaxer.field.update_vessel(&state.values);
        let queue = mover.queue(state, floor);
        let (mut value, mut volume, mut extra) = (
            scene.value(state),
            mover.loose_volume(state),
            growth.saturating_sub(1),
        );
        // The first attempt aims at a density that is nearly always reached.
        let density = 0.6 * 0.7_f64.powi(scene.dimensions as i32 - 2);
        let room = mover
            .relaxer
            .field
            .vessel()
            .filter(|_| growth == 0)
            .map_or(0.0, |vessel| density * vessel.volume());
        for item in queue {
            let kind = scene.problem.items()[item].object;
            if value > floor && volume + scene.padded_volume(kind) > room {
                let Some(fewer) = extra.checked_sub(1) else {
                    break;
                };
                extra = fewer;
            }
            scene.add(state, item);
            (value, volume) = (
                value + scene.kinds[kind].value,
                volume + scene.padded_volume(kind),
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
    pub(super) fn give_up(&mut self, mut state: State, mut strain: Strain) {
        let scene = self.scene;
        self.memory.growth = (self.memory.growth / 4).max(1);
        if scene.aim == Aim::Fit {
            if strain.deepest.is_finite() {
                self.incumbent.note_near_miss(strain.deepest * scene.unit);
            }
            if !self.memory.episodes.is_power_of_two() {
                return;
            }
        }
        let (floor, mut left_out) = (-self.target(), Vec::new());
        while strain.deepest > FITS && !self.incumbent.deadline.has_passed() {
            let burdens = self.relaxer.field.burdens(&state);
            let blame = |slot: &usize| {
                let kind = &scene.kinds[state.slots[*slot].kind];
                burdens[*slot]
                    / if scene.aim == Aim::MostValue {
                        kind.value
                    } else {
                        1.0
                    }
            };
            let mut slots: Vec<_> = (scene.pinned..state.slots.len())
                .filter(|&slot| burdens[slot] > 0.0)
                .collect();
            slots.sort_by(|a, b| blame(b).total_cmp(&blame(a)));
            slots.truncate(1 + left_out.len() / 4 + slots.len() / 200);
            slots.sort_unstable();
            left_out.extend(
                slots
                    .iter()
                    .rev()
                    .map(|&slot| scene.remove(&mut state, slot)),
            );
            if slots.is_empty() || scene.aim == Aim::MostValue && scene.value(&state) <= floor {
                return;
            }
            strain = self.mover().settle(&mut state, 0.0);
        }
        if scene.aim == Aim::MostValue {
            self.accept_fit(&state, &strain);
        } else if strain.deepest <= FITS && !left_out.is_empty() {
            left_out.sort_unstable();
            self.incumbent.note_left_out(left_out);
        }
    }
}

impl Mover<'_, '_> {
    /// The items that have no slot, at most so many of each kind.
    pub(super) fn unplaced(&self, state: &State, most: impl Fn(usize) -> usize) -> Vec<usize> {
        let mut is_placed = vec![false; self.scene.problem.items().len()];
        state
            .slots
            .iter()
            .for_each(|slot| is_placed[slot.item] = true);
        let copies = |kind: usize| {
            self.scene
                .problem
                .items_of(kind)
                .filter(|&item| !is_placed[item])
                .take(most(kind))
        };
        (0..self.scene.kinds.len()).flat_map(copies).collect()
    }

    /// The items worth adding, roughly the most value for their volume first.
    pub(super) fn queue(&mut self, state: &State, floor: f64) -> Vec<usize> {
        let scene = self.scene;
        let noise = 1.5 * self.random.random::<f64>().powi(2) + 1e-3;
        // Among items of equal merit, sometimes the large ones come first, and sometimes the small.
        let bias = 0.3 * self.signed();
        let mut merits = Vec::with_capacity(scene.kinds.len());
        for (index, kind) in scene.kinds.iter().enumerate() {
            let merit = kind.value.ln() - (1.0 + bias) * scene.padded_volume(index).ln()
                + noise * self.signed();
            merits.push((kind.value > 0.0 && scene.may_fit(kind)).then_some(merit));
        }
        // Of a great many copies, only so many can be of use.
        let room = self
            .relaxer
            .field
            .vessel()
            .map_or(f64::INFINITY, |vessel| vessel.volume());
        let mut queue = self.unplaced(state, |kind| {
            (room / scene.padded_volume(kind) + 2.0 * floor / scene.kinds[kind].value + 8.0)
                as usize
        });
        let merit = |item: usize| merits[scene.problem.items()[item].object];
        queue.retain(|&item| merit(item).is_some());
        let blur = if self.random.random() { noise } else { 0.0 };
        queue.sort_by_cached_key(|&item| {
            (-1e6 * (merit(item).unwrap_or(0.0) + blur * self.signed())) as i64
        });
        queue
    }

    /// Takes out items, large ones first, while the value stays above `floor`.
    fn drop_surplus(&mut self, state: &mut State, floor: f64) {
        let scene = self.scene;
        loop {
            let surplus = scene.value(state) - floor;
            let kind = |slot: &usize| &scene.kinds[state.slots[*slot].kind];
            let spare = (scene.pinned..state.slots.len())
                .filter(|slot| kind(slot).value < surplus * (1.0 - 1e-9));
            let Some(slot) = spare.max_by(|a, b| kind(a).volume.total_cmp(&kind(b).volume)) else {
                return;
            };
            scene.remove(state, slot);
        }
    }

    /// Replaces an item, and perhaps another, with items of other kinds that keep the value above `floor`.
    pub(super) fn exchange(&mut self, state: &mut State, slot: usize, floor: f64) {
        let (scene, before, floor) = (self.scene, state.clone(), floor.max(0.0));
        let leaving = state.slots[slot].kind;
        let vacated: Vec<_> = state.values[scene.pose(slot)][..scene.dimensions].to_vec();
        scene.remove(state, slot);
        if state.slots.len() > scene.pinned && self.random.random_bool(0.3) {
            let other = self.any_loose(state);
            scene.remove(state, other);
        }
        let mut queue = self.queue(state, floor);
        queue.retain(|&item| scene.problem.items()[item].object != leaving);
        if !queue.is_empty() && self.random.random() {
            let wildcard = self.random.random_range(0..queue.len());
            queue.swap(0, wildcard);
        }
        let (first, mut value) = (state.slots.len(), scene.value(state));
        for item in queue {
            if value > floor {
                break;
            }
            scene.add(state, item);
            value += scene.kinds[scene.problem.items()[item].object].value;
        }
        if value <= floor {
            state.copy_from(&before);
            return self.place(state, &[slot], true);
        }
        if state.slots.len() == first + 1 && self.random.random() {
            self.draw_start(state, first);
            state.values[scene.pose(first)][..scene.dimensions].copy_from_slice(&vacated);
            self.orient(state, &[first]);
        } else {
            self.place_newcomers(state, first);
        }
        self.drop_surplus(state, floor);
    }
}
