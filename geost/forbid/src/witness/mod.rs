//! Forbidden boxes for shapes of any kind.
//!
//! Doubles find a witness of the overlap at the anchor: a ball inside each shape, a convex polygon
//! inside each, or a ball that passes a wall. Each gives a set of forbidden positions with a closed
//! form, for a whole range of angles. Intervals then prove the witness and inflate in that set.

mod balls;
mod contact;
mod polygons;
mod walls;

pub use balls::{against_complement, against_shape};
use geost_expr::Scratch;
use geost_interval::{Interval, Scalar};
pub use walls::{against_round_wall, against_walls};

use super::numbers::{Point, PoseBox, along, ends, middles, span};
use super::prepared::PreparedShape;
use super::rotation::{FloatRotation, FloatRotationRange, RotationRange};
use crate::tuning;

/// The item for which a box is wanted. Its boxes hold the position, then the angle if it is free.
#[derive(Debug)]
pub struct Mover<'a, T: Scalar> {
    /// Its shape.
    pub geometry: &'a PreparedShape<T>,
    /// `None` if the angle is free.
    pub turn: Option<&'a RotationRange<T>>,
}

/// A shape with every pose that is left to it.
#[derive(Debug)]
pub struct Posed<'a, T: Scalar> {
    /// Its shape.
    pub geometry: &'a PreparedShape<T>,
    /// The orientations that are left.
    pub turn: &'a RotationRange<T>,
    /// The positions that are left.
    pub places: &'a [Interval<T>],
}

/// One request for a box.
#[derive(Debug)]
pub struct Request<'a, T: Scalar> {
    /// The item whose poses are forbidden.
    pub mover: Mover<'a, T>,
    /// The poses that the box must hold.
    pub anchor: &'a [Interval<T>],
    /// Whether to look hard for shallow contacts.
    pub thorough: bool,
    /// Memory for evaluating formulas.
    pub scratch: &'a mut Scratch<T>,
}

/// A box of poses, in doubles.
#[derive(Clone, Debug)]
struct FloatPose {
    centre: Point,
    half_widths: Point,
    rotations: FloatRotationRange,
    rotation: FloatRotation,
}

impl FloatPose {
    fn new<T: Scalar>(places: &[Interval<T>], rotations: FloatRotationRange) -> Self {
        let half_widths = places.iter().map(|side| 0.5 * span(side)).collect();
        Self {
            centre: middles(places),
            half_widths,
            rotation: rotations.middle(),
            rotations,
        }
    }

    fn to_world(&self, point: &[f64]) -> Point {
        along(&self.rotation.apply(point), 1.0, &self.centre)
    }

    fn to_shape(&self, point: &[f64]) -> Point {
        self.rotation.undo(&along(point, -1.0, &self.centre))
    }
}

/// A reason why the anchor is forbidden.
trait Witness<T: Scalar> {
    /// About how far the position could move before the reason fails, over these orientations.
    fn slack(&self, rotations: &FloatRotationRange) -> f64;

    /// Shrinks the position in `area` to a box that is forbidden under all of `turn`. It may leave
    /// `area` changed when it fails.
    fn carve(
        &self,
        turn: &RotationRange<T>,
        anchor: &[Interval<T>],
        area: &mut [Interval<T>],
    ) -> bool;
}

impl<T: Scalar> Request<'_, T> {
    fn pose(&self) -> FloatPose {
        let dimensions = self.mover.geometry.dimensions;
        let rotations = match self.mover.turn {
            Some(turn) => turn.rotations.clone(),
            None => FloatRotationRange::over(ends(&self.anchor[dimensions])),
        };
        FloatPose::new(&self.anchor[..dimensions], rotations)
    }

    /// How much slack the position could use up in this area.
    fn room(&self, area: &[Interval<T>]) -> f64 {
        let sides = area
            .iter()
            .zip(self.anchor)
            .take(self.mover.geometry.dimensions);
        sides
            .map(|(side, at)| (span(side) - span(at)).powi(2))
            .sum::<f64>()
            .sqrt()
    }

    /// Spends up to half of the witness's slack on the angle, and the rest on the position.
    fn inflate(&self, witness: &impl Witness<T>, slack: f64, area: &mut [Interval<T>]) -> bool {
        let dimensions = self.mover.geometry.dimensions;
        let mut trial: PoseBox<T> = PoseBox::from(&*area);
        let found = match self.mover.turn {
            Some(turn) => witness.carve(turn, self.anchor, &mut trial),
            None => {
                let kept = (tuning::POSITION_SHARE * slack)
                    .min(self.room(area) + tuning::POSITION_RESERVE * slack);
                let (at, whole) = (&self.anchor[dimensions], &area[dimensions]);
                trial[dimensions] = angles(
                    |rotations| witness.slack(rotations),
                    [slack, kept],
                    at,
                    whole,
                );
                witness.carve(
                    &RotationRange::over(&trial[dimensions]),
                    self.anchor,
                    &mut trial,
                )
            }
        };
        if found {
            area.clone_from_slice(&trial);
        }
        found
    }
}

/// A wide range of angles about `anchor` over which the slack falls from `start` to about `kept`.
fn angles<T: Scalar>(
    slack: impl Fn(&FloatRotationRange) -> f64,
    [start, kept]: [f64; 2],
    anchor: &Interval<T>,
    area: &Interval<T>,
) -> Interval<T> {
    let ([lo, hi], [first, last]) = (ends(anchor), ends(area));
    let range = |step: f64| [(lo - step).max(first), (hi + step).min(last)];
    let mut step = (lo - first).max(last - hi).min(f64::MAX);
    for attempt in 0..tuning::ANGLE_ATTEMPTS {
        let left = slack(&FloatRotationRange::over(range(step)));
        if left >= kept {
            let [lo, hi] = range(step);
            let widened = Interval::from_f64_bounds(lo, hi, area.precision());
            return if attempt == 0 {
                area.clone()
            } else {
                widened.intersection(area).hull(anchor)
            };
        }
        // The slack may fall linearly or with the square, so this lies between the two answers.
        let ratio = ((start - kept) / (start - left))
            .powf(tuning::ANGLE_EXPONENTS[usize::from(attempt > 0)]);
        step = if step > tuning::WIDE_STEP {
            tuning::FALLBACK_STEP
        } else {
            step * (tuning::STEP_CAUTION * ratio)
                .clamp(tuning::LEAST_STEP_FACTOR, tuning::MOST_STEP_FACTOR)
        };
    }
    anchor.clone()
}
