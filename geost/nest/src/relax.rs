//! Moves all parts at once, to the nearest minimum of their summed squared depths.
//!
//! Contacts are collected once for many iterations of conjugate gradients (Polak and Ribière, 1969),
//! which take each depth as linear in the moves.

use geost_collide::Vec2;

use crate::scene::{Body, Scene};
use crate::shape::Contact;
use crate::tuning;

/// One contact in the linear model. The container and pinned parts share a last slot that never moves.
#[derive(Clone, Copy)]
struct Row {
    slots: [u32; 2],
    normal: Vec2,
    torques: [f64; 2],
}

/// How far a scene is from fitting.
#[derive(Clone, Copy, Debug)]
pub struct Evaluation {
    pub energy: f64,
    pub deepest: f64,
}

/// What a relaxation aims at, and what it may spend.
#[derive(Clone, Copy)]
pub struct Relaxation {
    /// Room that is asked for beyond what the job asks.
    gap: f64,
    /// It ends once no overlap is deeper.
    pub depth: f64,
    /// It ends when a pass leaves more than this share of the energy.
    stall: f64,
    /// Of conjugate gradients, in a pass.
    iterations: usize,
}

impl Relaxation {
    /// For a scene that is unlikely to come clear.
    pub fn brief(gap: f64, depth: f64) -> Self {
        Self {
            gap,
            depth,
            stall: tuning::BRIEF_STALL,
            iterations: tuning::BRIEF_ITERATIONS,
        }
    }

    /// For one that is likely to.
    pub fn thorough(gap: f64, depth: f64) -> Self {
        Self {
            gap,
            depth,
            stall: tuning::THOROUGH_STALL,
            iterations: tuning::THOROUGH_ITERATIONS,
        }
    }
}

#[derive(Default)]
pub struct Relaxer {
    contacts: Vec<Contact>,
    rows: Vec<Row>,
    depths: Vec<f64>,
    /// How fast each depth grows along the direction.
    rates: Vec<f64>,
    moves: Vec<[f64; 3]>,
    gradient: Vec<[f64; 3]>,
    former: Vec<[f64; 3]>,
    direction: Vec<[f64; 3]>,
    pub work: u64,
}

fn dot(first: &[[f64; 3]], second: &[[f64; 3]]) -> f64 {
    let term = |(a, b): (&[f64; 3], &[f64; 3])| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    first.iter().zip(second).map(term).sum()
}

impl Relaxer {
    /// Relaxes the scene, and returns the evaluation that is left.
    pub fn relax(&mut self, scene: &mut Scene<'_>, relaxation: Relaxation) -> Evaluation {
        let mut evaluation = self.collect(scene, relaxation.gap);
        let (mut trust, mut stalls) = (tuning::RELAXING_STEP, 0);
        for _ in 0..tuning::MOST_PASSES {
            if evaluation.deepest <= relaxation.depth || stalls == tuning::MOST_STALLS {
                break;
            }
            let (longest, foreseen) = self.minimise(relaxation, trust);
            if foreseen > relaxation.stall * evaluation.energy && longest < trust {
                break;
            }
            let before = scene.bodies.clone();
            let loose = scene.loose();
            for (body, step) in scene.bodies[loose].iter_mut().zip(&self.moves) {
                *body = body.moved(Vec2::new(step[0], step[1]), step[2] / body.arm());
            }
            let reached = self.collect(scene, relaxation.gap);
            stalls = if reached.energy > relaxation.stall * evaluation.energy {
                stalls + 1
            } else {
                0
            };
            if reached.energy < evaluation.energy {
                evaluation = reached;
            } else {
                (scene.bodies, trust) = (before, 0.3 * longest);
                self.collect(scene, relaxation.gap);
            }
        }
        evaluation
    }

    /// Builds the model at the scene as it is.
    fn collect(&mut self, scene: &Scene<'_>, gap: f64) -> Evaluation {
        self.rows.clear();
        self.depths.clear();
        let (loose, slack) = (scene.loose(), tuning::RELAXING_SLACK);
        let still = (loose.len() as u32, None);
        let slot = |index: usize| match index.checked_sub(loose.start) {
            Some(slot) => (
                slot as u32,
                Some(&scene.bodies[index]).filter(|body| scene.turns(body)),
            ),
            None => still,
        };
        for index in loose.clone() {
            self.work +=
                100 + scene.confine(&scene.bodies[index], gap, 2.0 * slack, &mut self.contacts);
            self.add_rows([slot(index), still]);
        }
        for [first, second] in scene.pairs(gap + slack) {
            let [own, other] = [first, second].map(|index| &scene.bodies[index].posed);
            self.work +=
                30 + own.contacts(other, scene.job.clearance + gap, slack, &mut self.contacts);
            self.add_rows([slot(first), slot(second)]);
        }
        self.moves.clear();
        self.moves.resize(loose.len() + 1, [0.0; 3]);
        self.evaluation()
    }

