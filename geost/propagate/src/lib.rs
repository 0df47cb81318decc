#![doc = include_str!("../README.md")]

mod constraints;
mod domains;
mod filter;
mod network;
mod propagator;
mod prune;
#[cfg(test)]
mod tests;
mod tuning;

pub use domains::{Domains, Presence, Wipeout};
pub use filter::Filter;
pub use network::{ContainerExtent, Extent, Network};
pub use propagator::{Propagator, Settings, SweepEffort, Tuning};
pub use prune::result::{Bounds, Domain, Pruned, Trace, TraceBox, TraceKind};
pub use prune::{PruneError, PruneOptions, prune};
