//! A proof cut into files, which any scheduler can run as a job array.
//!
//! [`split`] expands the top of the main tree and deals its open nodes out. [`run`] searches the
//! nodes of one file, and [`merge`] claims what all the files together support. Each takes a fresh
//! [`Incumbent`], and leaves the best layout and any bound on the whole problem there.

mod file;
mod merge;

use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom};
use std::path::{Path, PathBuf};

pub use file::ShardError;
use file::{Claim, Origin, Shard, Written, at, file_name, steps_path};
use geost_check::Incumbent;
use geost_interval::{Rational, float_state};
use geost_model::fingerprint;
use geost_propagate::Network;
pub use merge::{Merged, merge};

use crate::attempt::{Attempt, Shown};
use crate::bounds::CapacityBounds;
use crate::branch_and_bound::Quota;
use crate::certificate::{folder_of, require_certifiable};
use crate::checkpoint::{SavedLayout, digest};
use crate::main_tree::closing_goal;
use crate::portfolio::{no_layout, whole_problem};
use crate::presolve::Presolve;
use crate::rule::Rules;
use crate::{ProofOptions, tuning};

/// Most parts of one cut.
pub const MOST_PARTS: usize = 65_536;

/// How far [`run`] came. It says nothing of the whole problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Advanced {
    /// Whether nothing is left to search in the shard.
    pub is_finished: bool,
    /// The nodes searched in it, in all its runs.
    pub nodes: u64,
    /// The nodes that are still open.
    pub open: usize,
}

/// The gap for which a shard was made. Its incumbent must have the same.
///
/// # Errors
///
/// The file is no sound shard.
pub fn gap(path: &Path) -> Result<f64, ShardError> {
    Ok(Shard::read(path)?.gap)
}

/// The shards in a folder, by name.
///
/// # Errors
///
/// The folder or a file in it cannot be read.
pub fn list(folder: &Path) -> Result<Vec<PathBuf>, ShardError> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder).map_err(at(folder))? {
        let entry = entry.map_err(at(folder))?;
        let path = entry.path();
        // A hidden file is one that was being written when its job was killed.
        if path.is_file() && !entry.file_name().as_encoded_bytes().starts_with(b".") {
            let mut start = [0; file::MAGIC.len()];
            let is_marked =
                io::Read::read_exact(&mut File::open(&path).map_err(at(&path))?, &mut start)
                    .is_ok()
                    && start == file::MAGIC.as_bytes();
            if is_marked
                || path
                    .extension()
                    .is_some_and(|ending| ending == file::ENDING)
            {
                paths.push(path);
            }
        }
    }
    paths.sort();
    Ok(paths)
}

/// Reads a shard of the incumbent's problem, and gives the incumbent its layout and its bound.
fn open(incumbent: &Incumbent<'_>, path: &Path) -> Result<Shard, ShardError> {
    let shard = Shard::read(path)?;
    if !fingerprint::matches(incumbent.problem, &shard.problem) {
        return Err(ShardError::OtherProblem(path.to_owned()));
    }
    if let Some(bound) = &shard.bound {
        incumbent.raise_bound(
            &bound
                .parse()
                .map_err(|_| ShardError::Damaged(path.to_owned()))?,
        );
    }
    if let Some(layout) = shard.best.as_ref().map(SavedLayout::layout)
        && incumbent.best().is_none_or(|best| best.layout != layout)
    {
        incumbent.offer(layout);
    }
    Ok(shard)
}

fn presolve<'s>(
    incumbent: &'s Incumbent<'s>,
    options: &'s ProofOptions<'s>,
) -> Result<Presolve<'s>, ShardError> {
    let presolve = Presolve::new(incumbent, options, Network::centred(incumbent.problem, ()));
    let mut presolve = presolve.ok_or_else(|| {
        ShardError::Refused("time ran out before the proof was set up".to_owned())
    })?;
    // Every machine must build the same tree, however busy it is.
    presolve.is_patient = true;
    Ok(presolve)
}

