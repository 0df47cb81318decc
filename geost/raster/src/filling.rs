//! Depth-first search over what covers one cell: some piece, or nothing.

use std::collections::HashSet;

use super::board::Bitboard;
use super::polycube::Cell;
use super::puzzle::{Form, Puzzle};
use super::skyline::Skyline;
use crate::tuning;

/// Nogoods are recorded on boards of up to this many words.
const KEY_WORDS: usize = 4;

/// The taken cells, and the counts of the remaining pieces as the digits of one number.
type Key = ([u64; KEY_WORDS], u64);

pub(super) enum Ending {
    Filled,
    Impossible,
}

/// A cell that is being decided.
struct Frame {
    index: usize,
    cell: Cell,
    /// No wider form can cover it.
    width: usize,
    /// How many of the options have been tried. The last one leaves the cell empty.
    tried: usize,
}

pub(super) struct Filling {
    pub puzzle: Puzzle,
    board: Bitboard,
    skyline: Option<Skyline>,
    /// Each piece with each of its forms.
    options: Vec<(usize, usize)>,
    counts: Vec<usize>,
    /// The worth still to be placed.
    wanted: i128,
    /// The volume and the worth of the form with the least volume for its worth.
    best_rate: (i128, i128),
    stack: Vec<Frame>,
    has_begun: bool,
    nogoods: HashSet<Key>,
}

impl Filling {
    /// Looks for a layout that is worth `wanted` or more.
    pub fn new(puzzle: Puzzle, wanted: u64) -> Self {
        let pieces = puzzle.pieces.iter().enumerate();
        let options: Vec<_> = pieces
            .flat_map(|(piece, own)| (0..own.forms.len()).map(move |form| (piece, form)))
            .collect();
        let rates = options.iter().map(|&(piece, form)| {
            let piece = &puzzle.pieces[piece];
            (piece.forms[form].volume as i128, i128::from(piece.worth))
        });
        Self {
            board: puzzle.board.clone(),
            skyline: Skyline::of(&puzzle),
            counts: puzzle
                .pieces
                .iter()
                .map(|piece| piece.items.len())
                .collect(),
            wanted: wanted.into(),
            best_rate: rates
                .min_by(|a, b| (a.0 * b.1).cmp(&(b.0 * a.1)))
                .unwrap_or((1, 1)),
            options,
            stack: Vec::new(),
            has_begun: false,
            nogoods: HashSet::new(),
            puzzle,
        }
    }

    /// How many cells may yet stay empty. `None` if there are too few.
    pub fn slack(&self) -> Option<usize> {
        let (volume, worth) = self.best_rate;
        let needed = (self.wanted.max(0) * volume + worth - 1) / worth;
        usize::try_from(self.board.free as i128 - needed).ok()
    }

    /// Tries up to `nodes` nodes, and returns how many it took. It cannot go on after an ending.
    pub fn run(&mut self, nodes: u64) -> (u64, Option<Ending>) {
        for spent in 1..=nodes {
            if std::mem::replace(&mut self.has_begun, true) && !self.take_next_option() {
                debug_assert!(self.matches_rebuild());
                return (spent, Some(Ending::Impossible));
            }
            if self.wanted <= 0 {
                debug_assert!(self.matches_rebuild());
                return (spent, Some(Ending::Filled));
            }
            let frame = self.open();
            self.stack.extend(frame);
        }
        (nodes, None)
    }

    /// Whether what is kept up move by move agrees with the taken cells.
    fn matches_rebuild(&self) -> bool {
        let taken: usize = self
            .board
            .words
            .iter()
            .map(|word| word.count_ones() as usize)
            .sum();
        taken + self.board.free == self.board.cells()
            && self
                .skyline
                .as_ref()
                .is_none_or(|skyline| skyline.matches(&self.board))
    }

    /// Once filled: each piece placed, with its form and the index of its corner.
    pub fn placed(&self) -> impl Iterator<Item = (usize, (usize, usize))> {
        self.stack.iter().filter_map(|frame| {
            let &(piece, form) = self.options.get(frame.tried - 1)?;
            Some((
                piece,
                (form, frame.index - self.form(piece, form).runs[0].0),
            ))
        })
    }

