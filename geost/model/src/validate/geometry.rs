//! Refuses shapes that are proved to be no solids.

use geost_exact::solidity;
use geost_shape::validate::{Measures, ShapeRules};
use geost_shape::{InspectShape, ModelError, ModelFault, Part, Shape, ShapeKind, Under};

/// Validates a shape's measures and, if they hold no unknown, its geometry.
pub(super) fn apply(rules: ShapeRules<'_>, shape: &mut Shape) -> Result<(), ModelError> {
    match rules.apply(shape)? {
        Measures::Constant => validate(shape, rules.dimensions),
        Measures::Varying => Ok(()),
    }
}

/// Judges a shape whose measures are all constants in range, with its parts and holes.
fn validate(shape: &Shape, dimensions: usize) -> Result<(), ModelError> {
    let refuse = |cause: &str| Err(ModelError::new(ModelFault::Geometry, cause));
    let each = |parts: &[Part]| {
        parts
            .iter()
            .enumerate()
            .try_for_each(|(index, part)| validate(&part.shape, dimensions).under(index))
    };
    match shape.kind() {
        ShapeKind::Polygon { corners } => solidity::crossing(corners)
            .map_or(Ok(()), |cause| refuse(&cause))
            .under("points")?,
        ShapeKind::Formula { inside, bounds } if solidity::is_empty_formula(inside, bounds) => {
            return refuse("the formula is empty: within `bounds` it holds nowhere, or only on a set with no interior").under("inside");
        }
        ShapeKind::Union { parts } => each(parts).under("parts")?,
        _ => {}
    }
    each(shape.holes()).under("holes")?;
    if !shape.holes().is_empty() && solidity::is_all_holes(shape, dimensions) {
        return refuse("the holes leave nothing of the shape").under("holes");
    }
    Ok(())
}
