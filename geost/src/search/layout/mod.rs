//! Finds and improves layouts in floats, then turns them into decimals for the checker.

use super::board::{Board, Turn};

pub(crate) struct Improver<'s> {
    board: &'s Board<'s>,
}

impl<'s> Improver<'s> {
    pub(crate) fn new(board: &'s Board<'s>) -> Self {
        Self { board }
    }

    /// Searches for one turn. Returns `false` when further turns would be of no use.
    pub(crate) fn advance(&mut self, _turn: &Turn) -> bool {
        false
    }
}
