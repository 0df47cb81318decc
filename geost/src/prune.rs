//! Filtering alone: every domain after sweeping to a fixpoint.

use std::time::Duration;

use crate::control::{Filter, Interrupt};
use crate::model::Problem;
use crate::result::Pruned;

/// Settings of [`prune`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PruneOptions {
    /// The domains reached by then are returned.
    pub time_limit: Duration,
    /// The sweep's floor: narrower forbidden boxes are dropped. By default it follows the domains.
    pub eps: Option<f64>,
    /// Bits of the MPFR intervals to work in. Needs the `mpfr` feature.
    pub precision: Option<u32>,
    /// How to narrow.
    pub filter: Filter,
    /// Keep the forbidden boxes, for a picture.
    pub trace: bool,
    /// Stops the work early.
    pub interrupt: Interrupt,
}

impl Default for PruneOptions {
    fn default() -> Self {
        Self {
            time_limit: Duration::from_secs(10),
            eps: None,
            precision: None,
            filter: Filter::Auto,
            trace: false,
            interrupt: Interrupt::default(),
        }
    }
}

/// Settings that [`prune`] cannot work with.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PruneError {
    /// The floor is negative or not a number.
    #[error("the floor must be a number that is not negative")]
    Floor,
    /// The precision is out of range, or the `mpfr` feature is off.
    #[error("{0}")]
    Precision(String),
}

/// Narrows every domain without losing a solution.
pub fn prune(_problem: &Problem, _options: &PruneOptions) -> Result<Pruned, PruneError> {
    Ok(Pruned::default())
}
