//! The container, as a function of the unknowns.

use geost_collide::{Block, Blueprint, Collider, Csg, Point, Region, Vec2, Vector};
use geost_expr::{Expr, FloatScratch, FloatTape};
use geost_model::{InspectProblem, Problem};
use geost_shape::{Constant, InspectShape, ShapeKind};

use super::{Form, Ruler};

/// What objects must stay inside.
pub enum Wall {
    Open,
    Block(Block),
    /// A convex polygon: the outward normal and the offset of each side.
    Sides(Vec<(Vec2, f64)>),
    Region(Box<Region>),
}

impl Wall {
    /// The signed distance, negative inside, and its gradient.
    pub fn distance(&self, point: &[f64]) -> (f64, Point) {
        match self {
            Self::Open => (f64::NEG_INFINITY, Point::default()),
            Self::Block(block) => {
                let mut normal = Vector::from_elem(0.0, block.centre.len());
                (
                    block.distance(&point[..normal.len()], &mut normal),
                    Point::of(&normal),
                )
            }
            Self::Sides(sides) => (sides.iter())
                .map(|(normal, offset)| (normal.dot(Vec2::of(point)) - offset, normal.lifted()))
                .fold((f64::NEG_INFINITY, Point::default()), |most, one| {
                    if one.0 > most.0 { one } else { most }
                }),
            Self::Region(region) => region.distance(Point::of(point)),
        }
    }

    /// Reports how far a ball sticks out at each contact, and the outward normal there.
    pub fn confine_ball(&self, centre: Point, radius: f64, emit: &mut impl FnMut(f64, Point)) {
        match self {
            Self::Open => {}
            Self::Block(block) => {
                let coordinates = &centre.array()[..block.centre.len()];
                block.confine_ball(coordinates, radius, &mut |depth, normal| {
                    emit(depth, Point::of(normal))
                });
            }
            Self::Sides(sides) => {
                for (normal, offset) in sides {
                    let depth = normal.dot(centre.flat()) + radius - offset;
                    if depth > 0.0 {
                        emit(depth, normal.lifted());
                    }
                }
            }
            Self::Region(region) => region.touch(centre, radius, -1.0, &mut |depth, inward| {
                emit(depth, -inward)
            }),
        }
    }
}

/// The container at some values of the unknowns.
pub struct SizedContainer {
    pub wall: Wall,
    /// Corners of the wall that point inward.
    pub spikes: Vec<Vec2>,
    /// Its holes, and whatever else within the wall is not part of it.
    pub obstacles: Option<Form>,
    pub spans: Vec<[f64; 2]>,
}

impl SizedContainer {
    /// About how far inside a point is. Negative outside.
    pub fn depth(&self, point: &[f64]) -> f64 {
        let obstacles = self.obstacles.as_ref().filter(|_| point.len() <= 3);
        (-self.wall.distance(point).0)
            .min(obstacles.map_or(f64::INFINITY, |form| -form.collider.depth(Point::of(point))))
    }

    pub fn volume(&self) -> f64 {
        let whole = match &self.wall {
            Wall::Block(block) => block.volume(),
            Wall::Region(region) => region.volume(),
            Wall::Open => f64::INFINITY,
            Wall::Sides(sides) => {
                let corner = |index: usize| {
                    let [(first, near), (second, far)] =
                        [index, index + 1].map(|index| sides[index % sides.len()]);
                    (first * far - second * near).left() * first.cross(second).max(1e-9).recip()
                };
                (0..sides.len())
                    .map(|index| 0.5 * corner(index).cross(corner(index + 1)))
                    .sum()
            }
        };
        let frame: f64 = self.spans.iter().map(|[low, high]| high - low).product();
        let whole = if whole > 0.0 && whole <= frame {
            whole
        } else {
            frame
        };
        (whole
            - self
                .obstacles
                .as_ref()
                .map_or(0.0, |form| form.collider.volume))
        .max(0.1 * whole)
    }
}

pub struct Container {
    blueprint: Option<Blueprint>,
    constants: Vec<f64>,
    /// The measures that hold unknowns, each with its place among the constants.
    pub varying: Vec<(usize, FloatTape)>,
    /// The unknowns that it names, over which those tapes run.
    pub unknowns: Vec<usize>,
    /// Its one size, when no measure varies.
    pub fixed: Option<SizedContainer>,
    /// Whether it is one box or one ball.
    pub is_plain: bool,
    holds_only_balls: bool,
    dimensions: usize,
    unit: f64,
}