/// `None` if the shard has nothing left to search.
fn restore(
    presolve: &Presolve<'_>,
    shard: &Shard,
    path: &Path,
) -> Result<Option<Attempt>, ShardError> {
    let Some(tree) = &shard.tree else {
        return Ok(None);
    };
    let attempt = Attempt::restore(presolve, tree).ok_or_else(|| {
        let cause = if presolve.incumbent.deadline.has_passed() {
            "time ran out before its tree was rebuilt"
        } else {
            "its tree cannot be rebuilt; run it with the release that split it"
        };
        ShardError::Refused(format!("{}: {cause}", path.display()))
    })?;
    if let Some((log, written)) = attempt.log().zip(shard.certificate) {
        log.resume_at(written.next_number).map_err(at(path))?;
    }
    Ok(Some(attempt))
}

impl Shard {
    fn update(&mut self, attempt: &Attempt, incumbent: &Incumbent<'_>) {
        self.best = incumbent.best().map(|best| SavedLayout::of(&best.layout));
        self.nodes = attempt.tally().nodes;
        self.tree = (!attempt.is_finished()).then(|| attempt.save());
        self.claim = match attempt.shown() {
            Shown::Nothing => Claim::Nothing,
            Shown::NoLayout => Claim::NoLayout(no_layout(incumbent.problem)),
            Shown::Bound(bound) => Claim::Bound(bound.to_string()),
        };
    }

    /// Adds the new steps to those beside `path`. Any that an interrupted save left there are dropped.
    fn append_steps(&mut self, attempt: Option<&Attempt>, path: &Path) -> Result<(), ShardError> {
        let Some(written) = &mut self.certificate else {
            return Ok(());
        };
        let steps = steps_path(path);
        let mut append = || {
            let mut file = File::options()
                .write(true)
                .create(true)
                .truncate(false)
                .open(&steps)?;
            if file.metadata()?.len() < written.bytes {
                return Err(io::Error::other("steps of the certificate are missing"));
            }
            file.set_len(written.bytes)?;
            file.seek(SeekFrom::End(0))?;
            if let Some(log) = attempt.and_then(Attempt::log) {
                log.drain(&mut file)?;
                *written = Written {
                    bytes: file.stream_position()?,
                    next_number: log.next_number(),
                };
            }
            file.sync_all()
        };
        append().map_err(at(&steps))
    }
}

/// Cuts a proof into `parts` files in `folder`, and returns their paths.
///
/// The goal is set by the incumbent's best layout and its gap. With `from`, that shard is cut instead,
/// and its parts replace it. With [`ProofOptions::certificate`] set to any path, or if `from` does so,
/// each shard keeps its steps in a file beside it.
///
/// # Errors
///
/// The problem has no tree, `from` is no shard of it, or `folder` cannot take the files.
pub fn split(
    incumbent: &Incumbent<'_>,
    options: &ProofOptions<'_>,
    from: Option<&Path>,
    parts: usize,
    folder: &Path,
) -> Result<Vec<PathBuf>, ShardError> {
    if !(1..=MOST_PARTS).contains(&parts) {
        return Err(ShardError::Refused(format!(
            "the number of parts must be from 1 to {MOST_PARTS}"
        )));
    }
    let parent = from.map(|path| open(incumbent, path)).transpose()?;
    let is_certified = parent
        .as_ref()
        .map_or(options.certificate.is_some(), |parent| {
            parent.certificate.is_some()
        });
    let beside = folder.join("certificate");
    fs::create_dir_all(folder).map_err(at(folder))?;
    if is_certified {
        require_certifiable(incumbent.problem, &beside)
            .map_err(|error| ShardError::Refused(error.to_string()))?;
    }
    if from.is_none() && !list(folder)?.is_empty() {
        return Err(ShardError::Refused(format!(
            "{} holds shards already; name another folder",
            folder.display()
        )));
    }
    let options = ProofOptions {
        certificate: is_certified.then_some(&beside),
        ..*options
    };
    float_state::with_default(|| {
        let presolve = presolve(incumbent, &options)?;
        let (whole, mut attempt) = match parent.zip(from) {
            Some((parent, path)) => {
                restore(&presolve, &parent, path).map(|attempt| (parent, attempt))?
            }
            None => begin(&presolve)?,
        };
        let shards = deal(&presolve, &whole, attempt.as_mut(), parts);
        write_parts(shards, attempt.as_ref(), from, folder)
    })
}

