//! Where to split a node of the disc search.

use super::journal::{Cause, Journal, write_cut};
use super::outline::Cut;
use super::plan::{MOST_SLOTS, Plan, Wall};
use super::region::{Beyond, dot, minus, squared_distance};
use super::state::{DiscState, members};
use crate::branch_and_bound::Step;
use crate::steps::Tag;
use crate::tuning;

/// The container is fixed, so a node says nothing of the cost. It is paused when
/// the centres of its outlines are a layout, or all but.
pub(crate) fn expand(plan: &Plan, mut state: DiscState, journal: &mut Journal) -> Step<DiscState> {
    if state.settle(plan, journal).is_none() {
        return Step::Refuted;
    }
    let undecided = state.alive & !state.present;
    let open_cell = plan
        .tilings
        .iter()
        .flat_map(|tiling| tiling.order.iter().map(|cell| tiling.slots.start + cell))
        .find(|slot| undecided >> slot & 1 == 1);
    let widest = most_in_conflict(plan, &state);
    match (open_cell, widest) {
        (Some(cell), widest) if widest.is_none_or(|slot| is_due(plan, &state, cell, slot)) => {
            if journal.is_recording {
                journal.record.split.tag(Tag::Occupy).index(cell);
            }
            let mut vacant = state.clone();
            vacant.alive &= !(1 << cell);
            state.present |= 1 << cell;
            state.unsettled |= 1 << cell;
            Step::Split {
                bound: f64::NEG_INFINITY,
                parts: [state, vacant],
                fine: false,
            }
        }
        (_, Some(slot)) => halve(state, slot, journal),
        _ => Step::Paused(state),
    }
}

/// Cells come first, but for discs that are much larger and still loose.
fn is_due(plan: &Plan, state: &DiscState, cell: usize, slot: usize) -> bool {
    plan.slots[slot].radius <= plan.slots[cell].radius
        || state.outlines[slot].size() < 2.0 * plan.slots[cell].radius
}

/// The slot most worth halving, among those whose centres are in conflict. A disc that rattles
/// is in none, and is left alone.
fn most_in_conflict(plan: &Plan, state: &DiscState) -> Option<usize> {
    let mut centres = [[0.0; 2]; MOST_SLOTS];
    let mut overlaps = [0.0; MOST_SLOTS];
    let mut slop = 0;
    let mut weighted = [0.0; MOST_SLOTS];
    for slot in members(state.present) {
        let (centre, radius) = (state.outlines[slot].centre(), plan.slots[slot].radius);
        centres[slot] = centre;
        slop = state.outlines[slot].slop.max(slop);
        // A small disc can usually move elsewhere, so its conflicts say little.
        let weight = (radius / plan.slots[0].radius).powi(3).max(f64::EPSILON);
        if let Wall::Circle(wall) = plan.wall {
            overlaps[slot] = (dot(centre, centre).sqrt() + radius - wall).max(0.0);
            weighted[slot] = overlaps[slot] * weight;
        }
        for earlier in members(state.present & !(u64::MAX << slot)) {
            let (distance, squared) = (
                radius + plan.slots[earlier].radius,
                squared_distance(centre, centres[earlier]),
            );
            if squared < distance * distance {
                let overlap = distance - squared.sqrt();
                for either in [slot, earlier] {
                    overlaps[either] += overlap;
                    weighted[either] += overlap * weight;
                }
            }
        }
    }
    let least = tuning::DISC_RESOLUTION + tuning::SLOPS_OF_OVERLAP * slop as f64;
    let score = |slot: usize| {
        state.outlines[slot].size() * weighted[slot] * plan.slots[slot].radius.powi(2)
    };
    let candidates = members(state.present)
        .filter(|&slot| overlaps[slot] > least && state.outlines[slot].size() > least / 8.0);
    candidates
        .map(|slot| (score(slot), slot))
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, slot)| slot)
}

/// Splits an outline across the longer side of its bounding box.
fn halve(mut state: DiscState, slot: usize, journal: &mut Journal) -> Step<DiscState> {
    let outline = state.outlines[slot];
    let sides = minus(outline.high, outline.low);
    let axis = usize::from(sides[1] > sides[0]);
    let middle = outline.low[axis].midpoint(outline.high[axis]);
    state.unsettled |= 1 << slot;
    let mut parts = [state.clone(), state];
    let Journal {
        record,
        trail,
        is_recording,
        ..
    } = journal;
    if *is_recording {
        record
            .split
            .tag(Tag::Halve)
            .index(slot)
            .index(axis)
            .integers(&[2.0 * middle]);
    }
    for ((part, steps), sign) in parts.iter_mut().zip(&mut record.parts).zip([1.0, -1.0]) {
        let mut normal = [0.0; 2];
        normal[axis] = sign;
        let (own, other_half) = (
            &mut part.outlines[slot],
            Beyond::line(&outline, normal, sign * middle),
        );
        let mut cut = own.cut(&other_half, trail);
        let lacked_room = cut == Cut::Missed;
        if lacked_room {
            own.widen();
            cut = own.cut(&other_half, trail);
        }
        debug_assert_eq!(cut, Cut::Made);
        if *is_recording {
            if lacked_room {
                steps.tag(Tag::Widen).index(slot);
            }
            write_cut(steps, slot, Cause::OtherHalf, trail);
        }
    }
    Step::Split {
        bound: f64::NEG_INFINITY,
        parts,
        fine: outline.size() < tuning::FINE_OUTLINE,
    }
}