impl Container {
    pub fn new(problem: &Problem, axes: &[Ruler], holds_only_balls: bool) -> Option<Self> {
        let offset: Vec<_> = axes
            .iter()
            .map(|axis| Expr::constant(-&axis.origin))
            .collect();
        let mut measures = Vec::new();
        let blueprint = match problem.container() {
            Some(shape) => Some(Blueprint::new(shape, &offset, &mut measures)?),
            None => None,
        };
        let mut names: Vec<_> = measures.iter().flat_map(Expr::variables).collect();
        names.sort();
        names.dedup();
        let varying = measures
            .iter()
            .enumerate()
            .filter(|(_, measure)| !measure.is_constant());
        let mut container = Self {
            blueprint,
            constants: measures
                .iter()
                .map(|one| {
                    if one.is_constant() {
                        one.approximate()
                    } else {
                        1.0
                    }
                })
                .collect(),
            varying: (varying
                .map(|(index, measure)| Some((index, FloatTape::compile(measure, &names).ok()?))))
            .collect::<Option<_>>()?,
            unknowns: names
                .iter()
                .map(|name| problem.unknown_index(name))
                .collect::<Option<_>>()?,
            fixed: None,
            is_plain: problem.container().is_none_or(|shape| match shape.kind() {
                ShapeKind::Box { .. } | ShapeKind::Ball { .. } => shape.holes().is_empty(),
                ShapeKind::Ellipsoid { .. }
                | ShapeKind::Capsule { .. }
                | ShapeKind::Cylinder { .. }
                | ShapeKind::Polygon { .. }
                | ShapeKind::Formula { .. }
                | ShapeKind::Union { .. } => false,
            }),
            holds_only_balls,
            dimensions: axes.len(),
            unit: axes[0].unit,
        };
        if container.varying.is_empty() {
            container.fixed = container.sized_container(&[], &mut FloatScratch::default());
        }
        Some(container)
    }

    /// Its measures at these values of its unknowns, if all are defined.
    pub fn measures(&self, unknowns: &[f64], scratch: &mut FloatScratch) -> Option<Vec<f64>> {
        let mut values = self.constants.clone();
        for (index, tape) in &self.varying {
            values[*index] =
                Some(tape.value(unknowns, scratch)).filter(|value| value.is_finite())?;
        }
        Some(values)
    }

    pub fn solid(&self, unknowns: &[f64], scratch: &mut FloatScratch) -> Option<Csg> {
        Some(
            self.blueprint
                .as_ref()?
                .build(&self.measures(unknowns, scratch)?, &[], self.unit),
        )
    }

    /// The widths of its bounding box, which cost less than the whole container.
    pub fn widths(&self, unknowns: &[f64], scratch: &mut FloatScratch) -> Option<Vector> {
        let solid = self.solid(unknowns, scratch)?;
        Some(
            (0..self.dimensions)
                .map(|axis| solid.span(axis))
                .map(|[low, high]| high - low)
                .collect(),
        )
    }

    pub fn sized_container(
        &self,
        unknowns: &[f64],
        scratch: &mut FloatScratch,
    ) -> Option<SizedContainer> {
        let dimensions = self.dimensions;
        if self.blueprint.is_none() {
            let spans = vec![[f64::NEG_INFINITY, f64::INFINITY]; dimensions];
            return Some(SizedContainer {
                wall: Wall::Open,
                spikes: Vec::new(),
                obstacles: None,
                spans,
            });
        }
        let mut solid = self.solid(unknowns, scratch)?;
        let mut holes = std::mem::take(&mut solid.holes);
        let spans: Vec<_> = (0..dimensions).map(|axis| solid.span(axis)).collect();
        if !spans.iter().all(|[low, high]| low < high) {
            return None;
        }
        let wall = self.wall(solid, &spans, &mut holes);
        let spikes = match &wall {
            Wall::Region(region) if !self.holds_only_balls => region.reflex_corners(),
            _ => Vec::new(),
        };
        let obstacles = (!holes.is_empty())
            .then(|| Form::fixed(Collider::new(&Csg::union(holes), dimensions), dimensions));
        Some(SizedContainer {
            wall,
            spikes,
            obstacles,
            spans,
        })
    }

    /// The wall of a solid without holes. It may be the bounding box, with the rest as more `holes`.
    fn wall(&self, solid: Csg, spans: &[[f64; 2]], holes: &mut Vec<Csg>) -> Wall {
        let dimensions = self.dimensions;
        if let Some(block) = solid.as_block() {
            return Wall::Block(block.clone());
        }
        if solid.has_formula() && !self.varying.is_empty() {
            return Wall::Region(Box::new(Region::untraced(&solid, dimensions)));
        }
        let region = (dimensions <= 3).then(|| Region::new(&solid, dimensions));
        if let Some(sides) = region.as_ref().and_then(Region::sides) {
            return Wall::Sides(sides);
        }
        let frame = Block::cuboid(
            spans.iter().map(|[low, high]| 0.5 * (low + high)).collect(),
            spans.iter().map(|[low, high]| 0.5 * (high - low)).collect(),
        );
        let mut rest = Csg::from(frame.clone());
        rest.holes.push(solid);
        // Convex obstacles are far quicker to meet than probes. Balls need neither.
        let is_rest_convex = match dimensions {
            2 if self.holds_only_balls || rest.has_formula() || !self.varying.is_empty() => false,
            2 => Collider::new(&rest, 2)
                .pieces
                .iter()
                .all(|piece| piece.convex.is_some()),
            _ => rest.as_boxes().is_some(),
        };
        match region {
            _ if is_rest_convex => {
                holes.push(rest);
                Wall::Block(frame)
            }
            Some(region) => Wall::Region(Box::new(region)),
            // Beyond three dimensions, only the largest part of a round union is used.
            None => (rest.holes[0].filled().into_iter())
                .max_by(|a, b| a.volume().total_cmp(&b.volume()))
                .map_or(Wall::Block(frame), Wall::Block),
        }
    }
}
