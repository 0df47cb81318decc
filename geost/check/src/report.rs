//! The checker's answer.

use std::fmt;

use geost_interval::Rational;
use geost_model::CopyOf;

/// What was proved of a layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Every condition holds.
    Valid,
    /// Some condition fails.
    Invalid,
    /// None was shown to fail, and some could not be shown to hold.
    Unknown,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Valid => "valid",
            Self::Invalid => "invalid",
            Self::Unknown => "unknown",
        })
    }
}

/// The kind of condition that a [`Violation`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ViolationKind {
    /// Two objects overlap, or are nearer than the clearance.
    Overlap,
    /// An object leaves the container, or is nearer to its wall than the margin.
    Container,
    /// The rule with this index fails.
    Rule(usize),
    /// An unknown, position, angle, variant or start is not one that the problem allows, or more
    /// stock is used than there is.
    Domain,
    /// An object that must be placed is not.
    Missing,
}

impl ViolationKind {
    /// The word for it in a result file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Overlap => "overlap",
            Self::Container => "container",
            Self::Rule(_) => "rule",
            Self::Domain => "domain",
            Self::Missing => "missing",
        }
    }
}

/// One condition that fails, or that could not be decided.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Violation {
    /// The kind of condition.
    pub kind: ViolationKind,
    /// The objects concerned.
    pub objects: Vec<CopyOf>,
    /// About how much it fails by. For information: the verdict does not rest on it.
    pub amount: Option<f64>,
    /// About where, for a picture.
    pub point: Option<Vec<f64>>,
    /// One sentence that names the objects or the rule, and the amount.
    pub message: String,
}

/// The result of [`check`](crate::check()).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// What was proved.
    pub verdict: Verdict,
    /// The conditions proved to fail, the worst first.
    pub violations: Vec<Violation>,
    /// The conditions neither proved nor refuted.
    pub undecided: Vec<Violation>,
    /// The objective at this layout: exact if rational, otherwise rounded to the worse side.
    pub objective: Option<Rational>,
}
