//! One operator: its enclosure, its reverse and its inflater.

use geost_expr::{Scratch, Tape};
use geost_inner_inflate::operator::{self as inflate, Operand, Undefined};
use geost_interval::Interval;
use rug::Float;
use rug::float::Round;

use super::sample::{Point, critical_points};
use super::{Backend, Fault, Outcome, Trial, range, ranges};
use crate::case::{NAMES, Operator, Side};
use crate::oracle::{self, Judge};

/// How many floats wider than the tightest the enclosure of an elementary function may be.
const ELEMENTARY_EXCESS: u64 = 2;

/// The enclosure on a box, and whether the operator is said to be defined on all of it.
pub(super) fn image<T: Backend>(operator: Operator, sides: &[Interval<T>]) -> (Interval<T>, bool) {
    let x = &sides[0];
    match operator {
        Operator::Unary(op) => (op.apply(x), op.is_defined_on(x)),
        Operator::Binary(op) => (op.apply(x, &sides[1]), op.is_defined_on(x, &sides[1])),
        Operator::Powi(exponent) => (x.powi(exponent), exponent >= 0 || !x.contains_zero()),
        Operator::Fma => (x.mul_add(&sides[1], &sides[2]), true),
    }
}

fn floats_between(a: f64, b: f64) -> u64 {
    let rank = |x: f64| x.abs().to_bits() as i64 * if x < 0.0 { -1 } else { 1 };
    rank(a).abs_diff(rank(b))
}

