//! Shapes that a library user defines.
//!
//! They are stated as formulas, so the checker, the proofs and the pictures all serve them, and
//! no code of the user's has to be trusted with rounding.

use geost_expr::{Expr, Formula};

use crate::measure::Measure;
use crate::shape::{AXIS_NAMES, Shape};

/// A shape of the caller's own.
///
/// ```
/// use geost_expr::{Expr, Formula};
/// use geost_shape::{CustomShape, Measure, Shape};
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
