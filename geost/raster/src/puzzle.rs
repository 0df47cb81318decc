//! A board of cells, and the pieces that are to go on it.

use std::cmp::Reverse;

use geost_interval::Rational;
use geost_model::{InspectProblem, Placement, Problem};

use super::board::Bitboard;
use super::discretisation::{AxisSources, Discretisation, RasterObject};
use super::polycube::{Cell, Polycube, hull};
use crate::tuning;

/// One variant in one orientation, by the axes of the board and from the least corner around it.
#[derive(PartialEq)]
pub(super) struct Form {
    pub size: Cell,
    /// The cell that a scan of the board meets first.
    pub first: Cell,
    /// The offset and the length of each row of its cells.
    pub runs: Vec<(usize, usize)>,
    pub volume: usize,
    /// On each axis, the least corner goes from the first value up to the second, in steps.
    pub range: Vec<[i64; 2]>,
    pub step: i64,
}

/// Which of an object's choices gives a form, and how far its position is from the form's corner.
struct Choice {
    variant: usize,
    orientation: usize,
    lever: Cell,
}

/// Interchangeable items.
pub(super) struct Piece {
    pub forms: Vec<Form>,
    pub worth: u64,
    pub items: Vec<usize>,
}

pub(super) struct Puzzle {
    pub board: Bitboard,
    /// The largest first.
    pub pieces: Vec<Piece>,
    /// The axis of space along each axis of the board. The shortest is scanned first.
    axes: Vec<usize>,
    /// By object and form.
    choices: Vec<Vec<Choice>>,
}

impl Puzzle {
    /// Without `worths`, one for each object, a piece is worth its least volume.
    pub fn new(
        problem: &Problem,
        discretisation: &Discretisation,
        container: &Polycube,
        worths: Option<&[u64]>,
    ) -> Option<Self> {
        let work = |polycube: &Polycube| polycube.bulk() * polycube.intricacy() as f64;
        let all_forms = |stock: &RasterObject| {
            stock.variants.iter().map(work).sum::<f64>() * stock.turns.len() as f64
        };
        let work = work(container) + discretisation.stock.iter().map(all_forms).sum::<f64>();
        let mut polycubes = discretisation
            .stock
            .iter()
            .flat_map(|stock| &stock.variants)
            .chain([container]);
        let is_small = polycubes.all(|polycube| polycube.bulk() <= tuning::MOST_RASTER_CELLS);
        (is_small && work * problem.dimensions() as f64 <= tuning::MOST_RASTER_WORK)
            .then_some(())?;
        let extent = |axis: usize| container.high[axis] - container.low[axis];
        let mut axes: Vec<_> = (0..problem.dimensions()).collect();
        axes.sort_by_key(|&axis| extent(axis));
        let mut puzzle = Self {
            board: Bitboard::new(axes.iter().map(|&axis| extent(axis)).collect()),
            pieces: Vec::new(),
            axes,
            choices: Vec::new(),
        };
        for cell in container
            .cells_around()
            .filter(|cell| !container.holds(cell))
        {
            puzzle.block(container, &cell);
        }
        for (object, stock) in discretisation.stock.iter().enumerate() {
            let items: Vec<_> = problem.items_of(object).collect();
            let (mut forms, mut choices) = (Vec::new(), Vec::new());
            for (variant, polycube) in stock
                .variants
                .iter()
                .enumerate()
                .filter(|_| !items.is_empty())
            {
                for (orientation, turn) in stock.turns.iter().enumerate() {
                    let cells = turned_cells(polycube, turn);
                    if let Some(pin) = &stock.pin {
                        for cell in cells {
                            let placed: Cell =
                                cell.iter().zip(pin).map(|(at, pin)| at + pin).collect();
                            puzzle.block(container, &placed);
                        }
                        continue;
                    }
                    let (form, lever) = puzzle.form(container, stock, &cells)?;
                    if form.range.iter().all(|[least, greatest]| least <= greatest)
                        && !forms.contains(&form)
                    {
                        forms.push(form);
                        choices.push(Choice {
                            variant,
                            orientation,
                            lever,
                        });
                    }
                }
            }
            puzzle.choices.push(choices);
            let is_wanted = worths.is_none_or(|worths| worths[object] > 0);
            if stock.pin.is_none() && !items.is_empty() && is_wanted {
                let least_volume = forms.iter().map(|form| form.volume as u64).min();
                let worth = worths.map_or(least_volume.unwrap_or(1), |worths| worths[object]);
                puzzle.add(Piece {
                    forms,
                    worth,
                    items,
                });
            }
        }
        puzzle
            .pieces
            .sort_by_key(|piece| Reverse(piece.forms.iter().map(|form| form.volume).max()));
        Some(puzzle)
    }

