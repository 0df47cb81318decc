//! A shape in floats, in the search's unit of length.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::Arc;

use geost_expr::Expr;
use smallvec::smallvec;

use super::super::condition::Condition;
use super::block::Block;
use super::boolean::combine;
use super::edge::Edge;
use super::implicit::Implicit;
use super::outline::Outline;
use super::trace::trace;
use super::tree::Bounds;
use super::vector::{Flat, Point, Vector};
use crate::model::{Part, Shape, ShapeKind};

/// A shape with its measures listed apart, so that it can be built anew as the unknowns change.
pub struct Blueprint {
    /// The range of measures that are this shape's: its offset, then its own.
    measures: std::ops::Range<usize>,
    dimensions: usize,
    plan: Plan,
    holes: Vec<Blueprint>,
}

enum Plan {
    Box,
    Ball,
    Ellipsoid,
    Capsule,
    Cylinder,
    Polygon,
    Formula(Arc<Condition>),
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
        let plan = match &shape.kind {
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
            holes: nested(&shape.holes, measures)?,
        })
    }

    /// The solid at these values of the measures, moved by `-shift` and then divided by `unit`.
    pub fn build(&self, values: &[f64], shift: &[f64], unit: f64) -> Solid {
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
                let corner = |at: &[f64]| (Flat::new(place(at[0], 0), place(at[1], 1)), at[2]);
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
        Solid {
            primitive,
            holes: self
                .holes
                .iter()
                .map(|hole| hole.build(values, shift, unit))
                .collect(),
        }
    }
}

#[derive(Clone)]
pub enum Primitive {
    Block(Block),
    Polygon(Box<Outline>),
    Formula(Box<Implicit>),
    Union(Vec<Solid>),
}

#[derive(Clone)]
pub struct Solid {
    pub(super) primitive: Primitive,
    pub holes: Vec<Solid>,
}

impl From<Block> for Solid {
    fn from(block: Block) -> Self {
        Self {
            primitive: Primitive::Block(block),
            holes: Vec::new(),
        }
    }
}

impl Solid {
    pub fn union(parts: Vec<Self>) -> Self {
        Self {
            primitive: Primitive::Union(parts),
            holes: Vec::new(),
        }
    }

    pub fn as_block(&self) -> Option<&Block> {
        match &self.primitive {
            Primitive::Block(block) if self.holes.is_empty() => Some(block),
            _ => None,
        }
    }

    /// The solids of which this is the plain union.
    pub fn parts(&self) -> Vec<&Self> {
        match &self.primitive {
            Primitive::Union(parts) if self.holes.is_empty() => {
                parts.iter().flat_map(Self::parts).collect()
            }
            _ => vec![self],
        }
    }

    pub fn has_formula(&self) -> bool {
        self.holes.iter().any(Self::has_formula)
            || match &self.primitive {
                Primitive::Formula(_) => true,
                Primitive::Union(parts) => parts.iter().any(Self::has_formula),
                _ => false,
            }
    }

    /// The lower and the upper end of a range that holds it along an axis.
    pub fn span(&self, axis: usize) -> [f64; 2] {
        let of_block =
            |block: &Block| [-1.0, 1.0].map(|side| block.centre[axis] + side * block.extent(axis));
        match &self.primitive {
            Primitive::Block(block) => of_block(block),
            Primitive::Formula(implicit) => of_block(&implicit.bounds),
            Primitive::Polygon(outline) => {
                [outline.bounds.low, outline.bounds.high].map(|end| end.array()[axis])
            }
            Primitive::Union(parts) => (parts.iter().map(|part| part.span(axis)))
                .fold([f64::INFINITY, f64::NEG_INFINITY], |all, one| {
                    [all[0].min(one[0]), all[1].max(one[1])]
                }),
        }
    }

    pub fn bounds(&self, dimensions: usize) -> Bounds {
        let end = |side: usize| {
            Point::of(
                &(0..dimensions)
                    .map(|axis| self.span(axis)[side])
                    .collect::<Vector>(),
            )
        };
        Bounds {
            low: end(0),
            high: end(1),
        }
    }

