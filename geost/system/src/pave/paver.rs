//! The search: separate a box, keep what is settled, and cut what is not.

use std::collections::VecDeque;

use geost_expr::Truth;
use geost_interval::{Interval, float_state};

use super::axis::{self, Axis};
use super::separator::{Cell, Separator, Sides};
use super::{PaverError, tuning};

/// One box of a paving.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Piece {
    /// One for each axis.
    pub sides: Sides,
    /// Whether every point of it is proved to be a solution. If not, it is undecided, and narrow
    /// unless doubles cannot cut it.
    pub is_inner: bool,
}

/// An iterator over closed boxes that together hold every solution, and share only faces.
///
/// Its memory does not grow with the number of boxes. On an unbounded set it may never end.
///
/// ```
/// use geost_system::{Paver, System, Unknown};
///
/// let unknowns = ["x", "y"].map(|name| Unknown::new(name, -2, 2));
/// let disc = System::new(unknowns, ["x^2 + y^2 <= 1".parse()?])?;
/// for piece in Paver::of(&disc, Some(0.1))? {
///     assert!(piece.is_inner || piece.sides.iter().all(|side| side.width() < 0.1));
/// }
///
/// let paving = Paver::of(&disc, Some(0.001))?.finish(1_000_000, &|| false);
/// assert!(3.14 < paving.inner_volume && paving.inner_volume + paving.undecided_volume < 3.143);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Paver<S: Separator> {
    separator: S,
    pub(super) axes: Vec<Axis>,
    pub(super) waiting: VecDeque<(Sides, S::Memory)>,
    pub(super) ready: Vec<Piece>,
    cells: Vec<Cell<S::Memory>>,
    pub(super) nodes: u64,
}

impl<S: Separator> Paver<S> {
    /// Paves the part of a set that lies in some boxes, which have a side for each axis.
    ///
    /// # Errors
    ///
    /// There are no axes or too many, or a box has another number of sides.
    pub fn new(
        separator: S,
        axes: Vec<Axis>,
        boxes: impl IntoIterator<Item = (Sides, S::Memory)>,
    ) -> Result<Self, PaverError> {
        let mut waiting: VecDeque<_> = boxes.into_iter().collect();
        if !(1..=tuning::MOST_AXES).contains(&axes.len()) {
            return Err(PaverError::Dimension(axes.len()));
        }
        if let Some((sides, _)) = waiting.iter().find(|(sides, _)| sides.len() != axes.len()) {
            return Err(PaverError::Dimension(sides.len()));
        }
        waiting.retain(|(sides, _)| !sides.iter().any(Interval::is_empty));
        Ok(Self {
            separator,
            axes,
            waiting,
            ready: Vec::new(),
            cells: Vec::new(),
            nodes: 0,
        })
    }

    /// What the sides of a box stand for.
    pub fn axes(&self) -> &[Axis] {
        &self.axes
    }

    /// Works on a batch of boxes: the oldest, which are the widest, or else the newest.
    pub(super) fn advance(&mut self, widest_first: bool) {
        let mut cells = std::mem::take(&mut self.cells);
        let count = self.waiting.len().min(tuning::BATCH);
        let start = if widest_first {
            0
        } else {
            self.waiting.len() - count
        };
        let taken = self.waiting.drain(start..start + count);
        cells.extend(taken.map(|(sides, memory)| Cell::new(&sides, memory)));
        let mut given: Vec<Interval> = Vec::with_capacity(count * self.axes.len());
        cells
            .iter()
            .for_each(|cell| given.extend_from_slice(&cell.sides));
        self.nodes += count as u64;
        float_state::with_default(|| {
            float_state::preserving(|| self.separator.separate(&mut cells));
            for (cell, given) in cells.iter_mut().zip(given.chunks(self.axes.len())) {
                self.settle(cell, given);
            }
        });
        cells.clear();
        self.cells = cells;
    }

    fn settle(&mut self, cell: &mut Cell<S::Memory>, given: &[Interval]) {
        if cell.truth == Truth::False || cell.sides.iter().any(Interval::is_empty) {
            return;
        }
        let has_doubt = self.snap(cell, given);
        let Cell {
            sides,
            doubtful,
            inflated,
            memory,
            ..
        } = cell;
        if !has_doubt {
            return self.emit(sides, true);
        }
        if axis::is_narrow(&self.axes, doubtful) {
            peel(sides, doubtful, |slab| self.emit(slab, true));
            return self.emit(doubtful, false);
        }
        give_back_thin_slabs(doubtful, sides);
        peel(sides, doubtful, |slab| self.emit(slab, true));
        if let Some((is_inner, hole)) = inflated
            && self.is_worth_cutting_out(hole, sides)
        {
            peel(sides, hole, |slab| self.wait(slab, memory));
            if *is_inner {
                self.emit(hole, true);
            }
        } else if let Some((index, halves)) = axis::cut(&self.axes, sides) {
            for half in <[_; 2]>::from(halves) {
                sides[index] = half;
                self.wait(sides, memory);
            }
        } else {
            self.emit(sides, false);
        }
    }

