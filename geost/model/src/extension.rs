//! Constraints that a library user defines.
//!
//! They are stated as formulas, so the checker and the proofs both serve them, and
//! no code of the user's has to be trusted with rounding.

use geost_expr::{Expr, Formula};
use geost_shape::AXIS_NAMES;

use super::problem::Problem;
use crate::InspectProblem;

/// A placement constraint of the caller's own. It takes part in the same sweep as non-overlap.
pub trait PlacementConstraint {
    /// The conditions that a layout must meet. One that names an object left out is waived.
    fn rules(&self, poses: &Poses<'_>) -> Vec<Formula>;
}

/// The variables of every object, for a [`PlacementConstraint`] to speak of.
#[derive(Clone, Copy, Debug)]
pub struct Poses<'p> {
    problem: &'p Problem,
}

/// The variables of one copy of an object.
#[derive(Clone, Copy, Debug)]
pub struct Pose<'p> {
    problem: &'p Problem,
    item: usize,
}

impl<'p> Poses<'p> {
    pub(super) fn of(problem: &'p Problem) -> Self {
        Self { problem }
    }

    /// Every copy of every object.
    pub fn all(&self) -> impl Iterator<Item = Pose<'p>> + use<'p> {
        let problem = self.problem;
        (0..problem.items.len()).map(move |item| Pose { problem, item })
    }

    /// The copies of one object, or `None` if there is no such object.
    pub fn named(&self, name: &str) -> Option<Vec<Pose<'p>>> {
        let problem = self.problem;
        let items = problem.items_of(problem.object_index(name)?);
        Some(items.map(|item| Pose { problem, item }).collect())
    }
}

impl<'p> Pose<'p> {
    /// The object's name.
    pub fn object(&self) -> &'p str {
        self.problem.object_of(self.item).name()
    }

    /// Which copy it is, from 0.
    pub fn copy(&self) -> usize {
        self.problem.items[self.item].copy
    }

    /// Its position: the first three coordinates at most.
    pub fn position(&self) -> Vec<Expr> {
        AXIS_NAMES
            .iter()
            .take(self.problem.dimensions)
            .map(|axis| self.field(axis))
            .collect()
    }

    /// Its angle in degrees (2D).
    pub fn angle(&self) -> Expr {
        self.field("angle")
    }

    /// The time at which it appears.
    pub fn start(&self) -> Expr {
        self.field("start")
    }

    fn field(&self, field: &str) -> Expr {
        Expr::variable(&format!("{}.{field}", self.problem.item_label(self.item)))
    }
}
