//! Paves the solutions of a problem of unknowns and rules.

use std::time::Duration;

use geost_model::{CheckError, Problem};
use geost_shape::{Deadline, Interrupt};
use geost_system::{Paver, PaverError, Paving};

use super::{PlainError, system_of};

/// Settings of [`pave`] and [`pave_room`](crate::pave_room).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PaveOptions {
    /// Undecided boxes are to be narrower than this. By default it follows each range.
    pub eps: Option<f64>,
    /// At about this many boxes, what is not settled stays undecided.
    pub max_boxes: usize,
    /// So it does after this long.
    pub time_limit: Duration,
    /// Stops the work early.
    pub interrupt: Interrupt,
}

impl Default for PaveOptions {
    fn default() -> Self {
        Self {
            eps: None,
            max_boxes: 1_000_000,
            time_limit: Duration::from_secs(10),
            interrupt: Interrupt::default(),
        }
    }
}

/// Why there is no paving.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PaveError {
    /// The problem is not one of unknowns and rules.
    #[error(transparent)]
    Plain(#[from] PlainError),
    /// The width or the number of unknowns is out of range.
    #[error(transparent)]
    Paver(#[from] PaverError),
    /// The layout does not belong to the problem.
    #[error(transparent)]
    Layout(#[from] CheckError),
    /// There is no such object, it cannot move, or the layout gives it no room to speak of.
    #[error("{0}")]
    Room(String),
}

/// Covers the solutions with boxes that are all solutions, and narrow ones that are undecided.
/// It ignores the objective. [`Paver::of`] gives the same boxes one at a time.
///
/// ```
/// use geost::{PaveOptions, PavingStatus, Problem};
///
/// let problem = Problem::builder().unknown("x", -2, 2).unknown("y", -2, 2).rule("x^2 + y^2 <= 1");
/// let paving = geost::pave(&problem.build()?, &PaveOptions::default())?;
/// assert_eq!(paving.status, PavingStatus::Paved);
/// assert!(3.13 < paving.inner_volume && paving.undecided_volume < 0.01);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// The problem has objects, or the width or the number of unknowns is out of range.
pub fn pave(problem: &Problem, options: &PaveOptions) -> Result<Paving, PaveError> {
    let deadline = Deadline::after(options.time_limit, &options.interrupt);
    let paver = Paver::of(&system_of(problem)?, options.eps)?;
    Ok(paver.finish(options.max_boxes, &|| deadline.has_passed()))
}
