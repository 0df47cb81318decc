//! Counts the cuts of the disc search and, for a certificate, writes them down.

use super::outline::{Cut, Point, Trail};
use crate::steps::{Record, Steps, Tag};

/// Why a piece of an outline is forbidden.
#[derive(Clone, Copy)]
pub(super) enum Cause {
    Near(usize),
    /// With this normal.
    Tangent(Point),
    LeftOfEarlier,
    RightOfLater,
    OtherHalf,
}

#[derive(Default)]
pub(crate) struct Journal {
    pub cuts: u64,
    pub record: Record,
    pub(super) is_recording: bool,
    /// Of the last cut.
    pub(super) trail: Trail,
}

impl Journal {
    pub fn recording() -> Self {
        Self {
            is_recording: true,
            ..Self::default()
        }
    }

    /// Notes the cut that was just tried, and passes its result on.
    #[inline]
    pub(super) fn note(&mut self, slot: usize, cause: Cause, cut: Cut) -> Cut {
        if self.is_recording && cut != Cut::Missed {
            write_cut(&mut self.record.steps, slot, cause, &self.trail);
        }
        cut
    }
}

pub(super) fn write_cut(steps: &mut Steps, slot: usize, cause: Cause, trail: &Trail) {
    steps.tag(Tag::Cut).index(slot);
    match cause {
        Cause::Near(source) => steps.index(source),
        Cause::Tangent(normal) => steps.index(64).integers(&normal),
        Cause::LeftOfEarlier => steps.index(65),
        Cause::RightOfLater => steps.index(66),
        Cause::OtherHalf => steps.index(67),
    };
    steps
        .natural(trail.dropped.into())
        .index(trail.fractions.len());
    steps.0.extend(
        trail
            .fractions
            .iter()
            .flat_map(|fraction| fraction.to_le_bytes()),
    );
}
