//! The pairs of cells that are not yet shown to be apart.

use std::collections::BinaryHeap;

/// Two cells not yet shown to be apart.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Open {
    /// The bits of a positive double: how much of the clearance may be lacking.
    pub lack: u64,
    pub cells: [usize; 2],
}

/// Gives in turn the pair that may lack most, and the one whose lack times size is greatest.
///
/// By lack alone, a seam that can never be resolved would hide a plain clash beside it. A proof
/// that there is no clash must go through every pair, so the order costs it nothing.
#[derive(Default)]
pub(super) struct Agenda {
    /// `None` once it is taken.
    pairs: Vec<Option<Open>>,
    /// Each holds every pair, by the bits of its rank and its place in `pairs`.
    orders: [BinaryHeap<(u64, usize)>; 2],
    turn: usize,
}

impl Agenda {
    pub(super) fn push(&mut self, open: Open, size: f64) {
        let bulk = f64::from_bits(open.lack) * size;
        for (order, rank) in self.orders.iter_mut().zip([open.lack, bulk.to_bits()]) {
            order.push((rank, self.pairs.len()));
        }
        self.pairs.push(Some(open));
    }

    /// The next pair that may lack more than `tolerated`. The others are dropped.
    pub(super) fn pop(&mut self, tolerated: f64) -> Option<Open> {
        self.turn = 1 - self.turn;
        loop {
            let (_, place) = self.orders[self.turn].pop()?;
            let open = self.pairs[place].take();
            if open.is_some_and(|open| f64::from_bits(open.lack) > tolerated) {
                return open;
            }
        }
    }
}
