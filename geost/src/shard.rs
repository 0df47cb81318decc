//! A proof cut into files, which any scheduler can run as a job array.
//!
//! ```
//! use geost::{Problem, SolveOptions, Status, shard};
//!
//! let problem: Problem = r#"
//!     container = { shape = "box", size = [5.7, 5.7] }
//!     object = [{ shape = "ball", radius = 1, count = 7 }]
//! "#
//! .parse()?;
//! let (folder, options) = (tempfile::tempdir()?, SolveOptions::default());
//! for path in shard::split(&problem, 4, folder.path(), &options)? {
//!     assert!(shard::run(&problem, &path, &options)?.is_finished);
//! }
//! assert_eq!(shard::merge(&problem, folder.path(), &options)?.status, Status::Infeasible);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::path::{Path, PathBuf};
use std::time::Duration;

use geost_check::{Budget, Incumbent};
use geost_interval::float_state;
use geost_model::{InspectProblem, Layout, Problem};
pub use geost_proof::shard::{Advanced, MOST_PARTS, ShardError, list};
use geost_proof::{ProofState, shard};

use crate::conclusion::conclude;
use crate::{Solution, SolveError, SolveOptions, Status, Strategy, solve};

/// So that a split without a time limit still ends.
const LONGEST_LAYOUT_SEARCH: Duration = Duration::from_secs(300);

/// Does `work` on the pool, with an incumbent that holds `start` if that is valid.
fn with_incumbent<T: Send>(
    problem: &Problem,
    options: &SolveOptions,
    budget: Budget,
    start: Option<&Layout>,
    work: impl FnOnce(&Incumbent<'_>) -> Result<T, ShardError> + Send,
) -> Result<T, SolveError> {
    options.validate()?;
    if !problem.stock().is_empty() {
        return Err(ShardError::Refused(
            "a problem with stock has no proof to cut into shards".to_owned(),
        )
        .into());
    }
    float_state::with_default(|| {
        options.pool()?.install(|| {
            let incumbent = Incumbent::new(problem, budget, &|_| {});
            start
                .map_or(Ok(()), |start| incumbent.offer_start(start))
                .map_err(SolveError::Start)?;
            Ok(work(&incumbent)?)
        })
    })
}

/// The budget of the options, with the gap that a shard was made for.
fn budget_for(path: &Path, options: &SolveOptions) -> Result<Budget, ShardError> {
    Ok(Budget {
        gap: shard::gap(path)?,
        ..options.budget()
    })
}

/// Cuts the proof into `parts` files in `folder`, and returns their paths.
///
/// With an objective, the goal is that no layout beats [`SolveOptions::start`] by more than the gap.
/// Without a valid start, half the time limit goes to finding one. If [`SolveOptions::certificate`]
/// is set, to any path, the shards keep their steps for [`merge`].
///
/// # Errors
///
/// The problem is too large for a proof by search, or the folder holds shards or cannot take them.
pub fn split(
    problem: &Problem,
    parts: usize,
    folder: &Path,
    options: &SolveOptions,
) -> Result<Vec<PathBuf>, SolveError> {
    with_incumbent(
        problem,
        options,
        options.budget(),
        options.start.as_ref(),
        |incumbent| {
            if problem.objective().is_some() && incumbent.best().is_none() {
                let time_limit = LONGEST_LAYOUT_SEARCH.min(options.time_limit / 2);
                let search = SolveOptions {
                    time_limit,
                    strategy: Strategy::Layout,
                    certificate: None,
                    resume: None,
                    ..options.clone()
                };
                if let Some(layout) = solve(problem, &search)
                    .map_err(|error| ShardError::Refused(error.to_string()))?
                    .layout
                {
                    incumbent.offer(layout);
                }
            }
            shard::split(incumbent, &options.for_proof(), None, parts, folder)
        },
    )
}

/// Cuts what is left of one shard into `parts` files in `folder`. In its own folder they replace it.
///
/// # Errors
///
/// It is no shard of this problem, or the folder cannot take the files.
pub fn split_again(
    problem: &Problem,
    path: &Path,
    parts: usize,
    folder: &Path,
    options: &SolveOptions,
) -> Result<Vec<PathBuf>, SolveError> {
    with_incumbent(
        problem,
        options,
        budget_for(path, options)?,
        None,
        |incumbent| shard::split(incumbent, &options.for_proof(), Some(path), parts, folder),
    )
}

/// Advances one shard in place. [`SolveOptions::start`] may bring a better layout from elsewhere.
///
/// # Errors
///
/// It is no shard of this problem, or cannot be written.
pub fn run(problem: &Problem, path: &Path, options: &SolveOptions) -> Result<Advanced, SolveError> {
    with_incumbent(
        problem,
        options,
        budget_for(path, options)?,
        options.start.as_ref(),
        |incumbent| shard::run(incumbent, &options.for_proof(), path),
    )
}

/// The result of the whole proof. With a shard missing or unfinished it claims only what the rest
/// supports, and its message names that shard.
///
/// # Errors
///
/// There is no shard, or one is damaged, repeated, or from another problem or another split.
pub fn merge(
    problem: &Problem,
    folder: &Path,
    options: &SolveOptions,
) -> Result<Solution, SolveError> {
    let budget = shard::list(folder)?
        .first()
        .map_or(Ok(options.budget()), |first| budget_for(first, options))?;
    with_incumbent(
        problem,
        options,
        budget,
        options.start.as_ref(),
        |incumbent| {
            let merged = shard::merge(incumbent, folder, options.certificate.as_deref())?;
            let state = merged.infeasible.map_or(
                ProofState::Open { promising: false },
                ProofState::Infeasible,
            );
            let mut solution = conclude(incumbent, Strategy::Proof, state, None, None);
            // The advice for an `unknown` is that of a single run.
            solution.message = solution
                .message
                .filter(|_| solution.status != Status::Unknown);
            if options.certificate.is_some() && !merged.is_certified {
                solution.note("No certificate was written.");
            }
            if incumbent.is_settled() || solution.status == Status::Infeasible {
                return Ok(solution);
            }
            let names = |paths: Vec<PathBuf>| {
                paths
                    .iter()
                    .filter_map(|path| Some(path.file_name()?.display().to_string()))
                    .collect()
            };
            let undecided = match solution.layout {
                Some(_) => {
                    "met a layout beyond the goal, or nearly one; split again with this result as the start"
                }
                None => "met positions that are neither ruled out nor certified",
            };
            for (names, state) in [
                (merged.missing, "missing"),
                (names(merged.unfinished), "unfinished"),
                (names(merged.undecided), undecided),
            ] {
                if !names.is_empty() {
                    solution.note(&sentence(&names, state));
                }
            }
            Ok(solution)
        },
    )
}

fn sentence(names: &[String], state: &str) -> String {
    const MOST_NAMED: usize = 20;
    let more = names.len().saturating_sub(MOST_NAMED);
    let rest = if more > 0 {
        format!(" and {more} more")
    } else {
        String::new()
    };
    format!("{}{rest}: {state}.", names[..names.len() - more].join(", "))
}
