//! Places curved objects in space and time, and proves its answers.
//!
//! Floats only propose here. A layout is returned once [`check()`] has proved it valid with
//! intervals or exact arithmetic; [`Status::Infeasible`] and [`Solution::bound`] are proofs; and
//! what cannot be settled is [`Status::Unknown`].
//!
//! # Does it fit?
//!
//! A number means the decimal that was typed, and touching is allowed.
//!
//! ```
//! use geost::{Object, Problem, Shape, SolveOptions, Status};
//!
//! let status = |side: f64| -> Result<Status, Box<dyn std::error::Error>> {
//!     let problem = Problem::builder()
//!         .container(Shape::cuboid([side, side]))
//!         .object(Object::new("can", Shape::ball(0.1)).count(4))
//!         .build()?;
//!     Ok(geost::solve(&problem, &SolveOptions::default())?.status)
//! };
//! assert_eq!(status(0.4)?, Status::Placed);
//! assert_eq!(status(0.399999)?, Status::Infeasible);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # How small can it be?
//!
//! Unknowns may appear in the container, in rules and in the objective.
//!
//! ```
//! use geost::{Object, Problem, Shape, SolveOptions, Status, exact_text};
//!
//! let problem = Problem::builder()
//!     .unknown("length", 0, f64::INFINITY)
//!     .container(Shape::cuboid(["length", "3"]))
//!     .object(Object::new("plate", Shape::cuboid([3, 3])).count(2))
//!     .clearance(0.5)
//!     .minimize("length")
//!     .build()?;
//! let solution = geost::solve(&problem, &SolveOptions::default())?;
//! assert_eq!(solution.status, Status::Optimal);
//! assert_eq!(exact_text(&solution.objective.unwrap()), "6.5");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Is this layout right?
//!
//! ```
//! use geost::{CheckOptions, Layout, Problem, Verdict};
//!
//! let problem: Problem = r#"
//!     container = { shape = "box", size = [4, 2] }
//!     object = [{ name = "can", shape = "ball", radius = 1, count = 2 }]
//! "#
//! .parse()?;
//! let layout: Layout = "object,copy,x,y\ncan,0,1,1\ncan,1,2.99999999999999999999,1".parse()?;
//! let report = geost::check(&problem, &layout, &CheckOptions::default())?;
//! assert_eq!(report.verdict, Verdict::Invalid);
//! assert_eq!(report.violations[0].objects[1].to_string(), "can[1]");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # What else is there?
//!
//! - [`Stock`] offers several containers to choose from.
//! - [`prune()`] only narrows domains, and [`roots()`] solves equations.
//! - [`pave()`] covers a set of solutions with boxes, and [`pave_room`] the room left in a layout.
//! - [`verify()`] replays a certificate, and [`shard`] cuts a proof into files for many machines.
//! - [`picture`] draws, and [`file`](mod@file) reads and writes, drawings and cut files included.
//! - [`CustomShape`] and [`PlacementConstraint`] add shapes and constraints of your own.

mod conclusion;
pub mod file;
mod options;
mod plain;
mod progress;
mod room;
mod schedule;
pub mod shard;
mod snapshot;
mod solution;
mod verify;

/// SVG pictures of layouts, pavings and sweeps. They are drawn in doubles, and prove nothing.
pub mod picture {
    pub use geost_picture::{layout, paving, sweep};
}

pub use geost_check::{CheckOptions, Report, Verdict, Violation, ViolationKind, check};
pub use geost_expr::{Expr, Formula, parse_decimal};
pub use geost_interval::{Interval, Rational};
pub use geost_model::{
    CheckError, Container, CopyOf, Layout, Object, Placement, PlacementConstraint, Pose, Poses,
    Problem, ProblemBuilder, Stats, Stock,
};
pub use geost_proof::{CertificateError, Checkpoint, CheckpointError, PruningRule};
#[doc(hidden)]
pub use geost_propagate::Tuning;
pub use geost_propagate::{
    Bounds, Domain, Filter, PruneError, PruneOptions, Pruned, Trace, TraceBox, TraceKind, prune,
};
pub use geost_shape::{
    AxisTurn, Condition, CustomShape, Interrupt, Measure, ModelError, ModelFault, Place, Shape,
    Step, exact_text, limits,
};
pub use geost_stock::{Usage, usage};
pub use geost_system::{Axis, Paver, PaverError, Paving, PavingStatus, Piece};
pub use geost_system::{System, SystemError};
pub use geost_verify::{Claim, Verification, VerifyError};
pub use options::{SolveError, SolveOptions, Strategy};
pub use plain::pave::{PaveError, PaveOptions, pave};
pub use plain::{Enclosure, PlainError, Roots, RootsOptions, RootsStatus, roots, system_of};
pub use progress::Progress;
pub use room::pave_room;
pub use schedule::{solve, solve_watched};
pub use solution::{Solution, Status};
pub use verify::{VerifyOptions, verify};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
