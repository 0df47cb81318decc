//! Definition 2 for random formulas, judged in exact fractions.

use geost_expr::{BinaryOp, Expr, Formula, Relation, UnaryOp};
use geost_inner_inflate::{FormulaInflater, Scratch};
use geost_interval::{Interval, Rational, Scalar};
use num_traits::Signed;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestCaseResult;

use crate::exact::{Exact, at_every_point, landmarks};
use crate::support::{Side, convert, number, run, side};

pub const NAMES: [&str; 3] = ["x", "y", "z"];

/// An expression as it was typed, so that the oracle owes nothing to simplification.
#[derive(Clone, Debug)]
enum Term {
    Variable(usize),
    Tenths(i32),
    Unary(UnaryOp, Box<Term>),
    Power(Box<Term>, i32),
    /// `sqrt(t)^2`: a fraction, yet undefined below 0.
    SquaredRoot(Box<Term>),
    Binary(BinaryOp, Box<Term>, Box<Term>),
}

#[derive(Clone, Debug)]
enum Claim {
    Compare(Term, Relation, Term),
    Not(Box<Claim>),
    All(Vec<Claim>),
    Any(Vec<Claim>),
}

fn tenths(count: i32) -> Rational {
    Rational::new(count.into(), 10.into())
}

impl Term {
    fn build(&self) -> Expr {
        match self {
            Self::Variable(index) => Expr::variable(NAMES[*index]),
            Self::Tenths(count) => tenths(*count).into(),
            Self::Unary(op, x) => Expr::unary(*op, x.build()),
            Self::Power(x, exponent) => x.build().powi(*exponent),
            Self::SquaredRoot(x) => x.build().sqrt().sqr(),
            Self::Binary(op, x, y) => Expr::binary(*op, x.build(), y.build()),
        }
    }

    fn value(&self, point: &[&Exact]) -> Option<Exact> {
        match self {
            Self::Variable(index) => Some(point[*index].clone()),
            Self::Tenths(count) => Some(Exact(tenths(*count))),
            Self::Unary(op, x) => x.value(point)?.unary(*op),
            Self::Power(x, exponent) => x.value(point)?.pown(*exponent),
            Self::SquaredRoot(x) => x.value(point).filter(|value| !value.0.is_negative()),
            Self::Binary(op, x, y) => x.value(point)?.binary(*op, &y.value(point)?),
        }
    }
}

impl Claim {
    fn build(&self) -> Formula {
        match self {
            Self::Compare(x, relation, y) => Formula::compare(x.build(), *relation, y.build()),
            Self::Not(claim) => !claim.build(),
            Self::All(claims) => Formula::all(claims.iter().map(Self::build)),
            Self::Any(claims) => Formula::any(claims.iter().map(Self::build)),
        }
    }

    /// Whether it has the truth value `wanted`. An undefined comparison has neither.
    fn is(&self, wanted: bool, point: &[&Exact]) -> bool {
        match (self, wanted) {
            (Self::Compare(x, relation, y), _) => (x.value(point).zip(y.value(point)))
                .is_some_and(|(x, y)| relation.accepts(x.compare(&y)) == wanted),
            (Self::Not(claim), _) => claim.is(!wanted, point),
            (Self::All(claims), true) | (Self::Any(claims), false) => {
                claims.iter().all(|claim| claim.is(wanted, point))
            }
            (Self::All(claims) | Self::Any(claims), _) => {
                claims.iter().any(|claim| claim.is(wanted, point))
            }
        }
    }
}

fn constant() -> impl Strategy<Value = Term> {
    prop_oneof![-40..40, (-3..=3).prop_map(|whole| whole * 10)].prop_map(Term::Tenths)
}

fn term() -> impl Strategy<Value = Term> {
    use BinaryOp::*;
    use UnaryOp::*;
    let leaf = prop_oneof![3 => (0..NAMES.len()).prop_map(Term::Variable), 1 => constant()];
    leaf.prop_recursive(3, 12, 2, |inner| {
        let inner = inner.prop_map(Box::new);
        let unary = select(vec![Neg, Sqr, Sqr, Recip, Abs, Sign, Floor, Ceil]);
        let binary = select(vec![Add, Add, Sub, Sub, Mul, Mul, Div, Min, Max]);
        prop_oneof![
            3 => (unary, inner.clone()).prop_map(|(op, x)| Term::Unary(op, x)),
            1 => (inner.clone(), -2..=3).prop_map(|(x, exponent)| Term::Power(x, exponent)),
            1 => inner.clone().prop_map(Term::SquaredRoot),
            8 => (binary, inner.clone(), inner).prop_map(|(op, x, y)| Term::Binary(op, x, y)),
        ]
    })
}

