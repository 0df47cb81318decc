//! What a caller may ask of a proof.

use geost_propagate::{Filter, Settings, SweepEffort, Tuning};
use geost_shape::Deadline;

use crate::{Checkpoint, PruningRule};

/// Settings of a [`Prover`](crate::Prover). No verdict depends on them, only the time.
#[derive(Clone, Copy, Debug, Default)]
pub struct ProofOptions<'s> {
    /// The sweep's floor: narrower forbidden boxes are dropped. By default it follows the domains.
    pub eps: Option<f64>,
    /// How domains are narrowed.
    pub filter: Filter,
    #[doc(hidden)]
    pub tuning: Tuning,
    /// Rules to do without.
    pub disabled_rules: &'s [PruningRule],
    /// A proof to continue.
    pub resume: Option<&'s Checkpoint>,
    /// Claim only what has a certificate, and keep that of the best claim in this file. The problem
    /// must pass [`require_certifiable`](crate::require_certifiable).
    pub certificate: Option<&'s std::path::Path>,
}

impl ProofOptions<'_> {
    /// How to filter at a node.
    pub(crate) fn settings(&self, deadline: Deadline) -> Settings {
        Settings {
            filter: self.filter,
            floor: self.eps,
            deadline,
            effort: SweepEffort::default(),
            tuning: self.tuning,
            is_selective: self.filter == Filter::Auto && !self.tuning.always_sweeps,
        }
    }
}