    fn evaluation(&self) -> Evaluation {
        Evaluation {
            energy: self.depths.iter().map(|depth| depth.max(0.0).powi(2)).sum(),
            deepest: self.depths.iter().copied().fold(0.0, f64::max),
        }
    }

    /// Takes the waiting contacts as those of two slots, each with its body if that turns.
    fn add_rows(&mut self, pair: [(u32, Option<&Body<'_>>); 2]) {
        for contact in self
            .contacts
            .drain(..)
            .filter(|contact| contact.depth > -2.0 * tuning::RELAXING_SLACK)
        {
            let torque =
                |body: &Body<'_>| (contact.point - body.part.at).cross(contact.normal) / body.arm();
            self.depths.push(contact.depth);
            self.rows.push(Row {
                slots: pair.map(|(slot, _)| slot),
                normal: contact.normal,
                torques: pair.map(|(_, body)| body.map_or(0.0, torque)),
            });
        }
    }

    /// Minimises the model until some move is `trust` long. Returns the longest, and the energy foreseen.
    fn minimise(&mut self, relaxation: Relaxation, trust: f64) -> (f64, f64) {
        for buffer in [&mut self.gradient, &mut self.former, &mut self.direction] {
            buffer.clear();
            buffer.resize(self.moves.len(), [0.0; 3]);
        }
        let (mut square, mut longest) = (f64::INFINITY, 0.0);
        for _ in 0..relaxation.iterations {
            self.work += (5 * self.rows.len() + 8 * self.moves.len()) as u64;
            if self.differentiate() <= 0.3 * relaxation.depth {
                break;
            }
            let steepness = dot(&self.gradient, &self.gradient);
            let keep = ((steepness - dot(&self.gradient, &self.former)) / square).max(0.0);
            square = steepness;
            for (way, slope) in self
                .direction
                .as_flattened_mut()
                .iter_mut()
                .zip(self.gradient.as_flattened())
            {
                *way = keep * *way - slope;
            }
            let Some(length) = self.search_line() else {
                if keep == 0.0 {
                    break;
                }
                square = f64::INFINITY;
                continue;
            };
            let most = |parts: &[[f64; 3]]| {
                parts.as_flattened().iter().fold(0.0, |most, part| {
                    if part.abs() > most { part.abs() } else { most }
                })
            };
            let length = length.min(trust / most(&self.direction));
            for (step, way) in self
                .moves
                .as_flattened_mut()
                .iter_mut()
                .zip(self.direction.as_flattened())
            {
                *step += length * way;
            }
            self.depths
                .iter_mut()
                .zip(&self.rates)
                .for_each(|(depth, rate)| *depth += length * rate);
            longest = most(&self.moves);
            if longest >= trust {
                break;
            }
        }
        (longest, self.evaluation().energy)
    }

    /// Sets the model's gradient, and returns its greatest depth.
    fn differentiate(&mut self) -> f64 {
        std::mem::swap(&mut self.gradient, &mut self.former);
        self.gradient.fill([0.0; 3]);
        let mut deepest = 0.0;
        for (row, &depth) in self
            .rows
            .iter()
            .zip(&self.depths)
            .filter(|(_, depth)| **depth > 0.0)
        {
            deepest = if depth > deepest { depth } else { deepest };
            for (end, force) in [depth, -depth].into_iter().enumerate() {
                let slope = &mut self.gradient[row.slots[end] as usize];
                slope[0] += force * row.normal.x;
                slope[1] += force * row.normal.y;
                slope[2] += force * row.torques[end];
            }
        }
        self.gradient[self.moves.len() - 1] = [0.0; 3];
        deepest
    }

    /// The length along the direction at which the model is least, by Newton's method.
    fn search_line(&mut self) -> Option<f64> {
        self.rates.clear();
        self.rates.extend(self.rows.iter().map(|row| {
            let [first, second] = row.slots.map(|slot| &self.direction[slot as usize]);
            row.normal.x * (first[0] - second[0])
                + row.normal.y * (first[1] - second[1])
                + row.torques[0] * first[2]
                - row.torques[1] * second[2]
        }));
        let mut length = 0.0;
        for _ in 0..tuning::LINE_ITERATIONS {
            let (mut slope, mut curvature) = (0.0, 1e-300);
            for (depth, rate) in self.depths.iter().zip(&self.rates) {
                let depth = depth + length * rate;
                let active = rate * f64::from(u8::from(depth > 0.0));
                slope += active * depth;
                curvature += active * rate;
            }
            length -= slope / curvature;
            if (slope / curvature).abs() < 0.1 * length {
                break;
            }
        }
        (length > 0.0).then_some(length)
    }
}
