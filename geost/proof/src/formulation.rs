//! Which tree serves a goal.

use serde::{Deserialize, Serialize};

/// A way to put the problem, or a relaxation of it, as a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub(super) struct Formulation {
    #[serde(rename = "as_discs")]
    pub as_discs: bool,
    /// Only so many of the largest parts, or else all.
    #[serde(rename = "largest")]
    pub largest: Option<usize>,
}