/// The whole proof as one shard.
fn begin(presolve: &Presolve<'_>) -> Result<(Shard, Option<Attempt>), ShardError> {
    let (incumbent, rules) = (
        presolve.incumbent,
        Rules::without(presolve.options.disabled_rules),
    );
    let is_certified = presolve.options.certificate.is_some();
    let refutation = if is_certified {
        None
    } else {
        CapacityBounds::new(presolve, rules).apply(presolve).err()
    };
    let is_open = refutation.is_none() && !incumbent.is_settled();
    let attempt = is_open.then(|| {
        Attempt::open_either(
            presolve,
            whole_problem(presolve, rules),
            closing_goal(presolve),
            rules,
        )
    });
    let shard = Shard {
        problem: fingerprint::of(incumbent.problem),
        lineage: Vec::new(),
        gap: incumbent.budget.gap,
        bound: incumbent.bound().as_ref().map(Rational::to_string),
        best: incumbent.best().map(|best| SavedLayout::of(&best.layout)),
        tree: None,
        claim: refutation.map_or(Claim::Nothing, Claim::NoLayout),
        nodes: 0,
        certificate: is_certified.then_some(Written {
            bytes: 0,
            next_number: 0,
        }),
    };
    let too_large =
        || ShardError::Refused("the problem has too many parts for a proof by search".to_owned());
    Ok((
        shard,
        attempt
            .map(|attempt| attempt.ok_or_else(too_large))
            .transpose()?,
    ))
}

/// Neighbouring nodes are alike in their work, so they are dealt round like cards. The first part
/// inherits the work done so far.
fn deal(
    presolve: &Presolve<'_>,
    whole: &Shard,
    attempt: Option<&mut Attempt>,
    parts: usize,
) -> Vec<Shard> {
    let mut shards = vec![
        Shard {
            tree: None,
            nodes: 0,
            ..whole.clone()
        };
        parts
    ];
    shards[0].nodes = whole.nodes;
    if let Some(attempt) = attempt {
        attempt.spread(
            presolve,
            (parts * tuning::NODES_A_SHARD)
                .min(tuning::MOST_SPREAD_NODES)
                .max(parts),
        );
        attempt.deal(parts, |index, part| {
            shards[index].update(part, presolve.incumbent)
        });
    }
    let split = digest(
        shards
            .iter()
            .map(|shard| digest(shard.body()))
            .collect::<String>(),
    );
    for (index, shard) in shards.iter_mut().enumerate() {
        shard.lineage.push(Origin {
            split: split.clone(),
            index,
            parts,
        });
    }
    shards
}

