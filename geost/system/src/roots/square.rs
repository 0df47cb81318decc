//! A system seen as equations, as many unknowns to solve them for, and side conditions.

use std::collections::HashMap;

use geost_expr::{Expr, Formula, FormulaNode, FormulaTape, Relation, Scratch, Tape, Truth, exact};
use geost_interval::{Interval, Rational, Scalar};
use num_traits::{One, Signed, Zero};

use crate::krawczyk::{Isolated, Krawczyk};
use crate::system::integer_named_by;
use crate::tuning::MOST_EQUATIONS;
use crate::{System, SystemError};

/// Which exact values a root is guessed to have.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Guess {
    Ends,
    Fractions,
    Both,
}

pub(super) struct Square<'a, T: Scalar> {
    system: &'a System,
    equations: Vec<Expr>,
    tapes: Vec<Tape<T>>,
    /// The unknowns that the equations are solved for. Others are integers, or have one value.
    pub free: Vec<usize>,
    conditions: Formula,
    condition_tape: FormulaTape<T>,
    outer: Vec<Interval<T>>,
    inner: Vec<Interval<T>>,
    precision: T::Precision,
}

impl<'a, T: Scalar> Square<'a, T> {
    pub fn new(system: &'a System, precision: T::Precision) -> Result<Self, SystemError> {
        let (mut equations, mut conditions) = (Vec::new(), Vec::new());
        for rule in system.rules() {
            match rule.node() {
                _ if integer_named_by(rule).is_some() => {}
                FormulaNode::Compare(left, Relation::Eq, right) => equations.push(left - right),
                _ => conditions.push(rule.clone()),
            }
        }
        let (names, integers) = (system.names(), system.integers());
        let mut free: Vec<usize> = (0..names.len()).filter(|&i| !integers[i]).collect();
        if equations.len() == names.len() {
            free = (0..names.len()).collect();
        } else if equations.len() != free.len() {
            free.retain(|&index| system.unknowns()[index].only_value().is_none());
        }
        if equations.len() != free.len() {
            return Err(SystemError::NotSquare {
                equations: equations.len(),
                unknowns: free.len(),
            });
        }
        if equations.len() > MOST_EQUATIONS {
            return Err(SystemError::TooManyEquations(MOST_EQUATIONS));
        }
        let conditions = Formula::all(conditions);
        let tapes = (equations.iter()).map(|expr| Tape::compile(expr, &names, precision));
        Ok(Self {
            system,
            tapes: tapes.collect::<Result<_, _>>()?,
            equations,
            free,
            condition_tape: FormulaTape::compile(&conditions, &names, precision)?,
            conditions,
            outer: system.domain(precision),
            inner: system.inner_domain(precision),
            precision,
        })
    }

