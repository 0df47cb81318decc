//! Proves that a folder of shards covers the whole tree, and claims the least of what they claim.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use geost_check::Incumbent;
use geost_interval::Rational;

use super::file::{Claim, Origin, Shard, ShardError, at, file_name, steps_path};
use crate::certificate::{finish, folder_of, replace};

/// What a folder of shards supports, beside the layout and the bound on the incumbent.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Merged {
    /// Why there is no layout, if that is proved.
    pub infeasible: Option<String>,
    /// The names of the shards that are not in the folder.
    pub missing: Vec<String>,
    /// The shards that have nodes left to search.
    pub unfinished: Vec<PathBuf>,
    /// The shards that met a better layout than their goal allows, or what looks like one.
    pub undecided: Vec<PathBuf>,
    /// Whether the certificate that was asked for was written.
    pub is_certified: bool,
}

struct Found {
    path: PathBuf,
    shard: Shard,
    is_open: bool,
}

/// Merges the shards in `folder`. With `certificate`, their steps are joined in that file.
///
/// # Errors
///
/// There is no shard, or one is damaged, repeated, or from another problem or another split.
pub fn merge(
    incumbent: &Incumbent<'_>,
    folder: &Path,
    certificate: Option<&Path>,
) -> Result<Merged, ShardError> {
    let mut all = Vec::new();
    for path in super::list(folder)? {
        let mut shard = super::open(incumbent, &path)?;
        incumbent.count_nodes(shard.nodes.min(1 << 40), 0);
        shard.best = None;
        all.push(Found {
            is_open: shard.tree.take().is_some(),
            path,
            shard,
        });
    }
    let has_steps = all
        .first()
        .ok_or_else(|| ShardError::Refused(format!("{} holds no shard", folder.display())))?
        .shard
        .certificate
        .is_some();
    if certificate.is_some() && !has_steps {
        return Err(ShardError::Refused(
            "these shards keep no steps for a certificate; that must be asked for at the split"
                .to_owned(),
        ));
    }
    all.sort_by_cached_key(|found| {
        found
            .shard
            .lineage
            .iter()
            .map(|origin| origin.index)
            .collect::<Vec<_>>()
    });
    let mut merged = Merged::default();
    cover(&all, 0, &mut merged.missing)?;

    // The least cost that a layout may have, if any may exist.
    let (mut least, mut reason, mut is_supported) =
        (None::<Rational>, None, merged.missing.is_empty());
    for Found {
        path,
        shard,
        is_open,
    } in &all
    {
        merged.unfinished.extend(is_open.then(|| path.clone()));
        match &shard.claim {
            Claim::NoLayout(cause) => reason = Some(cause.clone()),
            Claim::Bound(bound) => {
                let bound: Rational = bound
                    .parse()
                    .map_err(|_| ShardError::Damaged(path.clone()))?;
                least = least.into_iter().chain([bound]).min();
            }
            Claim::Nothing => {
                is_supported = false;
                merged.undecided.extend((!is_open).then(|| path.clone()));
            }
        }
    }
    // Steps prove nothing while a branch is open.
    if !is_supported || has_steps && !merged.unfinished.is_empty() {
        return Ok(merged);
    }
    if has_steps {
        join_steps(incumbent, &all, least.as_ref(), certificate)?;
        merged.is_certified = certificate.is_some();
    }
    match least {
        Some(bound) => incumbent.raise_bound(&bound),
        None => merged.infeasible = reason,
    }
    Ok(merged)
}

/// Names what is missing among shards that are sorted and share their first `depth` origins.
fn cover(shards: &[Found], depth: usize, missing: &mut Vec<String>) -> Result<(), ShardError> {
    let first = &shards[0];
    let Some(origin) = first.shard.lineage.get(depth) else {
        return shards.get(1).map_or(Ok(()), |other| {
            Err(ShardError::Repeated(first.path.clone(), other.path.clone()))
        });
    };
    // A shard sorts before those cut from it, so all of these have an origin at this depth.
    let is_foreign = |other: &&Found| {
        let own = &other.shard.lineage[depth];
        own.split != origin.split || own.parts != origin.parts
    };
    if let Some(other) = shards.iter().find(is_foreign) {
        return Err(ShardError::OtherSplit(
            first.path.clone(),
            other.path.clone(),
        ));
    }
    let mut rest = shards;
    for index in 0..origin.parts {
        let part;
        (part, rest) =
            rest.split_at(rest.partition_point(|other| other.shard.lineage[depth].index == index));
        if part.is_empty() {
            missing.push(file_name(
                &[
                    &first.shard.lineage[..depth],
                    &[Origin {
                        index,
                        ..origin.clone()
                    }],
                ]
                .concat(),
            ));
        } else {
            cover(part, depth + 1, missing)?;
        }
    }
    Ok(())
}

/// Shards that keep steps conclude nothing until the verifier accepts them all, as a proof of
/// the `least` cost that they claim, or without one that there is no layout.
fn join_steps(
    incumbent: &Incumbent<'_>,
    all: &[Found],
    least: Option<&Rational>,
    target: Option<&Path>,
) -> Result<(), ShardError> {
    let fill = |file: &mut File| {
        for found in all {
            let (path, bytes) = (
                steps_path(&found.path),
                found.shard.certificate.map_or(0, |written| written.bytes),
            );
            let steps = File::open(&path).map_err(|error| io::Error::other(at(&path)(error)))?;
            io::copy(&mut steps.take(bytes), file)?;
        }
        match finish(file, incumbent.problem, Some(&incumbent.deadline))? {
            Some(geost_verify::Claim::Infeasible) => Ok(()),
            Some(geost_verify::Claim::Bound(bound))
                if least.is_some_and(|least| *least <= incumbent.oriented(bound.clone())) =>
            {
                Ok(())
            }
            _ => Err(io::Error::other(
                "they prove less than the shards claim, so they are from another split",
            )),
        }
    };
    let folder = folder_of(&all[0].path);
    let joined = match target {
        Some(target) => replace(target, fill),
        None => tempfile::tempfile_in(folder).and_then(|mut file| fill(&mut file)),
    };
    joined.map_err(|error| {
        ShardError::Refused(format!(
            "the steps of the shards make no certificate: {error}"
        ))
    })
}
