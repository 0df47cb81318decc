//! Shapes and constraints that a library user defines.
//!
//! Both are stated as formulas, so the checker, the proofs and the pictures all serve them, and
//! no code of the user's has to be trusted with rounding.

use geost_expr::{Expr, Formula};

use super::measure::Measure;
use super::problem::Problem;
use super::shape::{AXIS_NAMES, Shape};

/// A shape of the caller's own.
///
/// ```
/// use geost::{CustomShape, Expr, Formula, Measure, Shape};
///
/// struct Diamond(i32);
///
/// impl CustomShape for Diamond {
///     fn bounds(&self) -> Vec<[Measure; 2]> {
///         vec![[(-self.0).into(), self.0.into()]; 2]
///     }
///
///     fn contains(&self, point: &[Expr]) -> Formula {
///         (point[0].abs() + point[1].abs()).le(Expr::from(self.0))
///     }
/// }
///
/// let shape = Shape::custom(&Diamond(2));
/// ```
pub trait CustomShape {
    /// A box around the shape: one `[lower, upper]` for each of at most three dimensions.
    fn bounds(&self) -> Vec<[Measure; 2]>;

    /// The condition for `point` to belong to the shape.
    fn contains(&self, point: &[Expr]) -> Formula;
}

impl Shape {
    /// The shape that `definition` describes.
    pub fn custom(definition: &(impl CustomShape + ?Sized)) -> Self {
        let bounds = definition.bounds();
        // Too many dimensions are refused when the problem is built; until then any name serves.
        let point = AXIS_NAMES
            .iter()
            .cycle()
            .take(bounds.len())
            .map(|name| Expr::variable(name));
        Self::formula(definition.contains(&point.collect::<Vec<_>>()), bounds)
    }
}

/// A placement constraint of the caller's own. It takes part in the same sweep as non-overlap.
pub trait PlacementConstraint {
    /// The conditions that a layout must meet. One that names an object left out is waived.
    fn rules(&self, poses: &Poses<'_>) -> Vec<Formula>;
}

/// The variables of every object, for a [`PlacementConstraint`] to speak of.
#[derive(Clone, Copy, Debug)]
pub struct Poses<'p> {
    problem: &'p Problem,
}

/// The variables of one copy of an object.
#[derive(Clone, Copy, Debug)]
pub struct Pose<'p> {
    problem: &'p Problem,
    item: usize,
}

impl<'p> Poses<'p> {
    pub(super) fn of(problem: &'p Problem) -> Self {
        Self { problem }
    }

    /// Every copy of every object.
    pub fn all(&self) -> impl Iterator<Item = Pose<'p>> + use<'p> {
        let problem = self.problem;
        (0..problem.items.len()).map(move |item| Pose { problem, item })
    }

    /// The copies of one object, or `None` if there is no such object.
    pub fn named(&self, name: &str) -> Option<Vec<Pose<'p>>> {
        let problem = self.problem;
        let items = problem.items_of(problem.object_index(name)?);
        Some(items.map(|item| Pose { problem, item }).collect())
    }
}

impl<'p> Pose<'p> {
    /// The object's name.
    pub fn object(&self) -> &'p str {
        self.problem.object_of(self.item).name()
    }

    /// Which copy it is, from 0.
    pub fn copy(&self) -> usize {
        self.problem.items[self.item].copy
    }

    /// Its position: the first three coordinates at most.
    pub fn position(&self) -> Vec<Expr> {
        AXIS_NAMES
            .iter()
            .take(self.problem.dimensions)
            .map(|axis| self.field(axis))
            .collect()
    }

    /// Its angle in degrees (2D).
    pub fn angle(&self) -> Expr {
        self.field("angle")
    }

    /// The time at which it appears.
    pub fn start(&self) -> Expr {
        self.field("start")
    }

    fn field(&self, field: &str) -> Expr {
        Expr::variable(&format!("{}.{field}", self.problem.item_label(self.item)))
    }
}
