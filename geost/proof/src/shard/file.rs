//! One part of a proof, as a file.
//!
//! Three lines, as in a checkpoint: `geost shard` and the format number, the SHA-256 of the third
//! line, and JSON.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::certificate::replace;
use crate::checkpoint::{SavedLayout, SavedTree, digest};

pub(super) const MAGIC: &str = "geost shard ";
pub(super) const ENDING: &str = "shard";
const FORMAT: u32 = 1;

/// Why shards cannot be made, run or merged. A path is that of the shard at fault.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ShardError {
    /// A file or the folder cannot be read or written.
    #[error("{path}: {1}", path = .0.display())]
    File(PathBuf, String),
    /// The file does not begin as a shard does.
    #[error("{}: this is not a geost shard", .0.display())]
    NotAShard(PathBuf),
    /// It is in a format that this version does not read.
    #[error("{path}: the shard has format {1}, and this version reads format {FORMAT}", path = .0.display())]
    Format(PathBuf, u32),
    /// The bytes are not those that were saved.
    #[error("{}: the shard is damaged", .0.display())]
    Damaged(PathBuf),
    /// It was made for a different problem.
    #[error("{}: the shard is from another problem", .0.display())]
    OtherProblem(PathBuf),
    /// Two shards are not parts of the same cut.
    #[error("{} and {} are from different splits", .0.display(), .1.display())]
    OtherSplit(PathBuf, PathBuf),
    /// Two shards hold the same part of the tree.
    #[error("{} repeats {}; keep one of them", .1.display(), .0.display())]
    Repeated(PathBuf, PathBuf),
    /// What was asked cannot be done.
    #[error("{0}")]
    Refused(String),
}

pub(super) fn at(path: &Path) -> impl Fn(io::Error) -> ShardError {
    move |error| ShardError::File(path.to_owned(), error.to_string())
}

/// One of the parts of a cut.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub(super) struct Origin {
    /// A digest of all the parts as they were made.
    pub split: String,
    pub index: usize,
    pub parts: usize,
}

/// What holds for the layouts in a shard's part of the tree.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Claim {
    Nothing,
    /// Why there is none.
    NoLayout(String),
    /// None costs less.
    Bound(String),
}

/// How much of a certificate is in the file beside the shard.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub(super) struct Written {
    pub bytes: u64,
    pub next_number: u64,
}

/// The names of the fields are the keys of the format.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub(super) struct Shard {
    pub problem: String,
    /// From the first cut to the one that made this shard.
    pub lineage: Vec<Origin>,
    pub gap: f64,
    /// What presolve proved of the whole problem.
    pub bound: Option<String>,
    pub best: Option<SavedLayout>,
    /// `None` once nothing is left to search.
    pub tree: Option<SavedTree>,
    pub claim: Claim,
    pub nodes: u64,
    pub certificate: Option<Written>,
}

/// The name that a shard is given.
pub(super) fn file_name(lineage: &[Origin]) -> String {
    let number = |origin: &Origin| {
        format!(
            "{:01$}",
            origin.index,
            origin.parts.saturating_sub(1).to_string().len()
        )
    };
    format!(
        "{}.{ENDING}",
        lineage.iter().map(number).collect::<Vec<_>>().join("-")
    )
}

/// Where a shard keeps its steps.
pub(super) fn steps_path(shard: &Path) -> PathBuf {
    shard.with_extension("steps")
}

impl Shard {
    pub fn read(path: &Path) -> Result<Self, ShardError> {
        let bytes = std::fs::read(path).map_err(at(path))?;
        let damaged = || ShardError::Damaged(path.to_owned());
        let rest = bytes
            .strip_prefix(MAGIC.as_bytes())
            .ok_or_else(|| ShardError::NotAShard(path.to_owned()))?;
        let lines: Vec<_> = str::from_utf8(rest)
            .map_err(|_| damaged())?
            .lines()
            .collect();
        match lines
            .first()
            .and_then(|format| format.parse().ok())
            .ok_or_else(damaged)?
        {
            FORMAT => {}
            format => return Err(ShardError::Format(path.to_owned(), format)),
        }
        let shard = match lines[..] {
            [_, checksum, body] if checksum == digest(body) => {
                serde_json::from_str::<Self>(body).ok()
            }
            _ => None,
        };
        let is_sound =
            |origin: &Origin| origin.index < origin.parts && origin.parts <= super::MOST_PARTS;
        shard
            .filter(|shard| !shard.lineage.is_empty() && shard.lineage.iter().all(is_sound))
            .ok_or_else(damaged)
    }

    pub fn body(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    pub fn write(&self, path: &Path) -> Result<(), ShardError> {
        let body = self.body();
        replace(path, |file| {
            file.write_all(format!("{MAGIC}{FORMAT}\n{}\n{body}\n", digest(&body)).as_bytes())
        })
        .map_err(at(path))
    }
}
