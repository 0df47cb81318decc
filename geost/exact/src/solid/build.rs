//! From the model's shapes to solids.

use std::sync::Arc;

use geost_expr::Expr;
use geost_shape::{Corner, InspectShape, Part, Shape, ShapeKind};

use super::{Ellipsoid, Primitive, Rounded, Solid, formula};
use crate::number::{Decision, Real, Undecided, Vector};
use crate::planar::Outline;

pub(crate) fn vector(measures: &[Expr]) -> Decision<Vector> {
    measures.iter().map(Real::of).collect()
}

impl Solid {
    /// For a shape whose measures are constants in range and whose outlines are simple.
    pub fn of(shape: &Shape, origin: &Vector) -> Decision<Arc<Self>> {
        let mut members = vec![Self::without_holes(shape.kind(), origin)?];
        for hole in shape.holes() {
            members.push(Self::of_part(hole, origin)?.complement().clone());
        }
        Ok(Self::all(members, origin.len()))
    }

    pub(crate) fn of_part(part: &Part, origin: &Vector) -> Decision<Arc<Self>> {
        Self::of(&part.shape, &(origin + vector(&part.offset)?))
    }

    pub(crate) fn without_holes(kind: &ShapeKind, origin: &Vector) -> Decision<Arc<Self>> {
        let dimensions = origin.len();
        let rod = |axis: usize, length: &Expr, radius: &Expr, flat: Option<usize>| {
            let (length, radius) = (Real::of(length)?, Real::of(radius)?);
            if length.is_zero()? {
                return Ok(Rounded::ball(origin.clone(), radius));
            }
            let half = Vector::along(axis, length.half(), dimensions);
            Ok(Rounded {
                low: origin - &half,
                high: origin + &half,
                radius,
                flat,
                is_point: false,
            })
        };
        Ok(match kind {
            ShapeKind::Box { size } => {
                Self::rounded(Rounded::cuboid(origin.clone(), origin + vector(size)?))
            }
            ShapeKind::Ball { radius } => {
                Self::rounded(Rounded::ball(origin.clone(), Real::of(radius)?))
            }
            ShapeKind::Capsule { radius, length } => Self::rounded(rod(0, length, radius, None)?),
            ShapeKind::Cylinder { radius, height } => {
                Self::rounded(rod(2, height, radius, Some(2))?)
            }
            ShapeKind::Ellipsoid { radii } => Self::ellipsoid(Ellipsoid {
                centre: origin.clone(),
                radii: vector(radii)?,
            }),
            ShapeKind::Polygon { corners } => Self::leaf(
                Primitive::Outline(outline(corners, origin)?.into_area()?),
                false,
            ),
            ShapeKind::Formula { inside, bounds } => {
                let [frame, condition] = formula::solids(inside, bounds, origin)?;
                Self::all(vec![frame, condition], dimensions)
            }
            ShapeKind::Union { parts } => {
                let parts = parts.iter().map(|part| Self::of_part(part, origin));
                Self::any(parts.collect::<Decision<_>>()?, dimensions)
            }
        })
    }

    /// One that is round along a single axis is a box.
    pub(crate) fn rounded(mut rounded: Rounded) -> Arc<Self> {
        let axes = 0..rounded.low.len();
        if axes
            .clone()
            .filter(|&axis| rounded.is_round_along(axis))
            .count()
            == 1
        {
            let reach: Vector = axes.map(|axis| rounded.reach(axis).clone()).collect();
            rounded = Rounded::cuboid(rounded.low - &reach, rounded.high + &reach);
        }
        Self::leaf(Primitive::Rounded(rounded), false)
    }

    /// One with equal radii is a ball.
    pub(crate) fn ellipsoid(ellipsoid: Ellipsoid) -> Arc<Self> {
        let Ellipsoid { centre, radii } = &ellipsoid;
        if radii[1..]
            .iter()
            .all(|radius| (radius - &radii[0]).is_zero() == Ok(true))
        {
            return Self::rounded(Rounded::ball(centre.clone(), radii[0].clone()));
        }
        Self::leaf(Primitive::Ellipsoid(ellipsoid), false)
    }
}

pub(crate) fn outline(corners: &[Corner], origin: &Vector) -> Result<Outline, Undecided> {
    let corner = |Corner { x, y, bulge }: &Corner| {
        Ok((
            origin + Vector::planar(Real::of(x)?, Real::of(y)?),
            Real::of(bulge)?,
        ))
    };
    Outline::new(&corners.iter().map(corner).collect::<Decision<Vec<_>>>()?)
}
