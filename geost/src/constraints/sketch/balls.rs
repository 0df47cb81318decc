//! Proposes balls inside one side of a solid.

use std::sync::OnceLock;

use geost_interval::Scalar;

use super::{Figure, Probe};
use crate::constraints::numbers::{Point, along, distance, dot, norm, span};
use crate::constraints::solid::{Side, Solid};

/// A ball that is thought to lie inside. At a corner its radius is about 0, of either sign.
#[derive(Clone, Debug)]
pub(in crate::constraints) struct Ball {
    pub centre: Point,
    pub radius: f64,
}

impl Ball {
    /// How far a turn of one radian about the origin moves it.
    pub fn arm(&self) -> f64 {
        norm(&self.centre)
    }
}

/// One side of a solid, in doubles.
#[derive(Debug)]
pub(in crate::constraints) struct Sketch {
    figure: Figure,
    is_cut: bool,
    /// The diagonal of the solid's bounding box.
    pub size: f64,
    /// No ball is grown from more than this.
    largest: f64,
    seeds: OnceLock<Vec<Ball>>,
}

impl Sketch {
    pub fn of<T: Scalar>(
        solid: &Solid<T>,
        side: Side,
        dimensions: usize,
        precision: T::Precision,
    ) -> Self {
        // Outside a solid, so large a ball serves as a half-space.
        const NEARLY_FLAT: f64 = 100.0;
        let sides: Point = solid
            .bounds(dimensions, precision)
            .iter()
            .map(span)
            .collect();
        let largest = match side {
            Side::Inside => 0.5 * sides.iter().copied().fold(f64::INFINITY, f64::min),
            Side::Outside => NEARLY_FLAT * norm(&sides),
        };
        let figure = Figure::of(solid, side);
        Self {
            is_cut: figure.is_cut(),
            figure,
            size: norm(&sides),
            largest,
            seeds: OnceLock::new(),
        }
    }

    /// About how deep a point lies; negative outside.
    pub fn depth(&self, point: &[f64]) -> f64 {
        self.figure.probe(point).depth
    }

    /// Balls that touch the boundary all round, corners included, the largest first.
    pub fn seeds(&self) -> &[Ball] {
        const MOST_SAMPLES: usize = 1500;
        const MOST_SEEDS: usize = 256;
        self.seeds.get_or_init(|| {
            let (mut samples, tolerance) = (Vec::new(), 1e-9 * self.size);
            self.figure.sample(&mut samples);
            let spread = samples
                .iter()
                .step_by(samples.len().div_ceil(MOST_SAMPLES).max(1));
            let balls = spread.map(|sample| self.ball_toward(sample, tolerance));
            let mut balls: Vec<_> = balls.filter(|ball| ball.radius > -tolerance).collect();
            balls.sort_by(|a, b| b.radius.total_cmp(&a.radius));
            let mut seeds: Vec<Ball> = Vec::new();
            for ball in balls {
                let excess =
                    |seed: &Ball| distance(&seed.centre, &ball.centre) + ball.radius - seed.radius;
                if seeds.iter().all(|seed| {
                    excess(seed) > 1e-4 * self.size.min(100.0 * seed.radius) + tolerance
                }) {
                    seeds.push(ball);
                }
            }
            let stride = seeds.len().div_ceil(MOST_SEEDS).max(1);
            seeds.into_iter().step_by(stride).collect()
        })
    }

    /// A large ball that comes as near to `point`, or holds it as deeply, as any ball can, to
    /// within about `tolerance`.
    pub fn ball_toward(&self, point: &[f64], tolerance: f64) -> Ball {
        let probe = self.figure.probe(point);
        let foot = along(point, -probe.depth, &probe.inward);
        let mut least = Ball {
            centre: point.into(),
            radius: probe.depth,
        };
        if probe.depth <= 0.0 {
            least = Ball {
                centre: foot.clone(),
                radius: 0.0,
            };
            if self.is_cut {
                let turned_a_corner;
                (least, turned_a_corner) = self.enter(point, &probe, 0.25 * tolerance);
                if turned_a_corner {
                    return least;
                }
            }
            if probe.sharp {
                return least;
            }
        }
        self.grow(&foot, &probe.inward, least.radius, tolerance)
            .unwrap_or(least)
    }

    /// Steps `room` deep inside from a point outside, by projecting on the last two tangent
    /// planes. Also says whether one plane was not enough.
    fn enter(&self, point: &[f64], first: &Probe, room: f64) -> (Ball, bool) {
        let mut plane = (first.inward.clone(), room - first.depth);
        let mut centre = along(point, plane.1, &plane.0);
        for step in 0.. {
            let probe = self.figure.probe(&centre);
            if probe.depth > 0.25 * room || step == 10 {
                return (
                    Ball {
                        centre,
                        radius: probe.depth,
                    },
                    step > 0,
                );
            }
            // Each plane is a normal, and how far `point` must move along it.
            let shortfall = dot(&along(&centre, -1.0, point), &probe.inward) + room - probe.depth;
            let cosine = dot(&plane.0, &probe.inward);
            let determinant = 1.0 - cosine * cosine;
            let old = (plane.1 - cosine * shortfall) / determinant;
            let new = (shortfall - cosine * plane.1) / determinant;
            centre = match determinant > 1e-14 && old > 0.0 && new > 0.0 {
                true => along(&along(point, old, &plane.0), new, &probe.inward),
                false => along(&centre, room - probe.depth, &probe.inward),
            };
            plane = (probe.inward, shortfall);
        }
        (
            Ball {
                centre,
                radius: f64::NEG_INFINITY,
            },
            true,
        )
    }

    /// Shrinks a ball that is tangent at `foot` until it fits, unless it gets under `least`.
    fn grow(&self, foot: &[f64], inward: &[f64], least: f64, tolerance: f64) -> Option<Ball> {
        let mut radius = self.largest;
        for step in 0..10 {
            if radius <= least {
                break;
            }
            let centre = along(foot, radius, inward);
            let probe = self.figure.probe(&centre);
            if probe.depth >= radius - tolerance && probe.depth > 0.0 {
                return Some(Ball {
                    centre,
                    radius: probe.depth,
                });
            }
            // The next ball passes through the point that stopped this one.
            let chord = along(&along(&centre, -probe.depth, &probe.inward), -1.0, foot);
            let through = dot(&chord, &chord) / (2.0 * dot(&chord, inward));
            let haste = [1.0, 0.9, 0.7].get(step).copied().unwrap_or(0.4);
            radius = if through > 0.0 && through < radius {
                haste * through
            } else {
                0.3 * radius
            };
        }
        None
    }
}
