//! The solver: a layout search and a proof that take turns.

mod board;
mod conclusion;
mod layout;
mod options;
mod progress;
mod proof;
mod schedule;

pub use options::{SolveError, SolveOptions, Strategy};
pub use progress::Progress;
pub use proof::{Checkpoint, CheckpointError, PruningRule};
pub use schedule::{solve, solve_watched};
