//! Shapes in doubles, which keep their kinds so that each is drawn in its own way.

use std::cell::RefCell;

use geost_collide::{Aabb, Edge, Outline, Point, Vec2, bisect};
use geost_expr::{Expr, FloatScratch, FloatTape};
use geost_shape::{AXIS_NAMES, Constant, Corner, InspectShape, Part, Shape, ShapeKind};

use crate::tuning::HALVINGS;

/// Coordinates past those of the problem are zero.
pub(super) fn point_of(coordinates: &[impl Constant]) -> Point {
    Point::from_fn(|axis| coordinates.get(axis).map_or(0.0, Constant::approximate))
}

/// A shape, moved to where it stands in the frame of the outermost shape.
pub(super) struct Drawable {
    pub kind: DrawableKind,
    pub origin: Point,
    pub holes: Vec<Drawable>,
}

pub(super) enum DrawableKind {
    Box(Point),
    /// A ball too. The radius is zero along an axis that the problem lacks.
    Ellipsoid(Point),
    Capsule {
        radius: f64,
        length: f64,
    },
    Cylinder {
        radius: f64,
        height: f64,
    },
    /// Its edges as they were given, each arc whole, and the outline that they make.
    Polygon(Vec<Edge>, Box<Outline>),
    Formula(Box<FormulaSet>),
    Union(Vec<Drawable>),
}

pub(super) struct FormulaSet {
    violation: Option<FloatTape>,
    scratch: RefCell<FloatScratch>,
    dimensions: usize,
    bounds: Aabb,
}

impl Drawable {
    /// A line is drawn as a bar of this thickness; more than three dimensions as a plane shadow.
    pub(super) fn new(shape: &Shape, dimensions: usize, bar: f64, origin: Point) -> Self {
        let shown = if dimensions == 3 {
            3
        } else {
            dimensions.min(2)
        };
        let cut =
            |point: Point| Point::from_fn(|axis| if axis < shown { point[axis] } else { 0.0 });
        let parts = |parts: &[Part]| -> Vec<Self> {
            let moved = |part: &Part| {
                Self::new(
                    &part.shape,
                    dimensions,
                    bar,
                    origin + cut(point_of(&part.offset)),
                )
            };
            parts.iter().map(moved).collect()
        };
        let kind = match shape.kind() {
            ShapeKind::Box { size } => DrawableKind::Box(cut(point_of(size))),
            ShapeKind::Ball { radius } => {
                DrawableKind::Ellipsoid(cut([radius.approximate(); 3].into()))
            }
            ShapeKind::Ellipsoid { radii } => DrawableKind::Ellipsoid(cut(point_of(radii))),
            ShapeKind::Capsule { radius, length } => DrawableKind::Capsule {
                radius: radius.approximate(),
                length: length.approximate(),
            },
            ShapeKind::Cylinder { radius, height } => DrawableKind::Cylinder {
                radius: radius.approximate(),
                height: height.approximate(),
            },
            ShapeKind::Polygon { corners } => {
                let corner = |at: &Corner| {
                    (
                        Vec2::new(at.x.approximate(), at.y.approximate()),
                        at.bulge.approximate(),
                    )
                };
                let corners: Vec<_> = corners.iter().map(corner).collect();
                let pairs = corners.iter().zip(corners.iter().cycle().skip(1));
                let edges = pairs.map(|(from, to)| Edge::new(from.0, to.0, from.1));
                DrawableKind::Polygon(edges.collect(), Box::new(Outline::polygon(&corners)))
            }
            ShapeKind::Formula { inside, bounds } => {
                let end = |side: usize| {
                    point_of(
                        &bounds
                            .iter()
                            .map(|ends| ends[side].clone())
                            .collect::<Vec<Expr>>(),
                    )
                };
                DrawableKind::Formula(Box::new(FormulaSet {
                    violation: FloatTape::violation(inside, &AXIS_NAMES[..shown]).ok(),
                    scratch: RefCell::default(),
                    dimensions: shown,
                    bounds: Aabb::new(end(0), end(1)),
                }))
            }
            ShapeKind::Union { parts: members } => DrawableKind::Union(parts(members)),
        };
        let holes = if dimensions > 3 {
            Vec::new()
        } else {
            parts(shape.holes())
        };
        let solid = Self {
            kind,
            origin,
            holes,
        };
        if dimensions == 1 {
            solid.thickened(bar)
        } else {
            solid
        }
    }

