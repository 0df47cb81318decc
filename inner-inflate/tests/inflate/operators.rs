//! Every operator's inflater is sound and maximal, holds its anchor and stays in its area.

use geost_expr::exact::{self, Value};
use geost_expr::{BinaryOp, Expr, UnaryOp};
use geost_inner_inflate::operator::{self, Operand, Undefined};
use geost_interval::{Interval, Scalar};
use num_traits::Signed;
use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use crate::exact::{Exact, at_every_point, landmarks};
use crate::support::{Side, convert, number, run, side};

#[derive(Clone, Copy, Debug)]
enum Operator {
    Unary(UnaryOp),
    Binary(BinaryOp),
    Pown(i32),
    Fma,
}

impl Operator {
    fn all() -> impl Iterator<Item = Self> {
        let unary = UnaryOp::ALL.iter().copied().map(Self::Unary);
        let binary = BinaryOp::ALL.iter().copied().map(Self::Binary);
        let powers = [-3, -2, -1, 0, 1, 3, 4].map(Self::Pown);
        unary.chain(binary).chain(powers).chain([Self::Fma])
    }

    fn arity(self) -> usize {
        match self {
            Self::Unary(_) | Self::Pown(_) => 1,
            Self::Binary(_) => 2,
            Self::Fma => 3,
        }
    }

    fn is_algebraic(self) -> bool {
        use UnaryOp::*;
        match self {
            Self::Unary(op) => matches!(op, Neg | Sqr | Sqrt | Recip | Abs | Sign | Floor | Ceil),
            Self::Binary(op) => !matches!(op, BinaryOp::Pow | BinaryOp::Atan2),
            Self::Pown(_) | Self::Fma => true,
        }
    }

    /// The enclosure on a box, and whether the operator is defined on all of it.
    fn enclose<T: Scalar>(self, x: &[Interval<T>]) -> (Interval<T>, bool) {
        match self {
            Self::Unary(op) => (op.apply(&x[0]), op.is_defined_on(&x[0])),
            Self::Binary(op) => (op.apply(&x[0], &x[1]), op.is_defined_on(&x[0], &x[1])),
            Self::Pown(n) => (x[0].powi(n), n >= 0 || !x[0].contains_zero()),
            Self::Fma => (x[0].mul_add(&x[1], &x[2]), true),
        }
    }

    /// Whether the exact value lies in the target; `None` if it is undefined.
    fn hits(self, x: &[&Exact], target: &Interval) -> Option<bool> {
        let (value, is_square) = match self {
            Self::Unary(UnaryOp::Sqrt) if x[0].0.is_negative() => return None,
            Self::Unary(UnaryOp::Sqrt) => (x[0].clone(), true),
            Self::Binary(BinaryOp::Hypot) => (x[0].mul(x[0]).add(&x[1].mul(x[1])), true),
            Self::Unary(op) => (x[0].unary(op)?, false),
            Self::Binary(op) => (x[0].binary(op, x[1])?, false),
            Self::Pown(n) => (x[0].pown(n)?, false),
            Self::Fma => (x[0].mul(x[1]).add(x[2]), false),
        };
        Some(value.is_in(target, is_square))
    }
}

#[derive(Clone, Debug)]
struct Case {
    op: Operator,
    sides: Vec<Side>,
    target: Interval,
    undefined: Undefined,
}

/// Targets mostly hold the anchor's image, with no slack, a little, much, or no end.
fn case(op: Operator, number: impl Strategy<Value = f64> + Clone) -> impl Strategy<Value = Case> {
    let sides = prop::collection::vec(side(number.clone()), op.arity());
    let ends = prop::array::uniform2((0..8, number));
    (sides, ends, any::<bool>()).prop_map(move |(sides, ends, accepts)| {
        let anchors: Vec<_> = sides.iter().map(|side| side.anchor).collect();
        let image = op.enclose(&anchors).0;
        let reach = |from: f64, (kind, number): (i32, f64)| match kind {
            0 => from,
            1 | 2 => f64::INFINITY,
            3 => from + number.abs() * 1e-3,
            4 => from + number.abs(),
            _ => from.max(number),
        };
        let target = Interval::new(-reach(-image.lo(), ends[0]), reach(image.hi(), ends[1]));
        let undefined = match accepts {
            true => Undefined::Accept,
            false => Undefined::Reject,
        };
        Case {
            op,
            sides,
            target,
            undefined,
        }
    })
}

impl Case {
    fn boxes<T: Scalar>(&self, precision: T::Precision) -> (Vec<Interval<T>>, Vec<Interval<T>>) {
        let both = |side: &Side| [side.anchor, side.area].map(|x| convert(&x, precision));
        self.sides.iter().map(both).map(|[a, b]| (a, b)).unzip()
    }

    fn inflate<T: Scalar>(&self, precision: T::Precision) -> Option<Vec<Interval<T>>> {
        let (anchor, area) = self.boxes(precision);
        let x = |index: usize| Operand::new(&anchor[index], &area[index]);
        let (target, undefined) = (&convert(&self.target, precision), self.undefined);
        match self.op {
            Operator::Unary(op) => operator::unary(op, x(0), target, undefined).map(|x| vec![x]),
            Operator::Pown(n) => operator::pown(x(0), n, target, undefined).map(|x| vec![x]),
            Operator::Binary(op) => {
                operator::binary(op, x(0), x(1), target, undefined).map(Vec::from)
            }
            Operator::Fma => operator::fma(x(0), x(1), x(2), target).map(Vec::from),
        }
    }

