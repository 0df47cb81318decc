//! Lets a load sink to the floor and slide toward the origin. The search fills a room from all its
//! corners, which would leave parts in the air and the free room in the middle.

use crate::cargo::{Cuboid, other_axes};

/// Moves each of `solids` back along each axis as far as it goes. Returns the work done.
pub fn settle(solids: &mut [Cuboid], obstacles: &[Cuboid]) -> u64 {
    // The last pass is downward too, since a slide may take a support away.
    [2, 0, 1, 0, 2]
        .into_iter()
        .map(|axis| slide(solids, obstacles, axis))
        .sum()
}

fn slide(solids: &mut [Cuboid], obstacles: &[Cuboid], axis: usize) -> u64 {
    let mut order: Vec<_> = solids.iter_mut().collect();
    order.sort_by_key(|solid| solid.low[axis]);
    // By their far ends, so that the first one met from behind is the one that stops a solid.
    let mut settled = obstacles.to_vec();
    settled.sort_by_key(|solid| solid.high[axis]);
    let mut work = 0;
    for solid in order {
        let is_in_line = |other: &&Cuboid| {
            (other_axes(axis).iter()).all(|&side| {
                other.low[side] < solid.high[side] && solid.low[side] < other.high[side]
            })
        };
        let behind =
            &settled[..settled.partition_point(|other| other.high[axis] <= solid.low[axis])];
        let stop = if solid.low[axis] > 0 {
            behind.iter().rev().inspect(|_| work += 1).find(is_in_line)
        } else {
            None
        };
        let gap = solid.low[axis] - stop.map_or(0, |stop| stop.high[axis]);
        solid.low[axis] -= gap;
        solid.high[axis] -= gap;
        settled.insert(
            settled.partition_point(|other| other.high[axis] <= solid.high[axis]),
            *solid,
        );
        work += 30;
    }
    work
}
