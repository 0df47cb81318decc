//! Finds the contours in a graph of pieces: the outer face of each connected part of it.
//!
//! Lines within that face, such as the bends of a flat pattern, so belong to no contour. A dart is
//! a piece in one direction, and has the number of the end that it leaves.

use std::collections::{BTreeMap, HashMap};

use super::links::{Graph, Sets};
use super::piece::Piece;

/// How many contours within each other may be tied together by stray lines.
const ROUNDS: usize = 8;

/// The darts of each contour, in order.
pub(super) fn trace(pieces: &[&Piece], graph: &Graph) -> Vec<Vec<usize>> {
    let node = |dart: usize| graph.ends[dart / 2].map_or(0, |ends| ends[dart % 2]);
    let kept = (0..pieces.len()).filter(|&piece| graph.ends[piece].is_some());
    let (closed, mut pending): (Vec<_>, Vec<_>) =
        kept.partition(|piece| node(2 * piece) == node(2 * piece + 1));
    let mut cycles: Vec<_> = closed.iter().map(|piece| vec![2 * piece]).collect();
    let mut is_taken = vec![false; 2 * pieces.len()];
    for _ in 0..ROUNDS {
        let found = cycles.len();
        for face in outer_faces(pieces, &pending, &node) {
            split(&face, &node, &mut cycles);
        }
        cycles[found..]
            .iter()
            .flatten()
            .for_each(|&dart| is_taken[node(dart)] = true);
        pending.retain(|piece| !is_taken[node(2 * piece)] && !is_taken[node(2 * piece + 1)]);
        if cycles.len() == found || pending.is_empty() {
            break;
        }
    }
    cycles
}

fn outer_faces(
    pieces: &[&Piece],
    among: &[usize],
    node: &impl Fn(usize) -> usize,
) -> Vec<Vec<usize>> {
    let mut darts: Vec<_> = among
        .iter()
        .flat_map(|piece| [2 * piece, 2 * piece + 1])
        .collect();
    darts.sort_by_key(|&dart| node(dart));
    // Arriving by a dart, a walk leaves by the next one counter-clockwise from its reverse.
    let mut next = vec![None; 2 * pieces.len()];
    for fan in darts.chunk_by_mut(|a, b| node(*a) == node(*b)) {
        sort_fan(pieces, fan);
        for (dart, after) in fan.iter().zip(fan.iter().cycle().skip(1)) {
            next[dart ^ 1] = Some(*after);
        }
    }
    let mut components = Sets::new(2 * pieces.len());
    (among.iter()).for_each(|piece| components.unite(node(2 * piece), node(2 * piece + 1)));
    let mut widest = BTreeMap::<usize, (f64, Vec<usize>)>::new();
    for &first in &darts {
        let origin = pieces[first / 2].end(0);
        let (mut face, mut dart, mut area) = (Vec::new(), first, 0.0);
        while let Some(after) = next[dart].take() {
            area += pieces[dart / 2].area(origin) * if dart % 2 == 0 { 1.0 } else { -1.0 };
            face.push(std::mem::replace(&mut dart, after));
        }
        let best = widest.entry(components.find(node(first))).or_default();
        if !face.is_empty() && (area > best.0 || best.1.is_empty()) {
            *best = (area, face);
        }
    }
    widest.into_values().map(|(_, face)| face).collect()
}

/// Sorts the darts that leave one node counter-clockwise. It looks a little way along each, so
/// that curvature tells apart those with one tangent.
fn sort_fan(pieces: &[&Piece], fan: &mut [usize]) {
    if fan.len() < 3 {
        return;
    }
    let leaving = |dart: usize| match (&pieces[dart / 2].edges[..], dart % 2) {
        (edges, 0) => edges[0],
        (edges, _) => edges[edges.len() - 1].reversed(),
    };
    let step = (fan.iter().map(|&dart| leaving(dart).length())).fold(f64::INFINITY, f64::min) / 8.0;
    let key = |dart: usize| {
        let edge = leaving(dart);
        let way = edge.point(step / edge.length()) - edge.from;
        // Lines that lie on each other keep their sides from one end to the other.
        let side = if way.x + 0.618 * way.y > 0.0 { 1 } else { -1 };
        let bearing = (way.angle() + 1.0).rem_euclid(std::f64::consts::TAU);
        ((bearing * 1e7).round() as i64, side * (dart / 2) as i64)
    };
    fan.sort_by_cached_key(|&dart| key(dart));
}

/// Cuts a walk into cycles that pass no node twice, and drops the lines that it walks both ways.
fn split(walk: &[usize], node: &impl Fn(usize) -> usize, cycles: &mut Vec<Vec<usize>>) {
    let (mut path, mut places) = (Vec::new(), HashMap::new());
    for &dart in walk {
        places.insert(node(dart), path.len());
        path.push(dart);
        if let Some(&start) = places.get(&node(dart ^ 1)) {
            let cycle = path.split_off(start);
            cycle
                .iter()
                .for_each(|&dart| _ = places.remove(&node(dart)));
            if cycle != [dart ^ 1, dart] {
                cycles.push(cycle);
            }
        }
    }
}