    fn fits_by_enclosure<T: Scalar>(&self, sides: &[Interval<T>]) -> bool {
        let (image, is_defined) = self.op.enclose(sides);
        image.is_subset(&convert(&self.target, sides[0].precision()))
            && (is_defined || self.undefined == Undefined::Accept)
    }

    fn fits_exactly<T: Scalar>(&self, sides: &[Interval<T>]) -> bool {
        let lists: Vec<_> = sides.iter().map(landmarks).collect();
        at_every_point(&lists, |point| {
            let hits = self.op.hits(point, &self.target);
            hits.unwrap_or(self.undefined == Undefined::Accept)
        })
    }

    /// Checks Definition 3 and maximality, with `fits` as the judge.
    fn check<T: Scalar>(
        &self,
        precision: T::Precision,
        fits: impl Fn(&[Interval<T>]) -> bool,
    ) -> TestCaseResult {
        let (anchor, area) = self.boxes(precision);
        let Some(found) = self.inflate(precision) else {
            prop_assert!(!fits(&anchor), "refused");
            return Ok(());
        };
        prop_assert!(fits(&found), "unsound: {found:?}");
        for (index, side) in found.iter().enumerate() {
            prop_assert!(anchor[index].is_subset(side) && side.is_subset(&area[index]));
            let lower = Interval::new(side.lo().next_down(), side.hi());
            let upper = Interval::new(side.lo(), side.hi().next_up());
            for wider in [lower, upper] {
                if wider != *side && wider.is_subset(&area[index]) {
                    let mut grown = found.clone();
                    grown[index] = wider;
                    prop_assert!(!fits(&grown), "{found:?} can grow to {grown:?}");
                }
            }
        }
        Ok(())
    }
}

#[test]
fn every_operator_is_sound_and_maximal_by_its_enclosure() {
    for op in Operator::all() {
        run(2000, case(op, number()), |case| {
            case.check::<f64>((), |sides| case.fits_by_enclosure(sides))
        });
    }
}

#[test]
fn algebraic_operators_are_sound_and_maximal_in_exact_arithmetic() {
    for op in Operator::all().filter(|op| op.is_algebraic()) {
        run(400, case(op, number()), |case| {
            case.check::<f64>((), |sides| case.fits_exactly(sides))
        });
    }
}

/// The series of `geost_expr::exact` share no code with the interval functions.
#[test]
fn transcendental_operators_are_sound_by_series() {
    for op in Operator::all().filter(|op| !op.is_algebraic()) {
        run(12, case(op, -8.0..8.0), |case| {
            let found = case.inflate::<f64>(()).unwrap_or_default();
            let moderate = |x: &f64| *x == 0.0 || (1e-9..1e3).contains(&f64::abs(*x));
            let points = |side: &Interval| {
                let points = [side.lo(), side.mid(), side.hi()].into_iter();
                points.filter(moderate).map(Exact::of).collect()
            };
            let lists: Vec<_> = found.iter().map(points).collect();
            let is_sound = |x: &[&Exact]| {
                let expr = match op {
                    Operator::Unary(op) => Expr::unary(op, &x[0].0),
                    Operator::Binary(op) => Expr::binary(op, &x[0].0, &x[1].0),
                    _ => unreachable!(),
                };
                let is_in = |value| Exact(value).is_in(&case.target, false);
                match exact::evaluate(&expr, |_| None, 128) {
                    Value::Exact(value) => is_in(value),
                    // A series cannot tell a value from a bound that it all but touches.
                    Value::Between(lo, hi) => is_in(lo) || is_in(hi),
                    Value::Undefined => case.undefined == Undefined::Accept,
                    _ => true,
                }
            };
            prop_assert!(found.is_empty() || at_every_point(&lists, is_sound));
            Ok(())
        });
    }
}

#[cfg(feature = "mpfr")]
mod mpfr {
    use geost_interval::Mpfr;

    use super::*;

    #[test]
    fn every_operator_is_sound_and_maximal() {
        for op in Operator::all() {
            let precisions = prop::sample::select(vec![53, 113, 256]);
            run(60, (case(op, number()), precisions), |(case, bits)| {
                case.check::<Mpfr>(bits, |sides| case.fits_by_enclosure(sides))?;
                let found = case.inflate::<Mpfr>(bits).filter(|_| op.is_algebraic());
                prop_assert!(found.is_none_or(|found| case.fits_exactly(&found)));
                Ok(())
            });
        }
    }

    #[test]
    fn boxes_of_doubles_are_sound_at_256_bits() {
        for op in Operator::all() {
            run(300, case(op, number()), |case| {
                if let Some(found) = case.inflate::<f64>(()) {
                    let found: Vec<_> = found.iter().map(|x| convert::<Mpfr>(x, 256)).collect();
                    prop_assert!(case.fits_by_enclosure(&found));
                }
                Ok(())
            });
        }
    }
}
