//! Turns a guess into a proved solution: a point in decimals, or a box that holds one.
//!
//! For a box, some unknowns are held, and the equations are solved for the others, as in Kearfott,
//! *On Proving Existence of Feasible Points in Equality Constrained Optimization Problems* (1998).

use std::collections::HashMap;

use geost_expr::{Clause, Expr, FloatScratch, FloatTape, Formula, FormulaTape, Relation, Scratch};
use geost_expr::{Tape, Truth, exact, parse_decimal};
use geost_interval::{Interval, Rational};

use super::local::Local;
use crate::krawczyk::Krawczyk;
use crate::matrix::Matrix;
use crate::system::integer_named_by;
use crate::tuning::{DIGITS, MARGINS};
use crate::{System, SystemError};

/// A solution, exactly.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Point {
    /// A decimal for each unknown.
    pub values: Vec<Rational>,
    /// Holds its cost.
    pub cost: Interval,
}

/// A box that is proved to hold a solution.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Enclosure {
    /// A range for each unknown.
    pub sides: Vec<Interval>,
    /// Holds the cost of that solution.
    pub cost: Interval,
}

pub(super) enum Witness {
    Point(Point),
    Enclosure(Enclosure),
}

/// A comparison, as a function that must be zero or at most zero.
struct Function {
    float: FloatTape,
    tape: Tape,
    relation: Relation,
}

pub(super) struct Certifier {
    system: System,
    /// The rules, but for integers and implied equations.
    rules: FormulaTape,
    functions: Vec<Function>,
    /// Equations that hold wherever the others do and they are defined.
    implied: Vec<Tape>,
    /// All the rules, and the ranges.
    whole: Formula,
    cost: Tape,
    float_cost: FloatTape,
    inner: Vec<Interval>,
    integers: Vec<bool>,
}

impl Certifier {
    pub fn new(system: &System, cost: &Expr, implied: &[usize]) -> Result<Self, SystemError> {
        let (names, all) = (system.names(), system.rules());
        let kept =
            (0..all.len()).filter(|i| !implied.contains(i) && integer_named_by(&all[*i]).is_none());
        let rules = Formula::all(kept.map(|index| all[index].clone()));
        let function = |(left, relation, right): (&Expr, Relation, &Expr)| {
            let is_mirrored = matches!(relation, Relation::Gt | Relation::Ge);
            let expr = if is_mirrored {
                right - left
            } else {
                left - right
            };
            Ok(Function {
                float: FloatTape::compile(&expr, &names)?,
                tape: Tape::compile(&expr, &names, ())?,
                relation,
            })
        };
        let implied = implied.iter().flat_map(|&index| all[index].comparisons());
        let implied = implied.map(|(left, _, right)| Tape::compile(&(left - right), &names, ()));
        Ok(Self {
            functions: (rules.comparisons().into_iter().map(function))
                .collect::<Result<_, SystemError>>()?,
            rules: FormulaTape::compile(&rules, &names, ())?,
            implied: implied.collect::<Result<_, _>>()?,
            whole: system.formula() & system.ranges(),
            cost: Tape::compile(cost, &names, ())?,
            float_cost: FloatTape::compile(cost, &names)?,
            inner: system.inner_domain(()),
            integers: system.integers(),
            system: system.clone(),
        })
    }

    /// The comparisons to meet, when each disjunction takes its member that is nearest to true,
    /// and the worst violation among them.
    fn choose(&self, point: &[f64]) -> (Vec<usize>, f64) {
        let (clauses, scratch) = (self.rules.clauses(), &mut FloatScratch::default());
        let mut misses: Vec<f64> = Vec::with_capacity(clauses.len());
        for clause in clauses {
            misses.push(match clause {
                Clause::And(all) => all.iter().map(|&x| misses[x]).fold(0.0, f64::max),
                Clause::Or(any) => any.iter().map(|&x| misses[x]).fold(f64::INFINITY, f64::min),
                Clause::Compare(index) => {
                    let Function {
                        float, relation, ..
                    } = &self.functions[*index];
                    match (float.value(point, scratch), relation) {
                        (value, _) if value.is_nan() => f64::INFINITY,
                        (value, Relation::Eq) => value.abs(),
                        (value, Relation::Ne) => f64::from(value == 0.0),
                        (value, _) => value.max(0.0),
                    }
                }
            });
        }
        let (mut chosen, mut pending) = (Vec::new(), vec![clauses.len() - 1]);
        while let Some(clause) = pending.pop() {
            match &clauses[clause] {
                Clause::Compare(index) => chosen.push(*index),
                Clause::And(all) => pending.extend(all),
                Clause::Or(any) => pending.extend(
                    any.iter()
                        .min_by(|a, b| misses[**a].total_cmp(&misses[**b])),
                ),
            }
        }
        chosen.retain(|&index| self.functions[index].relation != Relation::Ne);
        (chosen, misses[clauses.len() - 1])
    }

