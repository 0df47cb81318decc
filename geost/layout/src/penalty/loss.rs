//! The item loss: the energy of one item among the others, for choosing where it should go.

use geost_collide::{Aabb, Bvh, Point, Vector};

use super::contact::PosedForm;
use super::{Evaluation, Penalty, add_slot_bounds};
use crate::state::State;
use crate::tuning;

/// The items that a moving one must avoid.
#[derive(Default)]
pub struct Surroundings {
    /// The centre and the reach of each slot.
    balls: Vec<(Point, f64)>,
    tree: Option<Bvh>,
    /// The slots that the tree does not know, or all when there is no tree.
    loose: Vec<usize>,
}

impl Surroundings {
    /// Takes a slot out of the way until [`Penalty::enter`].
    pub fn lift(&mut self, index: usize) {
        self.balls[index] = (Point::new(f64::INFINITY, 0.0, 0.0), 0.0);
    }
}

impl Penalty<'_> {
    /// Loads a state, for trying its items one at a time.
    pub fn surroundings(&mut self, state: &State) -> Surroundings {
        let instance = self.instance;
        self.load(state);
        self.update_container(&state.values);
        let count = state.slots.len();
        let mut around = Surroundings {
            balls: vec![Default::default(); count],
            ..Surroundings::default()
        };
        (0..count).for_each(|index| self.note_pose(&mut around, state, index));
        if count > tuning::FEW / 4 {
            let bounds =
                |&(centre, reach): &(Point, f64)| Aabb::around(centre, reach + instance.clearance);
            around.tree = Some(Bvh::new(
                &around.balls.iter().map(bounds).collect::<Vec<_>>(),
            ));
        } else {
            around.loose.extend(0..count);
        }
        around
    }

    fn note_pose(&mut self, around: &mut Surroundings, state: &State, index: usize) {
        let (instance, slot) = (self.instance, &state.slots[index]);
        let pose = &state.values[instance.pose(index)];
        around.balls[index] = (
            Point::of(&pose[..instance.dimensions]),
            instance.forms[slot.form].reach,
        );
        (self.turns[index], self.reaches[index]) =
            (instance.turn(slot, pose), instance.forms[slot.form].reach);
        self.slots[index] = *slot;
        self.neighbours.forget();
    }

    /// Puts a slot that has moved back among the others.
    pub fn enter(&mut self, around: &mut Surroundings, state: &State, index: usize) {
        self.note_pose(around, state, index);
        if around.tree.is_some() && !around.loose.contains(&index) {
            around.loose.push(index);
        }
        debug_assert!(state.slots.len() > tuning::FEW || self.is_current(around, state));
    }

    /// Whether every slot that is not lifted is known as a rebuild from the state would know it.
    fn is_current(&self, around: &Surroundings, state: &State) -> bool {
        let instance = self.instance;
        let bits = |point: Point| point.array().map(f64::to_bits);
        around
            .balls
            .iter()
            .enumerate()
            .all(|(index, &(centre, reach))| {
                let pose = &state.values[instance.pose(index)];
                centre.array()[0] == f64::INFINITY
                    || bits(centre) == bits(Point::of(&pose[..instance.dimensions]))
                        && self.slots[index] == state.slots[index]
                        && reach.to_bits()
                            == instance.forms[state.slots[index].form].reach.to_bits()
            })
    }

    /// The energy of a slot's own contacts, and its gradient in that slot's values. It may stop early
    /// at any energy above `limit`. A slot whose form changes must be [entered](Self::enter) afterwards.
    pub fn item_loss(
        &mut self,
        around: &Surroundings,
        state: &State,
        index: usize,
        limit: f64,
        gradient: &mut [f64],
    ) -> f64 {
        let (instance, slot) = (self.instance, &state.slots[index]);
        let values = &state.values[instance.pose(index)];
        let pose = PosedForm::new(instance, index, slot, values, instance.turn(slot, values));
        let (centre, reach) = (
            Point::of(&values[..instance.dimensions]),
            pose.form.reach + instance.clearance,
        );
        let has_ball_kernel = instance.is_all_balls
            && instance.stride == instance.dimensions
            && instance.dimensions <= 3;
        let mut evaluation = Evaluation::default();
        gradient.fill(0.0);
        self.contacts.forget_directions(0);
        let mut meet = |other: usize| {
            let (line, reach) = (
                around.balls[other].0 - centre,
                reach + around.balls[other].1,
            );
            if line.dot(line) >= reach * reach || other == index || evaluation.energy > limit {
                return;
            }
            if has_ball_kernel {
                let depth = reach - line.length();
                evaluation.energy += depth * depth;
                gradient
                    .iter_mut()
                    .zip(line.unit().array())
                    .for_each(|(slope, part)| *slope += 2.0 * depth * part);
                return;
            }
            let other = PosedForm::new(
                instance,
                other,
                &state.slots[other],
                &state.values[instance.pose(other)],
                self.turns[other],
            );
            if self
                .contacts
                .pair(instance, [&pose, &other], 0.0, &mut self.contact)
            {
                evaluation.energy += self.contact.energy;
                self.contact.act(instance, &pose, gradient);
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
        if evaluation.energy > limit {
            return evaluation.energy;
        }
        if let Some(sized) = instance.container.fixed.as_ref().or(self.sized.as_ref())
            && self.contacts.wall(
                instance,
                sized,
                &pose,
                0.0,
                &mut self.contact,
                &mut Vector::from_elem(0.0, instance.dimensions),
            )
        {
            evaluation.energy += self.contact.energy;
            self.contact.act(instance, &pose, gradient);
        }
        add_slot_bounds(instance, slot, values, 0.0, &mut evaluation, gradient);
        if instance.kinds[slot.kind].is_named {
            (self.slots[index], self.evaluation) = (*slot, evaluation);
            let own = instance.pose(index);
            self.add_rules_of(&state.values, Some(slot.item), |at, slope| {
                if own.contains(&at) {
                    gradient[at - own.start] += slope;
                }
            });
            evaluation = self.evaluation;
        }
        evaluation.energy
    }

    /// The item loss of each slot.
    pub fn item_losses(&mut self, state: &State) -> Vec<f64> {
        let (around, pinned) = (self.surroundings(state), self.instance.pinned);
        let mut gradient = vec![0.0; self.instance.stride];
        let loss = |index| {
            if index < pinned {
                0.0
            } else {
                self.item_loss(&around, state, index, f64::INFINITY, &mut gradient)
            }
        };
        (0..state.slots.len()).map(loss).collect()
    }
}
