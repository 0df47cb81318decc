//! An unfinished proof, as bytes.
//!
//! Three lines: `geost checkpoint` and the format number, the SHA-256 of the third line, and JSON.

use std::collections::BTreeMap;

use geost_interval::Rational;
use geost_model::{Container, Layout, Placement};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::formulation::Formulation;
use super::rule::Rules;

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
///
/// The keys are spelled out so that renaming a field leaves the format alone.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub(super) struct Saved {
    #[serde(rename = "problem")]
    pub problem: String,
    #[serde(rename = "bound")]
    pub bound: Option<String>,
    #[serde(rename = "best")]
    pub best: Option<SavedLayout>,
    #[serde(rename = "tree")]
    pub tree: Option<SavedTree>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub(super) struct SavedTree {
    #[serde(rename = "formulation")]
    pub formulation: Formulation,
    #[serde(rename = "rules")]
    pub rules: Rules,
    #[serde(rename = "built_for")]
    pub built_for: Option<String>,
    #[serde(rename = "goal")]
    pub goal: Option<String>,
    #[serde(rename = "signature")]
    pub signature: String,
    #[serde(rename = "nodes")]
    pub nodes: u64,
    #[serde(rename = "closed")]
    pub closed: u64,
    #[serde(rename = "abandoned")]
    pub abandoned: Option<u64>,
    #[serde(rename = "undecided")]
    pub undecided: bool,
    #[serde(rename = "stacks")]
    pub stacks: Vec<Vec<SavedNode>>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub(super) struct SavedNode {
    #[serde(rename = "bound")]
    pub bound: u64,
    #[serde(rename = "share")]
    pub share: u64,
    #[serde(rename = "fine")]
    pub fine: bool,
    #[serde(rename = "words")]
    pub words: Vec<u64>,
}

/// Stock and mirroring are written only where they are used. A release that lacks them has no such
/// problem, so it refuses the checkpoint by its fingerprint, and the format stays.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub(super) struct SavedLayout {
    #[serde(rename = "unknowns")]
    unknowns: BTreeMap<String, String>,
    #[serde(rename = "placements")]
    placements: Vec<SavedPlacement>,
    #[serde(rename = "containers", default, skip_serializing_if = "Vec::is_empty")]
    containers: Vec<String>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
struct SavedPlacement {
    #[serde(rename = "object")]
    object: String,
    #[serde(rename = "copy")]
    copy: usize,
    #[serde(rename = "position")]
    position: Vec<String>,
    #[serde(rename = "angle")]
    angle: Option<String>,
    #[serde(rename = "rotation")]
    rotation: Option<[[String; 3]; 3]>,
    #[serde(rename = "variant")]
    variant: Option<usize>,
    #[serde(rename = "start")]
    start: Option<String>,
    #[serde(
        rename = "mirrored",
        default,
        skip_serializing_if = "std::ops::Not::not"
    )]
    mirrored: bool,
    #[serde(rename = "container", default, skip_serializing_if = "Option::is_none")]
    container: Option<usize>,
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
            mirrored: placement.mirrored,
            container: placement.container,
        };
        Self {
            unknowns: layout
                .unknowns
                .iter()
                .map(|(name, value)| (name.clone(), text(value)))
                .collect(),
            placements: layout.placements.iter().map(save).collect(),
            containers: (layout.containers.iter())
                .map(|container| container.stock.clone())
                .collect(),
        }
    }

    /// A number that cannot be read becomes 0, and the checker judges the result.
    pub fn layout(&self) -> Layout {
        let number = |text: &String| text.parse::<Rational>().unwrap_or_default();
        let read = |saved: &SavedPlacement| {
            let mut placement =
                Placement::new(&saved.object, saved.copy, saved.position.iter().map(number));
            placement.angle = saved.angle.as_ref().map(number);
            placement.rotation = saved
                .rotation
                .as_ref()
                .map(|rows| Box::new(rows.each_ref().map(|row| row.each_ref().map(number))));
            placement.variant = saved.variant;
            placement.start = saved.start.as_ref().map(number);
            placement.mirrored = saved.mirrored;
            placement.container = saved.container;
            placement
        };
        let unknowns = self
            .unknowns
            .iter()
            .map(|(name, value)| (name.clone(), number(value)));
        Layout::new(self.placements.iter().map(read))
            .with_unknowns(unknowns.collect())
            .with_containers(self.containers.iter().map(Container::new))
    }
}
