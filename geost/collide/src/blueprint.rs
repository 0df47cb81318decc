//! From a shape's exact measures to a solid in floats.

use std::sync::Arc;

use geost_expr::Expr;
use geost_shape::{InspectShape, Part, Shape, ShapeKind};
use smallvec::smallvec;

use crate::block::Block;
use crate::condition::FloatFormula;
use crate::csg::{Csg, Primitive};
use crate::implicit::Implicit;
use crate::outline::Outline;
use crate::vector::{Point, Vec2, Vector};

/// A shape with its measures listed apart, so that it can be built anew as the unknowns change.
#[derive(Debug)]
pub struct Blueprint {
    /// The range of measures that are this shape's: its offset, then its own.
    measures: std::ops::Range<usize>,
    dimensions: usize,
    plan: Plan,
    holes: Vec<Blueprint>,
}

#[derive(Debug)]
enum Plan {
    Box,
    Ball,
    Ellipsoid,
    Capsule,
    Cylinder,
    Polygon,
    Formula(Arc<FloatFormula>),
    Union(Vec<Blueprint>),
}

impl Blueprint {
    /// Appends the measures of `shape`, moved by `offset`. Offsets are added exactly, so that a shape
    /// far from the origin can be brought near it with no loss.
    pub fn new(shape: &Shape, offset: &[Expr], measures: &mut Vec<Expr>) -> Option<Self> {
        let moved = |value: &Expr, axis: usize| value.clone() + offset[axis].clone();
        let nested = |parts: &[Part], measures: &mut Vec<Expr>| -> Option<Vec<Self>> {
            let nest = |part: &Part| {
                let offset: Vec<_> = part
                    .offset
                    .iter()
                    .enumerate()
                    .map(|(axis, value)| moved(value, axis))
                    .collect();
                Self::new(&part.shape, &offset, measures)
            };
            parts.iter().map(nest).collect()
        };
        let mut own = offset.to_vec();
        let mut with = |plan, more: &[Expr]| {
            own.extend_from_slice(more);
            plan
        };
        let plan = match shape.kind() {
            ShapeKind::Box { size } => with(Plan::Box, size),
            ShapeKind::Ball { radius } => with(Plan::Ball, std::slice::from_ref(radius)),
            ShapeKind::Ellipsoid { radii } => with(Plan::Ellipsoid, radii),
            ShapeKind::Capsule { radius, length } => {
                with(Plan::Capsule, &[radius.clone(), length.clone()])
            }
            ShapeKind::Cylinder { radius, height } => {
                with(Plan::Cylinder, &[radius.clone(), height.clone()])
            }
            ShapeKind::Polygon { corners } => {
                let corners = corners
                    .iter()
                    .flat_map(|at| [moved(&at.x, 0), moved(&at.y, 1), at.bulge.clone()]);
                with(Plan::Polygon, &corners.collect::<Vec<_>>())
            }
            ShapeKind::Formula { inside, bounds } => {
                let (condition, unknowns) = Implicit::compile(inside, offset.len())?;
                let ends = bounds
                    .iter()
                    .enumerate()
                    .flat_map(|(axis, ends)| ends.each_ref().map(|end| moved(end, axis)));
                let more: Vec<_> = ends
                    .chain(unknowns.iter().map(|name| Expr::variable(name)))
                    .collect();
                with(Plan::Formula(Arc::new(condition)), &more)
            }
            ShapeKind::Union { parts } => Plan::Union(nested(parts, measures)?),
        };
        let range = measures.len()..measures.len() + own.len();
        measures.extend(own);
        Some(Self {
            measures: range,
            dimensions: offset.len(),
            plan,
            holes: nested(shape.holes(), measures)?,
        })
    }

    /// The solid at these values of the measures, moved by `-shift` and then divided by `unit`.
    pub fn build(&self, values: &[f64], shift: &[f64], unit: f64) -> Csg {
        let (offset, own) = values[self.measures.clone()].split_at(self.dimensions);
        let place = |value: f64, axis: usize| (value - shift.get(axis).unwrap_or(&0.0)) / unit;
        let centre: Vector = offset
            .iter()
            .enumerate()
            .map(|(axis, &value)| place(value, axis))
            .collect();
        let length = |index: usize| own[index] / unit;
        let point = || Block::ball(centre.clone(), 0.0);
        let axes = 0..self.dimensions;
        let primitive = match &self.plan {
            Plan::Box => {
                let half: Vector = axes.map(|axis| 0.5 * length(axis)).collect();
                Primitive::Block(Block::cuboid(
                    centre.iter().zip(&half).map(|(a, b)| a + b).collect(),
                    half,
                ))
            }
            Plan::Ball => Primitive::Block(Block {
                radius: length(0),
                ..point()
            }),
            Plan::Ellipsoid if own.iter().all(|&radius| radius == own[0]) => {
                Primitive::Block(Block {
                    radius: length(0),
                    ..point()
                })
            }
            Plan::Ellipsoid => Primitive::Block(Block {
                oval: axes.map(length).collect(),
                ..point()
            }),
            Plan::Capsule => {
                let half = axes
                    .map(|axis| if axis == 0 { 0.5 * length(1) } else { 0.0 })
                    .collect();
                Primitive::Block(Block {
                    half,
                    radius: length(0),
                    ..point()
                })
            }
            Plan::Cylinder => Primitive::Block(Block {
                half: smallvec![0.0, 0.0, 0.5 * length(1)],
                oval: smallvec![length(0), length(0), 0.0],
                ..point()
            }),
            Plan::Polygon => {
                let corner = |at: &[f64]| (Vec2::new(place(at[0], 0), place(at[1], 1)), at[2]);
                Primitive::Polygon(Box::new(Outline::polygon(
                    &own.chunks(3).map(corner).collect::<Vec<_>>(),
                )))
            }
            Plan::Formula(condition) => {
                let (ends, unknowns) = own.split_at(2 * self.dimensions);
                let middle =
                    axes.map(|axis| place(0.5 * (ends[2 * axis] + ends[2 * axis + 1]), axis));
                let half = ends.chunks(2).map(|ends| 0.5 * (ends[1] - ends[0]) / unit);
                Primitive::Formula(Box::new(Implicit {
                    condition: condition.clone(),
                    unknowns: unknowns.into(),
                    origin: Point::of(&centre),
                    unit,
                    bounds: Block::cuboid(middle.collect(), half.collect()),
                }))
            }
            Plan::Union(parts) => Primitive::Union(
                parts
                    .iter()
                    .map(|part| part.build(values, shift, unit))
                    .collect(),
            ),
        };
        Csg {
            primitive,
            holes: self
                .holes
                .iter()
                .map(|hole| hole.build(values, shift, unit))
                .collect(),
        }
    }
}