    fn thickened(mut self, bar: f64) -> Self {
        match &mut self.kind {
            DrawableKind::Union(_) => {}
            DrawableKind::Formula(implicit) => implicit.bounds.high.y = bar,
            _ => {
                let extent = self.extent();
                (self.origin, self.kind) = (
                    Point::new(extent.low.x, 0.0, 0.0),
                    DrawableKind::Box(Point::new(extent.size().x, bar, 0.0)),
                );
            }
        }
        self
    }

    pub(super) fn extent(&self) -> Aabb {
        let centred = |half: Point| Aabb::new(-half, half);
        let own = match &self.kind {
            DrawableKind::Box(size) => Aabb::new(Point::default(), *size),
            DrawableKind::Ellipsoid(radii) => centred(*radii),
            DrawableKind::Capsule { radius, length } => {
                centred(Point::new(radius + length / 2.0, *radius, *radius))
            }
            DrawableKind::Cylinder { radius, height } => {
                centred(Point::new(*radius, *radius, height / 2.0))
            }
            DrawableKind::Polygon(_, outline) => outline.bounds,
            DrawableKind::Formula(implicit) => implicit.bounds,
            DrawableKind::Union(parts) => {
                return parts
                    .iter()
                    .map(Self::extent)
                    .fold(Aabb::EMPTY, |all, part| all.hull(&part));
            }
        };
        Aabb::new(own.low + self.origin, own.high + self.origin)
    }

    pub(super) fn contains(&self, point: Point) -> bool {
        self.filled_contains(point) && !self.holes.iter().any(|hole| hole.contains(point))
    }

    /// Whether it would hold the point if it had no holes.
    pub(super) fn filled_contains(&self, point: Point) -> bool {
        let local @ Point { x, y, z } = point - self.origin;
        let within = |bounds: Aabb| bounds.meets(&Aabb::new(local, local));
        match &self.kind {
            DrawableKind::Box(size) => within(Aabb::new(Point::default(), *size)),
            DrawableKind::Ellipsoid(radii) => {
                let unit = Point::from_fn(|axis| {
                    if radii[axis] == 0.0 {
                        0.0
                    } else {
                        local[axis] / radii[axis]
                    }
                });
                unit.dot(unit) <= 1.0
            }
            DrawableKind::Capsule { radius, length } => {
                (x.abs() - length / 2.0).max(0.0).hypot(y).hypot(z) <= *radius
            }
            DrawableKind::Cylinder { radius, height } => {
                x.hypot(y) <= *radius && z.abs() <= height / 2.0
            }
            DrawableKind::Polygon(_, outline) => outline.distance(local.flat()).0 <= 0.0,
            DrawableKind::Formula(set) => {
                let FormulaSet {
                    violation,
                    scratch,
                    dimensions,
                    bounds,
                } = &**set;
                let holds = |tape: &FloatTape| {
                    tape.value(&local.array()[..*dimensions], &mut scratch.borrow_mut()) <= 0.0
                };
                within(*bounds) && violation.as_ref().is_some_and(holds)
            }
            DrawableKind::Union(parts) => parts.iter().any(|part| part.contains(point)),
        }
    }
}

/// Where the boundary lies between a point that `contains` holds and one that it does not.
pub(super) fn crossing(contains: impl Fn(Point) -> bool, inside: Point, outside: Point) -> Point {
    bisect(inside, outside, HALVINGS, contains)
}
