//! First arrangements.

use geost_collide::Vector;
use geost_model::{InspectProblem, Layout};
use rand::Rng;
use rand::seq::SliceRandom;

use super::Mover;
use crate::instance::Aim;
use crate::state::State;
use crate::tuning;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// The caller's layout, or the best so far.
    Known,
    Scattered,
    /// Large items first, each at the best of many poses.
    Built,
    Lattice,
}

impl Mover<'_, '_> {
    pub(super) fn choose_arrangement(&mut self, state: &State) -> Start {
        let loose = &state.slots[self.instance.pinned..];
        let lattice_chance = match loose.len() {
            0..4 => 0.0,
            4..80 => 0.35,
            80..400 => 0.7,
            _ => 0.9,
        };
        if self.suit_lattice(loose) && self.random.random_bool(lattice_chance) {
            Start::Lattice
        } else if loose.len() <= tuning::MANY / 4
            && self.random.random_bool(if self.instance.is_all_balls {
                tuning::BUILD_CHANCE_BALLS
            } else {
                tuning::BUILD_CHANCE
            })
        {
            Start::Built
        } else {
            Start::Scattered
        }
    }

    /// Draws the unknowns and all poses anew.
    pub(super) fn arrange(&mut self, state: &mut State, start: Start) {
        let instance = self.instance;
        let tightest = if instance.aim == Aim::LeastCost {
            tuning::TIGHT_DENSITY
        } else {
            0.5
        } * tuning::START_DENSITY_PER_DIMENSION.powi(instance.dimensions as i32 - 2);
        let density = tightest * self.random.random_range(0.88..1.0);
        let spread = if self.random.random_bool(0.7) {
            0.3
        } else {
            1.0
        };
        self.size_container(state, density, spread);
        self.scatter(state);
        match start {
            Start::Lattice => self.lay_lattice(state),
            Start::Built => {
                let mut slots: Vec<_> = (instance.pinned..state.slots.len()).collect();
                self.order_by_size(state, &mut slots, 0.2);

                self.place(state, &slots, false);
            }
            Start::Known | Start::Scattered => {}
        }
    }

    /// The room that the loose items take at one time, were they spread evenly in time.
    pub(super) fn loose_volume(&self, state: &State) -> f64 {
        state.slots[self.instance.pinned..]
            .iter()
            .map(|slot| self.instance.padded_volume(slot.kind))
            .sum()
    }

    pub fn size_container(&mut self, state: &mut State, density: f64, spread: f64) {
        let instance = self.instance;
        // Hollow parts take anything from their own volume to that of their hulls, by how well they nest.
        let looseness = if spread == 0.0 {
            1.0
        } else {
            self.random.random_range(0.3..1.0)
        };
        let round = 0.85_f64.powi(instance.dimensions as i32);
        let room = |kind: usize| {
            instance.padded_volume(kind)
                * (round * instance.kinds[kind].bulk / instance.kinds[kind].volume)
                    .max(1.0)
                    .powf(looseness)
        };
        let rooms = state.slots[instance.pinned..].iter().map(|slot| {
            if instance.is_angular {
                room(slot.kind)
            } else {
                instance.padded_volume(slot.kind)
            }
        });
        let volume = rooms.sum();
        instance.guess_unknowns(
            &mut state.values[..instance.unknowns.len()],
            (volume, density),
            spread,
            self.random,
        );
        self.relaxer.penalty.update_container(&state.values);
    }

