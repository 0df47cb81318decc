//! Finds a part a better place: the best spots of a raster, each refined by descent.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use geost_collide::Vec2;
use rand::Rng;
use rand::seq::IndexedRandom;

use crate::descent::{Descent, Touch, Weights};
use crate::job::Placed;
use crate::raster::Raster;
use crate::rect::Rect;
use crate::scene::{Body, Scene};
use crate::{Random, tuning};

#[derive(Default)]
pub struct Mover {
    pub weights: Weights,
    /// What the body that was last placed touches.
    pub touches: Vec<Touch>,
    descent: Descent,
    raster: Raster,
}

impl Mover {
    pub fn work(&self) -> u64 {
        self.descent.work + self.raster.work
    }

    /// Gives all bodies the same weight, but for the one that moves.
    pub fn weigh_evenly(&mut self, scene: &Scene<'_>, moving: Option<usize>) {
        self.weights.bodies.clear();
        self.weights.bodies.resize(scene.bodies.len(), 1.0);
        self.weights.wall = 1.0;
        if let Some(moving) = moving {
            self.weights.bodies[moving] = 0.0;
        }
    }

    /// The best place found for a body, which is no worse than its own.
    pub fn improve<'j>(
        &mut self,
        scene: &Scene<'j>,
        body: Body<'j>,
        random: &mut Random,
    ) -> Body<'j> {
        let body = self
            .descent
            .descend(scene, &self.weights, body, f64::INFINITY);
        self.touches.clone_from(&self.descent.reached.touches);
        if self.is_clear() {
            return body;
        }
        self.search(scene, body, Some(self.descent.reached.loss), random)
    }

    /// The best place found for a new part.
    pub fn insert<'j>(&mut self, scene: &Scene<'j>, kind: usize, random: &mut Random) -> Body<'j> {
        let (listed, room) = (&scene.job.listed[kind], scene.room());
        let (form, angle) = listed[random.random_range(0..listed.len())];
        let at = room.low
            + Vec2::new(
                room.size().x * random.random::<f64>(),
                room.size().y * random.random::<f64>(),
            );
        self.weigh_evenly(scene, None);
        self.search(
            scene,
            scene.body(Placed {
                kind,
                form,
                at,
                angle,
            }),
            None,
            random,
        )
    }

    pub fn is_clear(&self) -> bool {
        self.touches
            .iter()
            .all(|touch| touch.energy < tuning::TOUCHING.powi(2))
    }

    /// Looks all over a window. `loss` is the body's own, if it is at a minimum.
    fn search<'j>(
        &mut self,
        scene: &Scene<'j>,
        body: Body<'j>,
        loss: Option<f64>,
        random: &mut Random,
    ) -> Body<'j> {
        let (window, forms) = (
            window(scene, &body, random),
            self.forms(scene, &body, random),
        );
        let weights = &self.weights;
        self.raster.paint(
            scene,
            &window,
            body.figure.cell,
            &weights.bodies,
            weights.wall * tuning::WALL_WEIGHT as f32,
        );
        for (rank, form) in forms.iter().enumerate() {
            let known = (loss.is_some() && form.part == body.part).then_some(body.part.at);
            let phase = Vec2::new(random.random(), random.random());
            self.raster.scan(
                (rank, form),
                &scene.positions(form, &window),
                phase,
                known,
                tuning::SPOTS,
            );
        }
        let (mut best, mut least) = (body, loss.unwrap_or(f64::INFINITY));
        let starts = self.raster.spots.iter().map(|spot| {
            let form = &forms[spot.rank];
            form.moved(
                scene.positions(form, &window).clamp(spot.at) - form.part.at,
                0.0,
            )
        });
        let last_resort = (loss.is_none() && self.raster.spots.is_empty()).then_some(body);
        for start in starts.chain(last_resort) {
            let reached = self.descent.descend(scene, weights, start, least);
            if self.descent.reached.loss < least {
                (best, least) = (reached, self.descent.reached.loss);
                self.touches.clone_from(&self.descent.reached.touches);
                if self.is_clear() {
                    break;
                }
            }
        }
        best
    }

    /// A few ways for a body to lie.
    fn forms<'j>(&self, scene: &Scene<'j>, body: &Body<'j>, random: &mut Random) -> Vec<Body<'j>> {
        let (listed, part) = (&scene.job.listed[body.part.kind], body.part);
        let lying = |(form, angle): (usize, f64)| {
            scene.body(Placed {
                form,
                angle,
                ..part
            })
        };
        let count = tuning::FORMS;
        if !scene.turns(body) {
            return listed
                .choose_multiple(random, count)
                .copied()
                .map(lying)
                .collect();
        }
        let mut draw = |_| {
            let (form, angle) = listed[random.random_range(0..listed.len())];
            let flats = &scene.job.figure(&Placed { form, ..part }).flats;
            let other = &scene.bodies[random.random_range(0..scene.bodies.len().max(1))..];
            let mut flat = |flats: &[f64]| {
                flats[(random.random::<f64>().powi(2) * flats.len() as f64) as usize]
            };
            let (own, facing) = (
                flat(flats),
                other
                    .first()
                    .map(|other| other.part.angle + flat(&other.figure.flats) + PI),
            );
            let quarter = f64::from(random.random_range(0..4)) * FRAC_PI_2;
            lying(match random.random_range(0..6) {
                0 => (form, angle),
                1 => (form, part.angle + quarter),
                2 => (form, quarter - own),
                3 => (form, facing.unwrap_or(0.0) - own),
                _ => (form, TAU * random.random::<f64>()),
            })
        };
        (0..tuning::FREE_FORMS).map(&mut draw).collect()
    }
}

/// The whole room, or as much of it as one raster should show.
fn window(scene: &Scene<'_>, body: &Body<'_>, random: &mut Random) -> Rect {
    let (mut room, figure) = (scene.room(), body.figure);
    let kind = &scene.job.kinds[body.part.kind];
    if let Some([low, high]) = kind.within {
        let reach = kind
            .forms
            .iter()
            .map(|form| form.anchor.length() + scene.job.figures[form.outline].reach);
        room = room.common(&Rect { low, high }.grown(reach.fold(0.0, f64::max)));
    }
    let whole = Vec2::new(room.size().x.max(0.0), room.size().y.max(0.0));
    let area = tuning::WINDOW_CELLS * figure.cell * figure.cell;
    let side = area.sqrt().max(3.0 * figure.reach);
    let size = Vec2::new(
        whole.x.min(side.max(area / whole.y)),
        whole.y.min(side.max(area / whole.x)),
    );
    let centre = if random.random_bool(tuning::NEARBY_CHANCE) {
        body.part.at
    } else {
        room.low
            + Vec2::new(
                whole.x * random.random::<f64>(),
                whole.y * random.random::<f64>(),
            )
    };
    let low = Rect {
        low: room.low,
        high: room.low + whole - size,
    }
    .clamp(centre - size * 0.5);
    Rect {
        low,
        high: low + size,
    }
}