    /// Whether a point all but meets the rules, and costs less than `ceiling`.
    pub fn is_promising(&self, point: &[f64], ceiling: f64) -> bool {
        self.float_cost.value(point, &mut FloatScratch::default()) < ceiling
            && self.choose(point).1 < 1e-9
    }

    /// Searches from `start` for a solution that costs less than `ceiling`. Short decimals may cost
    /// `tolerance` more, relatively, than the point that they round.
    pub fn search(
        &self,
        start: &[f64],
        ceiling: f64,
        tolerance: f64,
        stop: &dyn Fn() -> bool,
    ) -> Option<Witness> {
        let range = |index: usize| match self.inner[index] {
            _ if self.integers[index] => Interval::point(start[index].round()),
            inner => inner.non_empty().unwrap_or(Interval::point(start[index])),
        };
        let (chosen, _) = self.choose(start);
        let functions = chosen.iter().map(|&index| &self.functions[index]);
        let mut local = Local {
            cost: &self.float_cost,
            functions: functions
                .map(|x| (&x.float, x.relation == Relation::Eq))
                .collect(),
            ranges: (0..start.len()).map(range).collect(),
        };
        let point = local.restore(&local.descend(start, stop), 0.0)?;
        let cost = self.float_cost.value(&point, &mut FloatScratch::default());
        (cost < ceiling).then_some(())?;
        let allowed = cost + tolerance * cost.abs();
        if let Some(point) = self.in_decimals(&point, allowed) {
            return Some(Witness::Point(point));
        }
        let (ranges, scales) = (local.ranges.clone(), local.scales(&point));
        let mut attempts = MARGINS
            .iter()
            .flat_map(|&margin| [(margin, true), (margin, false)]);
        attempts.find_map(|(margin, holds_edges)| {
            for (index, range) in ranges.iter().enumerate() {
                local.ranges[index] =
                    inside(range, point[index], margin * scales[index], holds_edges);
            }
            let point = local.restore(&point, margin).filter(|_| !stop())?;
            let enclosure = self.enclose(&point, &chosen, &local.scales(&point))?;
            let is_point = enclosure.sides.iter().all(Interval::is_point);
            let decimals =
                is_point.then(|| self.in_decimals(&point, allowed.max(enclosure.cost.hi())));
            Some(
                decimals
                    .flatten()
                    .map_or(Witness::Enclosure(enclosure), Witness::Point),
            )
        })
    }

    /// The shortest rounding of `point` that is a solution and costs no more than `allowed`.
    fn in_decimals(&self, point: &[f64], allowed: f64) -> Option<Point> {
        let scratch = &mut Scratch::default();
        let mut last = Vec::new();
        DIGITS.iter().find_map(|&digits| {
            let rounded: Vec<f64> = point.iter().map(|&x| rounded(x, digits)).collect();
            (std::mem::replace(&mut last, rounded.clone()) != rounded).then_some(())?;
            let around = |x: &f64| Interval::new(x.next_down(), x.next_up());
            let sides: Vec<Interval> = rounded.iter().map(around).collect();
            (self.cost.evaluate(&sides, scratch).lo() <= allowed).then_some(())?;
            (self.rules.truth(&sides, scratch) != Truth::False).then_some(())?;
            let values = rounded
                .iter()
                .map(|x| parse_decimal(&format!("{x:e}")).ok());
            self.verified(values.collect::<Option<_>>()?)
        })
    }

    fn verified(&self, values: Vec<Rational>) -> Option<Point> {
        let named: HashMap<&str, &Rational> =
            self.system.names().into_iter().zip(&values).collect();
        let value_of = |name: &str| named.get(name).copied().cloned();
        (exact::truth(&self.whole, value_of) == Truth::True).then_some(())?;
        let cost = self.system.cost().cloned().unwrap_or(0.into());
        let (lo, hi) = exact::evaluate(&cost, value_of, 64).bounds()?;
        let cost = Interval::from_rational(&lo, ()).hull(&Interval::from_rational(&hi, ()));
        cost.is_bounded().then_some(Point { values, cost })
    }

