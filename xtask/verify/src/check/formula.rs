//! A whole formula: enclosure, truth, HC4, inflation, sweeping and exact evaluation.

use geost_expr::exact::{self, Value};
use geost_expr::{Formula, Rational, Scratch, Tape, Truth};
use geost_inner_inflate::FormulaInflater;
use geost_interval::{Interval, Mpfr, Round, Scalar};
use geost_sweep::formula::FormulaConstraint;
use geost_sweep::{Method, Pick, Sweeper};
use rand::Rng;
use rug::Float;

use super::sample::{Point, scattered_points};
use super::{Backend, Fault, Outcome, Trial, is_within, range, ranges};
use crate::case::{Logic, NAMES, Tree};
use crate::oracle::{Judge, Range};

/// The rows of the report for formulas, in order.
pub const ROWS: [&str; 9] = [
    "enclosure",
    "truth",
    "HC4",
    "forbidden box",
    "allowed box",
    "grown box",
    "vector lanes",
    "sweep",
    "exact evaluation",
];

impl<T: Backend> Trial<'_, T> {
    pub(super) fn formula(&mut self, logic: &Logic) -> Outcome {
        let [
            enclosure,
            truth,
            hc4,
            forbidden,
            allowed,
            grown,
            lanes,
            sweep,
            exact,
        ] = ROWS;
        self.row = enclosure;
        let formula = logic.to_formula();
        let inflater = FormulaInflater::new(&formula, &NAMES[..self.area.len()], self.precision)
            .expect("the names are listed");
        self.expression(logic.first_expression())?;

        self.row = truth;
        let on_area = inflater.tape().truth(&self.area, &mut Scratch::default());
        if on_area != Truth::Unknown {
            self.constant_on(logic, &self.area.clone(), on_area == Truth::True)?;
        }

        self.row = hc4;
        let mut after = self.area.clone();
        let alive = inflater
            .tape()
            .contract(&mut after, &mut Scratch::default());
        self.keeps_solutions(logic, alive, &after)?;

        let grows = self.random.random_ratio(1, 8);
        for (row, truth) in [(forbidden, false), (allowed, true)] {
            self.row = if grows { grown } else { row };
            let inflate = match (truth, grows) {
                (false, false) => FormulaInflater::forbidden,
                (false, true) => FormulaInflater::forbidden_grown,
                (true, false) => FormulaInflater::allowed,
                (true, true) => FormulaInflater::allowed_grown,
            };
            let mut inflated = self.area.clone();
            if inflate(
                &inflater,
                &self.anchor,
                &mut inflated,
                &mut Default::default(),
            ) {
                self.require_nested(&inflated)?;
                self.constant_on(logic, &inflated, truth)?;
            }
        }

        self.row = lanes;
        if T::IS_DOUBLE {
            self.lanes(logic, &formula)?;
        }

        self.row = sweep;
        self.sweep(logic, inflater.into())?;

        self.row = exact;
        if T::IS_DOUBLE && self.random.random_ratio(1, 16) {
            self.exact(logic, &formula)
        } else {
            Ok(())
        }
    }

    fn expression(&mut self, tree: &Tree) -> Outcome {
        let tape =
            Tape::compile(&tree.to_expr(), &NAMES, self.precision).expect("the names are listed");
        let sides = if self.random.random() {
            self.anchor.clone()
        } else {
            self.area.clone()
        };
        let mut values = Vec::new();
        tape.forward(&sides, &mut values);
        let (enclosure, defined) = (&values[tape.root()], tape.is_defined(&values));
        let (bounds, points) = (
            range(enclosure),
            scattered_points(&ranges(&sides), &mut self.random),
        );
        self.claim(
            &points,
            |judge, point| judge.lies_in(tree, point, &bounds, !defined),
            || {
                format!(
                    "the enclosure {enclosure:?} of {tree} on {sides:?} (defined there: {defined})"
                )
            },
        )
    }

    fn constant_at(
        &mut self,
        logic: &Logic,
        points: &[Point],
        truth: bool,
        claim: impl Fn() -> String,
    ) -> Outcome {
        self.claim(
            points,
            |judge, point| judge.satisfies(logic, point).map(|found| found == truth),
            claim,
        )
    }

    pub(super) fn constant_on(
        &mut self,
        logic: &Logic,
        sides: &[Interval<T>],
        truth: bool,
    ) -> Outcome {
        let points = scattered_points(&ranges(sides), &mut self.random);
        self.constant_at(logic, &points, truth, || {
            format!("that it is {truth} on {sides:?}")
        })
    }

    /// The lowest corner of the anchor, which the case was built to make a near solution.
    pub(super) fn anchor_if_removed(&self, alive: bool, after: &[Interval<T>]) -> Option<Point> {
        let corner: Vec<Interval<T>> = self
            .anchor
            .iter()
            .map(|side| Interval::point(side.lo()).non_empty())
            .collect::<Option<_>>()?;
        (!(alive && is_within(&corner, after)))
            .then(|| corner.iter().map(|side| side.lo().to_float()).collect())
    }

    pub(super) fn keeps_solutions(
        &mut self,
        logic: &Logic,
        alive: bool,
        after: &[Interval<T>],
    ) -> Outcome {
        let mut points = Vec::from_iter(self.anchor_if_removed(alive, after));
        for slab in self.removed(alive, after)? {
            points.extend(scattered_points(&slab, &mut self.random));
        }
        self.constant_at(logic, &points, false, || {
            format!("that all solutions are in {:?}", alive.then_some(after))
        })
    }

    fn sweep(&mut self, logic: &Logic, mut constraint: FormulaConstraint<T>) -> Outcome {
        let mut sweeper = Sweeper::default();
        sweeper.settings.method = if self.random.random() {
            Method::Strips
        } else {
            Method::Frontier
        };
        sweeper.settings.pick = if self.random.random() {
            Pick::First
        } else {
            Pick::Largest
        };
        sweeper.settings.relative_floor = if self.random.random() { 0.0 } else { 1e-3 };
        sweeper.settings.max_steps = 8;
        sweeper.settings.max_rounds = 0;
        let mut after = self.area.clone();
        let alive =
            sweeper.prune(&mut after, &mut constraint, &mut ()) != geost_sweep::Outcome::Empty;
        self.keeps_solutions(logic, alive, &after)
    }

    fn exact(&mut self, logic: &Logic, formula: &Formula) -> Outcome {
        let Some(point) = self.anchor_if_removed(false, &[]) else {
            return Ok(());
        };
        let corner = &self.case.anchor;
        let by_name = |name: &str| {
            Rational::from_float(corner[NAMES.iter().position(|known| *known == name)?][0])
        };
        let points = [point];
        let truth = exact::truth(formula, by_name);
        if truth != Truth::Unknown {
            self.constant_at(logic, &points, truth == Truth::True, || {
                format!("the exact truth {truth:?}")
            })?;
        }
        let tree = logic.first_expression();
        let value = exact::evaluate(&tree.to_expr(), by_name, 64);
        let float = |value: &Rational, round| Mpfr::from_rational(value, 300, round).to_float();
        let bounds = match value.clone().bounds() {
            Some((lo, hi)) => Range::closed(float(&lo, Round::Down), float(&hi, Round::Up)),
            None if value == Value::Undefined => range(&Interval::EMPTY),
            None => return Ok(()),
        };
        let holds = |judge: Judge, point: &[Float]| {
            judge.lies_in(tree, point, &bounds, value == Value::Undefined)
        };
        self.claim(&points, holds, || {
            format!("the exact value {bounds:?} of {tree}")
        })?;
        let printed = formula.to_string();
        self.require(
            printed.parse().as_ref() == Ok(formula),
            Fault::Unsound,
            || format!("{printed} does not parse back"),
        )
    }
}
