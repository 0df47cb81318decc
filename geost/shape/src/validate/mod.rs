//! Requirements on measures and shapes. What passes them is fit for the geometry crates.

mod constants;
mod dimensions;
mod shapes;

pub use constants::{Sign, require, require_all, require_range};
pub use dimensions::{require_exactly, require_length, require_supported};
pub use shapes::{Measures, ShapeRules};

use crate::{ModelError, ModelFault};

/// A fault whose place the callers will add.
pub fn refuse<T>(fault: ModelFault, cause: impl Into<String>) -> Result<T, ModelError> {
    Err(ModelError::new(fault, cause))
}