    /// Spreads the loose items over the container, which must have been sized.
    pub fn scatter(&mut self, state: &mut State) {
        let (instance, dimensions) = (self.instance, self.instance.dimensions);
        let count = state.slots.len() - instance.pinned;
        state.slots[instance.pinned..].shuffle(self.random);
        (0..state.slots.len()).for_each(|slot| self.draw_start(state, slot));
        // Many items are spread evenly, since clumps take long to relax. Steps of these powers of a
        // generalised golden ratio fill a cube evenly.
        let ratio = (0..20).fold(2.0, |ratio: f64, _| {
            (1.0 + ratio).powf((dimensions as f64 + 1.0).recip())
        });
        let steps: Vector = (1..=dimensions)
            .map(|power| ratio.powi(-(power as i32)))
            .collect();
        let mut shares: Vector = (0..dimensions).map(|_| self.random.random()).collect();
        for slot in instance.pinned..state.slots.len() {
            self.draw_orientation(state, slot);
            for _ in 0..tuning::SCATTER_TRIES {
                for axis in 0..dimensions {
                    shares[axis] = if count > tuning::EVEN_SCATTER {
                        (shares[axis] + steps[axis]).fract()
                    } else {
                        self.random.random()
                    };
                    let [low, high] = self.room(state, slot, axis);
                    state.values[instance.offset(slot) + axis] =
                        low + (high - low) * shares[axis] + 0.1 * self.signed();
                }
                let centre = &state.values[instance.pose(slot)][..dimensions];
                if self
                    .relaxer
                    .penalty
                    .sized_container()
                    .is_none_or(|sized| sized.depth(centre) > 0.0)
                {
                    break;
                }
            }
        }
        if count > tuning::MANY {
            self.order_in_space(state);
        }
    }

    /// All the items with their bounding balls apart, if there is room for that.
    pub fn spread_as_balls(&mut self) -> Option<State> {
        let (instance, mut state) = (self.instance, self.instance.bare_state());
        instance
            .loose_items()
            .for_each(|item| instance.add(&mut state, item));
        self.size_container(&mut state, 0.2, 0.0);
        self.scatter(&mut state);
        self.relaxer.penalty.treat_as_balls(true);
        self.relaxer.penalty.gap = tuning::SPREAD_GAP;
        let evaluation = self.settle(&mut state, 0.0);
        self.relaxer.penalty.gap = 0.0;
        self.relaxer.penalty.treat_as_balls(false);
        (evaluation.penetration < 0.5 * tuning::SPREAD_GAP).then_some(state)
    }

    /// Draws the unknowns to which a caller's layout gives no value.
    pub fn guess_missing_unknowns(&mut self, state: &mut State, layout: &Layout) {
        let unknowns = self.instance.problem.unknowns();
        let missing: Vec<_> = (0..unknowns.len())
            .filter(|&index| layout.unknown(&unknowns[index].name).is_none())
            .collect();
        if !missing.is_empty() {
            let mut guessed = state.clone();
            self.size_container(&mut guessed, 0.5, 0.0);
            missing
                .into_iter()
                .for_each(|index| state.values[index] = guessed.values[index]);
        }
    }

    /// Puts neighbours in space near each other in memory.
    fn order_in_space(&self, state: &mut State) {
        let (instance, before) = (self.instance, state.clone());
        let mut order: Vec<_> = (instance.pinned..state.slots.len()).collect();
        order.sort_by_cached_key(|&slot| {
            let centre = &before.values[instance.pose(slot)][..instance.dimensions];
            [2, 1, 0].map(|axis| centre.get(axis).map_or(0, |at| (at / 8.0).floor() as i32))
        });
        for (slot, source) in (instance.pinned..).zip(order) {
            state.slots[slot] = before.slots[source];
            state.values[instance.pose(slot)]
                .copy_from_slice(&before.values[instance.pose(source)]);
        }
    }

    /// Finds places for the slots from `first` on.
    pub(super) fn place_newcomers(&mut self, state: &mut State, first: usize) {
        let mut slots: Vec<_> = (first..state.slots.len()).collect();
        self.order_by_size(state, &mut slots, 0.0);
        // Each batch meets the earlier ones through a tree, and only its own members one by one.
        slots.chunks(tuning::NEWCOMER_BATCH).for_each(|batch| {
            if !self.relaxer.deadline.has_passed() {
                self.place(state, batch, false);
            }
        });
    }

    /// Gives every item that lacks a slot one, and a place.
    pub fn add_missing(&mut self, state: &mut State) {
        let (instance, first) = (self.instance, state.slots.len());
        self.unplaced(state, |_| usize::MAX)
            .into_iter()
            .for_each(|item| instance.add(state, item));
        self.place_newcomers(state, first);
    }
}
