//! The container's share of the energy, and its derivatives in the unknowns.

use geost_collide::Vector;

use super::super::scene::{Vessel, Wall};
use super::contact::Pose;
use super::{Field, Strain, balls};

impl Field<'_> {
    /// The container at the values last evaluated.
    pub fn vessel(&self) -> Option<&Vessel> {
        self.scene.container.fixed.as_ref().or(self.vessel.as_ref())
    }

    /// Brings a container with unknowns to these values.
    pub fn update_vessel(&mut self, values: &[f64]) {
        let (scene, container) = (self.scene, &self.scene.container);
        match &mut self.vessel {
            // A box or a ball is changed in place, as this runs at every evaluation.
            Some(Vessel {
                wall: Wall::Block(block),
                spans,
                ..
            }) if container.is_plain && block.is_box() != block.is_ball() => {
                let (arguments, is_ball) = (scene.container_arguments(values), block.is_ball());
                for (measure, tape) in &container.varying {
                    let half = 0.5 * tape.value(&arguments, &mut self.scratch) / scene.unit;
                    let axis = measure - scene.dimensions;
                    if !half.is_finite() || half <= 0.0 {
                        self.vessel = None;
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
            _ => self.vessel = scene.varying_vessel(values, &mut self.scratch),
        }
    }

    pub(super) fn add_container(&mut self, values: &[f64], gradient: &mut [f64]) {
        let (scene, container) = (self.scene, &self.scene.container);
        self.update_vessel(values);
        let Some(vessel) = container.fixed.as_ref().or(self.vessel.as_ref()) else {
            self.strain.energy = f64::INFINITY;
            return;
        };
        let mut loads = Vector::from_elem(0.0, scene.dimensions);
        let has_ball_kernel =
            scene.is_all_balls && container.is_plain && scene.stride == scene.dimensions;
        let (first, gap) = (scene.offset(scene.pinned), scene.margin + self.gap);
        let loose = (&values[first..], &self.reaches[scene.pinned..]);
        let strain = match (&vessel.wall, has_ball_kernel.then_some(scene.dimensions)) {
            (Wall::Block(wall), Some(2)) => {
                balls::confine::<2>(wall, loose, gap, &mut gradient[first..], &mut loads)
            }
            (Wall::Block(wall), Some(3)) => {
                balls::confine::<3>(wall, loose, gap, &mut gradient[first..], &mut loads)
            }
            _ => {
                let mut strain = Strain::default();
                self.touching.clear();
                for (index, slot) in self.slots.iter().enumerate().skip(scene.pinned) {
                    let pose = Pose::new(
                        scene,
                        index,
                        slot,
                        &values[scene.pose(index)],
                        self.turns[index],
                    );
                    if self.contacts.wall(
                        scene,
                        vessel,
                        &pose,
                        self.gap,
                        &mut self.push,
                        &mut loads,
                    ) {
                        strain.add(self.push.energy, self.push.deepest);
                        self.push
                            .act(scene, &pose, &mut gradient[scene.pose(index)]);
                        self.touching.push(index);
                    }
                }
                strain
            }
        };
        self.strain.add(strain.energy, strain.deepest);
        if container.is_plain {
            self.add_plain_slopes(values, &loads, gradient);
        } else if strain.energy > 0.0 {
            let typical_depth = (strain.energy / self.touching.len() as f64).sqrt();
            self.add_differenced_slopes(
                values,
                (0.02 * typical_depth).clamp(1e-12, 1e-5),
                gradient,
            );
        }
    }

    fn add_plain_slopes(&mut self, values: &[f64], loads: &[f64], gradient: &mut [f64]) {
        let (scene, container) = (self.scene, &self.scene.container);
        let arguments = scene.container_arguments(values);
        let mut slopes = arguments.clone();
        for (measure, tape) in &container.varying {
            tape.value_and_gradient(&arguments, &mut slopes, &mut self.scratch);
            for (&index, slope) in container.unknowns.iter().zip(&slopes) {
                gradient[index] -=
                    loads[measure - scene.dimensions] * slope * scene.unknowns[index].unit
                        / scene.unit;
            }
        }
    }

    /// Central differences are exact for squared depths while the step is less than the depths.
    fn add_differenced_slopes(&mut self, values: &[f64], step: f64, gradient: &mut [f64]) {
        let scene = self.scene;
        let mut moved = values[..scene.unknowns.len()].to_vec();
        let mut loads = Vector::from_elem(0.0, scene.dimensions);
        let sharpening = self.contacts.added.take();
        for &unknown in scene
            .container
            .unknowns
            .iter()
            .filter(|unknown| !self.held.contains(unknown))
        {
            let [below, above] = [-step, step].map(|step| {
                moved[unknown] = values[unknown] + step;
                let vessel = scene.varying_vessel(&moved, &mut self.scratch)?;
                let mut energy = 0.0;
                for &index in &self.touching {
                    let pose = Pose::new(
                        scene,
                        index,
                        &self.slots[index],
                        &values[scene.pose(index)],
                        self.turns[index],
                    );
                    self.contacts
                        .wall(scene, &vessel, &pose, self.gap, &mut self.push, &mut loads);
                    energy += self.push.energy;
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
        self.contacts.added = sharpening;
    }
}
