#![doc = include_str!("../README.md")]

mod control;
mod custom;
pub mod decimal;
mod error;
mod hint;
pub mod limits;
mod measure;
mod shape;
mod turn;
pub mod validate;

pub use control::{Deadline, Interrupt};
pub use custom::CustomShape;
pub use decimal::exact_text;
pub use error::{Deferred, ModelError, ModelFault, Place, Step, Under};
pub use hint::{nearest, suggestion};
pub use measure::{Condition, Constant, Measure, Range, finite_list};
pub use shape::{AXIS_NAMES, Corner, InspectShape, Part, Shape, ShapeKind};
pub use turn::AxisTurn;
