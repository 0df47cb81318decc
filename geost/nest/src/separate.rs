//! Clears the overlaps of a scene by guided local search (Voudouris and Tsang, 1999), in the form of
//! Gardeyn, Vanden Berghe and Wauters (arXiv:2509.13329).
//!
//! In each round, every overlapping part moves to its best place. Pairs that still overlap then gain
//! weight, until one of the two leaves, even for a place that is worse.

use rand::seq::SliceRandom;

use crate::descent::{self, loss, size_of_pair};
use crate::moves::Mover;
use crate::relax::{Relaxation, Relaxer};
use crate::scene::{Body, Scene, WALL};
use crate::{Random, tuning};

/// What a body remembers of another, or of the container.
#[derive(Clone, Copy)]
struct Link {
    other: usize,
    weight: f32,
    /// Zero while they are apart.
    loss: f64,
}

/// How an attempt ends.
pub enum Outcome {
    /// The scene has no overlap.
    Separated,
    /// The scene is the one of least loss, which is given.
    Failed(f64),
}

/// One attempt at a time. It can be paused after any move.
#[derive(Default)]
pub struct Separator<'j> {
    pub mover: Mover,
    relaxer: Relaxer,
    links: Vec<Vec<Link>>,
    /// The bodies that have yet to move in this round.
    waiting: Vec<usize>,
    best: Vec<Body<'j>>,
    least: f64,
    /// The least loss when the last strike ended.
    at_strike: f64,
    /// Rounds without progress that end a strike, and strikes without progress that end the attempt.
    patience: [u32; 2],
    stalls: [u32; 2],
    pub rounds: u32,
    /// A shallower overlap is left to the relaxation.
    touching: f64,
    work: u64,
}

impl<'j> Separator<'j> {
    pub fn work(&self) -> u64 {
        self.work + self.mover.work() + self.relaxer.work
    }

    pub fn begin(&mut self, scene: &Scene<'j>, patience: [u32; 2]) {
        (self.least, self.at_strike) = (f64::INFINITY, f64::INFINITY);
        (self.patience, self.stalls, self.rounds) = (patience, [0, 0], 0);
        self.touching = tuning::TOUCHING;
        self.waiting.clear();
        self.links.clear();
        self.measure(scene);
    }

    /// Finds every overlap anew. Weights stay.
    fn measure(&mut self, scene: &Scene<'j>) {
        self.links.resize(scene.bodies.len(), Vec::new());
        self.links
            .iter_mut()
            .flatten()
            .for_each(|link| link.loss = 0.0);
        let mut contacts = Vec::new();
        let walls = scene.loose().map(|index| [WALL, index]);
        for [other, index] in walls.chain(scene.pairs(0.0)) {
            contacts.clear();
            let body = &scene.bodies[index];
            self.work += 50
                + match scene.bodies.get(other) {
                    Some(other) => {
                        body.posed
                            .contacts(&other.posed, scene.job.clearance, 0.0, &mut contacts)
                    }
                    None => scene.confine(body, 0.0, 0.0, &mut contacts),
                };
            self.record(scene, index, other, descent::energy(&contacts));
        }
    }

    fn record(&mut self, scene: &Scene<'j>, index: usize, other: usize, energy: f64) {
        if energy > self.touching * self.touching {
            self.set_loss(
                index,
                other,
                size_of_pair(scene, &scene.bodies[index], other) * loss(energy),
            );
        }
    }

    fn set_loss(&mut self, first: usize, second: usize, loss: f64) {
        for (own, other) in [(first, second), (second, first)] {
            let Some(links) = self.links.get_mut(own) else {
                continue;
            };
            match links.iter_mut().find(|link| link.other == other) {
                Some(link) => link.loss = loss,
                None => links.push(Link {
                    other,
                    weight: 1.0,
                    loss,
                }),
            }
        }
    }

    fn overlaps(&self, index: usize) -> bool {
        self.links[index].iter().any(|link| link.loss > 0.0)
    }

    fn total(&self) -> f64 {
        let share = |link: &Link| {
            if link.other == WALL {
                link.loss
            } else {
                0.5 * link.loss
            }
        };
        self.links.iter().flatten().map(share).sum()
    }

