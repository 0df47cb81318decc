//! What a problem is: shapes, objects, rules and an objective, all exact.

mod builder;
mod error;
mod extension;
mod fingerprint;
pub(crate) mod geometry;
mod measure;
pub(crate) mod names;
mod object;
mod problem;
mod shape;
mod turn;
mod validate;

pub use builder::ProblemBuilder;
pub use error::{ModelError, ModelFault, Place, Step};
pub use extension::{CustomShape, PlacementConstraint, Pose, Poses};
pub use measure::{Condition, Measure};
pub(crate) use measure::{Constant, Range};
pub use object::Object;
pub(crate) use object::{Presence, Rotation};
pub use problem::Problem;
pub(crate) use problem::{Objective, Variable};
pub use shape::Shape;
pub(crate) use shape::{AXIS_NAMES, Corner, Part, ShapeKind};
pub use turn::AxisTurn;
