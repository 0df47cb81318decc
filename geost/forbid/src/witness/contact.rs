//! Looks for a ball in each of two shapes, such that the two overlap deeply.

use geost_interval::Scalar;
use smallvec::SmallVec;

use super::FloatPose;
use crate::numbers::{Point, distance, float, norm};
use crate::prepared::PreparedShape;
use crate::sdf::{Ball, Sdf};
use crate::solid::Side;
use crate::tuning;

/// The search for the deepest contact of two posed shapes. Index 0 is the mover.
pub(super) struct ContactQuery<'a, T: Scalar> {
    pub geometries: [&'a PreparedShape<T>; 2],
    pub poses: [&'a FloatPose; 2],
    /// The least distance asked for between them.
    pub gap: f64,
    pub thorough: bool,
}

impl<T: Scalar> ContactQuery<'_, T> {
    fn sdf(&self, side: usize) -> &Sdf {
        self.geometries[side].sdf()
    }

    /// A point of one shape in the frame of the other.
    pub fn across(&self, side: usize, point: &[f64]) -> Point {
        self.poses[1 - side].to_shape(&self.poses[side].to_world(point))
    }

    fn overlap(&self, [own, other]: &[Ball; 2]) -> f64 {
        own.radius + other.radius + self.gap - distance(&self.across(0, &own.centre), &other.centre)
    }

    /// The pair with the greatest `slack`, from a few promising starts. It stops at `enough`.
    pub fn deepest(
        &self,
        slack: impl Fn(&[Ball; 2]) -> f64,
        enough: f64,
    ) -> Option<([Ball; 2], f64)> {
        let mut best: Option<([Ball; 2], f64)> = None;
        for (_, side, seed) in self.starts() {
            let balls = self.climb(side, seed);
            let slack = slack(&balls);
            if slack > best.as_ref().map_or(0.0, |best| best.1) {
                best = Some((balls, slack));
                if slack >= enough {
                    break;
                }
            }
        }
        best
    }

    /// The seeds of either shape that lie deepest in the other.
    fn starts(&self) -> SmallVec<[(f64, usize, &Ball); 8]> {
        let [own, other] = self.geometries;
        let mut starts = SmallVec::new();
        let both_convex = own.is_convex() && other.is_convex() && other.side == Side::Inside;
        if both_convex && (own.is_oval() || other.is_oval()) {
            starts.extend(self.sdf(0).seeds().first().map(|seed| (0.0, 0, seed)));
            return starts;
        }
        let most = tuning::CLIMB_STARTS[usize::from(self.thorough)];
        // Nothing outside a convex container can be the first to touch.
        let sides = if other.side == Side::Outside && other.is_convex() {
            1
        } else {
            2
        };
        for side in 0..sides {
            let facing = self.geometries[1 - side];
            let horizon = if facing.side == Side::Inside {
                float(&facing.reach)
            } else {
                f64::INFINITY
            };
            for seed in self.sdf(side).seeds() {
                let centre = self.across(side, &seed.centre);
                let reach = seed.radius + self.gap - self.poses[side].rotations.spread * seed.arm();
                let hopeless = |score: f64| {
                    starts
                        .get(most - 1)
                        .is_some_and(|last: &(f64, _, _)| score <= last.0)
                };
                if hopeless(reach + horizon - norm(&centre)) {
                    continue;
                }
                let facing = self.sdf(1 - side);
                let mut score = reach
                    + if self.thorough {
                        facing.depth(&centre)
                    } else {
                        facing.rough_depth(&centre)
                    };
                if facing.is_cut && self.thorough && !hopeless(score) {
                    score = reach + facing.careful_depth(&centre);
                }
                if !score.is_nan() && !hopeless(score) {
                    starts.truncate(most - 1);
                    starts.insert(
                        starts.partition_point(|start| start.0 >= score),
                        (score, side, seed),
                    );
                }
            }
        }
        starts
    }

    /// Replaces each ball in turn by the one that reaches deepest toward the other.
    fn climb(&self, first: usize, seed: &Ball) -> [Ball; 2] {
        let (steps, patience) = tuning::CLIMB_LIMITS[usize::from(self.thorough)];
        let size = self.sdf(0).size.min(self.sdf(1).size);
        let mut balls = [seed.clone(), seed.clone()];
        let (mut best, mut tolerance) = (
            None::<([Ball; 2], f64)>,
            tuning::FIRST_TOLERANCE[usize::from(self.thorough)] * size,
        );
        // Whatever its direction, an overlap must be this deep to hold over both boxes of positions.
        let [here, there] = self.poses.map(|pose| &pose.half_widths);
        let blur = here
            .iter()
            .zip(there)
            .map(|(a, b)| a + b)
            .fold(f64::INFINITY, f64::min);
        let (mut idle, mut previous) = (0, f64::NEG_INFINITY);
        for step in 0..steps {
            let side = (first + step) % 2;
            let target = self.across(side, &balls[side].centre);
            balls[1 - side] = self.sdf(1 - side).ball_toward(&target, tolerance);
            let overlap = self.overlap(&balls) - blur;
            // A ball found at too coarse a tolerance says nothing of a shallow contact.
            let settled =
                tolerance <= tuning::SETTLED_SHARE * overlap.abs() || tolerance <= 1e-12 * size;
            let stalled = settled && (overlap - previous).abs() <= patience * overlap.abs();
            idle = if stalled { idle + 1 } else { 0 };
            let last = idle > usize::from(self.thorough) || overlap.is_nan() || step + 1 == steps;
            let inside = balls.iter().all(|ball| ball.radius > -1e-9 * size);
            let credible = last || self.geometries[side].is_credible(&balls[side]);
            if inside && credible && best.as_ref().is_none_or(|best| overlap > best.1) {
                best = Some((balls.clone(), overlap));
            }
            if last {
                break;
            }
            previous = overlap;
            tolerance = (tuning::RELATIVE_TOLERANCE * overlap.abs()).clamp(
                tuning::FINEST_TOLERANCE * size,
                tuning::COARSEST_TOLERANCE * size,
            );
        }
        best.map_or(balls, |best| best.0)
    }
}
