//! Shapes in doubles.

use std::cell::RefCell;
use std::rc::Rc;

use geost_expr::{Expr, FloatScratch, FloatTape};
use geost_shape::{AXIS_NAMES, Constant, InspectShape, Part, Shape, ShapeKind};

use super::plan::Edge;

/// Coordinates past those of the problem are zero.
pub(super) type Point = [f64; 3];

/// An axis-aligned box, as its least and greatest corner.
#[derive(Clone, Copy)]
pub(super) struct Extent(pub Point, pub Point);

impl Extent {
    pub(super) const EMPTY: Self = Self([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);

    pub(super) fn around(points: impl IntoIterator<Item = Point>) -> Self {
        points.into_iter().fold(Self::EMPTY, |extent, point| {
            extent.joined(Self(point, point))
        })
    }

    pub(super) fn joined(self, other: Self) -> Self {
        Self(
            each(|axis| self.0[axis].min(other.0[axis])),
            each(|axis| self.1[axis].max(other.1[axis])),
        )
    }

    pub(super) fn size(self) -> Point {
        minus(self.1, self.0)
    }

    /// The point at these fractions of the way along each axis.
    pub(super) fn at(self, fractions: Point) -> Point {
        each(|axis| self.0[axis] + fractions[axis] * (self.1[axis] - self.0[axis]))
    }

    pub(super) fn corners(self) -> [Point; 8] {
        std::array::from_fn(|bits| each(|axis| [self.0, self.1][bits >> axis & 1][axis]))
    }

    /// Whether they share an area, seen along the third axis.
    pub(super) fn meets_in_plane(self, other: Self) -> bool {
        (0..2).all(|axis| self.0[axis] < other.1[axis] && other.0[axis] < self.1[axis])
    }
}

pub(super) fn each(coordinate: impl FnMut(usize) -> f64) -> Point {
    std::array::from_fn(coordinate)
}

pub(super) fn plus(a: Point, b: Point) -> Point {
    each(|axis| a[axis] + b[axis])
}

pub(super) fn minus(a: Point, b: Point) -> Point {
    each(|axis| a[axis] - b[axis])
}

pub(super) fn dot(a: Point, b: Point) -> f64 {
    (0..3).map(|axis| a[axis] * b[axis]).sum()
}

pub(super) fn point_of(coordinates: &[impl Constant]) -> Point {
    each(|axis| coordinates.get(axis).map_or(0.0, Constant::approximate))
}

/// A shape, moved to where it stands in the frame of the outermost shape.
pub(super) struct Solid {
    pub body: Body,
    pub origin: Point,
    pub holes: Vec<Solid>,
}

pub(super) enum Body {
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
    Polygon(Vec<Edge>),
    Formula(Implicit),
    Union(Vec<Solid>),
}

pub(super) struct Implicit {
    violation: Option<Rc<FloatTape>>,
    scratch: RefCell<FloatScratch>,
    dimensions: usize,
    bounds: Extent,
}

impl Solid {
    /// A line is drawn as a bar of this thickness; more than three dimensions as a plane shadow.
    pub(super) fn new(shape: &Shape, dimensions: usize, bar: f64, origin: Point) -> Self {
        let shown = if dimensions == 3 {
            3
        } else {
            dimensions.min(2)
        };
        let cut = |point: Point| each(|axis| if axis < shown { point[axis] } else { 0.0 });
        let parts = |parts: &[Part]| -> Vec<Self> {
            let moved = |part: &Part| {
                Self::new(
                    &part.shape,
                    dimensions,
                    bar,
                    plus(origin, cut(point_of(&part.offset))),
                )
            };
            parts.iter().map(moved).collect()
        };
        let body = match shape.kind() {
            ShapeKind::Box { size } => Body::Box(cut(point_of(size))),
            ShapeKind::Ball { radius } => Body::Ellipsoid(cut([radius.approximate(); 3])),
            ShapeKind::Ellipsoid { radii } => Body::Ellipsoid(cut(point_of(radii))),
            ShapeKind::Capsule { radius, length } => Body::Capsule {
                radius: radius.approximate(),
                length: length.approximate(),
            },
            ShapeKind::Cylinder { radius, height } => Body::Cylinder {
                radius: radius.approximate(),
                height: height.approximate(),
            },
            ShapeKind::Polygon { corners } => Body::Polygon(Edge::around(corners)),
            ShapeKind::Formula { inside, bounds } => {
                let end = |side: usize| {
                    point_of(
                        &bounds
                            .iter()
                            .map(|ends| ends[side].clone())
                            .collect::<Vec<Expr>>(),
                    )
                };
                Body::Formula(Implicit {
                    violation: FloatTape::violation(inside, &AXIS_NAMES[..shown])
                        .ok()
                        .map(Rc::new),
                    scratch: RefCell::default(),
                    dimensions: shown,
                    bounds: Extent(end(0), end(1)),
                })
            }
            ShapeKind::Union { parts: members } => Body::Union(parts(members)),
        };
        let holes = if dimensions > 3 {
            Vec::new()
        } else {
            parts(shape.holes())
        };
        let solid = Self {
            body,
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
        match &mut self.body {
            Body::Union(_) => {}
            Body::Formula(implicit) => implicit.bounds.1[1] = bar,
            _ => {
                let extent = self.extent();
                (self.origin, self.body) = (
                    [extent.0[0], 0.0, 0.0],
                    Body::Box([extent.size()[0], bar, 0.0]),
                );
            }
        }
        self
    }

    pub(super) fn extent(&self) -> Extent {
        let centred = |half: Point| Extent(half.map(|half| -half), half);
        let Extent(least, greatest) = match &self.body {
            Body::Box(size) => Extent([0.0; 3], *size),
            Body::Ellipsoid(radii) => centred(*radii),
            Body::Capsule { radius, length } => centred([radius + length / 2.0, *radius, *radius]),
            Body::Cylinder { radius, height } => centred([*radius, *radius, height / 2.0]),
            Body::Polygon(edges) => Extent::around(edges.iter().flat_map(Edge::samples)),
            Body::Formula(implicit) => implicit.bounds,
            Body::Union(parts) => {
                return parts
                    .iter()
                    .map(Self::extent)
                    .fold(Extent::EMPTY, Extent::joined);
            }
        };
        Extent(plus(least, self.origin), plus(greatest, self.origin))
    }

    pub(super) fn contains(&self, point: Point) -> bool {
        self.body_contains(point) && !self.holes.iter().any(|hole| hole.contains(point))
    }

    /// Whether it would hold the point if it had no holes.
    pub(super) fn body_contains(&self, point: Point) -> bool {
        let local @ [x, y, z] = minus(point, self.origin);
        let within = |Extent(least, greatest)| {
            (0..3).all(|axis| least[axis] <= local[axis] && local[axis] <= greatest[axis])
        };
        match &self.body {
            Body::Box(size) => within(Extent([0.0; 3], *size)),
            Body::Ellipsoid(radii) => {
                let unit = each(|axis| {
                    if radii[axis] == 0.0 {
                        0.0
                    } else {
                        local[axis] / radii[axis]
                    }
                });
                dot(unit, unit) <= 1.0
            }
            Body::Capsule { radius, length } => {
                (x.abs() - length / 2.0).max(0.0).hypot(y).hypot(z) <= *radius
            }
            Body::Cylinder { radius, height } => x.hypot(y) <= *radius && z.abs() <= height / 2.0,
            Body::Polygon(edges) => {
                edges
                    .iter()
                    .filter(|edge| edge.flips_parity([x, y]))
                    .count()
                    % 2
                    == 1
            }
            Body::Formula(Implicit {
                violation,
                scratch,
                dimensions,
                bounds,
            }) => {
                let holds = |tape: &Rc<FloatTape>| {
                    tape.value(&local[..*dimensions], &mut scratch.borrow_mut()) <= 0.0
                };
                within(*bounds) && violation.as_ref().is_some_and(holds)
            }
            Body::Union(parts) => parts.iter().any(|part| part.contains(point)),
        }
    }
}

/// Where the boundary lies between a point that `contains` holds and one that it does not.
pub(super) fn crossing(
    contains: impl Fn(Point) -> bool,
    mut inside: Point,
    mut outside: Point,
) -> Point {
    for _ in 0..10 {
        let middle = each(|axis| inside[axis].midpoint(outside[axis]));
        *(if contains(middle) {
            &mut inside
        } else {
            &mut outside
        }) = middle;
    }
    inside
}
