//! Refuses shapes that are proved to be no solids.

use geost_exact::solidity;
use geost_expr::{Expr, Formula};
use geost_shape::validate::{Measures, ShapeRules};
use geost_shape::{InspectShape, ModelError, Shape};

/// Validates a shape's measures and, if they hold no unknown, its geometry.
pub(super) fn apply(rules: ShapeRules<'_>, shape: &mut Shape) -> Result<(), ModelError> {
    // Names are judged as typed, and everything else without the terms that count for nothing.
    let mut measures = rules.apply(shape)?;
    let lean = shape.map_measures(&Expr::without_idle_terms, &Formula::without_idle_terms);
    if lean != *shape {
        *shape = lean;
        measures = rules.apply(shape)?;
    }
    match measures {
        Measures::Constant => solidity::require_solid(shape, rules.dimensions),
        Measures::Varying => Ok(()),
    }
}