    fn add(&mut self, piece: Piece) {
        let is_alike =
            |known: &&mut Piece| known.worth == piece.worth && known.forms == piece.forms;
        match self.pieces.iter_mut().find(is_alike) {
            Some(known) => known.items.extend(piece.items),
            None => self.pieces.push(piece),
        }
    }

    fn block(&mut self, container: &Polycube, cell: &[i64]) {
        let on_board: Cell = self
            .axes
            .iter()
            .map(|&axis| cell[axis] - container.low[axis])
            .collect();
        self.board.block(&on_board);
    }

    /// The form of these cells, and the position at which its corner is at the board's.
    fn form(
        &self,
        container: &Polycube,
        stock: &RasterObject,
        cells: &[Cell],
    ) -> Option<(Form, Cell)> {
        let (low, high) = hull(cells.iter())?;
        let lever: Cell = container
            .low
            .iter()
            .zip(&low)
            .map(|(board, own)| board - own)
            .collect();
        let from_corner = |cell: &Cell| -> Cell {
            self.axes
                .iter()
                .map(|&axis| cell[axis] - low[axis])
                .collect()
        };
        let size: Cell = from_corner(&high).iter().map(|last| last + 1).collect();
        let mut cells: Vec<Cell> = cells.iter().map(from_corner).collect();
        cells.sort_by(|a, b| a.iter().rev().cmp(b.iter().rev()));
        let range = |(along, &axis): (usize, &usize)| {
            let [least, greatest] = stock.within[axis].map(|end| end - lever[axis]);
            let least = least.max(0);
            let on_grid = least + (-least - lever[axis]).rem_euclid(stock.step);
            [
                on_grid,
                greatest.min(self.board.extents[along] - size[along]),
            ]
        };
        let rows = cells.chunk_by(|a, b| a[0] + 1 == b[0] && a[1..] == b[1..]);
        let form = Form {
            runs: rows
                .map(|row| (self.board.index(&row[0]), row.len()))
                .collect(),
            range: self.axes.iter().enumerate().map(range).collect(),
            first: cells[0].clone(),
            volume: cells.len(),
            step: stock.step,
            size,
        };
        Some((form, lever))
    }

    /// An item in one of its piece's forms, with its corner at this index of the board.
    pub fn placement(
        &self,
        problem: &Problem,
        unit: &Rational,
        item: usize,
        (form, corner): (usize, usize),
    ) -> Option<Placement> {
        let choice = &self.choices[problem.items()[item].object][form];
        let mut position = choice.lever.clone();
        for (&axis, at) in self.axes.iter().zip(self.board.cell(corner)) {
            position[axis] += at;
        }
        let position = position
            .iter()
            .map(|&at| unit * Rational::from_integer(at.into()));
        problem.placement_in_form(
            item,
            position.collect(),
            choice.variant,
            choice.orientation,
            |angle| angle.as_rational().cloned(),
        )
    }
}

fn turned_cells(polycube: &Polycube, turn: &AxisSources) -> Vec<Cell> {
    let turned = |cell: Cell| {
        let along = |&(source, is_reversed): &(usize, bool)| {
            if is_reversed {
                -1 - cell[source]
            } else {
                cell[source]
            }
        };
        turn.iter().map(along).collect()
    };
    polycube
        .cells_around()
        .filter(|cell| polycube.holds(cell))
        .map(turned)
        .collect()
}
