//! Decides which ends of pieces meet.

use std::collections::HashMap;

use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::piece::Piece;
use crate::tuning::{MERGE, NEIGHBOURS};

type End = GeomWithData<[f64; 2], usize>;

/// Pieces as the edges of a graph. The ends of piece `n` are numbered `2n` and `2n + 1`, and a
/// node has the number of one of its ends.
pub(super) struct Graph {
    /// The two nodes of each piece, or `None` if it repeats another.
    pub ends: Vec<Option<[usize; 2]>>,
}

/// Disjoint sets, with path halving.
pub(super) struct Sets(Vec<usize>);

impl Sets {
    pub(super) fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    pub(super) fn find(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    pub(super) fn unite(&mut self, first: usize, second: usize) {
        let (first, second) = (self.find(first), self.find(second));
        self.0[first.max(second)] = first.min(second);
    }
}

/// Merges ends within `merge` of each other, and then ties each end that is still loose to the
/// nearest within `reach`.
pub(super) fn link(pieces: &[&Piece], merge: f64, reach: f64) -> Graph {
    let point = |end: usize| pieces[end / 2].end(end % 2);
    let mut nodes = Sets::new(2 * pieces.len());
    let mut ends = Vec::new();
    for (index, piece) in pieces.iter().enumerate() {
        // What closes by itself is a contour, whatever else touches it.
        match piece.end(0).distance(piece.end(1)) <= merge.min(1e-3 * piece.length) {
            true => nodes.unite(2 * index, 2 * index + 1),
            false => ends.extend([2 * index, 2 * index + 1]),
        }
    }
    let tree = RTree::bulk_load(
        ends.iter()
            .map(|&end| End::new(point(end).array(), end))
            .collect(),
    );
    for &end in &ends {
        let radius = merge.min(MERGE * pieces[end / 2].length);
        let near = tree.locate_within_distance(point(end).array(), radius * radius);
        for other in near.take(NEIGHBOURS).map(|found| found.data) {
            if point(end).distance(point(other)) <= MERGE * pieces[other / 2].length {
                nodes.unite(end, other);
            }
        }
    }
    let is_kept = without_duplicates(pieces, &mut nodes, merge);
    ends.retain(|end| is_kept[end / 2]);
    tie_loose_ends(pieces, &ends, &tree, &mut nodes, reach);
    let mut both = |index: usize| [0, 1].map(|which| nodes.find(2 * index + which));
    let ends = (0..pieces.len()).map(|index| is_kept[index].then(|| both(index)));
    Graph {
        ends: ends.collect(),
    }
}

/// Two pieces between the same nodes are one if they are as long and bend alike.
fn without_duplicates(pieces: &[&Piece], nodes: &mut Sets, near: f64) -> Vec<bool> {
    let mut between = HashMap::<[usize; 2], Vec<(f64, f64)>>::new();
    let is_new = |(index, piece): (usize, &&Piece)| {
        let [start, end] = [0, 1].map(|which| nodes.find(2 * index + which));
        if start == end {
            return true;
        }
        let area = piece.area(piece.end(0)) * if start < end { 1.0 } else { -1.0 };
        let near = near.min(1e-3 * piece.length);
        let earlier = between.entry([start.min(end), start.max(end)]).or_default();
        let is_new = !earlier.iter().take(NEIGHBOURS).any(|(length, other)| {
            (length - piece.length).abs() <= 4.0 * near && (other - area).abs() <= near * length
        });
        earlier.extend(is_new.then_some((piece.length, area)));
        is_new
    };
    pieces.iter().enumerate().map(is_new).collect()
}

/// The narrowest gaps are closed first, and those between two loose ends before any other.
fn tie_loose_ends(
    pieces: &[&Piece],
    ends: &[usize],
    tree: &RTree<End>,
    nodes: &mut Sets,
    reach: f64,
) {
    let point = |end: usize| pieces[end / 2].end(end % 2);
    let mut degrees = vec![0_usize; 2 * pieces.len()];
    ends.iter().for_each(|&end| degrees[nodes.find(end)] += 1);
    let mut is_loose = vec![false; degrees.len()];
    ends.iter()
        .for_each(|&end| is_loose[end] = degrees[nodes.find(end)] == 1);
    let mut ties = Vec::new();
    for &end in ends.iter().filter(|&&end| is_loose[end]) {
        let near = tree
            .nearest_neighbor_iter(&point(end).array())
            .take(NEIGHBOURS / 2);
        let near = near.map(|found| (found.data, point(end).distance(point(found.data))));
        for (other, gap) in near.take_while(|(_, gap)| *gap <= reach) {
            let is_folded =
                nodes.find(other) == nodes.find(end ^ 1) && gap > MERGE * pieces[end / 2].length;
            if nodes.find(other) != nodes.find(end) && !is_folded {
                ties.push((!is_loose[other], gap, end, other));
            }
        }
    }
    ties.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    for (is_to_junction, _, end, other) in ties {
        if is_loose[end] && (is_to_junction || is_loose[other]) {
            (is_loose[end], is_loose[other]) = (false, false);
            nodes.unite(end, other);
        }
    }
}
