#![doc = include_str!("../README.md")]

mod error;
mod system;

pub use error::SystemError;
pub use system::{System, Unknown};
