//! For rectangles in the plane: the first free cell of each column.
//!
//! A *valley* is a stretch of columns of one height, between higher ones. A rectangle that covers a
//! cell of its floor stands on that floor, since the cells beside and below the floor are taken.

use super::board::Bitboard;
use super::puzzle::{Piece, Puzzle};

pub(super) struct Skyline {
    heights: Vec<usize>,
    rows: usize,
    /// Whether every cell above the skyline is free.
    is_open: bool,
}

/// The first cell of a valley's floor, and its width.
pub(super) struct Valley {
    pub cell: usize,
    pub width: usize,
}

/// Which lengths below 128 the remaining pieces can add up to, one bit each.
struct Sums(u128);

impl Sums {
    fn along(axis: usize, pieces: &[Piece], counts: &[usize]) -> Self {
        let mut sums: u128 = 1;
        for (piece, &count) in pieces.iter().zip(counts) {
            for _ in 0..count {
                let longer = piece
                    .forms
                    .iter()
                    .map(|form| sums.unbounded_shl(form.size[axis] as u32));
                let more = longer.fold(sums, |all, one| all | one);
                if std::mem::replace(&mut sums, more) == more {
                    break;
                }
            }
        }
        Self(sums)
    }

    /// How much of this length must stay uncovered, at least.
    fn shortfall(&self, length: usize) -> usize {
        127_usize
            .checked_sub(length)
            .map_or(0, |excess| (self.0 << excess).leading_zeros() as usize)
    }
}

impl Skyline {
    pub fn of(puzzle: &Puzzle) -> Option<Self> {
        let &[columns, rows] = &puzzle.board.extents[..] else {
            return None;
        };
        let mut forms = puzzle.pieces.iter().flat_map(|piece| &piece.forms);
        forms
            .all(|form| form.volume as i64 == form.size[0] * form.size[1])
            .then_some(())?;
        let mut skyline = Self {
            heights: vec![0; columns as usize],
            rows: rows as usize,
            is_open: puzzle.board.free == puzzle.board.cells(),
        };
        skyline.level(&puzzle.board, 0, columns as usize);
        Some(skyline)
    }

    /// Sets `width` columns to their first free cell, from the row of `cell` upward.
    pub fn level(&mut self, board: &Bitboard, cell: usize, width: usize) {
        let columns = self.heights.len();
        for column in cell % columns..cell % columns + width {
            let is_free = |row: &usize| !board.is_taken(row * columns + column);
            self.heights[column] = (cell / columns..self.rows)
                .find(is_free)
                .unwrap_or(self.rows);
        }
    }

    /// The same after a rectangle of this height was put on `cell`.
    pub fn raise(&mut self, board: &Bitboard, cell: usize, [width, height]: [usize; 2]) {
        self.level(board, cell + height * self.heights.len(), width);
    }

    /// Whether each height is the first free cell of its column.
    pub fn matches(&self, board: &Bitboard) -> bool {
        let mut rebuilt = Self {
            heights: vec![0; self.heights.len()],
            ..*self
        };
        rebuilt.level(board, 0, self.heights.len());
        rebuilt.heights == self.heights
    }

    /// The narrowest valley, unless more than `slack` cells must stay empty.
    pub fn narrowest(&self, pieces: &[Piece], counts: &[usize], slack: usize) -> Option<Valley> {
        let [across, upward] = [0, 1].map(|axis| Sums::along(axis, pieces, counts));
        let (mut lost_in_floors, mut lost_in_columns) = (0, 0);
        let (mut best, mut column) = (None::<Valley>, 0_usize);
        for stretch in self.heights.chunk_by(|a, b| a == b) {
            let (height, width) = (stretch[0], stretch.len());
            let is_higher =
                |column: usize| self.heights.get(column).is_none_or(|&other| other > height);
            if height < self.rows && is_higher(column.wrapping_sub(1)) && is_higher(column + width)
            {
                lost_in_floors += across.shortfall(width);
                if best.as_ref().is_none_or(|best| width < best.width) {
                    best = Some(Valley {
                        cell: height * self.heights.len() + column,
                        width,
                    });
                }
            }
            if self.is_open {
                lost_in_columns += width * upward.shortfall(self.rows - height);
            }
            column += width;
        }
        best.filter(|_| lost_in_floors.max(lost_in_columns) <= slack)
    }
}
