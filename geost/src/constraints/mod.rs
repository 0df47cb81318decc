//! Placement constraints as sources of forbidden boxes, and their propagation.
//!
//! A [`Network`] is a problem compiled, [`Domains`] say what is still possible, and a
//! [`Propagator`] narrows them. All of it is generic over the scalar, and none of it loses a
//! solution. `docs/sweeping.md` describes the method.

mod body;
mod closed;
mod domains;
mod network;
mod numbers;
mod propagator;
mod scene;
mod sketch;
mod solid;
#[cfg(test)]
mod tests;
mod turn;
mod witness;

pub(crate) use domains::{Domains, Presence, Wipeout};
pub(crate) use network::Network;
pub use propagator::Tuning;
pub(crate) use propagator::{Effort, Propagator, Settings};
