//! Shapes, each in its own frame.

use geost_expr::{Expr, Formula};

use super::error::{Deferred, ModelError, Under};
use super::measure::{Condition, Measure, finite_list};

/// The names of the coordinates in a formula shape and in rules.
pub const AXIS_NAMES: [&str; 3] = ["x", "y", "z"];

/// A solid: the form of an object, of a hole or of the container.
///
/// ```
/// use geost_shape::Shape;
///
/// let washer = Shape::ball(5).hole(Shape::ball(2), [0, 0]);
/// let squircle = Shape::formula("x^4 + y^4 <= 1", [[-1, 1], [-1, 1]]);
/// let ell = Shape::union([(Shape::cuboid([3, 1]), [0, 0]), (Shape::cuboid([1, 2]), [0, 1])]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shape {
    pub(crate) kind: ShapeKind,
    /// Their interiors are cut out of `kind`.
    pub(crate) holes: Vec<Part>,
    pub(crate) deferred: Deferred,
}

/// What a shape is before its holes are cut. Measures are constants, except in a container, where
/// they may hold unknowns.
///
/// The enum is closed and no match on it has a fallback arm, so the compiler lists every place that
/// a new kind needs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ShapeKind {
    /// A rectangle or box.
    Box {
        /// It spans 0 to this on each axis.
        size: Vec<Expr>,
    },
    /// A disc or sphere.
    Ball {
        /// About the origin.
        radius: Expr,
    },
    /// An ellipse or ellipsoid.
    Ellipsoid {
        /// About the origin, one for each axis.
        radii: Vec<Expr>,
    },
    /// The points near a segment of the x axis.
    Capsule {
        /// How near.
        radius: Expr,
        /// The segment runs from `-length / 2` to `length / 2`.
        length: Expr,
    },
    /// A cylinder along z.
    Cylinder {
        /// About the z axis.
        radius: Expr,
        /// It runs from `-height / 2` to `height / 2`.
        height: Expr,
    },
    /// The inside of a simple closed outline.
    Polygon {
        /// In either winding.
        corners: Vec<Corner>,
    },
    /// The points where a condition is defined and true.
    Formula {
        /// The condition, over [`AXIS_NAMES`].
        inside: Formula,
        /// Only points within these count.
        bounds: Vec<[Expr; 2]>,
    },
    /// Several shapes as one.
    Union {
        /// They may touch or overlap; a seam between them is interior.
        parts: Vec<Part>,
    },
}

/// A point of an outline, and the edge that leaves it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Corner {
    /// The first coordinate.
    pub x: Expr,
    /// The second coordinate.
    pub y: Expr,
    /// tan(angle / 4) of the arc to the next corner, positive counter-clockwise; 0 is straight.
    pub bulge: Expr,
}

/// A shape moved within the frame of its parent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    /// In its own frame.
    pub shape: Shape,
    /// One entry a dimension once the shape is [validated](crate::validate).
    pub offset: Vec<Expr>,
}

impl Shape {
    fn of(kind: Result<ShapeKind, ModelError>) -> Self {
        let mut deferred = Deferred::default();
        let kind = deferred
            .keep(kind)
            .unwrap_or(ShapeKind::Union { parts: Vec::new() });
        Self {
            kind,
            holes: Vec::new(),
            deferred,
        }
    }

    /// A rectangle or box that spans 0 to `size`.
    pub fn cuboid(size: impl IntoIterator<Item = impl Into<Measure>>) -> Self {
        Self::of(
            finite_list(size)
                .under("size")
                .map(|size| ShapeKind::Box { size }),
        )
    }

    /// A disc or sphere centred on 0.
    pub fn ball(radius: impl Into<Measure>) -> Self {
        Self::of(
            radius
                .into()
                .finite()
                .under("radius")
                .map(|radius| ShapeKind::Ball { radius }),
        )
    }

    /// An ellipse or ellipsoid centred on 0, with its first radius along x.
    pub fn ellipsoid(radii: impl IntoIterator<Item = impl Into<Measure>>) -> Self {
        Self::of(
            finite_list(radii)
                .under("radii")
                .map(|radii| ShapeKind::Ellipsoid { radii }),
        )
    }

    /// A capsule centred on 0, along x, with `length` between the centres of its two ends.
    pub fn capsule(radius: impl Into<Measure>, length: impl Into<Measure>) -> Self {
        Self::of(radius.into().finite().under("radius").and_then(|radius| {
            Ok(ShapeKind::Capsule {
                radius,
                length: length.into().finite().under("length")?,
            })
        }))
    }

    /// A cylinder centred on 0, along z.
    pub fn cylinder(radius: impl Into<Measure>, height: impl Into<Measure>) -> Self {
        Self::of(radius.into().finite().under("radius").and_then(|radius| {
            Ok(ShapeKind::Cylinder {
                radius,
                height: height.into().finite().under("height")?,
            })
        }))
    }

    /// A polygon of either winding. Each point is `[x, y]` or `[x, y, bulge]`.
    ///
    /// A bulge makes the edge to the next point a true arc: it is tan(angle / 4), positive
    /// counter-clockwise.
    pub fn polygon(
        points: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Measure>>>,
    ) -> Self {
        let corners = points.into_iter().enumerate().map(|(index, point)| {
            finite_list(point)
                .and_then(Corner::from_list)
                .under_entry("points", index)
        });
        Self::of(
            corners
                .collect::<Result<_, _>>()
                .map(|corners| ShapeKind::Polygon { corners }),
        )
    }

