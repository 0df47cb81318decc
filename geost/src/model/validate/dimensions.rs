//! Works out the number of dimensions, and holds each part to it.

use super::refuse;
use crate::limits;
use crate::model::error::Under;
use crate::model::{ModelError, ModelFault, Object, ProblemBuilder, Rotation, Shape, ShapeKind};

/// The number given, or else that of the first part that has one, or else 2.
pub(super) fn infer(parts: &ProblemBuilder) -> Result<usize, ModelError> {
    if let Some(given) = parts.dimensions {
        return require_supported(given).map(|()| given).under("dimensions");
    }
    let of_container = parts
        .container
        .as_ref()
        .and_then(|shape| of_shape(shape, 0));
    let implied = of_container.or_else(|| parts.objects.iter().find_map(of_object));
    let turns = |object: &Object| matches!(object.rotation, Rotation::Turns(_));
    // A number out of range is refused where it stands, when that part is validated.
    Ok(implied.unwrap_or_else(|| {
        if parts.objects.iter().any(turns) {
            3
        } else {
            2
        }
    }))
}

fn length<T>(list: &[T]) -> Option<usize> {
    Some(list.len()).filter(|&length| length > 0)
}

fn of_object(object: &Object) -> Option<usize> {
    (object.shapes.iter().find_map(|shape| of_shape(shape, 0)))
        .or_else(|| length(object.at.as_deref()?))
        .or_else(|| length(&object.within))
}

fn of_shape(shape: &Shape, depth: usize) -> Option<usize> {
    let parts = match &shape.kind {
        ShapeKind::Box { size: list } | ShapeKind::Ellipsoid { radii: list } => {
            return length(list);
        }
        ShapeKind::Formula { bounds, .. } => return length(bounds),
        ShapeKind::Cylinder { .. } => return Some(3),
        ShapeKind::Polygon { .. } => return Some(2),
        ShapeKind::Ball { .. } | ShapeKind::Capsule { .. } => &[][..],
        ShapeKind::Union { parts } => parts,
    };
    let mut inner = parts
        .iter()
        .chain(&shape.holes)
        .filter(|_| depth < limits::SHAPE_DEPTH);
    inner.find_map(|part| length(&part.offset).or_else(|| of_shape(&part.shape, depth + 1)))
}

fn require_supported(dimensions: usize) -> Result<(), ModelError> {
    match dimensions {
        0 => refuse(
            ModelFault::Dimensions,
            "there must be at least one dimension",
        ),
        1..=limits::DIMENSIONS => Ok(()),
        _ => refuse(
            ModelFault::Limit,
            format!(
                "{dimensions} dimensions are more than the limit of {}",
                limits::DIMENSIONS
            ),
        ),
    }
}

/// Requires a list to have one entry a dimension.
pub(super) fn require_length(length: usize, dimensions: usize) -> Result<(), ModelError> {
    if length != dimensions {
        let cause =
            format!("mixed dimensions: this has {length}, but the problem has {dimensions}");
        return refuse(ModelFault::Dimensions, cause);
    }
    require_supported(length)
}

/// Requires the problem to have the only number of dimensions in which `what` exists.
pub(super) fn require_exactly(
    what: &str,
    needed: usize,
    dimensions: usize,
) -> Result<(), ModelError> {
    if needed != dimensions {
        let cause =
            format!("mixed dimensions: {what} needs {needed}, but the problem has {dimensions}");
        return refuse(ModelFault::Dimensions, cause);
    }
    Ok(())
}
