//! First arrangements.

use geost_collide::Vector;
use geost_model::{InspectProblem, Layout};
use rand::Rng;
use rand::seq::SliceRandom;

use super::super::MANY;
use super::super::scene::Aim;
use super::super::state::State;
use super::Mover;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// The caller's layout, or the best so far.
    Known,
    Scattered,
    /// Large items first, each at the best of many poses.
    Built,
    Lattice,
    /// Large items first, each at the first free pose.
    Swept,
}

impl Mover<'_, '_> {
    pub(super) fn choose_arrangement(&mut self, state: &State) -> Start {
        let loose = &state.slots[self.scene.pinned..];
        let lattice_chance = match loose.len() {
            0..4 => 0.0,
            4..80 => 0.35,
            80..400 => 0.7,
            _ => 0.9,
        };
        if self.are_nearly_equal(loose) && self.random.random_bool(lattice_chance) {
            Start::Lattice
        } else if self.can_afford_sweep(loose.len()) && self.random.random_bool(0.15) {
            Start::Swept
        } else if loose.len() <= MANY / 4
            && self
                .random
                .random_bool(if self.scene.is_all_balls { 0.3 } else { 0.7 })
        {
            Start::Built
        } else {
            Start::Scattered
        }
    }

    /// The sweep is quick where it has closed forms, and no angle to search.
    fn can_afford_sweep(&self, count: usize) -> bool {
        let most = if self.scene.is_plain { 200 } else { 20 };
        (2..=most).contains(&count)
            && self.scene.angle_at.is_none()
            && self.scene.problem.items().len() <= MANY
    }

    /// Draws the unknowns and all poses anew.
    pub(super) fn arrange(&mut self, state: &mut State, start: Start) {
        let scene = self.scene;
        let tightest = if scene.aim == Aim::LeastCost {
            0.9
        } else {
            0.5
        } * 0.78_f64.powi(scene.dimensions as i32 - 2);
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
            Start::Built | Start::Swept => {
                let mut slots: Vec<_> = (scene.pinned..state.slots.len()).collect();
                self.order_by_size(state, &mut slots, 0.2);
                if start == Start::Swept {
                    slots = self.sweep_in(state, &slots);
                }
                self.place(state, &slots, false);
            }
            Start::Known | Start::Scattered => {}
        }
    }

    /// The room that the loose items take at one time, were they spread evenly in time.
    pub(super) fn loose_volume(&self, state: &State) -> f64 {
        state.slots[self.scene.pinned..]
            .iter()
            .map(|slot| self.scene.padded_volume(slot.kind))
            .sum()
    }

    pub fn size_container(&mut self, state: &mut State, density: f64, spread: f64) {
        let scene = self.scene;
        // Hollow parts take anything from their own volume to that of their hulls, by how well they nest.
        let looseness = if spread == 0.0 {
            1.0
        } else {
            self.random.random_range(0.3..1.0)
        };
        let round = 0.85_f64.powi(scene.dimensions as i32);
        let room = |kind: usize| {
            scene.padded_volume(kind)
                * (round * scene.kinds[kind].bulk / scene.kinds[kind].volume)
                    .max(1.0)
                    .powf(looseness)
        };
        let rooms = state.slots[scene.pinned..].iter().map(|slot| {
            if scene.is_angular {
                room(slot.kind)
            } else {
                scene.padded_volume(slot.kind)
            }
        });
        let volume = rooms.sum();
        scene.guess_unknowns(
            &mut state.values[..scene.unknowns.len()],
            (volume, density),
            spread,
            self.random,
        );
        self.relaxer.field.update_vessel(&state.values);
    }

    /// Spreads the loose items over the container, which must have been sized.
    pub fn scatter(&mut self, state: &mut State) {
        let (scene, dimensions) = (self.scene, self.scene.dimensions);
        let count = state.slots.len() - scene.pinned;
        state.slots[scene.pinned..].shuffle(self.random);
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
        for slot in scene.pinned..state.slots.len() {
            self.draw_orientation(state, slot);
            for _ in 0..30 {
                for axis in 0..dimensions {
                    shares[axis] = if count > 100 {
                        (shares[axis] + steps[axis]).fract()
                    } else {
                        self.random.random()
                    };
                    let [low, high] = self.room(state, slot, axis);
                    state.values[scene.offset(slot) + axis] =
                        low + (high - low) * shares[axis] + 0.1 * self.signed();
                }
                let centre = &state.values[scene.pose(slot)][..dimensions];
                if self
                    .relaxer
                    .field
                    .vessel()
                    .is_none_or(|vessel| vessel.depth(centre) > 0.0)
                {
                    break;
                }
            }
        }
        if count > MANY {
            self.order_in_space(state);
        }
    }

    /// All the items with their bounding balls apart, if there is room for that.
    pub fn spread_as_balls(&mut self) -> Option<State> {
        const GAP: f64 = 0.03;
        let (scene, mut state) = (self.scene, self.scene.bare_state());
        scene
            .loose_items()
            .for_each(|item| scene.add(&mut state, item));
        self.size_container(&mut state, 0.2, 0.0);
        self.scatter(&mut state);
        self.relaxer.field.treat_as_balls(true);
        self.relaxer.field.gap = GAP;
        let strain = self.settle(&mut state, 0.0);
        self.relaxer.field.gap = 0.0;
        self.relaxer.field.treat_as_balls(false);
        (strain.deepest < 0.5 * GAP).then_some(state)
    }

    /// Draws the unknowns to which a caller's layout gives no value.
    pub fn guess_missing_unknowns(&mut self, state: &mut State, layout: &Layout) {
        let unknowns = self.scene.problem.unknowns();
        let missing: Vec<_> = (0..unknowns.len())
            .filter(|&index| !layout.unknowns.contains_key(&unknowns[index].name))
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
        let (scene, before) = (self.scene, state.clone());
        let mut order: Vec<_> = (scene.pinned..state.slots.len()).collect();
        order.sort_by_cached_key(|&slot| {
            let centre = &before.values[scene.pose(slot)][..scene.dimensions];
            [2, 1, 0].map(|axis| centre.get(axis).map_or(0, |at| (at / 8.0).floor() as i32))
        });
        for (slot, source) in (scene.pinned..).zip(order) {
            state.slots[slot] = before.slots[source];
            state.values[scene.pose(slot)].copy_from_slice(&before.values[scene.pose(source)]);
        }
    }

    /// Finds places for the slots from `first` on.
    pub(super) fn place_newcomers(&mut self, state: &mut State, first: usize) {
        let mut slots: Vec<_> = (first..state.slots.len()).collect();
        self.order_by_size(state, &mut slots, 0.0);
        // Each batch meets the earlier ones through a tree, and only its own members one by one.
        slots.chunks(64).for_each(|batch| {
            if !self.relaxer.deadline.has_passed() {
                self.place(state, batch, false);
            }
        });
    }

    /// Gives every item that lacks a slot one, and a place.
    pub fn add_missing(&mut self, state: &mut State) {
        let (scene, first) = (self.scene, state.slots.len());
        self.unplaced(state, |_| usize::MAX)
            .into_iter()
            .for_each(|item| scene.add(state, item));
        self.place_newcomers(state, first);
    }
}