fn write_parts(
    mut shards: Vec<Shard>,
    attempt: Option<&Attempt>,
    from: Option<&Path>,
    folder: &Path,
) -> Result<Vec<PathBuf>, ShardError> {
    let paths: Vec<_> = shards
        .iter()
        .map(|shard| folder.join(file_name(&shard.lineage)))
        .collect();
    if let Some(path) = paths.iter().find(|path| path.exists()) {
        return Err(ShardError::Refused(format!(
            "{} exists already",
            path.display()
        )));
    }
    for (index, (shard, path)) in shards.iter_mut().zip(&paths).enumerate() {
        // The steps so far go with the first part, since they must come before all the others'.
        match (&mut shard.certificate, from) {
            (Some(written), _) if index > 0 => written.bytes = 0,
            (Some(_), Some(parent)) => drop(
                fs::copy(steps_path(parent), steps_path(path)).map_err(at(&steps_path(parent)))?,
            ),
            _ => {}
        }
        shard.append_steps(attempt, path)?;
        shard.write(path)?;
    }
    // In another folder it does no harm, and may be wanted.
    if let Some(parent) = from
        .filter(|parent| fs::canonicalize(folder_of(parent)).ok() == fs::canonicalize(folder).ok())
    {
        fs::remove_file(parent).map_err(at(parent))?;
        if shards[0].certificate.is_some() {
            fs::remove_file(steps_path(parent)).map_err(at(parent))?;
        }
    }
    Ok(paths)
}

/// Searches a shard until it is finished or the incumbent's budget is spent, and saves it in place,
/// also now and then on the way. A better layout on the incumbent eases its goal.
///
/// # Errors
///
/// The file is no shard of this problem, or cannot be written.
pub fn run(
    incumbent: &Incumbent<'_>,
    options: &ProofOptions<'_>,
    path: &Path,
) -> Result<Advanced, ShardError> {
    let mut shard = open(incumbent, path)?;
    let options = ProofOptions {
        certificate: shard.certificate.map(|_| path),
        ..*options
    };
    let restored = float_state::with_default(|| {
        let presolve = presolve(incumbent, &options)?;
        let mut attempt = restore(&presolve, &shard, path)?;
        let mut nodes_left = incumbent
            .budget
            .max_steps
            .map(|steps| steps.saturating_mul(crate::NODES_A_STEP));
        while let Some(attempt) = attempt.as_mut().filter(|attempt| !attempt.is_finished())
            && nodes_left != Some(0)
            && !incumbent.deadline.has_passed()
        {
            search(&presolve, attempt, &mut nodes_left);
            shard.update(attempt, incumbent);
            shard.append_steps(Some(attempt), path)?;
            shard.write(path)?;
        }
        Ok(())
    });
    if !(incumbent.deadline.has_passed() && matches!(restored, Err(ShardError::Refused(_)))) {
        restored?;
    }
    let open = shard
        .tree
        .iter()
        .flat_map(|tree| &tree.stacks)
        .map(Vec::len)
        .sum();
    Ok(Advanced {
        is_finished: shard.tree.is_none(),
        nodes: shard.nodes,
        open,
    })
}

/// Searches until the next save is due.
fn search(presolve: &Presolve<'_>, attempt: &mut Attempt, nodes_left: &mut Option<u64>) {
    let incumbent = presolve.incumbent;
    let end = incumbent.deadline.capped(tuning::SHARD_SAVING_INTERVAL);
    while !(attempt.is_finished() || *nodes_left == Some(0) || end.has_passed()) {
        let wanted = closing_goal(presolve);
        let (best, is_certified) = (incumbent.best(), attempt.log().is_some());
        let is_disproved = best.as_ref().is_some_and(|best| {
            attempt
                .goal
                .below
                .as_ref()
                .is_none_or(|below| best.cost < *below)
        });
        // Past an undecided node, a tree with a fixed goal is good only for finding a first layout.
        let is_blocked = attempt.tally().undecided && (best.is_some() || is_certified);
        if incumbent.is_settled() && !is_certified
            || (is_disproved || is_blocked) && !attempt.follows_goal()
        {
            return attempt.give_up();
        } else if attempt.follows_goal() && attempt.goal.exceeds(&wanted) {
            attempt.goal = wanted;
        }
        let quota = Quota {
            end: end.clone(),
            nodes: nodes_left.unwrap_or(u64::MAX),
            parallel: nodes_left.is_none(),
            stop_if_undecided: true,
        };
        let nodes = attempt.run(presolve, &quota, &incumbent.deadline).max(1);
        *nodes_left = nodes_left.map(|left| left.saturating_sub(nodes));
    }
}
