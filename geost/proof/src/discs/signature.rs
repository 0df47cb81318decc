//! A plan as the fixed text of [`signature`](crate::signature).

use super::outline::Outline;
use super::plan::{Plan, Slot, Tiling, Wall};
use super::state::DiscState;
use crate::signature::{list, option};

pub(super) fn of(plan: &Plan) -> String {
    let Plan {
        scale,
        wall,
        slots,
        tilings,
        root,
        ..
    } = plan;
    let wall = match wall {
        Wall::Rectangle(halves) => format!("Rectangle({halves:?})"),
        Wall::Circle(radius) => format!("Circle({radius:?})"),
    };
    format!(
        "Plan {{ scale: {scale:?}, wall: {wall}, slots: {}, tilings: {}, root: {} }}",
        list(slots, slot),
        list(tilings, tiling),
        option(root, state)
    )
}

fn slot(slot: &Slot) -> String {
    let Slot {
        radius,
        batch,
        follows,
    } = slot;
    format!("Slot {{ radius: {radius:?}, batch: {batch}, follows: {follows} }}")
}

fn tiling(tiling: &Tiling) -> String {
    let Tiling {
        slots,
        mask,
        needed,
        order,
        images,
    } = tiling;
    format!(
        "Tiling {{ slots: {slots:?}, mask: {mask}, needed: {needed}, order: {order:?}, \
         images: {images:?} }}"
    )
}

fn state(state: &DiscState) -> String {
    let DiscState {
        outlines,
        alive,
        present,
        unsettled,
    } = state;
    format!(
        "DiscState {{ outlines: {}, alive: {alive}, present: {present}, unsettled: {unsettled} }}",
        list(outlines, outline)
    )
}

fn outline(outline: &Outline) -> String {
    let Outline {
        low,
        high,
        slop,
        count,
        corners,
    } = outline;
    // The unused corners are part of the text too.
    format!(
        "Outline {{ low: {low:?}, high: {high:?}, slop: {slop}, count: {count}, \
         corners: {corners:?} }}"
    )
}
