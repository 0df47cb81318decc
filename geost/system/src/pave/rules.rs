//! Separates the solutions of rules from the rest, by HC4, linear forms and inflation.

use std::sync::Arc;

use geost_expr::{Expr, Formula, Scratch, Truth};
use geost_inner_inflate::FormulaInflater;
use geost_interval::{Interval, float_state};

use super::PaverError;
use super::axis::Axis;
use super::linear::{Hulls, LinearForms};
use super::paver::Paver;
use super::separator::{Cell, Separator, Sides};
use crate::System;

/// What the linear forms came to on the box that this one was cut from.
#[derive(Clone, Debug)]
pub enum Memory {
    Loose,
    Sharp,
    Kept(Arc<LinearForms>),
}

/// The solutions of a [`System`], for [`Paver::of`].
#[derive(Debug)]
pub struct RuleSeparator {
    inflater: FormulaInflater,
    axes: Vec<Axis>,
    forms: LinearForms,
    hulls: Hulls,
    /// The cells that are still open, and their boxes end to end.
    open: Vec<usize>,
    boxes: Vec<Interval>,
    anchors: Vec<Interval>,
    flags: Vec<bool>,
    truths: Vec<Truth>,
    single: Scratch,
    evaluation: geost_expr::BatchScratch,
    inflation: geost_inner_inflate::BatchScratch,
}

impl Paver<RuleSeparator> {
    /// Paves the solutions of a system, whatever its cost, down to undecided boxes narrower than
    /// `width`. Without one, each axis gets its [default](Axis::default_width).
    ///
    /// # Errors
    ///
    /// The width or the number of unknowns is out of range.
    pub fn of(system: &System, width: Option<f64>) -> Result<Self, PaverError> {
        float_state::with_default(|| {
            let (names, domain) = (system.names(), system.domain::<f64>(()));
            let inflater = FormulaInflater::new(&within_ranges(system), &names, ())?;
            let mut hull = domain.clone();
            _ = inflater.tape().contract(&mut hull, &mut Scratch::default());
            let axes = names.iter().zip(&hull).map(|(name, side)| {
                Axis::new(
                    *name,
                    width.unwrap_or_else(|| Axis::default_width(side, names.len())),
                )
            });
            let axes = axes.collect::<Result<Vec<_>, _>>()?;
            let separator = RuleSeparator::new(inflater, axes.clone());
            Self::new(separator, axes, [(Sides::from_vec(domain), Memory::Loose)])
        })
    }
}

/// The rules, and a rule for each end of a range that no double equals.
fn within_ranges(system: &System) -> Formula {
    let is_inexact = |end: &&Expr| !end.enclose::<f64>(()).is_some_and(|value| value.is_point());
    let mut rules = system.rules().to_vec();
    for unknown in system.unknowns() {
        let value = Expr::variable(&unknown.name);
        rules.extend(
            unknown
                .lower
                .iter()
                .filter(is_inexact)
                .map(|end| value.ge(end)),
        );
        rules.extend(
            unknown
                .upper
                .iter()
                .filter(is_inexact)
                .map(|end| value.le(end)),
        );
    }
    Formula::all(rules)
}

impl Separator for RuleSeparator {
    type Memory = Memory;

    fn separate(&mut self, cells: &mut [Cell<Memory>]) {
        self.open.clear();
        for (index, cell) in cells.iter_mut().enumerate() {
            match &cell.memory {
                Memory::Kept(forms) => forms.separate(
                    self.inflater.tape(),
                    &mut cell.sides,
                    &mut cell.doubtful,
                    &mut self.hulls,
                ),
                Memory::Loose => self.open.push(index),
                Memory::Sharp => {}
            }
        }
        self.contract(cells);
        let sharp = (0..cells.len()).filter(|&index| matches!(cells[index].memory, Memory::Sharp));
        self.open.extend(sharp);
        self.linearise(cells);
        self.inflate(cells);
    }
}

