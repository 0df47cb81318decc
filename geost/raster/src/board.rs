//! Which cells are taken, one bit each, row after row.

use super::polycube::Cell;

const BITS: usize = u64::BITS as usize;

#[derive(Clone)]
pub(super) struct Bitboard {
    pub extents: Cell,
    pub words: Vec<u64>,
    /// How many cells are not taken.
    pub free: usize,
}

impl Bitboard {
    pub fn new(extents: Cell) -> Self {
        let free = extents.iter().product::<i64>() as usize;
        Self {
            extents,
            words: vec![0; free.div_ceil(BITS)],
            free,
        }
    }

    pub fn cells(&self) -> usize {
        self.extents.iter().product::<i64>() as usize
    }

    pub fn index(&self, cell: &[i64]) -> usize {
        let digits = cell.iter().zip(&self.extents).rev();
        digits.fold(0, |index, (&at, &extent)| {
            index * extent as usize + at as usize
        })
    }

    pub fn cell(&self, mut index: usize) -> Cell {
        let digit = |&extent: &i64| {
            let at = index % extent as usize;
            index /= extent as usize;
            at as i64
        };
        self.extents.iter().map(digit).collect()
    }

    /// Takes a cell for good, unless it is off the board or taken already.
    pub fn block(&mut self, cell: &[i64]) {
        let is_on_board = cell
            .iter()
            .zip(&self.extents)
            .all(|(at, &extent)| (0..extent).contains(at));
        if is_on_board && !self.is_taken(self.index(cell)) {
            self.flip(self.index(cell), &[(0, 1)]);
            self.free -= 1;
        }
    }

    #[inline]
    pub fn is_taken(&self, index: usize) -> bool {
        self.words[index / BITS] >> (index % BITS) & 1 == 1
    }

    /// The first free cell, given that there is one, and none before `from`.
    pub fn first_free(&self, from: usize) -> usize {
        let mut word = from / BITS;
        while self.words[word] == u64::MAX {
            word += 1;
        }
        word * BITS + self.words[word].trailing_ones() as usize
    }

    #[inline]
    pub fn has_room(&self, corner: usize, runs: &[(usize, usize)]) -> bool {
        runs.iter().all(|&(offset, length)| {
            masks(corner + offset, length).all(|(word, mask)| self.words[word] & mask == 0)
        })
    }

    /// Takes these cells, or gives them back. The caller keeps [`free`](Self::free) true.
    #[inline]
    pub fn flip(&mut self, corner: usize, runs: &[(usize, usize)]) {
        for &(offset, length) in runs {
            masks(corner + offset, length).for_each(|(word, mask)| self.words[word] ^= mask);
        }
    }
}

/// The words that a run of cells lies in, each with the run's bits.
#[inline]
fn masks(first: usize, length: usize) -> impl Iterator<Item = (usize, u64)> {
    let last = first + length - 1;
    (first / BITS..last / BITS + 1).map(move |word| {
        let (from, to) = (
            first.saturating_sub(word * BITS),
            (last - word * BITS).min(BITS - 1),
        );
        (word, u64::MAX << from & u64::MAX >> (BITS - 1 - to))
    })
}
