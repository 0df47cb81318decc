//! A shape in floats, as a tree of constructive solid geometry.

use std::f64::consts::{FRAC_PI_2, TAU};

use crate::block::Block;
use crate::boolean::combine;
use crate::bvh::Aabb;
use crate::edge::Edge;
use crate::implicit::Implicit;
use crate::outline::Outline;
use crate::trace::trace;
use crate::tuning::RIDGE;
use crate::vector::{Point, Vec2, Vector};

#[derive(Clone, Debug)]
pub enum Primitive {
    Block(Block),
    Polygon(Box<Outline>),
    Formula(Box<Implicit>),
    Union(Vec<Csg>),
}

/// A solid in floats: a primitive or a union, less its holes.
#[derive(Clone, Debug)]
pub struct Csg {
    pub(super) primitive: Primitive,
    /// Their interiors are cut out of it.
    pub holes: Vec<Csg>,
}

impl From<Block> for Csg {
    fn from(block: Block) -> Self {
        Self {
            primitive: Primitive::Block(block),
            holes: Vec::new(),
        }
    }
}

impl Csg {
    /// The union of `parts`.
    pub fn union(parts: Vec<Self>) -> Self {
        Self {
            primitive: Primitive::Union(parts),
            holes: Vec::new(),
        }
    }

    /// The block that it is, if it is one and has no holes.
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

    /// Whether any part or hole is given by a formula.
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

    /// A box that holds it, in at most three dimensions.
    pub fn bounds(&self, dimensions: usize) -> Aabb {
        let end = |side: usize| {
            Point::of(
                &(0..dimensions)
                    .map(|axis| self.span(axis)[side])
                    .collect::<Vector>(),
            )
        };
        Aabb {
            low: end(0),
            high: end(1),
        }
    }

    /// Its boundary, in the plane.
    pub fn outline(&self) -> Outline {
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
        let is_walled_in = side < 0.0 && self.has_formula();
        if side * distance >= radius * if is_walled_in { RIDGE } else { 1.0 } {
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
            _ if side * distance >= radius => return,
            _ => return emit(radius - side * distance, outward * side),
        }
        self.holes
            .iter()
            .for_each(|hole| hole.touch(centre, radius, 1.0, emit));
    }
}

fn block_outline(block: &Block) -> Outline {
    let (centre, half) = (Vec2::of(&block.centre), Vec2::of(&block.half));
    if let [width, height] = *block.oval {
        // Arcs through points that are evenly spread in angle, and more of them for a long ellipse.
        let arcs = 4 * (150.0 * (width / height).max(height / width).cbrt()).min(2000.0) as usize;
        let point = |half_arcs: usize| {
            let direction =
                Vec2::at_angle(TAU * (half_arcs % (2 * arcs)) as f64 / (2 * arcs) as f64);
            centre + Vec2::new(width * direction.x, height * direction.y)
        };
        let arc = |index: usize| {
            Edge::through(point(2 * index), point(2 * index + 1), point(2 * index + 2))
        };
        return Outline::new((0..arcs).map(arc).collect());
    }
    let (mut side, mut corners) = (Vec2::NO_TURN, Vec::with_capacity(8));
    for _ in 0..4 {
        let diagonal = side + side.left();
        let corner = centre + Vec2::new(diagonal.x * half.x, diagonal.y * half.y);
        corners.push((corner + side * block.radius, (FRAC_PI_2 / 4.0).tan()));
        side = side.left();
        corners.push((corner + side * block.radius, 0.0));
    }
    Outline::polygon(&corners)
}