impl RuleSeparator {
    fn new(inflater: FormulaInflater, axes: Vec<Axis>) -> Self {
        Self {
            inflater,
            axes,
            forms: LinearForms::default(),
            hulls: Hulls::default(),
            open: Vec::new(),
            boxes: Vec::new(),
            anchors: Vec::new(),
            flags: Vec::new(),
            truths: Vec::new(),
            single: Scratch::default(),
            evaluation: Default::default(),
            inflation: Default::default(),
        }
    }

    fn gather(&mut self, cells: &[Cell<Memory>]) {
        self.boxes.clear();
        self.boxes
            .extend(self.open.iter().flat_map(|&index| &cells[index].sides));
        self.flags.resize(self.open.len(), false);
    }

    /// HC4, and then evaluation of what it leaves.
    fn contract(&mut self, cells: &mut [Cell<Memory>]) {
        self.gather(cells);
        let tape = self.inflater.tape();
        self.truths.resize(self.open.len(), Truth::Unknown);
        tape.contract_each(&mut self.boxes, &mut self.flags, &mut self.evaluation);
        tape.truth_each(&self.boxes, &mut self.truths, &mut self.evaluation);
        for (row, sides) in self.boxes.chunks(self.axes.len()).enumerate() {
            let cell = &mut cells[self.open[row]];
            cell.sides.copy_from_slice(sides);
            cell.truth = if self.flags[row] {
                self.truths[row]
            } else {
                Truth::False
            };
        }
        self.open
            .retain(|&index| cells[index].truth == Truth::Unknown);
    }

    /// Leaves open the cells that the linear forms do not do justice to.
    fn linearise(&mut self, cells: &mut [Cell<Memory>]) {
        let tape = self.inflater.tape();
        self.open.retain(|&index| {
            let cell = &mut cells[index];
            if !cell.sides.iter().all(Interval::is_bounded) {
                return true;
            }
            self.forms.build(tape, &cell.sides, &mut self.single);
            self.forms
                .separate(tape, &mut cell.sides, &mut cell.doubtful, &mut self.hulls);
            if cell.sides[0].is_empty() || cell.doubtful[0].is_empty() {
                return false;
            }
            // Any part of the given box outside the domain of the forms was just refuted by HC4.
            cell.memory = if self.forms.are_worth_keeping(&self.axes) {
                Memory::Kept(Arc::new(self.forms.clone()))
            } else if self.forms.are_sharp() {
                Memory::Sharp
            } else {
                Memory::Loose
            };
            matches!(cell.memory, Memory::Loose)
        });
    }

    /// Grows the centre of each box into an allowed box, or else a forbidden one.
    fn inflate(&mut self, cells: &mut [Cell<Memory>]) {
        let inflations = [
            FormulaInflater::allowed_each,
            FormulaInflater::forbidden_each,
        ];
        for (inflate, is_inner) in inflations.into_iter().zip([true, false]) {
            self.gather(cells);
            self.anchors.clear();
            self.anchors.extend(self.boxes.iter().map(centre));
            inflate(
                &self.inflater,
                &self.anchors,
                &mut self.boxes,
                &mut self.flags,
                &mut self.inflation,
            );
            for (row, sides) in self.boxes.chunks(self.axes.len()).enumerate() {
                cells[self.open[row]].inflated =
                    self.flags[row].then(|| (is_inner, Sides::from_slice(sides)));
            }
            self.open.retain(|&index| cells[index].inflated.is_none());
        }
    }
}

/// Of a half-line, it is as far inside as the end is from 0.
fn centre(side: &Interval) -> Interval {
    let inside = |end: f64| (end + end.abs().max(1.0)).min(f64::MAX);
    Interval::point(match (side.lo().is_finite(), side.hi().is_finite()) {
        (true, false) => inside(side.lo()),
        (false, true) => -inside(-side.hi()),
        _ => side.mid(),
    })
}
