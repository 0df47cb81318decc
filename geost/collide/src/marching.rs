//! Marching squares, the plane form of Lorensen and Cline's marching cubes (SIGGRAPH 1987).

use std::collections::BTreeMap;
use std::ops::{Add, Mul};

/// The loops around the nodes of a grid that are inside a set, each with the set on its left.
///
/// A node is `[column, row]`, and the outermost ones count as outside. `crossing` gives the point of
/// a loop that lies between an inner node and an outer one.
pub fn marching_squares<P>(
    [columns, rows]: [usize; 2],
    is_inside: impl Fn([usize; 2]) -> bool,
    crossing: impl Fn([usize; 2], [usize; 2]) -> P,
) -> Vec<Vec<P>> {
    let node = |index: usize| [index % columns, index / columns];
    let is_inner = |[column, row]: [usize; 2]| {
        (1..columns - 1).contains(&column) && (1..rows - 1).contains(&row)
    };
    let inside: Vec<_> = (0..columns * rows)
        .map(|index| is_inner(node(index)) && is_inside(node(index)))
        .collect();

    // A crossing is named by its inner and its outer node. Each cell leads one that leaves the
    // set, going round the cell, to the next that enters it.
    let mut successors = BTreeMap::new();
    for first in (0..columns * rows.saturating_sub(1)).filter(|index| index % columns + 1 < columns)
    {
        let corners = [first, first + 1, first + columns + 1, first + columns];
        let corner = |index: usize| corners[index % 4];
        for exit in (0..4).filter(|&index| inside[corner(index)] && !inside[corner(index + 1)]) {
            let entry = (exit + 2..exit + 4)
                .find(|&index| inside[corner(index)])
                .unwrap_or(exit + 4);
            successors.insert(
                (corner(exit), corner(exit + 1)),
                (corner(entry), corner(entry - 1)),
            );
        }
    }
    let mut loops = Vec::new();
    while let Some((&start, _)) = successors.first_key_value() {
        let (mut at, mut points) = (start, Vec::new());
        while let Some(next) = successors.remove(&at) {
            points.push(crossing(node(at.0), node(at.1)));
            at = next;
        }
        loops.push(points);
    }
    loops
}

/// Halves the segment from a point inside a set to one outside, and returns its inner end.
pub fn bisect<P>(mut inside: P, mut outside: P, halvings: u32, contains: impl Fn(P) -> bool) -> P
where
    P: Copy + Add<Output = P> + Mul<f64, Output = P>,
{
    for _ in 0..halvings {
        let middle = (inside + outside) * 0.5;
        *(if contains(middle) {
            &mut inside
        } else {
            &mut outside
        }) = middle;
    }
    inside
}