    pub fn krawczyk(&self) -> Krawczyk<'_, T> {
        Krawczyk {
            tapes: self.tapes.iter().collect(),
            free: &self.free,
        }
    }

    /// Whether a root of the equations lies in the ranges and meets the other rules.
    pub fn admits(&self, root: &Isolated<T>) -> Truth {
        let sides = &root.enclosure;
        let truth = self.condition_tape.truth(sides, &mut Scratch::default());
        if truth == Truth::False || sides.iter().zip(&self.outer).any(|(a, b)| a.is_disjoint(b)) {
            return Truth::False;
        }
        let is_inside = sides.iter().zip(&self.inner).all(|(a, b)| a.is_subset(b));
        let mut integers = self.system.integers().into_iter().zip(sides);
        let is_whole = |side: &Interval<T>| side.is_point() && side.lo().floor() == side.lo();
        if truth == Truth::True && is_inside && integers.all(|(n, side)| !n || is_whole(side)) {
            return Truth::True;
        }
        // No box around a root on an edge lies on one side of it: only exact values can tell.
        let guesses = [Guess::Both, Guess::Ends, Guess::Fractions].into_iter();
        let mut verdicts = guesses.filter_map(|guess| self.on_edge(root, guess));
        verdicts.next().unwrap_or(Truth::Unknown)
    }

    /// The exact value that an unknown seems to have: an end of its range, or a simple fraction.
    fn pin(&self, index: usize, side: &Interval<T>, guess: Guess) -> Option<Expr> {
        let unknown = &self.system.unknowns()[index];
        // Each value of a held unknown has a root of its own, so a guess would judge another root.
        if !side.is_point() && !self.free.contains(&index) {
            return unknown.only_value().cloned();
        }
        let touches = |end: &&Expr| {
            end.enclose(self.precision)
                .is_some_and(|x| !side.is_disjoint(&x))
        };
        let end = unknown.lower.iter().chain(&unknown.upper).find(touches);
        let end = end.filter(|_| guess != Guess::Fractions);
        let fraction =
            || (guess != Guess::Ends || side.is_point()).then(|| simple_fraction(side.to_f64()))?;
        end.cloned().or_else(|| fraction().map(Expr::constant))
    }

    /// Pins some unknowns, and proves that the equations still have a root in the region, which is
    /// then the only one. The conditions are judged with those exact values.
    fn on_edge(&self, root: &Isolated<T>, guess: Guess) -> Option<Truth> {
        let names = self.system.names();
        let (mut pins, mut free, mut sides) = (HashMap::new(), Vec::new(), root.enclosure.clone());
        for (index, side) in sides.iter_mut().enumerate() {
            if let Some(value) = self.pin(index, side, guess) {
                *side = value.enclose(self.precision)?;
                pins.insert(names[index], value);
            } else {
                free.push(index);
            }
        }
        let pinned = |name: &str| pins.get(name).cloned();
        let mut left: Vec<Expr> = Vec::new();
        for equation in &self.equations {
            let rest = equation.substitute(pinned).simplify();
            let holds =
                rest.is_constant() && exact::truth(&rest.equals(0), |_| None) == Truth::True;
            if !holds && !left.contains(&rest) {
                left.push(rest);
            }
        }
        (left.len() == free.len()).then_some(())?;
        let tapes = left
            .iter()
            .map(|x| Tape::compile(x, &names, self.precision).ok());
        let tapes: Vec<Tape<T>> = tapes.collect::<Option<_>>()?;
        let reduced = Krawczyk {
            tapes: tapes.iter().collect(),
            free: &free,
        };
        let sides = reduced.isolate(&sides)?.enclosure;
        (sides.iter().zip(&root.region).all(|(a, b)| a.is_subset(b))).then_some(())?;
        Some(self.judge(&pinned, &sides)).filter(|truth| *truth != Truth::Unknown)
    }

    /// The truth of the ranges and of every rule but the equations.
    fn judge(&self, pinned: &dyn Fn(&str) -> Option<Expr>, sides: &[Interval<T>]) -> Truth {
        let integers = self
            .system
            .rules()
            .iter()
            .filter(|x| integer_named_by(x).is_some());
        let demands = integers
            .cloned()
            .chain([self.conditions.clone(), self.system.ranges()]);
        let demands = Formula::all(demands).substitute(pinned);
        let demands = demands.map_comparisons(|left, relation, right| {
            let comparison = Formula::compare(left, relation, right);
            match exact::truth(&comparison, |_| None) {
                Truth::Unknown => comparison,
                truth => (truth == Truth::True).into(),
            }
        });
        FormulaTape::compile(&demands, &self.system.names(), self.precision)
            .map_or(Truth::Unknown, |tape| {
                tape.truth(sides, &mut Scratch::default())
            })
    }
}

/// The fraction of least denominator in a range, if it is far simpler than chance would give.
fn simple_fraction(range: Interval) -> Option<Rational> {
    const SURPRISE: f64 = 1e-3;
    if range.contains_zero() {
        return Some(Rational::zero());
    }
    let (mut lo, mut hi) = (range.mig().to_rational()?, range.mag().to_rational()?);
    let mut wholes = Vec::new();
    while lo.ceil() > hi {
        let whole = lo.floor();
        (lo, hi) = ((hi - &whole).recip(), (lo - &whole).recip());
        wholes.push(whole);
    }
    let size = (wholes.into_iter().rev()).fold(lo.ceil(), |rest, whole| whole + rest.recip());
    let denominator = Interval::<f64>::from_rational(&Rational::from(size.denom().clone()), ());
    let is_simple = size.denom().is_one() || denominator.sqr().hi() * range.width() < SURPRISE;
    is_simple.then(|| if range.lo() < 0.0 { -size.abs() } else { size })
}
