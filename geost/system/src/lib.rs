#![doc = include_str!("../README.md")]

mod backoff;
mod branch;
mod contract;
mod error;
mod krawczyk;
mod matrix;
mod minimize;
mod network;
mod pave;
mod refute;
mod relaxation;
mod roots;
mod system;
mod tuning;

pub use error::SystemError;
pub use minimize::{Enclosure, Minimizer, Point};
pub use pave::{
    Axis, Cell, Paver, PaverError, Paving, PavingStatus, Piece, RuleSeparator, Separator, Sides,
};
pub use relaxation::{Dual, LinearProgram, LinearSolver, Relaxed};
pub use roots::{Roots, roots};
pub use system::{System, Unknown};
