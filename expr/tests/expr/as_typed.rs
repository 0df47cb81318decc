//! What an expression names, where it is defined and what it is worth all come from its text.

use std::collections::BTreeSet;

use geost_expr::exact::{Value, evaluate};
use geost_expr::{BinaryOp, Expr, FloatTape, FormulaTape, Interval, Scratch, Tape, Truth, UnaryOp};
use proptest::prelude::*;
use proptest::sample::select;

use crate::random::{NAMES, Tree, by_name, point, seeded, tree};
use crate::{expr, formula, rational};

/// Trees full of what a rewrite looks for: zeros, ones and repeated parts.
fn tempting_tree() -> impl Strategy<Value = Tree> {
    let join = |op, a: &Tree, b: &Tree| Tree::Binary(op, a.clone().into(), b.clone().into());
    tree(UnaryOp::ALL, BinaryOp::ALL).prop_recursive(2, 4, 2, move |inner| {
        let op = || select(BinaryOp::ALL);
        let small = || (-1..=1).prop_map(|whole| Tree::Fraction(whole, 1));
        prop_oneof![
            (op(), inner.clone(), small()).prop_map(move |(op, a, b)| join(op, &a, &b)),
            (op(), small(), inner.clone()).prop_map(move |(op, a, b)| join(op, &a, &b)),
            (op(), inner.clone()).prop_map(move |(op, a)| join(op, &a, &a)),
            (op(), inner.clone(), inner.clone()).prop_map(move |(op, a, b)| join(op, &a, &b)),
            (inner, 0..=2).prop_map(|(x, exponent)| Tree::Powi(x.into(), exponent)),
        ]
    })
}

fn text(tree: &Tree) -> String {
    match tree {
        Tree::Variable(index) => NAMES[*index].to_owned(),
        Tree::Fraction(top, bottom) => format!("({top}/{bottom})"),
        Tree::Unary(op, x) => format!("{}({})", op.name(), text(x)),
        Tree::Powi(x, exponent) => format!("(({})^{exponent})", text(x)),
        Tree::Binary(op, a, b) => match (op, text(a), text(b)) {
            (BinaryOp::Add, a, b) => format!("({a} + {b})"),
            (BinaryOp::Sub, a, b) => format!("({a} - {b})"),
            (BinaryOp::Mul, a, b) => format!("({a} * {b})"),
            (BinaryOp::Div, a, b) => format!("({a} / {b})"),
            (_, a, b) => format!("{}({a}, {b})", op.name()),
        },
    }
}

fn names(tree: &Tree) -> BTreeSet<&'static str> {
    match tree {
        Tree::Variable(index) => [NAMES[*index]].into(),
        Tree::Fraction(..) => [].into(),
        Tree::Unary(_, x) | Tree::Powi(x, _) => names(x),
        Tree::Binary(_, a, b) => &names(a) | &names(b),
    }
}

/// The tree, one operation at a time: empty where it is undefined, and `None` where that is open.
fn enclosure(tree: &Tree, point: [f64; 3]) -> Option<Interval> {
    let whole = |value: &i32| Interval::point(f64::from(*value));
    let (value, is_defined) = match tree {
        Tree::Variable(index) => (Interval::point(point[*index]), true),
        Tree::Fraction(top, bottom) => (whole(top) / whole(bottom), true),
        Tree::Powi(x, exponent) => {
            let x = enclosure(x, point)?;
            (x.powi(*exponent), *exponent >= 0 || !x.contains_zero())
        }
        Tree::Unary(op, x) => {
            let x = enclosure(x, point)?;
            (op.apply(&x), op.is_defined_on(&x))
        }
        Tree::Binary(op, a, b) => {
            let (a, b) = (enclosure(a, point)?, enclosure(b, point)?);
            (op.apply(&a, &b), op.is_defined_on(&a, &b))
        }
    };
    (is_defined || value.is_empty()).then_some(value)
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn every_rewrite_keeps_value_domain_and_names(tree in tempting_tree(), point in point()) {
        let typed = text(&tree);
        let (read, names) = (expr(&typed), Vec::from_iter(names(&tree)));
        prop_assert_eq!(&read, &tree.build());
        prop_assert_eq!(&read.variables(), &names, "{}", typed);
        prop_assert_eq!(&formula(&format!("not ({typed} < 0 or true)")).variables(), &names);
        let zeroed = read.substitute(|name| (name == "x").then(|| 0.into()));
        prop_assert!(zeroed.variables().iter().eq(names.iter().filter(|name| **name != "x")));

        let Some(expected) = enclosure(&tree, point) else { return Ok(()) };
        for form in [read.simplify(), read.without_idle_terms(), read] {
            let value = evaluate(&form, by_name(point), 53);
            if value == Value::Undefined {
                prop_assert!(expected.is_empty(), "{typed} became {form}");
            } else if let Some((lo, hi)) = value.bounds() {
                let found = Interval::<f64>::from_rational(&lo, ()).hull(&Interval::from_rational(&hi, ()));
                prop_assert!(!found.is_disjoint(&expected), "{typed} became {form}");
            }
        }
    }
}

#[test]
fn a_name_under_a_zero_must_be_listed() {
    for text in ["0*y + x", "x + y*0", "x + y^0", "x + (1 - 1)*sin(y)"] {
        assert!(
            Tape::<f64>::compile(&expr(text), &["x"], ()).is_err(),
            "{text}"
        );
        assert_eq!(expr(text).without_idle_terms().variables(), ["x"]);
    }
}

#[test]
fn composed_and_combining_accents_spell_one_name() {
    let (composed, combining) = ("caf\u{e9}", "cafe\u{301}");
    let sum = expr(&format!("{combining} + {composed}"));
    assert_eq!(sum.variables(), [combining]);
    assert_eq!(sum.derivative(composed).as_rational(), Some(&rational("2")));
    for sum in [sum, Expr::variable(composed) + Expr::variable(combining)] {
        let tape = Tape::<f64>::compile(&sum, &[composed], ()).unwrap();
        let value = tape.evaluate(&[Interval::ONE], &mut Scratch::default());
        assert_eq!(value, Interval::point(2.0));
        assert!(FloatTape::compile(&sum, &[composed]).is_ok());
    }
    assert_eq!(formula("x =\u{338} 1"), formula("x != 1"));
}

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
#[test]
fn the_float_state_changes_no_conclusion() {
    let tiny = Interval::new(1e-160, 3e-160);
    let conclude = || {
        let mut scratch = Scratch::default();
        let tape = Tape::<f64>::compile(&expr("x^2/3 + 1e-320"), &["x"], ()).unwrap();
        let value = tape.evaluate(&[tiny], &mut scratch);
        let mut slope = [Interval::EMPTY];
        tape.gradient(&[tiny], &mut slope, &mut scratch).unwrap();
        let rule = FormulaTape::<f64>::compile(&formula("x^2 <= 4e-320"), &["x"], ()).unwrap();
        assert_eq!(rule.truth(&[tiny], &mut scratch), Truth::Unknown);
        let mut domain = [tiny];
        assert!(rule.contract(&mut domain, &mut scratch));
        let constant = expr("exp(0.1)*1e-310").enclose::<f64>(()).unwrap();
        [value, slope[0], domain[0], constant]
    };
    let mut results = Vec::new();
    geost_interval::float_state::in_each_other_state(|| results.push(conclude()));
    assert!(
        results.iter().all(|result| *result == conclude()),
        "{results:?}"
    );
}
