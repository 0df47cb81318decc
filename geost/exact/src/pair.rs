//! The question about two solids, and its answer.

use super::effort::Effort;
use super::motion::Motion;
use super::number::{Decision, Floats, Real, Undecided};
use super::solid::Solid;

/// Two solids, each in its own frame.
#[derive(Clone, Copy, Debug)]
pub struct Pair<'a> {
    /// The solid in whose frame a clash is located.
    pub first: &'a Solid,
    /// The other solid.
    pub second: &'a Solid,
    /// From the second solid's frame into the first's.
    pub to_first: &'a Motion,
    /// The inverse of `to_first`.
    pub to_second: &'a Motion,
    /// Positive, or evidently zero: then only their interiors must not meet.
    pub clearance: &'a Real,
    /// Whether to say by how much and where they clash.
    pub measure: bool,
    /// The work allowed.
    pub effort: &'a Effort<'a>,
}

/// Two solids are proved to be too near.
#[derive(Clone, Debug, Default)]
pub struct Clash {
    /// About how much is lacking. Zero unless measured.
    pub amount: f64,
    /// About where, in the first solid's frame. Empty unless measured.
    pub point: Floats,
}

/// `Ok(None)` proves that they keep their distance.
pub type Outcome = Decision<Option<Clash>>;

impl Pair<'_> {
    /// Asks the same with the solids exchanged.
    pub(super) fn swapped(self, judge: impl FnOnce(Self) -> Outcome) -> Outcome {
        let Self {
            first,
            second,
            to_first,
            to_second,
            ..
        } = self;
        let mut clash = judge(Self {
            first: second,
            second: first,
            to_first: to_second,
            to_second: to_first,
            ..self
        })?;
        if let Some(clash) = clash.as_mut().filter(|clash| !clash.point.is_empty()) {
            clash.point = to_first.approximate(&clash.point);
        }
        Ok(clash)
    }

    /// A proved clash, measured only if that was asked for.
    pub(super) fn clash(self, measure: impl FnOnce() -> Clash) -> Outcome {
        Ok(Some(if self.measure {
            measure()
        } else {
            Clash::default()
        }))
    }

    /// The worst of several outcomes. One clash outweighs any number that are undecided.
    pub(super) fn worst(self, outcomes: impl IntoIterator<Item = Outcome>) -> Outcome {
        let mut worst: Outcome = Ok(None);
        for outcome in outcomes {
            match (&worst, outcome) {
                (_, Ok(Some(clash))) if !self.measure => return Ok(Some(clash)),
                (Ok(Some(known)), Ok(Some(clash))) if known.amount >= clash.amount => {}
                (Ok(Some(_)), Err(Undecided)) | (_, Ok(None)) => {}
                (_, outcome) => worst = outcome,
            }
        }
        worst
    }
}
