//! Counts of work.

/// How much work was done.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Stats {
    /// Time on the clock.
    pub seconds: f64,
    /// Nodes of branch and prune.
    pub nodes: u64,
    /// Forbidden boxes asked for.
    pub inflations: u64,
    /// Steps of the layout search.
    pub steps: u64,
}