    fn form(&self, piece: usize, form: usize) -> &Form {
        &self.puzzle.pieces[piece].forms[form]
    }

    /// The cell to decide next, unless this state is hopeless.
    fn open(&self) -> Option<Frame> {
        let slack = self.slack()?;
        if self.key().is_some_and(|key| self.nogoods.contains(&key)) {
            return None;
        }
        let (index, width) = match &self.skyline {
            Some(skyline) => {
                let valley = skyline.narrowest(&self.puzzle.pieces, &self.counts, slack)?;
                (valley.cell, valley.width)
            }
            None => (
                self.board
                    .first_free(self.stack.last().map_or(0, |frame| frame.index)),
                usize::MAX,
            ),
        };
        Some(Frame {
            index,
            cell: self.board.cell(index),
            width,
            tried: 0,
        })
    }

    fn key(&self) -> Option<Key> {
        let mut words = [0; KEY_WORDS];
        words
            .get_mut(..self.board.words.len())?
            .copy_from_slice(&self.board.words);
        let mut digits = self.puzzle.pieces.iter().zip(&self.counts);
        let counts = digits.try_fold(0_u64, |number, (piece, &count)| {
            number
                .checked_mul(piece.items.len() as u64 + 1)?
                .checked_add(count as u64)
        });
        Some((words, counts?))
    }

    /// Backs up to the last cell that has an option left, and takes that. Returns whether there was one.
    fn take_next_option(&mut self) -> bool {
        while let Some(mut frame) = self.stack.pop() {
            if let Some(last) = frame.tried.checked_sub(1) {
                self.apply(&frame, last, false);
            }
            if let Some(option) =
                (frame.tried..=self.options.len()).find(|&option| self.allows(&frame, option))
            {
                self.apply(&frame, option, true);
                frame.tried = option + 1;
                self.stack.push(frame);
                return true;
            }
            if self.nogoods.len() < tuning::MOST_NOGOODS {
                let key = self.key();
                self.nogoods.extend(key);
            }
        }
        false
    }

    /// Every cell that a scan meets before this one is taken, or else it starts a valley. Either
    /// way, a form can cover it only with its own first cell.
    #[inline]
    fn allows(&self, frame: &Frame, option: usize) -> bool {
        let Some(&(piece, form)) = self.options.get(option) else {
            return self.slack() > Some(0);
        };
        let form = self.form(piece, form);
        let is_in_range = |axis: usize| {
            let (corner, [least, greatest]) =
                (frame.cell[axis] - form.first[axis], form.range[axis]);
            (least..=greatest).contains(&corner)
                && (form.step == 1 || (corner - least) % form.step == 0)
        };
        self.counts[piece] > 0
            && form.size[0] as usize <= frame.width
            && (0..frame.cell.len()).all(is_in_range)
            && self
                .board
                .has_room(frame.index - form.runs[0].0, &form.runs)
    }

    /// Takes an option, or takes it back.
    fn apply(&mut self, frame: &Frame, option: usize, is_taken: bool) {
        let sign: isize = if is_taken { -1 } else { 1 };
        let (runs, size, volume) = match self.options.get(option) {
            Some(&(piece, form)) => {
                let own = &self.puzzle.pieces[piece];
                self.counts[piece] = self.counts[piece].wrapping_add_signed(sign);
                self.wanted += sign as i128 * i128::from(own.worth);
                let form = &own.forms[form];
                (&form.runs[..], &form.size[..], form.volume)
            }
            None => (&[(0, 1)][..], &[1, 1][..], 1),
        };
        self.board.flip(frame.index - runs[0].0, runs);
        self.board.free = self.board.free.wrapping_add_signed(sign * volume as isize);
        match &mut self.skyline {
            Some(skyline) if is_taken => skyline.raise(
                &self.board,
                frame.index,
                [size[0] as usize, size[1] as usize],
            ),
            Some(skyline) => skyline.level(&self.board, frame.index, size[0] as usize),
            None => {}
        }
    }
}
