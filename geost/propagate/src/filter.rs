//! The choice between propagation and sweeping.

/// How domains are narrowed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Filter {
    /// Propagation alone: each constraint narrows the domains by itself.
    Hc4,
    /// The paper's Algorithm 1, as published.
    Sweep,
    /// Propagation first, then sweeping where it pays.
    #[default]
    Auto,
}
