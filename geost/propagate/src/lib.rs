#![doc = include_str!("../README.md")]

mod constraints;
mod domains;
mod network;
mod propagator;
mod prune;
#[cfg(test)]
mod tests;

pub use domains::{Domains, Presence, Wipeout};
pub use network::Network;
pub use propagator::{Effort, Filter, Propagator, Settings, Tuning};
pub use prune::result::{Bounds, Domain, Pruned, Trace, TraceBox, TraceKind};
pub use prune::{PruneError, PruneOptions, prune};