impl<T: Backend> Trial<'_, T> {
    pub(super) fn operator(
        &mut self,
        operator: Operator,
        [lo, hi]: Side,
        accept_undefined: bool,
    ) -> Outcome {
        self.row = operator.name();
        let target = Interval::from_f64_bounds(lo, hi, self.precision);
        let sides = if self.case.seed.is_multiple_of(3) {
            self.anchor.clone()
        } else {
            self.area.clone()
        };
        self.enclosure(operator, &sides)?;
        self.decoration(operator, &sides)?;
        self.reverse(operator, &target)?;
        self.inflation(operator, &target, accept_undefined)
    }

    fn enclosure(&mut self, operator: Operator, sides: &[Interval<T>]) -> Outcome {
        let (enclosure, defined) = image(operator, sides);
        let (tree, bounds) = (operator.on_variables(), range(&enclosure));
        let points = critical_points(operator, &ranges(sides));
        let claim =
            || format!("the enclosure {enclosure:?} on {sides:?} (defined there: {defined})");
        self.claim(
            &points,
            |judge, point| judge.lies_in(&tree, point, &bounds, !defined),
            claim,
        )?;
        // Points cannot reach a limit at infinity or at a pole.
        if !(T::IS_DOUBLE && enclosure.is_bounded() && sides.iter().all(Interval::is_bounded)) {
            return Ok(());
        }
        let values = points
            .iter()
            .filter_map(|point| oracle::enclose(&tree, point, 53).ok());
        let (lo, hi) = values.fold((f64::INFINITY, f64::NEG_INFINITY), |(lo, hi), value| {
            (
                lo.min(value.lo.to_f64_round(Round::Down)),
                hi.max(value.hi.to_f64_round(Round::Up)),
            )
        });
        let excess =
            floats_between(lo, bounds.lo.to_f64()).max(floats_between(hi, bounds.hi.to_f64()));
        let counts = self.counts();
        counts.enclosures += 1;
        counts.tightest += u64::from(excess == 0);
        counts.widest_excess = counts.widest_excess.max(excess);
        let allowed = if operator.is_algebraic() {
            0
        } else {
            ELEMENTARY_EXCESS
        };
        self.require(excess <= allowed, Fault::Loose, || {
            format!(
                "{}\n  is {excess} floats wider than {:?}",
                claim(),
                [lo, hi]
            )
        })
    }

    fn reverse(&mut self, operator: Operator, target: &Interval<T>) -> Outcome {
        let (tree, bounds) = (operator.on_variables(), range(target));
        let tape =
            Tape::compile(&tree.to_expr(), &NAMES, self.precision).expect("the names are listed");
        let mut after = self.area.clone();
        let alive = tape.contract(target, &mut after, &mut Scratch::default());
        let mut points: Vec<Point> = self
            .removed(alive, &after)?
            .iter()
            .flat_map(|slab| critical_points(operator, slab))
            .collect();
        points.extend(self.anchor_if_removed(alive, &after));
        let misses = |judge: Judge, point: &[Float]| {
            judge
                .lies_in(&tree, point, &bounds, false)
                .map(|inside| !inside)
        };
        self.claim(&points, misses, || {
            format!("HC4's result {:?}", alive.then_some(&after))
        })
    }

    fn inflation(
        &mut self,
        operator: Operator,
        target: &Interval<T>,
        accept_undefined: bool,
    ) -> Outcome {
        let undefined = if accept_undefined {
            Undefined::Accept
        } else {
            Undefined::Reject
        };
        let operand = |axis: usize| Operand::new(&self.anchor[axis], &self.area[axis]);
        let inflated = match operator {
            Operator::Unary(op) => {
                inflate::unary(op, operand(0), target, undefined).map(|x| vec![x])
            }
            Operator::Binary(op) => {
                inflate::binary(op, operand(0), operand(1), target, undefined).map(Vec::from)
            }
            Operator::Powi(exponent) => {
                inflate::pown(operand(0), exponent, target, undefined).map(|x| vec![x])
            }
            Operator::Fma => {
                inflate::fma(operand(0), operand(1), operand(2), target).map(Vec::from)
            }
        };
        let encloses_within = |sides: &[Interval<T>]| {
            let (enclosure, defined) = image(operator, sides);
            enclosure.is_subset(target) && (defined || accept_undefined)
        };
        let Some(inflated) = inflated else {
            return self.require(!encloses_within(&self.anchor), Fault::Loose, || {
                "a good anchor is refused".to_owned()
            });
        };
        self.require_nested(&inflated)?;
        let (tree, bounds) = (operator.on_variables(), range(target));
        let maps_inside =
            |judge: Judge, point: &[Float]| judge.lies_in(&tree, point, &bounds, accept_undefined);
        self.claim(
            &critical_points(operator, &ranges(&inflated)),
            maps_inside,
            || format!("the inflated box {inflated:?}"),
        )?;

        for larger in self.one_float_larger(&inflated) {
            let could_grow =
                || format!("the inflated box {inflated:?}\n  could grow to {larger:?}");
            self.require(!encloses_within(&larger), Fault::Loose, could_grow)?;
            if T::IS_DOUBLE && Self::is_finite_step(&inflated, &larger) {
                let points = critical_points(operator, &ranges(&larger));
                let maximal = points
                    .iter()
                    .any(|point| maps_inside(Judge::Mpfr(53), point) == Some(false));
                self.counts().bounds += 1;
                self.counts().maximal += u64::from(maximal);
                self.require(
                    maximal || !operator.is_algebraic(),
                    Fault::Loose,
                    could_grow,
                )?;
            }
        }
        Ok(())
    }

    /// A step to infinity can fail at a limit that no point shows.
    fn is_finite_step(from: &[Interval<T>], to: &[Interval<T>]) -> bool {
        let infinite = |sides: &[Interval<T>]| {
            sides
                .iter()
                .flat_map(|x| [x.lo(), x.hi()])
                .filter(|x| !x.is_finite())
                .count()
        };
        infinite(from) == infinite(to)
    }

    /// The boxes in the area that have one bound one float further out.
    fn one_float_larger(&self, sides: &[Interval<T>]) -> Vec<Vec<Interval<T>>> {
        let mut boxes = Vec::new();
        for (axis, (side, area)) in sides.iter().zip(&self.area).enumerate() {
            let lower =
                (side.lo() > area.lo()).then(|| Interval::new(side.lo().next_down(), side.hi()));
            let higher =
                (side.hi() < area.hi()).then(|| Interval::new(side.lo(), side.hi().next_up()));
            boxes.extend(
                lower
                    .into_iter()
                    .chain(higher)
                    .map(|grown| [&sides[..axis], &[grown], &sides[axis + 1..]].concat()),
            );
        }
        boxes
    }
}
