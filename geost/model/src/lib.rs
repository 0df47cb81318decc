#![doc = include_str!("../README.md")]

mod builder;
mod extension;
#[cfg(feature = "file")]
pub mod file;
pub mod fingerprint;
mod inspect;
mod layout;
mod mirror;
mod names;
mod object;
mod portion;
mod problem;
mod stats;
mod stock;
mod validate;

pub use builder::ProblemBuilder;
pub use extension::{PlacementConstraint, Pose, Poses};
pub use inspect::{InspectObject, InspectProblem};
pub use layout::{CheckError, Container, CopyOf, Layout, Placement};
pub use object::{Object, Rotation, TimeWindow};
pub use portion::Portion;
pub use problem::{Item, Objective, Problem, Unknown, Variable};
pub use stats::Stats;
pub use stock::{Load, Stock};