    /// Its boundary, in the plane.
    pub(super) fn outline(&self) -> Outline {
        let parts = match &self.primitive {
            Primitive::Block(block) => vec![block_outline(block)],
            Primitive::Polygon(outline) => vec![(**outline).clone()],
            Primitive::Formula(implicit) => vec![trace(&self.bounds(2), &|point| {
                implicit.contains(point.lifted())
            })],
            Primitive::Union(parts) => parts.iter().map(Self::outline).collect(),
        };
        combine(parts, self.holes.iter().map(Self::outline).collect())
    }

    /// A signed distance that is too small near the edges where parts and holes meet, and its gradient.
    pub(super) fn distance(&self, point: Point) -> (f64, Point) {
        let own = match &self.primitive {
            Primitive::Block(block) => {
                let (dimensions, mut normal) = (block.centre.len(), [0.0; 3]);
                (
                    block.distance(&point.array()[..dimensions], &mut normal[..dimensions]),
                    Point::of(&normal),
                )
            }
            Primitive::Polygon(outline) => {
                let (distance, outward) = outline.distance(point.flat());
                (distance, outward.lifted())
            }
            Primitive::Formula(implicit) => implicit.distance(point),
            Primitive::Union(parts) => (parts.iter().map(|part| part.distance(point)))
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .unwrap_or((f64::INFINITY, Point::default())),
        };
        let holes = self.holes.iter().map(|hole| hole.distance(point));
        holes.fold(own, |own, (distance, outward)| {
            if -distance > own.0 {
                (-distance, -outward)
            } else {
                own
            }
        })
    }

    /// Reports each place where a ball meets the solid (`side` 1) or its complement (`side` -1):
    /// the depth, and the direction in which the ball gets out.
    pub(super) fn touch(
        &self,
        centre: Point,
        radius: f64,
        side: f64,
        emit: &mut dyn FnMut(f64, Point),
    ) {
        let (distance, outward) = self.distance(centre);
        if side * distance >= radius {
            return;
        }
        // A ball in a hole rests on the hole's walls, of which there may be several.
        let is_in = |hole: &&Self| side > 0.0 && hole.distance(centre).0 == -distance;
        match (&self.primitive, self.holes.iter().find(is_in)) {
            (_, Some(hole)) => return hole.touch(centre, radius, -1.0, emit),
            (Primitive::Block(block), _) if side < 0.0 => {
                let coordinates = &centre.array()[..block.centre.len()];
                block.confine_ball(coordinates, radius, &mut |depth, normal| {
                    emit(depth, -Point::of(normal))
                });
            }
            (Primitive::Formula(implicit), _) if side < 0.0 => {
                implicit.confine_ball(centre, radius, &mut |depth, normal| emit(depth, -normal));
            }
            (Primitive::Union(parts), _) if side < 0.0 => {
                let depth = |part: &&Self| part.distance(centre).0;
                if let Some(part) = parts.iter().min_by(|a, b| depth(a).total_cmp(&depth(b))) {
                    part.touch(centre, radius, side, emit);
                }
            }
            _ => return emit(radius - side * distance, outward * side),
        }
        self.holes
            .iter()
            .for_each(|hole| hole.touch(centre, radius, 1.0, emit));
    }
}

fn block_outline(block: &Block) -> Outline {
    let (centre, half) = (Flat::of(&block.centre), Flat::of(&block.half));
    if let [width, height] = *block.oval {
        // Arcs through points that are evenly spread in angle, and more of them for a long ellipse.
        let arcs = 4 * (150.0 * (width / height).max(height / width).cbrt()).min(2000.0) as usize;
        let point = |half_arcs: usize| {
            let direction =
                Flat::at_angle(TAU * (half_arcs % (2 * arcs)) as f64 / (2 * arcs) as f64);
            centre + Flat::new(width * direction.x, height * direction.y)
        };
        let arc = |index: usize| {
            Edge::through(point(2 * index), point(2 * index + 1), point(2 * index + 2))
        };
        return Outline::new((0..arcs).map(arc).collect());
    }
    let (mut side, mut corners) = (Flat::NO_TURN, Vec::with_capacity(8));
    for _ in 0..4 {
        let diagonal = side + side.left();
        let corner = centre + Flat::new(diagonal.x * half.x, diagonal.y * half.y);
        corners.push((corner + side * block.radius, (FRAC_PI_2 / 4.0).tan()));
        side = side.left();
        corners.push((corner + side * block.radius, 0.0));
    }
    Outline::polygon(&corners)
}
