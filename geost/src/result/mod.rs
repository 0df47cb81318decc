//! What the solver, the checker and the filter answer.

pub(crate) mod decimal;
mod domains;
mod layout;
mod report;
mod solution;

pub use domains::{Bounds, Domain, Pruned, Trace, TraceBox, TraceKind};
pub use layout::{CopyOf, Layout, Placement};
pub use report::{Report, Verdict, Violation, ViolationKind};
pub use solution::{Solution, Stats, Status};
