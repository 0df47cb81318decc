//! Tapes, judged by exact evaluation, which uses no interval back end.

use geost_expr::exact::{self, Value};
use geost_expr::{
    CompileError, Expr, Formula, FormulaTape, Instruction, Interval, Scalar, Scratch, Tape, Truth,
};
use proptest::prelude::*;

use crate::random::{NAMES, any_expr, any_formula, by_name, point, seeded};
use crate::{expr, formula};

const INF: f64 = f64::INFINITY;

fn boxed<T: Scalar>(sides: &[[f64; 2]], precision: T::Precision) -> Vec<Interval<T>> {
    sides
        .iter()
        .map(|[lo, hi]| Interval::from_f64_bounds(*lo, *hi, precision))
        .collect()
}

fn compiled(text: &str) -> FormulaTape {
    FormulaTape::compile(&formula(text), &NAMES, ()).unwrap()
}

fn contracted(text: &str, sides: &[[f64; 2]]) -> Option<Vec<[f64; 2]>> {
    let mut domain = boxed(sides, ());
    let alive = compiled(text).contract(&mut domain, &mut Scratch::default());
    alive.then(|| domain.iter().map(|side| [side.lo(), side.hi()]).collect())
}

#[test]
fn hc4_narrows_as_far_as_it_should() {
    for (text, before, after) in [
        ("x^2 >= 4", [-1.0, 5.0], [2.0, 5.0]),
        ("3 - 2*x >= 1", [-5.0, 5.0], [-5.0, 1.0]),
        ("sqrt(x) <= 3", [-INF, INF], [0.0, 9.0]),
        ("not sqrt(x) > 100", [-4.0, 4.0], [0.0, 4.0]),
        ("0*ln(x) != 1", [-4.0, 4.0], [0.0, 4.0]),
        ("1/x >= 2", [-INF, INF], [0.0, 0.5]),
        ("x^3 == -8", [-INF, INF], [-2.0, -2.0]),
        ("atan(x) >= 0", [-INF, INF], [0.0, INF]),
        ("x == 1 or x == 3 or x == 20", [0.0, 9.0], [1.0, 3.0]),
        (
            "x >= 2 and (x <= 1 or (x >= 5 and (x <= 6 or x == 7)))",
            [0.0, 9.0],
            [5.0, 7.0],
        ),
        ("x <= 0", [0.0, 1.0], [0.0, 0.0]),
        ("true or x <= 0", [0.0, 1.0], [0.0, 1.0]),
    ] {
        assert_eq!(contracted(text, &[before]), Some(vec![after]), "{text}");
    }
    let after = contracted(
        "(x - y)^2 + z^2 >= 25",
        &[[0.0, 6.0], [0.0, 1.0], [-3.0, 3.0]],
    );
    assert_eq!(after, Some(vec![[4.0, 6.0], [0.0, 1.0], [-3.0, 3.0]]));
}

#[test]
fn hc4_refutes_what_only_equality_or_nothing_meets() {
    for text in [
        "x < 0",
        "x^2 > 4",
        "x < 1 and x >= 1",
        "x != 1 and x == 1",
        "ln(-x) < 1",
        "false",
        "x < sqrt(-1)",
        "0.1 + 0.2 != 0.3",
        "sin(pi) > 0",
    ] {
        assert_eq!(contracted(text, &[[0.0, 2.0]]), None, "{text}");
    }
}

#[test]
fn truth_minds_strictness_domains_and_decimals() {
    use Truth::{False, True, Unknown};
    for (text, side, expected) in [
        ("x <= 1", [0.0, 1.0], True),
        ("x < 1", [0.0, 1.0], Unknown),
        ("x > 1", [0.0, 1.0], False),
        ("sqrt(x) >= 0", [-1.0, 1.0], Unknown),
        ("sqrt(x) >= 0", [0.0, 1.0], True),
        ("sqrt(x) >= 0 or not sqrt(x) >= 0", [-2.0, -1.0], False),
        ("atan(tan(x)) < 2", [1.0, 2.0], Unknown),
        ("atan(tan(x)) < 2", [2.0, 4.0], True),
        // The float nearest to one tenth is above it.
        ("x > 0.1", [0.1, 1.0], True),
        ("10*x <= 1", [0.1, 1.0], False),
        ("x == 0.1", [0.1, 0.1], False),
        ("y < 1", [0.0, 0.0], Unknown),
    ] {
        assert_eq!(
            compiled(text).truth(&boxed(&[side], ()), &mut Scratch::default()),
            expected,
            "{text}"
        );
    }
}

