//! How a drawing is to be read.

use crate::unit::Unit;

/// Which way a curve may be moved when it becomes arcs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// Outlines grow and holes shrink.
    #[default]
    Part,
    /// Outlines shrink and holes grow.
    Container,
}

/// Start from `default()` and set fields. Lengths are in [`unit`](Self::unit).
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The unit of the parts. A DXF file that states none is taken to be in it.
    pub unit: Unit,
    /// Overrules the drawing's own unit.
    pub drawing_unit: Option<Unit>,
    /// How far a curve may be moved when it becomes arcs. By default it follows the part's size.
    pub tolerance: Option<f64>,
    /// The widest gap to close. By default it is a hundred-thousandth of the drawing's diagonal.
    pub join: Option<f64>,
    /// If there are any, only these layers are read, with those of `engrave`.
    pub layers: Vec<String>,
    /// Layers whose lines are engraved even where they close.
    pub engrave: Vec<String>,
    /// What the drawing is of.
    pub role: Role,
    /// The degrees by which a copy of a part may be drawn turned. By default, any.
    pub turns: Option<Vec<f64>>,
}

impl Options {
    /// Whether the layer was asked for by name, and so is read even if it is hidden.
    pub(crate) fn names(&self, layer: &str) -> bool {
        is_among(layer, &self.layers) || is_among(layer, &self.engrave)
    }
}

pub(crate) fn is_among(layer: &str, names: &[String]) -> bool {
    (names.iter()).any(|name| name.to_lowercase() == layer.to_lowercase())
}
