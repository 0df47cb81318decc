//! Moves one part to the nearest minimum of its weighted overlap.
//!
//! Each step minimises a model in which depths are linear in the move, by reweighted Gauss-Newton
//! iterations. So a part reaches an exact contact in two or three queries.

use geost_collide::Vec2;

use crate::rect::Rect;
use crate::scene::{Body, Scene, WALL};
use crate::shape::Contact;
use crate::tuning;

/// What a body does to one other body, or to the container.
#[derive(Clone, Copy, Debug)]
pub struct Touch {
    pub other: usize,
    /// The summed squares of the depths.
    pub energy: f64,
    /// The pair's weight, times a measure of its size.
    weight: f64,
    /// Where its contacts end.
    end: usize,
}

/// What an overlap of this energy costs. It is concave in the depth, so that a few deep overlaps
/// are preferred to many slight ones.
#[inline]
pub fn loss(energy: f64) -> f64 {
    (energy.sqrt() + tuning::LINEAR_DEPTH).sqrt() - tuning::LINEAR_DEPTH.sqrt()
}

/// Large parts are harder to clear of each other, so their overlaps count for more.
#[inline]
pub fn size_of_pair(scene: &Scene<'_>, body: &Body<'_>, other: usize) -> f64 {
    match scene.bodies.get(other) {
        Some(other) => (body.figure.size * other.figure.size).sqrt(),
        None => tuning::WALL_WEIGHT * body.figure.size,
    }
}

/// The weight of each overlap that the moving part may have.
#[derive(Default)]
pub struct Weights {
    /// Zero for the part itself.
    pub bodies: Vec<f32>,
    pub wall: f32,
}

/// The contacts of a body at one pose.
#[derive(Default)]
pub struct Trial {
    contacts: Vec<Contact>,
    pub touches: Vec<Touch>,
    pub loss: f64,
}

#[derive(Default)]
pub struct Descent {
    /// The bodies that meet `region`, with their bounds.
    near: Vec<(usize, Rect)>,
    region: Option<Rect>,
    /// Of the pose that was last returned.
    pub reached: Trial,
    trial: Trial,
    /// For each contact, its slope by each part of a move, and its depth.
    rows: Vec<[f64; 4]>,
    pub work: u64,
}

