//! Collision queries on [`Shape`]s.

use geost_expr::Expr;
use geost_shape::validate::{ShapeRules, refuse, require_exactly, require_length};
use geost_shape::{AxisTurn, Constant, ModelError, ModelFault, Shape};

use crate::blueprint::Blueprint;
use crate::bvh::Aabb;
use crate::collider::Collider;
use crate::region::Region;
use crate::separation::separation;
use crate::tuning::SIZES;
use crate::vector::{Frame, Point, Vec2};

/// A shape of the plane or of space, prepared for collision queries.
#[derive(Debug)]
pub struct CollisionShape {
    collider: Collider,
    region: Region,
    dimensions: usize,
}

impl CollisionShape {
    /// Prepares a shape in 2 or 3 dimensions.
    ///
    /// # Errors
    ///
    /// If the shape is malformed or empty, or its diagonal is not between 10⁻⁴ and 10⁶.
    pub fn new(shape: &Shape, dimensions: usize) -> Result<Self, ModelError> {
        if !(2..=3).contains(&dimensions) {
            let cause = format!("collision queries need 2 or 3 dimensions, not {dimensions}");
            return refuse(ModelFault::Dimensions, cause);
        }
        let mut shape = shape.clone();
        geost_shape::validate::require_supported(dimensions)?;
        ShapeRules {
            dimensions,
            unknowns: None,
        }
        .apply(&mut shape)?;
        let (origin, mut measures) = (vec![Expr::from(0); dimensions], Vec::new());
        let Some(blueprint) = Blueprint::new(&shape, &origin, &mut measures) else {
            return refuse(ModelFault::Limit, "a formula nests too deeply");
        };
        let values: Vec<_> = measures.iter().map(Constant::approximate).collect();
        let solid = blueprint.build(&values, &[], 1.0);
        let size = solid.bounds(dimensions).diagonal();
        if !SIZES.contains(&size) {
            let cause =
                format!("the shape is {size:e} across, outside {SIZES:?}: choose another unit");
            return refuse(ModelFault::Limit, cause);
        }
        let collider = Collider::new(&solid, dimensions);
        if collider
            .pieces
            .iter()
            .all(|piece| piece.block.is_none() && piece.region().probes().all.is_empty())
        {
            return refuse(
                ModelFault::Geometry,
                "the shape is empty, or too thin to find",
            );
        }
        Ok(Self {
            collider,
            region: Region::new(&solid, dimensions),
            dimensions,
        })
    }

    /// The shape with its origin at `position`, not turned.
    ///
    /// # Errors
    ///
    /// Unless `position` is one finite number a dimension.
    pub fn at(&self, position: &[f64]) -> Result<PosedShape<'_>, ModelError> {
        let frame = Frame {
            origin: self.point(position)?,
            turn: Vec2::NO_TURN,
            axes: None,
        };
        Ok(PosedShape { shape: self, frame })
    }

    fn point(&self, coordinates: &[f64]) -> Result<Point, ModelError> {
        require_length(coordinates.len(), self.dimensions)?;
        if !coordinates.iter().all(|at| at.is_finite()) {
            return refuse(
                ModelFault::Value,
                format!("{coordinates:?} is not a finite point"),
            );
        }
        Ok(Point::of(coordinates))
    }
}

/// A shape at a position and a rotation.
#[derive(Clone, Copy, Debug)]
pub struct PosedShape<'s> {
    shape: &'s CollisionShape,
    frame: Frame,
}

impl PosedShape<'_> {
    /// Sets its rotation about its origin, in degrees counter-clockwise.
    ///
    /// # Errors
    ///
    /// Outside the plane, or if the angle is not finite.
    pub fn with_angle(mut self, degrees: f64) -> Result<Self, ModelError> {
        require_exactly("an angle", 2, self.shape.dimensions)?;
        if !degrees.is_finite() {
            return refuse(
                ModelFault::Value,
                format!("{degrees} is not a finite angle"),
            );
        }
        self.frame.turn = Vec2::at_degrees(degrees);
        Ok(self)
    }

    /// Sets its rotation about its origin to one that takes axes to axes.
    ///
    /// # Errors
    ///
    /// Outside space.
    pub fn with_axes(mut self, turn: AxisTurn) -> Result<Self, ModelError> {
        require_exactly("a turn of the axes", 3, self.shape.dimensions)?;
        self.frame.axes = Some(turn);
        Ok(self)
    }

    /// A box that holds it, for a [`Bvh`](crate::Bvh).
    pub fn bounds(&self) -> Aabb {
        Aabb::of_points(
            self.shape
                .region
                .bounds
                .corners()
                .map(|corner| self.frame.outward(corner)),
        )
    }

    /// The distance from a point to its boundary, negative inside.
    ///
    /// # Errors
    ///
    /// Unless `point` is one finite number a dimension.
    pub fn signed_distance(&self, point: &[f64]) -> Result<f64, ModelError> {
        let own = self.frame.inward(self.shape.point(point)?);
        Ok(self.shape.region.distance(own).0)
    }

    /// The distance between the two if they are apart, or else minus their penetration depth.
    ///
    /// # Errors
    ///
    /// If one is of the plane and the other of space.
    pub fn separation(&self, other: &PosedShape<'_>) -> Result<f64, ModelError> {
        require_length(other.shape.dimensions, self.shape.dimensions)?;
        let mut least = f64::INFINITY;
        for first in &self.shape.collider.pieces {
            for second in &other.shape.collider.pieces {
                let line = other.frame.outward(second.middle) - self.frame.outward(first.middle);
                if line.length() - first.reach - second.reach < least {
                    least = least.min(separation((first, &self.frame), (second, &other.frame)));
                }
            }
        }
        Ok(least)
    }
}