    /// The points within `bounds` where `inside`, a condition on `x`, `y` and `z`, is defined and true.
    pub fn formula(
        inside: impl Into<Condition>,
        bounds: impl IntoIterator<Item = [impl Into<Measure>; 2]>,
    ) -> Self {
        let bounds = bounds.into_iter().enumerate().map(|(axis, ends)| {
            let ends = finite_list(ends).under_entry("bounds", axis)?;
            Ok([ends[0].clone(), ends[1].clone()])
        });
        Self::of(inside.into().formula().under("inside").and_then(|inside| {
            Ok(ShapeKind::Formula {
                inside,
                bounds: bounds.collect::<Result<_, ModelError>>()?,
            })
        }))
    }

    /// The union of shapes, each moved by its offset. An empty offset is no move.
    pub fn union(
        parts: impl IntoIterator<Item = (Shape, impl IntoIterator<Item = impl Into<Measure>>)>,
    ) -> Self {
        let parts = (parts.into_iter().enumerate())
            .map(|(index, (shape, offset))| Part::new(shape, offset).under_entry("parts", index));
        Self::of(
            parts
                .collect::<Result<_, _>>()
                .map(|parts| ShapeKind::Union { parts }),
        )
    }

    /// Cuts out `hole`, moved by `offset`. Other objects may sit in it.
    #[must_use]
    pub fn hole(
        mut self,
        hole: Shape,
        offset: impl IntoIterator<Item = impl Into<Measure>>,
    ) -> Self {
        let part = Part::new(hole, offset).under_entry("holes", self.holes.len());
        self.holes.extend(self.deferred.keep(part));
        self
    }
}

/// What a [`Shape`] is made of, for the crates that compute with it.
///
/// It is a trait so that a crate can offer `Shape` to its users without these.
pub trait InspectShape {
    /// The shape before its holes are cut.
    fn kind(&self) -> &ShapeKind;

    /// The shapes whose interiors are cut out of it.
    fn holes(&self) -> &[Part];

    /// The same shape with `change` applied to each measure and `change_formula` to each formula.
    fn map_measures(
        &self,
        change: &impl Fn(&Expr) -> Expr,
        change_formula: &impl Fn(&Formula) -> Formula,
    ) -> Shape;
}

impl InspectShape for Shape {
    #[inline]
    fn kind(&self) -> &ShapeKind {
        &self.kind
    }

    #[inline]
    fn holes(&self) -> &[Part] {
        &self.holes
    }

    fn map_measures(
        &self,
        change: &impl Fn(&Expr) -> Expr,
        change_formula: &impl Fn(&Formula) -> Formula,
    ) -> Self {
        let list = |measures: &[Expr]| measures.iter().map(change).collect::<Vec<_>>();
        let moved = |parts: &[Part]| -> Vec<Part> {
            let map = |part: &Part| Part {
                shape: part.shape.map_measures(change, change_formula),
                offset: list(&part.offset),
            };
            parts.iter().map(map).collect()
        };
        let kind = match &self.kind {
            ShapeKind::Box { size } => ShapeKind::Box { size: list(size) },
            ShapeKind::Ball { radius } => ShapeKind::Ball {
                radius: change(radius),
            },
            ShapeKind::Ellipsoid { radii } => ShapeKind::Ellipsoid { radii: list(radii) },
            ShapeKind::Capsule { radius, length } => ShapeKind::Capsule {
                radius: change(radius),
                length: change(length),
            },
            ShapeKind::Cylinder { radius, height } => ShapeKind::Cylinder {
                radius: change(radius),
                height: change(height),
            },
            ShapeKind::Polygon { corners } => {
                let map = |Corner { x, y, bulge }: &Corner| Corner {
                    x: change(x),
                    y: change(y),
                    bulge: change(bulge),
                };
                ShapeKind::Polygon {
                    corners: corners.iter().map(map).collect(),
                }
            }
            ShapeKind::Formula { inside, bounds } => ShapeKind::Formula {
                inside: change_formula(inside),
                bounds: bounds
                    .iter()
                    .map(|ends| ends.each_ref().map(change))
                    .collect(),
            },
            ShapeKind::Union { parts } => ShapeKind::Union {
                parts: moved(parts),
            },
        };
        Self {
            kind,
            holes: moved(&self.holes),
            deferred: self.deferred.clone(),
        }
    }
}

impl Corner {
    fn from_list(point: Vec<Expr>) -> Result<Self, ModelError> {
        match point.as_slice() {
            [x, y] => Ok(Self {
                x: x.clone(),
                y: y.clone(),
                bulge: Expr::from(0),
            }),
            [x, y, bulge] => Ok(Self {
                x: x.clone(),
                y: y.clone(),
                bulge: bulge.clone(),
            }),
            _ => Err(ModelError::new(
                super::ModelFault::Value,
                format!(
                    "a point is [x, y] or [x, y, bulge], but this has {} numbers",
                    point.len()
                ),
            )),
        }
    }
}

impl Part {
    fn new(
        shape: Shape,
        offset: impl IntoIterator<Item = impl Into<Measure>>,
    ) -> Result<Self, ModelError> {
        Ok(Self {
            shape,
            offset: finite_list(offset).under("offset")?,
        })
    }
}
