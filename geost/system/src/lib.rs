#![doc = include_str!("../README.md")]

mod error;
mod pave;
mod system;

pub use error::SystemError;
pub use pave::{
    Axis, Cell, Paver, PaverError, Paving, PavingStatus, Piece, RuleSeparator, Separator, Sides,
};
pub use system::{System, Unknown};