    /// Moves one part, or ends a round.
    pub fn advance(&mut self, scene: &mut Scene<'j>, random: &mut Random) -> Option<Outcome> {
        let Some(index) = self.waiting.pop() else {
            let outcome = self.end_round(scene, random);
            self.waiting = scene
                .loose()
                .filter(|&index| self.overlaps(index))
                .collect();
            self.waiting.shuffle(random);
            return outcome;
        };
        if self.overlaps(index) {
            self.mover.weigh_evenly(scene, Some(index));
            for link in &self.links[index] {
                let weights = &mut self.mover.weights;
                *weights
                    .bodies
                    .get_mut(link.other)
                    .unwrap_or(&mut weights.wall) = link.weight;
            }
            scene.bodies[index] = self.mover.improve(scene, scene.bodies[index], random);
            for at in 0..self.links[index].len() {
                let link = self.links[index][at];
                if link.loss > 0.0 {
                    self.set_loss(index, link.other, 0.0);
                }
            }
            for at in 0..self.mover.touches.len() {
                let touch = self.mover.touches[at];
                self.record(scene, index, touch.other, touch.energy);
            }
            self.work += 500;
        }
        None
    }

    fn end_round(&mut self, scene: &mut Scene<'j>, random: &mut Random) -> Option<Outcome> {
        self.rounds += 1;
        self.work += 30 * scene.bodies.len() as u64;
        let mut total = self.total();
        if total == 0.0 || total < self.least {
            if self.relax(scene, random, total) {
                return Some(Outcome::Separated);
            }
            self.measure(scene);
            total = self.total();
        }
        self.stalls[0] = if total < tuning::PROGRESS * self.least {
            0
        } else {
            self.stalls[0] + 1
        };
        if total < self.least {
            self.least = total;
            self.best.clone_from(&scene.bodies);
        }
        if self.stalls[0] < self.patience[0] {
            self.reweigh();
            return None;
        }
        self.stalls = [
            0,
            if self.least < tuning::PROGRESS * self.at_strike {
                0
            } else {
                self.stalls[1] + 1
            },
        ];
        self.at_strike = self.least;
        scene.bodies.clone_from(&self.best);
        self.measure(scene);
        (self.stalls[1] >= self.patience[1]).then_some(Outcome::Failed(self.least))
    }

    /// Lets all parts give way at once. Returns whether that leaves no overlap.
    fn relax(&mut self, scene: &mut Scene<'j>, random: &mut Random, total: f64) -> bool {
        let relaxation = if total < tuning::NEARLY_CLEAR {
            Relaxation::thorough(0.0, tuning::CLEAR)
        } else {
            Relaxation::brief(0.0, tuning::CLEAR)
        };
        let evaluation = self.relaxer.relax(scene, relaxation);
        if evaluation.deepest > relaxation.depth {
            if total == 0.0 {
                self.touching = (0.5 * evaluation.deepest).min(self.touching);
            }
            return false;
        }
        self.work += 2000 * scene.bodies.len() as u64;
        let Some(index) = scene.crossing() else {
            return true;
        };
        // No probe sees this overlap, so no weight would end it. The raster does see it.
        let kind = scene.bodies[index].part.kind;
        scene.bodies[index] = self.mover.insert(scene, kind, random);
        false
    }

    fn reweigh(&mut self) {
        let worst = self
            .links
            .iter()
            .flatten()
            .map(|link| link.loss)
            .fold(0.0, f64::max);
        let [least, most] = tuning::WEIGHT_GROWTH;
        for links in &mut self.links {
            links.retain_mut(|link| {
                let factor = if link.loss > 0.0 {
                    least + (most - least) * link.loss / worst
                } else {
                    tuning::WEIGHT_DECAY
                };
                link.weight = (link.weight * factor as f32).min(tuning::HEAVIEST);
                link.weight > 1.0 || link.loss > 0.0
            });
        }
    }

    /// The worst overlap of the scene, once it has relaxed.
    pub fn deepest(&mut self, scene: &Scene<'j>) -> f64 {
        self.relaxer
            .relax(&mut scene.clone(), Relaxation::brief(0.0, 0.0))
            .deepest
    }
}
