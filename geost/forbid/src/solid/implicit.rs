//! Shapes given by a formula.

use std::sync::{Arc, OnceLock};

use geost_expr::{Formula, FormulaTape, Scratch, Truth};
use geost_interval::{Interval, Round, Scalar};
use geost_shape::AXIS_NAMES;

use super::paving::{Content, Paving, Sides, sides};
use super::{DepthQuery, Rounded, Side};
use crate::numbers::{PoseBox, Vector, best_by, ends, least, length, middle, minus, span};
use crate::sdf::Levels;
use crate::tuning;

/// The condition of a formula shape, over the coordinates and then the container's unknowns.
#[derive(Debug)]
pub struct CompiledFormula<T: Scalar> {
    source: Formula,
    names: Vec<String>,
    tape: Option<FormulaTape<T>>,
    levels: OnceLock<Arc<Levels>>,
}

impl<T: Scalar> CompiledFormula<T> {
    /// Compiles a condition. One that does not compile proves nothing of any point.
    pub fn new(
        inside: &Formula,
        dimensions: usize,
        unknowns: &[String],
        precision: T::Precision,
    ) -> Self {
        let axes = AXIS_NAMES
            .iter()
            .take(dimensions)
            .map(|&axis| axis.to_owned());
        let names: Vec<_> = axes.chain(unknowns.iter().cloned()).collect();
        let tape = FormulaTape::compile(inside, &names, precision).ok();
        Self {
            source: inside.clone(),
            names,
            tape,
            levels: OnceLock::new(),
        }
    }

    /// The number of instructions.
    pub fn length(&self) -> usize {
        let comparisons = self.tape.iter().flat_map(FormulaTape::comparisons);
        comparisons
            .map(|comparison| comparison.tape().instructions().len())
            .sum()
    }

    /// The formula in doubles, for the distance field.
    pub fn levels(&self) -> &Arc<Levels> {
        self.levels
            .get_or_init(|| Arc::new(Levels::new(&self.source, &self.names)))
    }
}

#[derive(Debug)]
pub struct Implicit<T: Scalar> {
    pub formula: Arc<CompiledFormula<T>>,
    pub unknowns: Vec<Interval<T>>,
    /// Where the formula's origin lies.
    pub origin: Vector<T>,
    pub bounds: Rounded<T>,
    paving: Paving,
}

impl<T: Scalar> Implicit<T> {
    pub(super) fn new(
        formula: Arc<CompiledFormula<T>>,
        unknowns: Vec<Interval<T>>,
        origin: Vector<T>,
        bounds: Rounded<T>,
    ) -> Self {
        let paving = Paving::new(sides(
            bounds
                .lo
                .iter()
                .zip(&bounds.hi)
                .map(|(lo, hi)| ends(&lo.hull(hi))),
        ));
        Self {
            formula,
            unknowns,
            origin,
            bounds,
            paving,
        }
    }

    fn cell(&self, sides: &Sides) -> Vector<T> {
        let precision = self.origin[0].precision();
        sides[..self.origin.len()]
            .iter()
            .map(|&[lo, hi]| Interval::from_f64_bounds(lo, hi, precision))
            .collect()
    }

    /// Draws a ball back from the cells of the paving that are not `sought`. Returns its radius, and
    /// the undecided cells that may meet it, the nearest last.
    fn consult(
        &self,
        point: &[Interval<T>],
        mut radius: f64,
        sought: Truth,
        query: &mut DepthQuery<'_, T>,
    ) -> (f64, Vec<(f64, &Paving)>) {
        let at = sides(point.iter().map(ends));
        let (mut open, mut undecided) = (vec![(self.paving.gap(&at), &self.paving)], Vec::new());
        let mut visits = 0;
        while let Some((gap, cell)) = open.pop() {
            if gap >= radius {
                continue;
            }
            visits += 1;
            match cell.content(|sides| self.truth(&self.cell(sides), query.scratch)) {
                Content::Whole(truth) if *truth == sought => {}
                Content::Whole(Truth::Unknown) => undecided.push((gap, cell)),
                Content::Halves(halves) if visits <= tuning::VISITS_PER_CELL * query.cells => {
                    let [first, second] = halves.each_ref().map(|half| (half.gap(&at), half));
                    open.extend(if first.0 < second.0 {
                        [second, first]
                    } else {
                        [first, second]
                    });
                }
                _ => radius = gap,
            }
        }
        undecided.retain(|(gap, _)| *gap < radius);
        undecided.sort_by(|a, b| b.0.total_cmp(&a.0));
        (radius, undecided)
    }

    /// The formula on a cell, whether or not that is within the bounds.
    pub(super) fn truth(&self, cell: &[Interval<T>], scratch: &mut Scratch<T>) -> Truth {
        let moved = cell
            .iter()
            .zip(&self.origin)
            .map(|(side, origin)| side - origin);
        let variables: PoseBox<T> = moved.chain(self.unknowns.iter().cloned()).collect();
        self.formula
            .tape
            .as_ref()
            .map_or(Truth::Unknown, |tape| tape.truth(&variables, scratch))
    }

    /// Subdivides what the paving leaves undecided, and draws the ball back from each cell that resists.
    pub(super) fn depth(
        &self,
        point: &[Interval<T>],
        side: Side,
        query: &mut DepthQuery<'_, T>,
    ) -> T {
        let precision = point[0].precision();
        let within_bounds = self.bounds.depth(point, side);
        let wanted = T::from_f64(query.wanted, precision, Round::Down);
        let (mut radius, sought) = match side {
            Side::Inside => (wanted.lesser(&within_bounds), Truth::True),
            Side::Outside if within_bounds >= wanted => return within_bounds,
            Side::Outside => (wanted, Truth::False),
        };
        let (clear, undecided) = self.consult(point, radius.to_f64(Round::Up), sought, query);
        radius = T::from_f64(clear, precision, Round::Down).lesser(&radius);
        let reach = Interval::new(radius.negated(), radius.clone());
        let near = |(_, cell): (f64, &Paving)| {
            let sides = self.cell(&cell.sides).into_iter().zip(point);
            sides
                .map(|(side, at)| (at + &reach).intersection(&side))
                .collect()
        };
        let mut cells: Vec<Vector<T>> = undecided.into_iter().map(near).collect();
        let mut budget = query.cells;
        while let Some(mut cell) = cells.pop().filter(|_| radius.above_zero()) {
            let gap = least(&length(&minus(&cell, point)));
            if gap >= radius || cell.iter().any(Interval::is_empty) {
                continue;
            }
            let truth = if budget > 0 {
                self.truth(&cell, query.scratch)
            } else {
                Truth::Unknown
            };
            if truth == sought {
                continue;
            }
            budget = budget.saturating_sub(1);
            let halves = best_by(0..cell.len(), |&axis| span(&cell[axis]))
                .filter(|_| truth == Truth::Unknown && budget > 0)
                .and_then(|(axis, _)| Some((axis, cell[axis].bisect()?)));
            let Some((axis, (low, high))) = halves else {
                radius = gap;
                continue;
            };
            let nearer_is_low = middle(&point[axis]) < middle(&cell[axis]);
            for half in if nearer_is_low {
                [high, low]
            } else {
                [low, high]
            } {
                cell[axis] = half;
                cells.push(cell.clone());
            }
        }
        let proved = if radius.above_zero() {
            radius
        } else {
            T::neg_infinity(precision)
        };
        if side == Side::Outside {
            proved.greater(&within_bounds)
        } else {
            proved
        }
    }
}
