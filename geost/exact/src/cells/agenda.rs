//! The pairs of cells that are not yet shown to be apart.

use std::collections::BinaryHeap;

use crate::tuning::PAIRS_BY_LACK;

/// Two cells not yet shown to be apart.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Open {
    /// The bits of a positive double: how much of the clearance may be lacking.
    pub lack: u64,
    pub cells: [usize; 2],
}

/// Gives the pair that may lack most and, once that has long been in vain, in turn the one whose
/// lack times size is greatest.
///
/// By lack alone, a seam that can never be resolved would hide a plain clash beside it. A proof
/// that there is no clash must go through every pair, so the order costs it nothing.
#[derive(Default)]
pub(super) struct Agenda {
    /// `None` once it is taken.
    pairs: Vec<Option<Open>>,
    /// Each holds every pair, by the bits of its rank, its cells and its place in `pairs`.
    orders: [BinaryHeap<(u64, [usize; 2], usize)>; 2],
    taken: usize,
}

impl Agenda {
    pub(super) fn push(&mut self, open: Open, size: f64) {
        let bulk = f64::from_bits(open.lack) * size;
        for (order, rank) in self.orders.iter_mut().zip([open.lack, bulk.to_bits()]) {
            order.push((rank, open.cells, self.pairs.len()));
        }
        self.pairs.push(Some(open));
    }

    /// The next pair that may lack more than `tolerated`. The others are dropped.
    pub(super) fn pop(&mut self, tolerated: f64) -> Option<Open> {
        self.taken += 1;
        let turn = self.taken.saturating_sub(PAIRS_BY_LACK) % 2;
        loop {
            let (.., place) = self.orders[turn].pop()?;
            let open = self.pairs[place].take();
            if open.is_some_and(|open| f64::from_bits(open.lack) > tolerated) {
                return open;
            }
        }
    }
}
