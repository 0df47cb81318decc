//! Narrows a node of the disc search.

use super::journal::{Cause, Journal};
use super::outline::{Cut, Outline, Region};
use super::plan::{Plan, Wall};
use super::region::{Beyond, TooNear, dot};
use super::state::{DiscState, members};
use crate::cells::may_be_lex_leader;
use crate::steps::Tag;
use crate::tuning;

/// A cut must also be deep for the size of its outline, or propagation would creep.
#[inline]
fn least_depth(outline: &Outline) -> f64 {
    outline.size() * tuning::LEAST_CUT_SHARE + tuning::LEAST_CUT_DEPTH
}

impl DiscState {
    /// Cuts outlines until no cut is worth making. `None` if the node holds no layout.
    pub(super) fn settle(&mut self, plan: &Plan, journal: &mut Journal) -> Option<()> {
        self.count_cells(plan, journal)?;
        while self.unsettled != 0 {
            let alive = self.alive;
            for source in members(self.unsettled) {
                if self.alive >> source & 1 == 1 {
                    self.keep_in_circle(plan, source, journal)?;
                }
                self.unsettled &= !(1 << source);
                if self.present >> source & 1 == 1 {
                    self.keep_order(plan, source, journal)?;
                    self.push_others(plan, source, journal)?;
                }
            }
            if self.alive != alive {
                self.count_cells(plan, journal)?;
            }
        }
        Some(())
    }

    #[inline]
    fn note(&mut self, slot: usize, cut: Cut) -> Option<()> {
        match cut {
            Cut::Missed => {}
            Cut::Made => self.unsettled |= 1 << slot,
            Cut::All if self.present >> slot & 1 == 1 => return None,
            Cut::All => self.alive &= !(1 << slot),
        }
        Some(())
    }

    fn count_cells(&mut self, plan: &Plan, journal: &mut Journal) -> Option<()> {
        if journal.is_recording && !plan.tilings.is_empty() {
            journal.record.steps.tag(Tag::Count);
        }
        for tiling in &plan.tilings {
            let (alive, present) = (self.alive & tiling.mask, self.present & tiling.mask);
            if alive.count_ones() < tiling.needed {
                return None;
            } else if alive.count_ones() == tiling.needed {
                self.unsettled |= alive & !present;
                self.present |= alive;
            } else if present.count_ones() == tiling.needed {
                self.alive &= !tiling.mask | present;
            }
            let occupied = |cell: usize| {
                let bit = 1 << (tiling.slots.start + cell);
                (self.present & bit != 0 || self.alive & bit == 0)
                    .then_some(self.present & bit != 0)
            };
            may_be_lex_leader(tiling.order.iter().copied(), &tiling.images, occupied)
                .then_some(())?;
        }
        Some(())
    }

    fn keep_in_circle(&mut self, plan: &Plan, slot: usize, journal: &mut Journal) -> Option<()> {
        let Wall::Circle(wall) = plan.wall else {
            return Some(());
        };
        let reach = wall - plan.slots[slot].radius;
        for _ in 0..tuning::MOST_TANGENTS {
            let outline = &mut self.outlines[slot];
            let size = outline.size();
            // A few tangents follow an arc to within a small part of its height.
            let tolerated = reach
                + size * size / (tuning::TANGENT_FINENESS * reach.max(size))
                + (outline.slop as f64 * 2.0 + tuning::LEAST_CUT_DEPTH);
            let outermost = *outline
                .corners()
                .iter()
                .max_by(|a, b| dot(**a, **a).total_cmp(&dot(**b, **b)))?;
            if dot(outermost, outermost) <= tolerated * tolerated {
                break;
            }
            let tangent = Beyond::tangent(outline, reach, outermost);
            let cut = outline.cut(&tangent, &mut journal.trail);
            match journal.note(slot, Cause::Tangent(tangent.normal), cut) {
                Cut::Made => {}
                cut => return self.note(slot, cut),
            }
        }
        Some(())
    }

    fn keep_order(&mut self, plan: &Plan, source: usize, journal: &mut Journal) -> Option<()> {
        let Outline {
            low, high, slop, ..
        } = self.outlines[source];
        let later = plan
            .slots
            .get(source + 1)
            .is_some_and(|next| next.follows)
            .then(|| (source + 1, -1.0, -low[0]));
        let earlier = plan.slots[source]
            .follows
            .then(|| (source - 1, 1.0, high[0]));
        for (slot, sign, limit) in later.into_iter().chain(earlier) {
            let outline = &mut self.outlines[slot];
            let limit = limit + slop as f64;
            let worthwhile = Beyond::line(outline, [sign, 0.0], limit + least_depth(outline));
            if outline
                .corners()
                .iter()
                .any(|&corner| worthwhile.seems_to_hold(corner))
            {
                let cut = outline.cut(
                    &Beyond::line(outline, [sign, 0.0], limit),
                    &mut journal.trail,
                );
                let cause = if slot > source {
                    Cause::LeftOfEarlier
                } else {
                    Cause::RightOfLater
                };
                self.note(slot, journal.note(slot, cause, cut))?;
            }
        }
        Some(())
    }

    /// Cuts from each other outline what is too near to all of `source`.
    fn push_others(&mut self, plan: &Plan, source: usize, journal: &mut Journal) -> Option<()> {
        let other = self.outlines[source];
        for slot in members(self.alive & !(1 << source)) {
            let own = &mut self.outlines[slot];
            let distance = plan.slots[source].radius + plan.slots[slot].radius;
            let gaps = [0, 1].map(|axis| {
                let (before, after) = (
                    other.low[axis] - own.high[axis],
                    own.low[axis] - other.high[axis],
                );
                let gap = if before > after { before } else { after };
                if gap > 0.0 { gap } else { 0.0 }
            });
            if dot(gaps, gaps) >= distance * distance {
                continue;
            }
            let worthwhile = TooNear::new(own, &other, distance - least_depth(own));
            if own
                .corners()
                .iter()
                .any(|&corner| worthwhile.seems_to_hold(corner))
            {
                journal.cuts += 1;
                let cut = own.cut(&TooNear::new(own, &other, distance), &mut journal.trail);
                self.note(slot, journal.note(slot, Cause::Near(source), cut))?;
            }
        }
        Some(())
    }
}
