#![doc = include_str!("../README.md")]

mod builder;
mod extension;
#[cfg(feature = "file")]
pub mod file;
pub mod fingerprint;
mod inspect;
mod layout;
mod names;
mod object;
mod problem;
mod stats;
mod validate;

pub use builder::ProblemBuilder;
pub use extension::{PlacementConstraint, Pose, Poses};
pub use inspect::{InspectObject, InspectProblem};
pub use layout::{CheckError, CopyOf, Layout, Placement};
pub use object::{Object, Presence, Rotation};
pub use problem::{Item, Objective, Problem, Unknown, Variable};
pub use stats::Stats;
