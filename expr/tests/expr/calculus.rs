//! Derivatives of all three kinds, judged by exact difference quotients.

use geost_expr::exact::evaluate;
use geost_expr::{
    BinaryOp, Expr, FloatScratch, FloatTape, Interval, Rational, Scratch, Tape, UnaryOp,
};
use num_traits::ToPrimitive;
use proptest::prelude::*;

use crate::random::{NAMES, any_expr, by_name, exactly, point, seeded};
use crate::{expr, formula, rational};

fn near(expr: &Expr, at: [f64; 3]) -> Option<Rational> {
    Some(evaluate(expr, by_name(at), 200).bounds()?.0)
}

fn assert_slopes(expr: &Expr, at: [f64; 3]) {
    let (mut floats, mut intervals) = ([f64::NAN; 3], [Interval::EMPTY; 3]);
    let value = FloatTape::compile(expr, &NAMES)
        .unwrap()
        .value_and_gradient(&at, &mut floats, &mut FloatScratch::default());
    let tape = Tape::compile(expr, &NAMES, ()).unwrap();
    tape.gradient(
        &at.map(Interval::point),
        &mut intervals,
        &mut Scratch::default(),
    )
    .unwrap();
    let approximate = |expr: &Expr| near(expr, at).unwrap().to_f64().unwrap();
    assert!((value - approximate(expr)).abs() < 1e-12, "{expr}");
    for (axis, name) in NAMES.into_iter().enumerate() {
        let step = rational("1e-25");
        let moved = expr.substitute(|other| (other == name).then(|| Expr::variable(name) + &step));
        let quotient = approximate(&((moved - expr) / &step));
        for slope in [
            approximate(&expr.derivative(name)),
            floats[axis],
            intervals[axis].lo(),
            intervals[axis].hi(),
        ] {
            assert!(
                (slope - quotient).abs() < 1e-11,
                "{expr} by {name}: {slope}, not {quotient}"
            );
        }
    }
}

#[test]
fn every_operator_has_the_right_derivative() {
    let (a, b) = (expr("x*y"), expr("z - x"));
    for &op in UnaryOp::ALL {
        assert_slopes(
            &Expr::unary(op, &a),
            [if op == UnaryOp::Acosh { 3.0 } else { 0.75 }, 0.5, 2.0],
        );
    }
    for &op in BinaryOp::ALL {
        for (left, right) in [(&a, &b), (&b, &a), (&a, &expr("2.5")), (&expr("0.1"), &b)] {
            assert_slopes(&Expr::binary(op, left, right), [0.75, 0.5, 2.0]);
        }
    }
    for text in ["(x - y)^2*z", "(x - y)^2*(x - y)"] {
        assert_slopes(&expr(text), [2.5, 0.5, 3.0]);
    }
    for exponent in -3..=4 {
        assert_slopes(&b.powi(exponent), [2.5, 0.0, 1.0]);
    }
}

#[test]
fn smoothness_is_reported() {
    for (text, smooth, lipschitz) in [
        ("abs(x + 1) + floor(x/4 + 0.5)", true, true),
        ("abs(x)", false, true),
        ("max(x, 0)", false, true),
        ("sqrt(x + 1)", false, false),
        ("floor(x)", false, false),
        ("atan2(x, -1)", false, false),
        ("0*ln(x)", false, false),
    ] {
        let tape = Tape::compile(&expr(text), &["x"], ()).unwrap();
        let (domain, gradient, scratch) = (
            [Interval::new(-1.0, 1.0)],
            &mut [Interval::EMPTY],
            &mut Scratch::default(),
        );
        assert_eq!(
            tape.gradient(&domain, gradient, scratch).is_some(),
            smooth,
            "{text}"
        );
        assert_eq!(
            tape.generalized_gradient(&domain, gradient, scratch)
                .is_some(),
            lipschitz,
            "{text}"
        );
    }
}

#[test]
fn violation_follows_the_deciding_comparison() {
    for (text, expected) in [
        ("x <= 1 and y >= 7", (4.0, [0.0, -1.0])),
        ("x^2 <= 1 or y >= 7", (3.0, [4.0, 0.0])),
        ("(x - y)^2 <= 0 or x <= y", (-1.0, [1.0, -1.0])),
        ("x == y", (1.0, [-1.0, 1.0])),
        ("x != y", (-1.0, [1.0, -1.0])),
        ("sqrt(-x) <= 1 or y <= 5", (-2.0, [0.0, 1.0])),
        ("1/(1/(x - 2)) <= 1 and y <= 5", (f64::INFINITY, [0.0, 0.0])),
        ("sqrt((x - 2)^2 + (y - 3)^2) >= 1", (1.0, [0.0, 0.0])),
        ("true", (f64::NEG_INFINITY, [0.0, 0.0])),
    ] {
        let mut gradient = [f64::NAN; 2];
        let tape = FloatTape::violation(&formula(text), &["x", "y"]).unwrap();
        let value =
            tape.value_and_gradient(&[2.0, 3.0], &mut gradient, &mut FloatScratch::default());
        assert_eq!((value, gradient), expected, "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn the_mean_value_form_holds(expr in any_expr(), from in point(), by in point()) {
        let step = by.map(|x| x / 4.0);
        let to = [0, 1, 2].map(|i| from[i] + step[i]);
        let domain = [0, 1, 2].map(|i| Interval::point(from[i]).hull(&to[i].into()));
        let mut gradient = [Interval::EMPTY; 3];
        let tape = Tape::compile(&expr, &NAMES, ()).unwrap();
        if tape.generalized_gradient(&domain, &mut gradient, &mut Scratch::default()).is_some()
            && let (Some((a, b)), Some((c, d))) =
                (evaluate(&expr, by_name(from), 80).bounds(), evaluate(&expr, by_name(to), 80).bounds())
        {
            let form = (0..3).fold(Interval::ZERO, |sum, i| sum + gradient[i] * step[i]);
            prop_assert!(form.lo() == f64::NEG_INFINITY || exactly(form.lo()) <= d - a);
            prop_assert!(form.hi() == f64::INFINITY || exactly(form.hi()) >= c - b);
        }
    }
}
