//! Refuses shapes that are proved to be no solids.

use geost_exact::solidity;
use geost_shape::validate::{Measures, ShapeRules};
use geost_shape::{ModelError, Shape};

/// Validates a shape's measures and, if they hold no unknown, its geometry.
pub(super) fn apply(rules: ShapeRules<'_>, shape: &mut Shape) -> Result<(), ModelError> {
    match rules.apply(shape)? {
        Measures::Constant => solidity::require_solid(shape, rules.dimensions),
        Measures::Varying => Ok(()),
    }
}
