//! The front door: forbidden boxes for two shapes, with every input checked.

use geost_exact::solidity::require_solid;
use geost_expr::Scratch;
use geost_interval::{Interval, float_state};
use geost_shape::validate::{ShapeRules, require_supported};
use geost_shape::{ModelError, Shape};

use crate::closed::NoFitRegion;
use crate::numbers::{best_by, span};
use crate::prepared::PreparedShape;
use crate::rotation::RotationRange;
use crate::solid::{IntervalShape, Side};
use crate::witness::{Mover, Posed, Request, against_shape};

/// Why a [`ShapePair`] refused its input.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PairError {
    /// A shape, or the number of dimensions, is not valid.
    #[error(transparent)]
    Shape(#[from] ModelError),
    /// A measure of a shape has no enclosure.
    #[error("a measure of a shape is undefined")]
    Measure,
    /// The clearance is negative or not finite.
    #[error("the clearance must be finite and not negative")]
    Clearance,
    /// A box of poses has the wrong number of sides.
    #[error("a pose has one side for each axis, and in the plane it may end with an angle")]
    Sides,
    /// A side of a box is empty or unbounded.
    #[error("every side of a box of poses must be bounded and not empty")]
    Range,
    /// The anchor is not part of the area.
    #[error("the anchor must have the sides of the area, and lie within it")]
    Anchor,
}

/// A moving shape and an obstacle, prepared once for any number of questions.
///
/// A box of poses has one side for each axis. In the plane it may end with an angle, in degrees
/// counter-clockwise about the shape's origin.
#[derive(Debug)]
pub struct ShapePair {
    mover: PreparedShape<f64>,
    obstacle: PreparedShape<f64>,
    clearance: f64,
}

impl ShapePair {
    /// Two shapes that must not overlap, nor come nearer than `clearance`.
    ///
    /// # Errors
    ///
    /// If a shape is not valid in these dimensions, or the clearance is negative or not finite.
    pub fn new(
        mover: &Shape,
        obstacle: &Shape,
        dimensions: usize,
        clearance: f64,
    ) -> Result<Self, PairError> {
        float_state::with_default(|| {
            if !(clearance.is_finite() && clearance >= 0.0) {
                return Err(PairError::Clearance);
            }
            Ok(Self {
                mover: prepare(mover, dimensions)?,
                obstacle: prepare(obstacle, dimensions)?,
                clearance,
            })
        })
    }

    /// A box of the mover's poses that holds `anchor`, lies within `area`, and conflicts with the
    /// obstacle at every one of `obstacle_poses`. `None` proves nothing.
    ///
    /// # Errors
    ///
    /// If a box is not a bounded box of poses, or the anchor is not within the area.
    pub fn forbidden_box(
        &self,
        anchor: &[Interval],
        area: &[Interval],
        obstacle_poses: &[Interval],
    ) -> Result<Option<Vec<Interval>>, PairError> {
        float_state::with_default(|| {
            [anchor, area, obstacle_poses]
                .into_iter()
                .try_for_each(|poses| self.validate(poses))?;
            if anchor.len() != area.len()
                || !anchor.iter().zip(area).all(|(at, side)| at.is_subset(side))
            {
                return Err(PairError::Anchor);
            }
            let closed = self.by_closed_form(anchor, area, obstacle_poses);
            Ok(closed.or_else(|| self.by_witness(anchor, area, obstacle_poses)))
        })
    }

    fn validate(&self, poses: &[Interval]) -> Result<(), PairError> {
        let dimensions = self.mover.dimensions;
        if poses.len() != dimensions && (dimensions, poses.len()) != (2, 3) {
            return Err(PairError::Sides);
        }
        let is_valid = |side: &Interval| !side.is_empty() && side.is_bounded();
        poses
            .iter()
            .all(is_valid)
            .then_some(())
            .ok_or(PairError::Range)
    }

    /// The largest box from a block inside each shape, if neither turns.
    fn by_closed_form(
        &self,
        anchor: &[Interval],
        area: &[Interval],
        places: &[Interval],
    ) -> Option<Vec<Interval>> {
        if area.len().max(places.len()) > self.mover.dimensions {
            return None;
        }
        let boxes = self.mover.blocks().list.iter().flat_map(|own| {
            self.obstacle.blocks().list.iter().filter_map(move |other| {
                let mut found = area.to_vec();
                NoFitRegion::between(own, other, places, &self.clearance)
                    .inflate(anchor, &mut found)
                    .then_some(found)
            })
        });
        // A side that the area itself leaves no width tells no two boxes apart.
        let size = |found: &Vec<Interval>| {
            let sides = found
                .iter()
                .zip(area)
                .filter(|(_, whole)| !whole.is_point());
            sides.map(|(side, _)| span(side)).product()
        };
        best_by(boxes, size).map(|(found, _)| found)
    }

    fn by_witness(
        &self,
        anchor: &[Interval],
        area: &[Interval],
        obstacle_poses: &[Interval],
    ) -> Option<Vec<Interval>> {
        let (places, angle) = obstacle_poses.split_at(self.mover.dimensions);
        let unturned = RotationRange::none(());
        let turn = angle.first().map(RotationRange::over);
        let obstacle = Posed {
            geometry: &self.obstacle,
            turn: turn.as_ref().unwrap_or(&unturned),
            places,
        };
        let mut request = Request {
            mover: Mover {
                geometry: &self.mover,
                turn: (area.len() == places.len()).then_some(&unturned),
            },
            anchor,
            thorough: true,
            scratch: &mut Scratch::default(),
        };
        let mut found = area.to_vec();
        against_shape(&mut request, &obstacle, &self.clearance, &mut found).then_some(found)
    }
}

fn prepare(shape: &Shape, dimensions: usize) -> Result<PreparedShape<f64>, PairError> {
    let mut shape = shape.clone();
    require_supported(dimensions)?;
    ShapeRules {
        dimensions,
        unknowns: None,
    }
    .apply(&mut shape)?;
    // Convex pieces and areas are wrong for an outline that crosses itself.
    require_solid(&shape, dimensions)?;
    let solid = IntervalShape::of_object(&shape, &vec![Interval::ZERO; dimensions])
        .ok_or(PairError::Measure)?;
    Ok(PreparedShape::new(
        solid,
        Side::Inside,
        true,
        dimensions,
        (),
    ))
}
