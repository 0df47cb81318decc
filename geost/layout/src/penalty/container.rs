//! The container's share of the energy, and its derivatives in the unknowns.

use geost_collide::Vector;

use super::contact::PosedForm;
use super::{Evaluation, Penalty, balls};
use crate::instance::{SizedContainer, Wall};

impl Penalty<'_> {
    /// The container at the values last evaluated.
    pub fn sized_container(&self) -> Option<&SizedContainer> {
        self.instance
            .container
            .fixed
            .as_ref()
            .or(self.sized.as_ref())
    }

    /// Brings a container with unknowns to these values.
    pub fn update_container(&mut self, values: &[f64]) {
        let (instance, container) = (self.instance, &self.instance.container);
        match &mut self.sized {
            // A box or a ball is changed in place, as this runs at every evaluation.
            Some(SizedContainer {
                wall: Wall::Block(block),
                spans,
                ..
            }) if container.is_plain && block.is_box() != block.is_ball() => {
                let (arguments, is_ball) = (instance.container_arguments(values), block.is_ball());
                for (measure, tape) in &container.varying {
                    let half = 0.5 * tape.value(&arguments, &mut self.scratch) / instance.unit;
                    let axis = measure - instance.dimensions;
                    if !half.is_finite() || half <= 0.0 {
                        self.sized = None;
                        return;
                    } else if is_ball {
                        block.radius = 2.0 * half;
                    } else {
                        (block.centre[axis], block.half[axis]) = (spans[axis][0] + half, half);
                        spans[axis][1] = spans[axis][0] + 2.0 * half;
                    }
                }
                for (span, centre) in spans.iter_mut().zip(&block.centre).filter(|_| is_ball) {
                    *span = [centre - block.radius, centre + block.radius];
                }
            }
            _ => self.sized = instance.varying_container(values, &mut self.scratch),
        }
    }

    pub(super) fn add_container(&mut self, values: &[f64], gradient: &mut [f64]) {
        let (instance, container) = (self.instance, &self.instance.container);
        self.update_container(values);
        let Some(sized) = container.fixed.as_ref().or(self.sized.as_ref()) else {
            self.evaluation.energy = f64::INFINITY;
            return;
        };
        let mut loads = Vector::from_elem(0.0, instance.dimensions);
        let has_ball_kernel =
            instance.is_all_balls && container.is_plain && instance.stride == instance.dimensions;
        let (first, gap) = (instance.offset(instance.pinned), instance.margin + self.gap);
        let loose = (&values[first..], &self.reaches[instance.pinned..]);
        let evaluation = match (&sized.wall, has_ball_kernel.then_some(instance.dimensions)) {
            (Wall::Block(wall), Some(2)) => {
                balls::confine::<2>(wall, loose, gap, &mut gradient[first..], &mut loads)
            }
            (Wall::Block(wall), Some(3)) => {
                balls::confine::<3>(wall, loose, gap, &mut gradient[first..], &mut loads)
            }
            _ => {
                let mut evaluation = Evaluation::default();
                self.touching.clear();
                for (index, slot) in self.slots.iter().enumerate().skip(instance.pinned) {
                    let pose = PosedForm::new(
                        instance,
                        index,
                        slot,
                        &values[instance.pose(index)],
                        self.turns[index],
                    );
                    if self.contacts.wall(
                        instance,
                        sized,
                        &pose,
                        self.gap,
                        &mut self.contact,
                        &mut loads,
                    ) {
                        evaluation.add(self.contact.energy, self.contact.penetration);
                        self.contact
                            .act(instance, &pose, &mut gradient[instance.pose(index)]);
                        self.touching.push(index);
                    }
                }
                evaluation
            }
        };
        self.evaluation
            .add(evaluation.energy, evaluation.penetration);
        if container.is_plain {
            self.add_plain_slopes(values, &loads, gradient);
        } else if evaluation.energy > 0.0 {
            let typical_depth = (evaluation.energy / self.touching.len() as f64).sqrt();
            self.add_differenced_slopes(
                values,
                (0.02 * typical_depth).clamp(1e-12, 1e-5),
                gradient,
            );
        }
    }

    fn add_plain_slopes(&mut self, values: &[f64], loads: &[f64], gradient: &mut [f64]) {
        let (instance, container) = (self.instance, &self.instance.container);
        let arguments = instance.container_arguments(values);
        let mut slopes = arguments.clone();
        for (measure, tape) in &container.varying {
            tape.value_and_gradient(&arguments, &mut slopes, &mut self.scratch);
            for (&index, slope) in container.unknowns.iter().zip(&slopes) {
                gradient[index] -=
                    loads[measure - instance.dimensions] * slope * instance.unknowns[index].unit
                        / instance.unit;
            }
        }
    }

    /// Central differences are exact for squared depths while the step is less than the depths.
    fn add_differenced_slopes(&mut self, values: &[f64], step: f64, gradient: &mut [f64]) {
        let instance = self.instance;
        let mut moved = values[..instance.unknowns.len()].to_vec();
        let mut loads = Vector::from_elem(0.0, instance.dimensions);
        let refining = self.contacts.added.take();
        for &unknown in instance
            .container
            .unknowns
            .iter()
            .filter(|unknown| !self.held.contains(unknown))
        {
            let [below, above] = [-step, step].map(|step| {
                moved[unknown] = values[unknown] + step;
                let sized = instance.varying_container(&moved, &mut self.scratch)?;
                let mut energy = 0.0;
                for &index in &self.touching {
                    let pose = PosedForm::new(
                        instance,
                        index,
                        &self.slots[index],
                        &values[instance.pose(index)],
                        self.turns[index],
                    );
                    self.contacts.wall(
                        instance,
                        &sized,
                        &pose,
                        self.gap,
                        &mut self.contact,
                        &mut loads,
                    );
                    energy += self.contact.energy;
                }
                Some((moved[unknown], energy))
            });
            moved[unknown] = values[unknown];
            self.work += 500;
            if let Some((below, above)) =
                below.zip(above).filter(|(below, above)| above.0 > below.0)
            {
                gradient[unknown] += (above.1 - below.1) / (above.0 - below.0);
            }
        }
        self.contacts.added = refining;
    }
}
