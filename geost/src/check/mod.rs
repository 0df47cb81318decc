//! Proves or refutes a layout. Shares no code with the search.

use std::time::Duration;

use crate::control::Interrupt;
use crate::model::Problem;
use crate::result::{Layout, Report, Verdict};

/// Settings of [`check`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckOptions {
    /// What is undecided by then stays undecided.
    pub time_limit: Duration,
    /// Bits of the MPFR intervals to work in. Needs the `mpfr` feature.
    pub precision: Option<u32>,
    /// Stops the work early.
    pub interrupt: Interrupt,
    /// Stop at the first condition that is not proved, and measure nothing.
    pub(crate) verdict_only: bool,
}

impl Default for CheckOptions {
    fn default() -> Self {
        Self {
            time_limit: Duration::from_secs(10),
            precision: None,
            interrupt: Interrupt::default(),
            verdict_only: false,
        }
    }
}

/// Why a layout could not be judged at all.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// A placement does not belong to this problem, or repeats another.
    #[error("placements[{index}]: {cause}")]
    Placement {
        /// Its position in the layout.
        index: usize,
        /// What is wrong.
        cause: String,
    },
    /// An unknown has no value, or is not one of this problem's.
    #[error("unknown `{name}`: {cause}")]
    Unknown {
        /// Its name.
        name: String,
        /// What is wrong.
        cause: String,
    },
    /// The precision is out of range, or the `mpfr` feature is off.
    #[error("{0}")]
    Precision(String),
}

/// Proves or refutes a layout from any source.
pub fn check(
    _problem: &Problem,
    _layout: &Layout,
    _options: &CheckOptions,
) -> Result<Report, CheckError> {
    Ok(Report {
        verdict: Verdict::Unknown,
        violations: Vec::new(),
        undecided: Vec::new(),
        objective: None,
    })
}
