//! The energy of one item among the others, for choosing where it should go.

use geost_collide::{Aabb, Bvh, Point, Vector};

use super::super::state::State;
use super::contact::{Pose, Push};
use super::neighbours::FEW;
use super::{Field, Strain, add_slot_bounds};

/// The items that a moving one must avoid.
#[derive(Default)]
pub struct Surroundings {
    /// The centre and the reach of each slot.
    balls: Vec<(Point, f64)>,
    tree: Option<Bvh>,
    /// The slots that the tree does not know, or all when there is no tree.
    loose: Vec<usize>,
    /// Nothing, or a square table of weights for pairs, with the container on its diagonal. A weighted
    /// contact counts by its depth and not the square, which favours few overlaps over many.
    pub weights: Vec<f64>,
}

/// A weighted overlap that is no deeper than this is left to the relaxation.
const SLIGHT: f64 = 1e-3;

impl Surroundings {
    /// Applies the weight of two slots to their push. Returns its depth, if it is weighted and counts.
    fn weigh(&self, [own, other]: [usize; 2], push: &mut Push) -> Option<f64> {
        let (weight, depth) = (
            self.weights.get(own * self.balls.len() + other)?,
            push.energy.sqrt(),
        );
        let slope = if depth > SLIGHT {
            0.5 * weight / depth
        } else {
            0.0
        };
        push.scale(slope);
        push.energy = weight * (depth - SLIGHT).max(0.0);
        (depth > SLIGHT).then_some(depth)
    }

    /// Takes a slot out of the way until [`Field::enter`].
    pub fn lift(&mut self, index: usize) {
        self.balls[index] = (Point::new(f64::INFINITY, 0.0, 0.0), 0.0);
    }
}

impl Field<'_> {
    /// Loads a state, for trying its items one at a time.
    pub fn survey(&mut self, state: &State) -> Surroundings {
        let scene = self.scene;
        self.load(state);
        self.update_vessel(&state.values);
        let count = state.slots.len();
        let mut around = Surroundings {
            balls: vec![Default::default(); count],
            ..Surroundings::default()
        };
        (0..count).for_each(|index| self.note_pose(&mut around, state, index));
        if count > FEW / 4 {
            let bounds =
                |&(centre, reach): &(Point, f64)| Aabb::around(centre, reach + scene.clearance);
            around.tree = Some(Bvh::new(
                &around.balls.iter().map(bounds).collect::<Vec<_>>(),
            ));
        } else {
            around.loose.extend(0..count);
        }
        around
    }

    fn note_pose(&mut self, around: &mut Surroundings, state: &State, index: usize) {
        let (scene, slot) = (self.scene, &state.slots[index]);
        let pose = &state.values[scene.pose(index)];
        around.balls[index] = (
            Point::of(&pose[..scene.dimensions]),
            scene.forms[slot.form].reach,
        );
        (self.turns[index], self.reaches[index]) =
            (scene.turn(slot, pose), scene.forms[slot.form].reach);
        self.slots[index] = *slot;
        self.neighbours.forget();
    }

    /// Puts a slot that has moved back among the others.
    pub fn enter(&mut self, around: &mut Surroundings, state: &State, index: usize) {
        self.note_pose(around, state, index);
        if around.tree.is_some() && !around.loose.contains(&index) {
            around.loose.push(index);
        }
    }

    /// The energy of a slot's own contacts, and its gradient in that slot's values. It may stop early
    /// at any energy above `limit`. A slot whose form changes must be [entered](Self::enter) afterwards.
    pub fn burden(
        &mut self,
        around: &Surroundings,
        state: &State,
        index: usize,
        limit: f64,
        gradient: &mut [f64],
    ) -> f64 {
        let (scene, slot) = (self.scene, &state.slots[index]);
        let values = &state.values[scene.pose(index)];
        let pose = Pose::new(scene, index, slot, values, scene.turn(slot, values));
        let (centre, reach) = (
            Point::of(&values[..scene.dimensions]),
            pose.form.reach + scene.clearance,
        );
        let has_ball_kernel =
            scene.is_all_balls && scene.stride == scene.dimensions && scene.dimensions <= 3;
        let mut strain = Strain::default();
        gradient.fill(0.0);
        self.met.clear();
        self.contacts.forget_directions(0);
        let mut meet = |other: usize| {
            let (line, reach) = (
                around.balls[other].0 - centre,
                reach + around.balls[other].1,
            );
            if line.dot(line) >= reach * reach || other == index || strain.energy > limit {
                return;
            }
            if has_ball_kernel {
                let depth = reach - line.length();
                strain.energy += depth * depth;
                gradient
                    .iter_mut()
                    .zip(line.unit().array())
                    .for_each(|(slope, part)| *slope += 2.0 * depth * part);
                return;
            }
            let (pair, other) = (
                [index, other],
                Pose::new(
                    scene,
                    other,
                    &state.slots[other],
                    &state.values[scene.pose(other)],
                    self.turns[other],
                ),
            );
            if self
                .contacts
                .pair(scene, [&pose, &other], 0.0, &mut self.push)
            {
                self.met.extend(
                    around
                        .weigh(pair, &mut self.push)
                        .map(|depth| (pair[1], depth)),
                );
                strain.energy += self.push.energy;
                self.push.act(scene, &pose, gradient);
            }
        };
        around.loose.iter().for_each(|&other| meet(other));
        if let Some(tree) = &around.tree {
            tree.near(centre, reach, |other| {
                if !around.loose.contains(&other) {
                    meet(other);
                }
            });
        }
        self.work +=
            40 + around.loose.len() as u64 / 2 + 2 * std::mem::take(&mut self.contacts.work);
        if strain.energy > limit {
            return strain.energy;
        }
        if let Some(vessel) = scene.container.fixed.as_ref().or(self.vessel.as_ref())
            && self.contacts.wall(
                scene,
                vessel,
                &pose,
                0.0,
                &mut self.push,
                &mut Vector::from_elem(0.0, scene.dimensions),
            )
        {
            self.met.extend(
                around
                    .weigh([index; 2], &mut self.push)
                    .map(|depth| (index, depth)),
            );
            strain.energy += self.push.energy;
            self.push.act(scene, &pose, gradient);
        }
        add_slot_bounds(scene, slot, values, 0.0, &mut strain, gradient);
        if scene.kinds[slot.kind].is_named {
            (self.slots[index], self.strain) = (*slot, strain);
            let own = scene.pose(index);
            self.add_rules_of(&state.values, Some(slot.item), |at, slope| {
                if own.contains(&at) {
                    gradient[at - own.start] += slope;
                }
            });
            strain = self.strain;
        }
        strain.energy
    }

    /// The burden of each slot.
    pub fn burdens(&mut self, state: &State) -> Vec<f64> {
        let (around, pinned) = (self.survey(state), self.scene.pinned);
        let mut gradient = vec![0.0; self.scene.stride];
        let burden = |index| {
            if index < pinned {
                0.0
            } else {
                self.burden(&around, state, index, f64::INFINITY, &mut gradient)
            }
        };
        (0..state.slots.len()).map(burden).collect()
    }
}
