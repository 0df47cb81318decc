//! Works out the number of dimensions, and holds each part to it.

use geost_shape::validate::require_supported;
use geost_shape::{InspectShape, ModelError, Shape, ShapeKind, Under, limits};

use super::Draft;
use crate::{Object, Rotation};

/// The number given, or else that of the first part that has one, or else 2.
pub(super) fn infer(parts: &Draft) -> Result<usize, ModelError> {
    if let Some(given) = parts.dimensions {
        return require_supported(given).map(|()| given).under("dimensions");
    }
    let of_container = (parts.container.iter())
        .chain(parts.stock.iter().map(|kind| &kind.shape))
        .find_map(|shape| of_shape(shape, 0));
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
    let parts = match shape.kind() {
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
        .chain(shape.holes())
        .filter(|_| depth < limits::SHAPE_DEPTH);
    inner.find_map(|part| length(&part.offset).or_else(|| of_shape(&part.shape, depth + 1)))
}