#[test]
fn constants_cost_no_instruction_and_shared_nodes_one() {
    let tape =
        Tape::<f64>::compile(&expr("sin(x*sqrt(2)) / cos(x*sqrt(2))"), &["y", "x"], ()).unwrap();
    assert_eq!((tape.instructions().len(), tape.constants().len()), (5, 1));
    assert_eq!(tape.instructions()[0], Instruction::Variable(1));
    let error = Tape::<f64>::compile(&expr("x + w - w"), &NAMES, ()).unwrap_err();
    assert_eq!(error, CompileError::UnknownVariable("w".into()));
}

#[test]
fn constants_are_enclosed() {
    let enclose = |text| expr(text).enclose::<f64>(());
    assert_eq!(
        enclose("sqrt(2)^2 + sqrt(sin(pi))"),
        Some(Interval::point(2.0))
    );
    assert_eq!(enclose("9^9^9^9"), Some(Interval::at_least(f64::MAX)));
    assert_eq!(
        [enclose("1/0"), enclose("tan(pi/2)"), enclose("x")],
        [None; 3]
    );
}

/// A point, and a box around it.
fn planted() -> impl Strategy<Value = ([f64; 3], [[f64; 2]; 3])> {
    let reach = || {
        prop::array::uniform3(prop::sample::select(
            &[0.0, 0.0, 1e-9, 0.25, 1.0, 7.0, INF][..],
        ))
    };
    (point(), reach(), reach())
        .prop_map(|(at, down, up)| (at, [0, 1, 2].map(|i| [at[i] - down[i], at[i] + up[i]])))
}

fn holds_value<T: Scalar>(
    expr: &Expr,
    at: [f64; 3],
    sides: &[[f64; 2]],
    precision: T::Precision,
) -> bool {
    let tape = Tape::<T>::compile(expr, &NAMES, precision).unwrap();
    let (domain, scratch) = (boxed(sides, precision), &mut Scratch::default());
    let enclosure = tape.evaluate(&domain, scratch);
    match exact::evaluate(expr, by_name(at), 200) {
        Value::Undefined => tape.evaluate_defined(&domain, scratch).is_none(),
        value => value.bounds().is_none_or(|(lo, hi)| {
            !enclosure.is_empty()
                && enclosure.lo().to_rational().is_none_or(|bound| bound <= hi)
                && enclosure.hi().to_rational().is_none_or(|bound| bound >= lo)
        }),
    }
}

fn keeps_solution<T: Scalar>(
    formula: &Formula,
    at: [f64; 3],
    sides: &[[f64; 2]],
    precision: T::Precision,
) -> bool {
    let tape = FormulaTape::<T>::compile(formula, &NAMES, precision).unwrap();
    let (mut domain, scratch) = (boxed(sides, precision), &mut Scratch::default());
    let on_box = tape.truth(&domain, scratch);
    let point = boxed::<T>(&at.map(|x| [x, x]), precision);
    let kept = (0..3).all(|_| tape.contract(&mut domain, scratch))
        && point.iter().zip(&domain).all(|(x, side)| x.is_subset(side));
    match exact::truth(formula, by_name(at)) {
        Truth::True => kept && on_box != Truth::False,
        Truth::False => on_box != Truth::True,
        Truth::Unknown => true,
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn enclosures_hold_the_exact_value(expr in any_expr(), (at, sides) in planted()) {
        prop_assert!(holds_value::<f64>(&expr, at, &sides, ()));
        #[cfg(feature = "mpfr")]
        prop_assert!(holds_value::<geost_interval::Mpfr>(&expr, at, &sides, 150));
    }

    #[test]
    fn truth_and_hc4_agree_with_a_planted_point(formula in any_formula(), (at, sides) in planted()) {
        prop_assert!(keeps_solution::<f64>(&formula, at, &sides, ()));
        #[cfg(feature = "mpfr")]
        prop_assert!(keeps_solution::<geost_interval::Mpfr>(&formula, at, &sides, 150));
    }
}
