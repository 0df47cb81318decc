//! Requirements on one object.

use geost_expr::Expr;
use geost_shape::validate::{ShapeRules, Sign, refuse, require_exactly, require_length};
use geost_shape::{ModelError, ModelFault, Under, limits};

use crate::{Object, Rotation};

pub(super) fn validate(
    object: &mut Object,
    dimensions: usize,
    has_container: bool,
) -> Result<(), ModelError> {
    object.deferred.raise()?;
    if object.name.trim().is_empty() {
        return refuse(ModelFault::Name, "a name must not be empty").under("name");
    }
    if object.shapes.is_empty() {
        return refuse(ModelFault::Geometry, "needs at least one shape").under("variants");
    }
    // An object may come from a problem that was built, with its images listed.
    (object.shapes).truncate(object.shapes.len() - std::mem::take(&mut object.images).len());
    if object.mirror {
        require_exactly("mirroring", 2, dimensions).under("mirror")?;
    }
    let hands = 1 + usize::from(object.mirror);
    if (hands * object.shapes.len()).saturating_mul(object.rotation.listed()) > limits::FORMS {
        return refuse(
            ModelFault::Limit,
            format!(
                "variants times angles is past the limit of {}",
                limits::FORMS
            ),
        );
    }
    for (index, shape) in object.shapes.iter_mut().enumerate() {
        let outcome = super::geometry::apply(
            ShapeRules {
                dimensions,
                unknowns: None,
            },
            shape,
        );
        if object.has_variants {
            outcome.under_entry("variants", index)?
        } else {
            outcome?
        }
    }
    geost_shape::validate::require(&object.value, Sign::NotNegative).under("value")?;
    rotation(object, dimensions).under("rotate")?;
    if let Some(presence) = &object.presence {
        geost_shape::validate::require_range(&presence.start).under("start")?;
        geost_shape::validate::require(&presence.duration, Sign::Positive).under("duration")?;
    }
    match &object.at {
        Some(position) => pinned(object, position, dimensions),
        None => movable(object, dimensions, has_container),
    }
}

fn rotation(object: &Object, dimensions: usize) -> Result<(), ModelError> {
    match &object.rotation {
        Rotation::None => Ok(()),
        Rotation::Free => require_exactly("free rotation", 2, dimensions),
        Rotation::Turns(_) => require_exactly("turning by axes", 3, dimensions),
        Rotation::Angles(angles) if angles.is_empty() => {
            refuse(ModelFault::Value, "list at least one angle")
        }
        Rotation::Angles(angles) => {
            require_exactly("an angle", 2, dimensions)?;
            geost_shape::validate::require_all(angles)?;
            let cause =
                "must be a decimal or a fraction of degrees, or it could not be written down";
            match angles
                .iter()
                .position(|angle| angle.as_rational().is_none())
            {
                Some(index) if !object.is_pinned() => refuse(ModelFault::Value, cause).under(index),
                _ => Ok(()),
            }
        }
    }
}

fn pinned(object: &Object, position: &[Expr], dimensions: usize) -> Result<(), ModelError> {
    require_length(position.len(), dimensions)
        .and_then(|()| geost_shape::validate::require_all(position))
        .under("at")?;
    let freedoms = [
        ("within", !object.within.is_empty()),
        ("grid", object.grid.is_some()),
        ("mirror", object.mirror),
        ("variants", object.shapes.len() > 1),
        (
            "rotate",
            object.rotation == Rotation::Free || object.rotation.listed() > 1,
        ),
    ];
    match freedoms.into_iter().find(|&(_, given)| given) {
        Some((key, _)) => {
            let cause = format!(
                "`at` pins the whole pose, so `{key}` cannot apply; to fix only the position, \
                 give `within` with equal ends in place of `at`"
            );
            refuse(ModelFault::Conflict, cause).under(key)
        }
        None => Ok(()),
    }
}

fn movable(object: &Object, dimensions: usize, has_container: bool) -> Result<(), ModelError> {
    if !object.within.is_empty() {
        require_length(object.within.len(), dimensions).under("within")?;
    }
    for (axis, range) in object.within.iter().enumerate() {
        geost_shape::validate::require_range(range).under_entry("within", axis)?;
    }
    if let Some(step) = &object.typed_grid {
        geost_shape::validate::require(step, Sign::Positive).under("grid")?;
    }
    let bounded = object
        .within
        .iter()
        .all(|range| range.lower.is_some() && range.upper.is_some());
    if !has_container && (object.within.is_empty() || !bounded) {
        let cause = "there is no container, so this object needs `at` or a finite `within`";
        return refuse(ModelFault::Conflict, cause);
    }
    Ok(())
}
