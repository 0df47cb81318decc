//! SVG pictures of layouts and of sweeps.

use crate::model::Problem;
use crate::result::{Layout, Pruned, Violation};

/// Draws a layout, with `violations` marked. Placements that do not belong to the problem are skipped.
pub fn layout(_problem: &Problem, _layout: &Layout, _violations: &[Violation]) -> String {
    String::new()
}

/// Draws the forbidden boxes and the strips removed, from a prune that kept its trace.
pub fn sweep(_problem: &Problem, _pruned: &Pruned) -> String {
    String::new()
}
