//! A tree of boxes, for finding the few objects or edges near a place.
//!
//! Unlike an R-tree's, its boxes may be infinite, and a search takes any test of a box.

use geost_interval::Interval;

use crate::tuning::AXIS_SAMPLE;

/// A bounding volume hierarchy over boxes of intervals, split at medians.
#[derive(Debug)]
pub struct BoxTree<const AXES: usize> {
    /// Each node comes before its descendants.
    nodes: Vec<Node<AXES>>,
}

#[derive(Debug)]
struct Node<const AXES: usize> {
    bounds: [Interval; AXES],
    /// The first node after its descendants.
    after: u32,
    /// For a leaf.
    item: u32,
}

impl<const AXES: usize> BoxTree<AXES> {
    /// Items are numbered from 0 in the order given.
    pub fn new(boxes: impl Iterator<Item = [Interval; AXES]>) -> Self {
        let mut leaves: Vec<_> = (0..).zip(boxes).collect();
        let mut index = Self {
            nodes: Vec::with_capacity(2 * leaves.len()),
        };
        if !leaves.is_empty() {
            index.grow(&mut leaves);
        }
        index
    }

    fn grow(&mut self, leaves: &mut [(u32, [Interval; AXES])]) -> [Interval; AXES] {
        let position = self.nodes.len();
        let (item, bounds) = leaves[0];
        self.nodes.push(Node {
            bounds,
            after: 0,
            item,
        });
        if leaves.len() > 1 {
            let axis = most_telling_axis(leaves);
            let middle = leaves.len() / 2;
            leaves.select_nth_unstable_by(middle, |a, b| {
                place(&a.1[axis]).total_cmp(&place(&b.1[axis]))
            });
            let (left, right) = leaves.split_at_mut(middle);
            let (left, right) = (self.grow(left), self.grow(right));
            self.nodes[position].bounds = std::array::from_fn(|axis| left[axis].hull(&right[axis]));
        }
        self.nodes[position].after = self.nodes.len() as u32;
        self.nodes[position].bounds
    }

    /// Holds every box. It is empty if there is none.
    pub(super) fn bounds(&self) -> [Interval; AXES] {
        self.nodes
            .first()
            .map_or([Interval::EMPTY; AXES], |root| root.bounds)
    }

    /// The items whose boxes pass the test. A box that fails must hold none that passes.
    pub(super) fn find(
        &self,
        mut test: impl FnMut(&[Interval; AXES]) -> bool,
    ) -> impl Iterator<Item = usize> {
        let mut next = 0;
        std::iter::from_fn(move || {
            while let Some(node) = self.nodes.get(next) {
                if !test(&node.bounds) {
                    next = node.after as usize;
                    continue;
                }
                next += 1;
                if node.after as usize == next {
                    return Some(node.item as usize);
                }
            }
            None
        })
    }

    /// The items whose boxes meet or touch this one.
    pub fn meeting(&self, query: [Interval; AXES]) -> impl Iterator<Item = usize> {
        self.find(move |bounds| meet(bounds, &query))
    }
}

pub(super) fn meet(first: &[Interval], second: &[Interval]) -> bool {
    first
        .iter()
        .zip(second)
        .all(|(a, b)| a.lo() <= b.hi() && b.lo() <= a.hi())
}

/// Twice the middle, kept finite.
fn place(range: &Interval) -> f64 {
    const FAR: f64 = 1e150;
    range.lo().clamp(-FAR, FAR) + range.hi().clamp(-FAR, FAR)
}

/// The axis along which a sample of the boxes is most spread out, next to their own widths.
fn most_telling_axis<const AXES: usize>(leaves: &[(u32, [Interval; AXES])]) -> usize {
    let spread = |axis: usize| {
        let (mut least, mut most, mut widths) = (f64::INFINITY, f64::NEG_INFINITY, 1e-300);
        for (_, bounds) in leaves.iter().step_by(leaves.len().div_ceil(AXIS_SAMPLE)) {
            let range = &bounds[axis];
            (least, most) = (least.min(place(range)), most.max(place(range)));
            widths += Some(range.hi() - range.lo())
                .filter(|width| width.is_finite())
                .unwrap_or(0.0);
        }
        (most - least) / widths
    };
    let spreads: [f64; AXES] = std::array::from_fn(spread);
    (0..AXES)
        .max_by(|&a, &b| spreads[a].total_cmp(&spreads[b]))
        .unwrap_or(0)
}
