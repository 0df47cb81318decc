//! An unfinished proof, as bytes.
//!
//! Three lines: `geost checkpoint` and the format number, the SHA-256 of the third line, and JSON.

use std::collections::BTreeMap;
use std::fmt::Write;

use geost_interval::Rational;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::attempt::Formulation;
use super::rule::Rules;
use crate::model::Problem;
use crate::result::{Layout, Placement};

const MAGIC: &str = "geost checkpoint ";
const FORMAT: u32 = 1;

/// The state of an unfinished proof, with the best layout and the bound so far.
///
/// Its checksum guards against damage, not against forgery: resume only from your own.
#[derive(Clone, Debug)]
pub struct Checkpoint(pub(super) Box<Saved>);

/// Why a checkpoint was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckpointError {
    /// The bytes do not begin as a checkpoint does.
    #[error("this is not a geost checkpoint")]
    NotACheckpoint,
    /// It was written in a format that this version does not read.
    #[error("the checkpoint has format {0}, and this version reads format {FORMAT}")]
    Format(u32),
    /// The bytes are not those that were saved.
    #[error("the checkpoint is damaged")]
    Damaged,
    /// It was saved for a different problem.
    #[error("the checkpoint is from another problem")]
    OtherProblem,
}

/// Exact numbers are fractions in text, and doubles are their bits.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub(super) struct Saved {
    pub problem: String,
    pub bound: Option<String>,
    pub best: Option<SavedLayout>,
    pub tree: Option<SavedTree>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub(super) struct SavedTree {
    pub formulation: Formulation,
    pub rules: Rules,
    pub built_for: Option<String>,
    pub goal: Option<String>,
    pub signature: String,
    pub nodes: u64,
    pub closed: u64,
    pub abandoned: Option<u64>,
    pub undecided: bool,
    pub stacks: Vec<Vec<SavedNode>>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub(super) struct SavedNode {
    pub bound: u64,
    pub share: u64,
    pub fine: bool,
    pub words: Vec<u64>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub(super) struct SavedLayout {
    unknowns: BTreeMap<String, String>,
    placements: Vec<SavedPlacement>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
struct SavedPlacement {
    object: String,
    copy: usize,
    position: Vec<String>,
    angle: Option<String>,
    rotation: Option<[[String; 3]; 3]>,
    variant: Option<usize>,
    start: Option<String>,
}

impl Checkpoint {
    /// The contents of a checkpoint file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let body = serde_json::to_string(&self.0).unwrap_or_default();
        format!("{MAGIC}{FORMAT}\n{}\n{body}\n", digest(&body)).into_bytes()
    }

    /// Reads the contents of a checkpoint file.
    ///
    /// # Errors
    ///
    /// They are no checkpoint, are damaged, or have another format.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, CheckpointError> {
        let rest = bytes
            .strip_prefix(MAGIC.as_bytes())
            .ok_or(CheckpointError::NotACheckpoint)?;
        let mut lines = str::from_utf8(rest)
            .map_err(|_| CheckpointError::Damaged)?
            .lines();
        match lines.next().and_then(|format| format.parse().ok()) {
            Some(FORMAT) => {}
            other => return Err(other.map_or(CheckpointError::Damaged, CheckpointError::Format)),
        }
        match (lines.next(), lines.next(), lines.next()) {
            (Some(checksum), Some(body), None) if checksum == digest(body) => {
                serde_json::from_str(body)
                    .map(Self)
                    .map_err(|_| CheckpointError::Damaged)
            }
            _ => Err(CheckpointError::Damaged),
        }
    }
}

pub(super) fn digest(text: impl AsRef<[u8]>) -> String {
    format!("{:x}", Sha256::digest(text))
}

/// Equal for two problems only if they are the same, however their files were laid out.
pub(super) fn fingerprint(problem: &Problem) -> String {
    struct Hashing(Sha256);
    impl Write for Hashing {
        fn write_str(&mut self, text: &str) -> std::fmt::Result {
            self.0.update(text);
            Ok(())
        }
    }
    let Problem {
        dimensions,
        unknowns,
        container,
        objects,
        clearance,
        margin,
        rules,
        objective,
        ..
    } = problem;
    let mut hashing = Hashing(Sha256::new());
    // Hashing cannot fail.
    let _ = write!(
        hashing,
        "{:?}",
        (
            dimensions, unknowns, container, objects, clearance, margin, rules, objective
        )
    );
    format!("{:x}", hashing.0.finalize())
}

impl SavedLayout {
    pub fn of(layout: &Layout) -> Self {
        let text = Rational::to_string;
        let save = |placement: &Placement| SavedPlacement {
            object: placement.object.clone(),
            copy: placement.copy,
            position: placement.position.iter().map(text).collect(),
            angle: placement.angle.as_ref().map(text),
            rotation: placement
                .rotation
                .as_ref()
                .map(|rows| rows.each_ref().map(|row| row.each_ref().map(text))),
            variant: placement.variant,
            start: placement.start.as_ref().map(text),
        };
        Self {
            unknowns: layout
                .unknowns
                .iter()
                .map(|(name, value)| (name.clone(), text(value)))
                .collect(),
            placements: layout.placements.iter().map(save).collect(),
        }
    }

    /// A number that cannot be read becomes 0, and the checker judges the result.
    pub fn layout(&self) -> Layout {
        let number = |text: &String| text.parse::<Rational>().unwrap_or_default();
        let read = |saved: &SavedPlacement| Placement {
            object: saved.object.clone(),
            copy: saved.copy,
            position: saved.position.iter().map(number).collect(),
            angle: saved.angle.as_ref().map(number),
            rotation: saved
                .rotation
                .as_ref()
                .map(|rows| Box::new(rows.each_ref().map(|row| row.each_ref().map(number)))),
            variant: saved.variant,
            start: saved.start.as_ref().map(number),
        };
        Layout {
            unknowns: self
                .unknowns
                .iter()
                .map(|(name, value)| (name.clone(), number(value)))
                .collect(),
            placements: self.placements.iter().map(read).collect(),
        }
    }
}