fn comparison() -> impl Strategy<Value = Claim> {
    let right = prop_oneof![2 => constant(), 1 => term()];
    (term(), select(Relation::ALL), right).prop_map(|(x, is, y)| Claim::Compare(x, is, y))
}

fn claim() -> impl Strategy<Value = Claim> {
    comparison().prop_recursive(3, 6, 3, |inner| {
        let members = prop::collection::vec(inner.clone(), 0..4);
        prop_oneof![
            inner.prop_map(|claim| Claim::Not(Box::new(claim))),
            members.clone().prop_map(Claim::All),
            members.prop_map(Claim::Any),
        ]
    })
}

/// Mostly lone comparisons.
pub fn formula() -> impl Strategy<Value = Formula> {
    prop_oneof![5 => comparison(), 1 => claim()].prop_map(|claim| claim.build())
}

pub fn plain_number() -> impl Strategy<Value = f64> + Clone {
    prop_oneof![
        -5.0..5.0,
        (-8..=8).prop_map(|halves| f64::from(halves) / 2.0)
    ]
}

/// Checks the forbidden and the allowed box, plain and grown. Returns how many there were.
fn check<T: Scalar>(
    claim: &Claim,
    sides: &[Side; 3],
    precision: T::Precision,
) -> Result<usize, TestCaseError> {
    let inflater = FormulaInflater::<T>::new(&claim.build(), &NAMES, precision).unwrap();
    let anchor = sides.map(|side| convert::<T>(&side.anchor, precision));
    let area = sides.map(|side| convert::<T>(&side.area, precision));
    let scratch = &mut Scratch::default();
    let mut count = 0;
    for is_allowed in [false, true] {
        let (mut plain, mut grown) = (area.clone(), area.clone());
        let (has_plain, has_grown) = match is_allowed {
            true => (
                inflater.allowed(&anchor, &mut plain, scratch),
                inflater.allowed_grown(&anchor, &mut grown, scratch),
            ),
            false => (
                inflater.forbidden(&anchor, &mut plain, scratch),
                inflater.forbidden_grown(&anchor, &mut grown, scratch),
            ),
        };
        prop_assert_eq!(has_plain, has_grown);
        if !has_plain {
            prop_assert!(plain == area && grown == area);
            continue;
        }
        for pair in [&anchor, &plain, &grown, &area].windows(2) {
            let nests = pair[0].iter().zip(pair[1]).all(|(a, b)| a.is_subset(b));
            prop_assert!(nests, "{pair:?}");
        }
        check_points(claim, is_allowed, &plain)?;
        if grown != plain {
            check_points(claim, is_allowed, &grown)?;
        }
        count += 1;
    }
    Ok(count)
}

fn check_points<T: Scalar>(claim: &Claim, truth: bool, found: &[Interval<T>]) -> TestCaseResult {
    let near = Interval::from_f64_bounds(-8.0, 8.0, found[0].precision());
    let points = |side: &Interval<T>| {
        let mut points = landmarks(side);
        // The tiny landmarks are dear, and the tests of single operators have them.
        points.truncate(3);
        let middle = side.intersection(&near).mid();
        if !side.is_point() && middle.is_finite() {
            points.extend(landmarks(&Interval::point(middle)).pop());
        }
        points
    };
    let lists: Vec<_> = found.iter().map(points).collect();
    let agrees = at_every_point(&lists, |point| claim.is(true, point) == truth);
    prop_assert!(agrees, "not {truth} on all of {found:?}");
    Ok(())
}

fn check_many<T: Scalar>(
    cases: u32,
    claim: impl Strategy<Value = Claim>,
    number: impl Strategy<Value = f64> + Clone,
    precision: T::Precision,
) {
    let boxes = std::cell::Cell::new(0);
    let sides = prop::array::uniform3(side(number));
    run(cases, (claim, sides), |(claim, sides)| {
        boxes.set(boxes.get() + check::<T>(&claim, &sides, precision)?);
        Ok(())
    });
    assert!(boxes.get() > cases as usize * 3 / 4, "{}", boxes.get());
}

#[test]
fn comparisons_meet_definition_2() {
    check_many::<f64>(2000, comparison(), plain_number(), ());
}

#[test]
fn comparisons_meet_definition_2_on_extreme_numbers() {
    check_many::<f64>(500, comparison(), number(), ());
}

#[test]
fn and_or_and_not_meet_definition_2() {
    check_many::<f64>(700, claim(), plain_number(), ());
}

#[cfg(feature = "mpfr")]
#[test]
fn formulas_meet_definition_2_on_mpfr() {
    check_many::<geost_interval::Mpfr>(300, claim(), plain_number(), 113);
}
