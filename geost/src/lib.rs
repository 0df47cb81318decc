//! Places curved objects in space and time, and proves its answers.
#![allow(dead_code, unused_imports)]

mod check;
mod constraints;
mod control;
pub mod file;
pub mod limits;
mod model;
pub mod picture;
mod prune;
mod result;
mod search;

pub use geost_expr::{Expr, Formula, parse_decimal};
pub use geost_interval::Rational;

pub use check::{CheckError, CheckOptions, check};
pub use control::{Filter, Interrupt};
pub use model::{
    AxisTurn, Condition, CustomShape, Measure, ModelError, ModelFault, Object, Place,
    PlacementConstraint, Pose, Poses, Problem, ProblemBuilder, Shape, Step,
};
pub use prune::{PruneError, PruneOptions, prune};
pub use result::decimal::exact_text;
pub use result::{
    Bounds, CopyOf, Domain, Layout, Placement, Pruned, Report, Solution, Stats, Status, Trace,
    TraceBox, TraceKind, Verdict, Violation, ViolationKind,
};
pub use search::{
    Checkpoint, CheckpointError, Progress, PruningRule, SolveError, SolveOptions, Strategy, solve,
    solve_watched,
};