    /// Solves the chosen equations for the unknowns that they depend on most, by `scales`.
    fn enclose(&self, point: &[f64], chosen: &[usize], scales: &[f64]) -> Option<Enclosure> {
        let is_equation = |index: &usize| self.functions[*index].relation == Relation::Eq;
        let equations: Vec<usize> = chosen.iter().copied().filter(is_equation).collect();
        let mut jacobian = Matrix::zeros(equations.len(), point.len());
        for (place, &index) in equations.iter().enumerate() {
            let row = jacobian.row_mut(place);
            (self.functions[index].float).value_and_gradient(
                point,
                row,
                &mut FloatScratch::default(),
            );
            row.iter_mut()
                .zip(scales)
                .for_each(|(entry, scale)| *entry *= scale);
            let size = row
                .iter()
                .map(|x| x.abs())
                .sum::<f64>()
                .max(f64::MIN_POSITIVE);
            row.iter_mut().for_each(|entry| *entry /= size);
        }
        let pivots = jacobian.eliminate(point.len(), 1e-13);
        let solved: Vec<usize> = pivots.iter().map(|pivot| equations[pivot.0]).collect();
        let krawczyk = Krawczyk {
            tapes: solved
                .iter()
                .map(|&index| &self.functions[index].tape)
                .collect(),
            free: &pivots.iter().map(|pivot| pivot.1).collect::<Vec<_>>(),
        };
        let only = |index: usize| self.system.unknowns()[index].only_value()?.enclose(());
        let side = |(index, &x): (usize, &f64)| only(index).unwrap_or(Interval::point(x));
        let sides: Vec<Interval> = point.iter().enumerate().map(side).collect();
        let sides = krawczyk.isolate(&sides)?.enclosure;
        let is_allowed = |(index, side): (usize, &Interval)| {
            let is_held = !krawczyk.free.contains(&index) && only(index).is_some();
            let is_whole = side.is_point() && side.lo().fract() == 0.0;
            !side.is_empty()
                && (is_held || side.is_subset(&self.inner[index]))
                && (is_whole || !self.integers[index])
        };
        (sides.iter().enumerate().all(is_allowed) && self.holds(&sides, &solved)).then_some(())?;
        let cost = self
            .cost
            .evaluate_defined(&sides, &mut Scratch::default())?;
        cost.is_bounded().then_some(Enclosure { sides, cost })
    }

    /// Whether the rules hold at each point of the box at which the `solved` comparisons do.
    fn holds(&self, sides: &[Interval], solved: &[usize]) -> bool {
        let scratch = &mut Scratch::default();
        let mut truths: Vec<bool> = Vec::new();
        for clause in self.rules.clauses() {
            truths.push(match clause {
                Clause::And(all) => all.iter().all(|&x| truths[x]),
                Clause::Or(any) => any.iter().any(|&x| truths[x]),
                Clause::Compare(index) => {
                    solved.contains(index)
                        || self.rules.comparisons()[*index].truth(sides, scratch) == Truth::True
                }
            });
        }
        truths.pop() == Some(true)
            && self
                .implied
                .iter()
                .all(|x| x.evaluate_defined(sides, scratch).is_some())
    }
}

/// Keeps an unknown at `x` off the edges of its range, or else holds it to one that it lies on.
fn inside(range: &Interval, x: f64, margin: f64, holds_edges: bool) -> Interval {
    let on = |end: &f64| holds_edges && (x - end).abs() <= 1e3 * margin;
    let edge = [range.lo(), range.hi()]
        .into_iter()
        .find(on)
        .map(Interval::point);
    edge.or(Interval::new(range.lo() + margin, range.hi() - margin).non_empty())
        .unwrap_or(*range)
}

/// Keeps so many significant digits, and takes what is that far below 1 for zero.
fn rounded(x: f64, digits: usize) -> f64 {
    match digits {
        _ if digits > f64::DIGITS as usize => x,
        _ if x.abs() < 0.1f64.powi(digits as i32 + 2) => 0.0,
        _ => format!("{x:.*e}", digits - 1).parse().unwrap_or(x),
    }
}
