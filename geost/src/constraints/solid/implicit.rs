//! Shapes given by a formula.

use std::sync::{Arc, OnceLock};

use geost_expr::{Formula, FormulaTape, Scratch, Truth};
use geost_interval::{Interval, Round, Scalar};

use super::{Rounded, Side, Sounding};
use crate::constraints::numbers::{PoseBox, Vector, best_by, least, length, middle, minus, span};
use crate::constraints::sketch::Levels;
use crate::model::AXIS_NAMES;

/// The condition of a formula shape, over the coordinates and then the container's unknowns.
#[derive(Debug)]
pub(in crate::constraints) struct CompiledFormula<T: Scalar> {
    source: Formula,
    names: Vec<String>,
    tape: Option<FormulaTape<T>>,
    levels: OnceLock<Arc<Levels>>,
}

impl<T: Scalar> CompiledFormula<T> {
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

    pub fn levels(&self) -> &Arc<Levels> {
        self.levels
            .get_or_init(|| Arc::new(Levels::new(&self.source, &self.names)))
    }
}

#[derive(Debug)]
pub(in crate::constraints) struct Implicit<T: Scalar> {
    pub formula: Arc<CompiledFormula<T>>,
    pub unknowns: Vec<Interval<T>>,
    /// Where the formula's origin lies.
    pub origin: Vector<T>,
    pub bounds: Rounded<T>,
}

impl<T: Scalar> Implicit<T> {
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

    /// Subdivides a cube about the point, and draws the ball back from each cell that resists.
    pub(super) fn depth(
        &self,
        point: &[Interval<T>],
        side: Side,
        sounding: &mut Sounding<'_, T>,
    ) -> T {
        let precision = point[0].precision();
        let within_bounds = self.bounds.depth(point, side);
        let wanted = T::from_f64(sounding.wanted, precision, Round::Down);
        let (mut radius, sought) = match side {
            Side::Inside => (wanted.lesser(&within_bounds), Truth::True),
            Side::Outside if within_bounds >= wanted => return within_bounds,
            Side::Outside => (wanted, Truth::False),
        };
        let reach = Interval::new(radius.negated(), radius.clone());
        let bounds = self.bounds.lo.iter().zip(&self.bounds.hi);
        let cube = bounds
            .zip(point)
            .map(|((lo, hi), at)| (at + &reach).intersection(&lo.hull(hi)));
        let mut cells: Vec<Vector<T>> = vec![cube.collect()];
        let mut budget = sounding.cells;
        while let Some(mut cell) = cells.pop().filter(|_| radius.above_zero()) {
            let gap = least(&length(&minus(&cell, point)));
            if gap >= radius || cell.iter().any(Interval::is_empty) {
                continue;
            }
            let truth = self.truth(&cell, sounding.scratch);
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