    /// Widens the box and its doubtful part to the grid, and returns whether there is such a part.
    /// That part also takes in its own faces, since the closed slabs around it are to be inner.
    fn snap(&self, cell: &mut Cell<S::Memory>, given: &[Interval]) -> bool {
        let (sides, doubtful) = (&mut cell.sides[..], &mut cell.doubtful[..]);
        doubtful
            .iter_mut()
            .zip(&*sides)
            .for_each(|(doubt, side)| *doubt = doubt.intersection(side));
        if cell.truth == Truth::True || doubtful.iter().any(Interval::is_empty) {
            doubtful.fill(Interval::EMPTY);
        }
        for (index, axis) in self.axes.iter().enumerate() {
            let (narrowed, wide) = (
                sides[index],
                axis.outward(&sides[index]).intersection(&given[index]),
            );
            sides[index] = wide;
            // What the grid adds holds no solution.
            for (end, moved) in [(narrowed.lo(), wide.lo()), (narrowed.hi(), wide.hi())] {
                if end != moved {
                    let own = doubtful[index].hull(&Interval::new(end.min(moved), end.max(moved)));
                    doubtful.copy_from_slice(given);
                    doubtful[index] = own;
                }
            }
        }
        if doubtful[0].is_empty() {
            return false;
        }
        for ((doubt, side), axis) in doubtful.iter_mut().zip(&*sides).zip(&self.axes) {
            *doubt = axis.beyond(doubt).intersection(side);
        }
        true
    }

    /// Shrinks an inflated box to the grid and to `sides`, and weighs what is left.
    fn is_worth_cutting_out(&self, hole: &mut [Interval], sides: &[Interval]) -> bool {
        let mut share = 1.0;
        for ((part, side), axis) in hole.iter_mut().zip(sides).zip(&self.axes) {
            if !side.is_subset(part) {
                *part = axis.inward(part);
            }
            *part = part.intersection(side);
            share *= match (part.is_bounded(), side.is_bounded()) {
                _ if part == side => 1.0,
                (_, true) => part.width() / side.width(),
                (true, false) => 0.0,
                (false, false) => tuning::LEAST_INFLATED,
            };
        }
        share >= tuning::LEAST_INFLATED
    }

    fn emit(&mut self, sides: &[Interval], is_inner: bool) {
        let sides = Sides::from_slice(sides);
        self.ready.push(Piece { sides, is_inner });
    }

    fn wait(&mut self, sides: &[Interval], memory: &S::Memory) {
        self.waiting
            .push_back((Sides::from_slice(sides), memory.clone()));
    }
}

impl<S: Separator> Iterator for Paver<S> {
    type Item = Piece;

    fn next(&mut self) -> Option<Piece> {
        while self.ready.is_empty() && !self.waiting.is_empty() {
            self.advance(self.waiting.len() * self.axes.len() < tuning::WAITING_SIDES);
        }
        self.ready.pop()
    }
}

/// Narrows `sides` to `core`, which lies in it, and hands over each slab that comes off.
fn peel(sides: &mut [Interval], core: &[Interval], mut take: impl FnMut(&[Interval])) {
    for (index, kept) in core.iter().enumerate() {
        let whole = sides[index];
        for (lo, hi) in [(whole.lo(), kept.lo()), (kept.hi(), whole.hi())] {
            if lo < hi {
                sides[index] = Interval::new(lo, hi);
                take(sides);
            }
        }
        sides[index] = *kept;
    }
}

fn give_back_thin_slabs(core: &mut [Interval], sides: &[Interval]) {
    for (kept, whole) in core
        .iter_mut()
        .zip(sides)
        .filter(|(_, whole)| whole.is_bounded())
    {
        let least = tuning::LEAST_SLAB * (whole.hi() - whole.lo());
        let end = |kept: f64, whole: f64| {
            if (kept - whole).abs() < least {
                whole
            } else {
                kept
            }
        };
        *kept = Interval::new(end(kept.lo(), whole.lo()), end(kept.hi(), whole.hi()));
    }
}
