//! What a caller may ask of the solver.

use std::path::PathBuf;
use std::time::Duration;

use geost_check::Budget;
use geost_model::{CheckError, Layout};
use geost_proof::{Checkpoint, CheckpointError, ProofOptions, PruningRule};
use geost_propagate::Filter;
use geost_shape::Interrupt;

/// Which of the two searches run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// The layout search and the proof take turns.
    #[default]
    Both,
    /// Only look for layouts.
    Layout,
    /// Only branch and prune.
    Proof,
}

/// Settings of [`solve`](crate::solve). Start from the default and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SolveOptions {
    /// The best answer by then is returned.
    pub time_limit: Duration,
    /// A limit on work. When it is what ends the search, the seed alone decides the layout,
    /// whatever the number of threads.
    pub max_steps: Option<u64>,
    /// A layout is optimal once its objective is this near the bound, relative to the objective.
    pub gap: f64,
    /// Seeds the layout search.
    pub seed: u64,
    /// How many threads to use; by default, one a core.
    pub threads: Option<usize>,
    /// The sweep's floor: narrower forbidden boxes are dropped. By default it follows the domains.
    pub eps: Option<f64>,
    /// How the proof narrows domains.
    pub filter: Filter,
    #[doc(hidden)]
    pub tuning: geost_propagate::Tuning,
    /// Which searches run.
    pub strategy: Strategy,
    /// Rules that the proof must do without. No verdict depends on them, only the time.
    pub disabled_rules: Vec<PruningRule>,
    /// A layout to continue from. It may overlap slightly.
    pub start: Option<Layout>,
    /// A proof to continue.
    pub resume: Option<Checkpoint>,
    /// Return the state of a proof that is cut short.
    pub keep_checkpoint: bool,
    /// Also hand that state to the watcher during the run, in [`Progress`](crate::Progress): at
    /// the first pause after this long, and sooner while it costs next to nothing.
    pub checkpoint_interval: Option<Duration>,
    /// Claim only what has a certificate, and write that of the `infeasible` or the bound to this
    /// file. [`verify`](crate::verify()) replays it.
    pub certificate: Option<PathBuf>,
    /// Stops the search early, with the best answer so far.
    pub interrupt: Interrupt,
}

impl Default for SolveOptions {
    fn default() -> Self {
        Self {
            time_limit: Duration::from_secs(10),
            max_steps: None,
            gap: 1e-6,
            seed: 0,
            threads: None,
            eps: None,
            filter: Filter::Auto,
            tuning: geost_propagate::Tuning::default(),
            strategy: Strategy::Both,
            disabled_rules: Vec::new(),
            start: None,
            resume: None,
            keep_checkpoint: false,
            checkpoint_interval: None,
            certificate: None,
            interrupt: Interrupt::default(),
        }
    }
}

impl SolveOptions {
    pub(crate) fn validate(&self) -> Result<(), SolveError> {
        const MOST_THREADS: usize = 1024;
        let refuse = |name, cause| Err(SolveError::Setting { name, cause });
        let is_size = |value: f64| value.is_finite() && value >= 0.0;
        if !is_size(self.gap) {
            return refuse("gap", "must be a number that is not negative");
        }
        if !self.eps.is_none_or(is_size) {
            return refuse("eps", "must be a number that is not negative");
        }
        if self
            .threads
            .is_some_and(|threads| !(1..=MOST_THREADS).contains(&threads))
        {
            return refuse("threads", "must be from 1 to 1024");
        }
        Ok(())
    }

    pub(crate) fn validate_for_certificate(&self) -> Result<(), SolveError> {
        let cause = if self.keep_checkpoint
            || self.resume.is_some()
            || self.checkpoint_interval.is_some()
        {
            "cannot be kept in a checkpoint; to go on with one in several runs, use a shard"
        } else if self.strategy == Strategy::Layout {
            "needs the proof, which this strategy leaves out"
        } else {
            return Ok(());
        };
        Err(SolveError::Setting {
            name: "certificate",
            cause,
        })
    }

    pub(crate) fn pool(&self) -> Result<rayon::ThreadPool, SolveError> {
        let builder = rayon::ThreadPoolBuilder::new().num_threads(self.threads.unwrap_or(0));
        builder
            .build()
            .map_err(|error| SolveError::Threads(error.to_string()))
    }

    pub(crate) fn budget(&self) -> Budget {
        Budget {
            time_limit: self.time_limit,
            max_steps: self.max_steps,
            gap: self.gap,
            interrupt: self.interrupt.clone(),
        }
    }

    pub(crate) fn for_proof(&self) -> ProofOptions<'_> {
        ProofOptions {
            eps: self.eps,
            filter: self.filter,
            tuning: self.tuning,
            disabled_rules: &self.disabled_rules,
            resume: self.resume.as_ref(),
            certificate: self.certificate.as_deref(),
        }
    }
}

/// Settings that [`solve`](crate::solve) cannot work with.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// A setting is out of its range.
    #[error("{name} {cause}")]
    Setting {
        /// The field of [`SolveOptions`].
        name: &'static str,
        /// What it must be.
        cause: &'static str,
    },
    /// The starting layout does not belong to this problem.
    #[error("the starting layout does not match the problem: {0}")]
    Start(CheckError),
    /// The checkpoint is damaged, or is from another problem.
    #[error(transparent)]
    Checkpoint(#[from] CheckpointError),
    /// No certificate can be written for this problem, or to this path.
    #[error(transparent)]
    Certificate(#[from] geost_proof::CertificateError),
    /// A shard or its folder is at fault.
    #[error(transparent)]
    Shard(#[from] geost_proof::shard::ShardError),
    /// The system refused the threads.
    #[error("could not start the threads: {0}")]
    Threads(String),
}
