//! Evaluation without floats.

pub(crate) mod fold;
pub(crate) mod ratio;
