//! Requirements on the number of dimensions.

use super::refuse;
use crate::{ModelError, ModelFault, limits};

/// Requires a number of dimensions within the limit.
pub fn require_supported(dimensions: usize) -> Result<(), ModelError> {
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
pub fn require_length(length: usize, dimensions: usize) -> Result<(), ModelError> {
    if length != dimensions {
        let cause =
            format!("mixed dimensions: this has {length}, but the problem has {dimensions}");
        return refuse(ModelFault::Dimensions, cause);
    }
    require_supported(length)
}

/// Requires the problem to have the only number of dimensions in which `what` exists.
pub fn require_exactly(what: &str, needed: usize, dimensions: usize) -> Result<(), ModelError> {
    if needed != dimensions {
        let cause =
            format!("mixed dimensions: {what} needs {needed}, but the problem has {dimensions}");
        return refuse(ModelFault::Dimensions, cause);
    }
    Ok(())
}
