//! Sizes past which a drawing is refused. All are far above real use.

use std::cell::Cell;

use crate::error::{DrawingError, Outcome};

/// Most entities and points in them, once every block and `use` is expanded.
pub const ENTITIES: usize = 5_000_000;

/// Deepest nesting of blocks, or of SVG elements.
pub const NESTING: usize = 128;

/// Highest degree of a spline.
pub const DEGREE: usize = 15;

/// Largest magnitude of a coordinate.
pub const MAGNITUDE: f64 = 1e12;

/// Most points of one contour, once its curves are arcs.
pub const CONTOUR_POINTS: usize = 100_000;

/// Most bytes that the entities of an XML file may expand to.
pub const EXPANSION_BYTES: usize = 16 << 20;

/// Most comparisons among lines that lie on each other, or of style rules with elements.
pub const STEPS: usize = 50_000_000;

pub(crate) fn refuse_entities(count: usize) -> Outcome<()> {
    if count <= ENTITIES {
        return Ok(());
    }
    Err(DrawingError::limit(format!(
        "the drawing expands to more than the limit of {ENTITIES} entities and points"
    )))
}

pub(crate) fn refuse_depth(depth: usize) -> Outcome<()> {
    if depth <= NESTING {
        return Ok(());
    }
    Err(DrawingError::limit(format!(
        "the drawing nests deeper than the limit of {NESTING} levels"
    )))
}

/// Counts the work that can grow faster than the file.
#[derive(Default)]
pub(crate) struct Budget(Cell<usize>);

impl Budget {
    pub(crate) fn spend(&self, steps: usize) -> Outcome<()> {
        self.0.set(self.0.get().saturating_add(steps));
        if self.0.get() <= STEPS {
            return Ok(());
        }
        Err(DrawingError::limit(format!(
            "the drawing is too tangled to sort out within the limit of {STEPS} steps"
        )))
    }
}
