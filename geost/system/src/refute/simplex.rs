//! Whether linear equations and bounds, strict or not, have a solution, in exact arithmetic.
//!
//! This is the simplex of Dutertre and de Moura, *A Fast Linear-Arithmetic Solver for DPLL(T)*
//! (2006), with Bland's rule. Unlike multipliers in floats, it cancels an unbounded unknown exactly.

use geost_expr::Relation;
use geost_expr::exact::ratio;
use geost_interval::Rational;
use num_traits::{One, Signed};

use crate::network::{Form, Slot};
use crate::tuning::{LONGEST_COEFFICIENT, SIMPLEX_WORK};

/// A number plus a multiple of an infinitesimal, which makes a bound strict.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Value(Rational, Rational);

impl Value {
    fn plus(&self, factor: &Rational, other: &Self) -> Self {
        let part = |a, b| ratio::add(a, &ratio::mul(factor, b));
        Self(part(&self.0, &other.0), part(&self.1, &other.1))
    }
}

#[derive(Clone, Debug, Default)]
struct Column {
    lower: Option<Value>,
    upper: Option<Value>,
    value: Value,
}

impl Column {
    /// The bound that the value breaks.
    fn broken(&self) -> Option<&Value> {
        let lower = self.lower.as_ref().filter(|lower| self.value < **lower);
        lower.or(self.upper.as_ref().filter(|upper| self.value > **upper))
    }

    fn can_move(&self, up: bool) -> bool {
        let limit = if up { &self.upper } else { &self.lower };
        limit.as_ref() != Some(&self.value)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Simplex {
    columns: Vec<Column>,
    /// Each basic column, as a form in the others.
    rows: Vec<(Slot, Form)>,
}

impl Simplex {
    pub fn new(columns: usize) -> Self {
        Self {
            columns: vec![Column::default(); columns],
            rows: Vec::new(),
        }
    }

    /// A new column that equals a form in the first ones. The form's constant is left out.
    pub fn define(&mut self, mut form: Form) -> Slot {
        form.constant = Rational::default();
        self.rows.push((self.columns.len(), form));
        self.columns.push(Column::default());
        self.columns.len() - 1
    }

    pub fn require(&mut self, column: Slot, relation: Relation, bound: &Rational) {
        let Column { lower, upper, .. } = &mut self.columns[column];
        let strictness = i32::from(relation == Relation::Gt) - i32::from(relation == Relation::Lt);
        let value = Value(bound.clone(), Rational::from_integer(strictness.into()));
        if matches!(relation, Relation::Gt | Relation::Ge | Relation::Eq) {
            *lower = lower.take().max(Some(value.clone()));
        }
        if matches!(relation, Relation::Lt | Relation::Le | Relation::Eq) {
            *upper = Some(upper.take().map_or(value.clone(), |old| old.min(value)));
        }
    }

    /// `true` is a proof. `false` may also mean that the work ran out.
    pub fn refute(mut self) -> bool {
        for column in &mut self.columns {
            if column.upper.is_some() && column.lower > column.upper {
                return true;
            }
            column.value = column.broken().cloned().unwrap_or_default();
        }
        for (basic, form) in &self.rows {
            let terms = form.terms.iter();
            self.columns[*basic].value = terms.fold(Value::default(), |sum, (&slot, factor)| {
                sum.plus(factor, &self.columns[slot].value)
            });
        }
        let mut work = 0;
        while work < SIMPLEX_WORK {
            let broken = |&row: &usize| self.columns[self.rows[row].0].broken().is_some();
            let rows = (0..self.rows.len()).filter(broken);
            let Some(row) = rows.min_by_key(|&row| self.rows[row].0) else {
                return false;
            };
            let (basic, form) = &self.rows[row];
            let column = &self.columns[*basic];
            let goal = column.broken().cloned().unwrap_or_default();
            let helps = |(slot, factor): &(&Slot, &Rational)| {
                self.columns[**slot].can_move((goal > column.value) == factor.is_positive())
            };
            let Some((&entering, _)) = form.terms.iter().find(helps) else {
                return true;
            };
            if form.bits() > LONGEST_COEFFICIENT {
                return false;
            }
            work += self.rows.len() + self.pivot(row, entering, goal);
        }
        false
    }

    /// Moves a basic column to `goal` by way of `entering`, and exchanges them. Returns the work.
    fn pivot(&mut self, row: usize, entering: Slot, goal: Value) -> usize {
        let (leaving, mut form) = self.rows.swap_remove(row);
        let scale = form
            .terms
            .remove(&entering)
            .unwrap_or_else(One::one)
            .recip();
        let shortfall = goal.plus(&-Rational::one(), &self.columns[leaving].value);
        let step = Value::default().plus(&scale, &shortfall);
        self.columns[leaving].value = goal;
        self.columns[entering].value = self.columns[entering].value.plus(&One::one(), &step);
        let mut solved = form.scaled(&-&scale);
        solved.add_term(scale, leaving);
        let mut work = 0;
        for (basic, other) in &mut self.rows {
            if let Some(factor) = other.terms.remove(&entering) {
                self.columns[*basic].value = self.columns[*basic].value.plus(&factor, &step);
                other.add(&factor, &solved);
                work += solved.terms.len() * (1 + solved.bits() as usize / 64);
            }
        }
        self.rows.push((entering, solved));
        work
    }
}