impl Descent {
    /// Lowers a body's loss. It stops early once it is unlikely to come below `rival`.
    pub fn descend<'j>(
        &mut self,
        scene: &Scene<'j>,
        weights: &Weights,
        mut body: Body<'j>,
        rival: f64,
    ) -> Body<'j> {
        self.region = None;
        self.evaluate(scene, weights, &body, f64::INFINITY);
        std::mem::swap(&mut self.reached, &mut self.trial);
        let (mut trust, mut hope) = (tuning::LONGEST_STEP * body.figure.size, tuning::HOPE);
        for _ in 0..tuning::MOST_DESCENT_STEPS {
            if self
                .reached
                .touches
                .iter()
                .all(|touch| touch.energy < tuning::CLEAR * tuning::CLEAR)
            {
                break;
            }
            let (step, foreseen) = self.step(&body, scene.turns(&body), trust);
            if foreseen > hope * rival || foreseen > (1.0 - tuning::LEAST_GAIN) * self.reached.loss
            {
                break;
            }
            hope = 0.5 * (hope + 1.0);
            let moved = body.moved(Vec2::new(step[0], step[1]), step[2] / body.arm());
            if self.evaluate(scene, weights, &moved, self.reached.loss) {
                std::mem::swap(&mut self.reached, &mut self.trial);
                body = moved;
            } else if self.reached.loss > hope * rival {
                break;
            } else {
                trust = 0.35 * length(step);
            }
        }
        body
    }

    /// Fills the trial. Returns `false`, perhaps before it is whole, if its loss reaches `limit`.
    fn evaluate(
        &mut self,
        scene: &Scene<'_>,
        weights: &Weights,
        body: &Body<'_>,
        limit: f64,
    ) -> bool {
        let slack = tuning::NEAR * body.figure.size;
        let bounds = body.bounds.grown(scene.job.clearance + slack);
        if !self.region.is_some_and(|region| region.holds(&bounds)) {
            let region = bounds.grown(tuning::LONGEST_STEP * body.figure.size);
            let near = scene.bodies.iter().enumerate().filter(|(index, other)| {
                other.bounds.meets(&region) && weights.bodies[*index] > 0.0
            });
            self.near.clear();
            self.near
                .extend(near.map(|(index, other)| (index, other.bounds)));
            self.region = Some(region);
            self.work += 2 * scene.bodies.len() as u64;
        }
        let trial = &mut self.trial;
        trial.contacts.clear();
        trial.touches.clear();
        trial.loss = 0.0;
        self.work += 30
            + scene.confine(
                body,
                0.0,
                if scene.container.wall().is_some() {
                    slack
                } else {
                    4.0 * slack
                },
                &mut trial.contacts,
            );
        trial.close(
            WALL,
            f64::from(weights.wall) * size_of_pair(scene, body, WALL),
        );
        for &(index, _) in self.near.iter().filter(|(_, other)| other.meets(&bounds)) {
            if trial.loss >= limit {
                return false;
            }
            self.work += body.posed.contacts(
                &scene.bodies[index].posed,
                scene.job.clearance,
                0.0,
                &mut trial.contacts,
            );
            trial.close(
                index,
                f64::from(weights.bodies[index]) * size_of_pair(scene, body, index),
            );
        }
        trial.loss < limit
    }

    /// The move of length `trust` at most that is best in the model, and the loss that it foresees.
    fn step(&mut self, body: &Body<'_>, turns: bool, trust: f64) -> ([f64; 3], f64) {
        let per_arm = if turns { body.arm().recip() } else { 0.0 };
        self.rows.clear();
        self.rows
            .extend(self.reached.contacts.iter().map(|contact| {
                let torque = (contact.point - body.part.at).cross(contact.normal);
                [
                    contact.normal.x,
                    contact.normal.y,
                    torque * per_arm,
                    contact.depth,
                ]
            }));
        let deepest = self
            .reached
            .touches
            .iter()
            .map(|touch| touch.energy)
            .fold(0.0, f64::max);
        let (mut step, mut best, mut softness) = (
            [0.0; 3],
            ([0.0; 3], self.reached.loss),
            tuning::SOFTNESS * deepest,
        );
        for iteration in 0..=tuning::MODEL_ITERATIONS {
            let (foreseen, system) = self.linearise(step, softness);
            self.work += 40 + 4 * self.rows.len() as u64;
            if foreseen < best.1 {
                best = (step, foreseen);
            }
            if iteration > 0 && foreseen < 1e-3 * self.reached.loss {
                break;
            }
            let change = system.solve();
            step = [0, 1, 2].map(|axis| step[axis] - change[axis]);
            let excess = length(step) / trust;
            if excess > 1.0 {
                step = step.map(|part| part / excess);
            }
            softness *= tuning::HARDENING;
        }
        best
    }

    /// The model's loss after a step, and its normal equations there.
    #[inline]
    fn linearise(&self, step: [f64; 3], softness: f64) -> (f64, System) {
        let (mut foreseen, mut system, mut start) = (0.0, System::default(), 0);
        for touch in &self.reached.touches {
            let mut own = [[0.0; 4]; 3];
            let mut energy = 0.0;
            for row in &self.rows[start..touch.end] {
                let depth = row[3] + row[0] * step[0] + row[1] * step[1] + row[2] * step[2];
                let is_active = f64::from(u8::from(depth > 0.0));
                let terms = [row[0], row[1], row[2], depth].map(|term| term * is_active);
                energy += terms[3] * depth;
                for (sums, slope) in own.iter_mut().zip(row) {
                    *sums = std::array::from_fn(|at| sums[at] + slope * terms[at]);
                }
            }
            start = touch.end;
            foreseen += touch.weight * loss(energy);
            let stiffness = touch.weight / (energy + softness).sqrt();
            for (sums, own) in system.0.iter_mut().zip(own) {
                *sums = std::array::from_fn(|at| sums[at] + stiffness * own[at]);
            }
        }
        (foreseen, system)
    }
}

impl Trial {
    /// Takes the contacts since the last touch as those of one pair.
    #[inline]
    fn close(&mut self, other: usize, weight: f64) {
        let own = &self.contacts[self.touches.last().map_or(0, |touch| touch.end)..];
        if !own.is_empty() {
            let energy = energy(own);
            self.loss += weight * loss(energy);
            self.touches.push(Touch {
                other,
                energy,
                weight,
                end: self.contacts.len(),
            });
        }
    }
}

/// The summed squares of the depths.
#[inline]
pub fn energy(contacts: &[Contact]) -> f64 {
    contacts
        .iter()
        .map(|contact| contact.depth.max(0.0).powi(2))
        .sum()
}

fn length(step: [f64; 3]) -> f64 {
    step.iter().map(|part| part * part).sum::<f64>().sqrt()
}

/// Three symmetric equations, each with its right-hand side.
#[derive(Default)]
struct System([[f64; 4]; 3]);

impl System {
    /// Solves them with some damping (Levenberg, 1944), by Cramer's rule.
    #[inline]
    fn solve(&self) -> [f64; 3] {
        let [[a, b, c, x], [_, d, e, y], [_, _, f, z]] = self.0;
        let scale = a + d + 1e-30;
        let (a, d) = (a + tuning::DAMPING * scale, d + tuning::DAMPING * scale);
        let f = f + tuning::TURN_DAMPING * scale;
        let [first, second, third] = [d * f - e * e, c * e - b * f, b * e - c * d];
        let [fourth, fifth, sixth] = [a * f - c * c, b * c - a * e, a * d - b * b];
        let inverse = (a * first + b * second + c * third).recip();
        [
            [first, second, third],
            [second, fourth, fifth],
            [third, fifth, sixth],
        ]
        .map(|row| (row[0] * x + row[1] * y + row[2] * z) * inverse)
    }
}
