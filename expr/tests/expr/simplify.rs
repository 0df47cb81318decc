use geost_expr::Expr;
use geost_expr::exact::{Value, evaluate};
use proptest::prelude::*;

use crate::expr;
use crate::random::{NAMES, by_name, exactly, point, rational_tree, seeded};

fn occurrences(expr: &Expr, name: &str) -> usize {
    expr.fold(|node, inner: &[&usize]| {
        usize::from(node.as_variable() == Some(name)) + inner.iter().copied().sum::<usize>()
    })
}

#[test]
fn repeated_occurrences_are_cut() {
    for (text, simple) in [
        ("x*x", "x^2"),
        ("x*y*x*x", "x^3*y"),
        ("x + y + 2*x - y", "3*x"),
        ("2*x*y - y*3*x", "-(x*y)"),
        ("(x + y) - (x - y)", "2*y"),
        ("x/3 + x/6 + 1 + 2", "x/2 + 3"),
        ("sin(x + x)^2 + sin(2*x)*sin(2*x)", "2*sin(2*x)^2"),
        ("x/x^3", "x^-2"),
        ("sqrt(x*x)", "abs(x)"),
        ("exp(x) - exp(x)", "0"),
    ] {
        assert_eq!(expr(text).simplify(), expr(simple), "{text}");
    }
}

#[test]
fn what_has_nothing_to_gather_is_left_alone() {
    for text in ["(x + 1)*(y - 2)", "0.1*(x + y)", "(x - y)^2 + x", "3 - x/7"] {
        assert_eq!(expr(text).simplify(), expr(text));
    }
}

#[test]
fn undefined_points_stay_undefined() {
    for text in [
        "0*sqrt(x - 1)",
        "x/x",
        "ln(x) - ln(x)",
        "x^3/x",
        "1/(1/x)",
        "sqrt(x - 1)^2",
        "ln(x)^0",
        "y/(0*y)",
        "x/x - x/x",
    ] {
        assert_eq!(
            evaluate(&expr(text).simplify(), by_name([0.0, 1.0, 1.0]), 53),
            Value::Undefined,
            "{text}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(6000))]

    #[test]
    fn building_and_simplifying_keep_value_and_domain(tree in rational_tree(), point in point()) {
        let expected = tree.value(&point.map(exactly)).map_or(Value::Undefined, Value::Exact);
        let (built, simple) = (tree.build(), tree.build().simplify());
        prop_assert_eq!(&evaluate(&built, by_name(point), 53), &expected, "{}", built);
        prop_assert_eq!(&evaluate(&simple, by_name(point), 53), &expected, "{}", simple);
        for name in NAMES {
            prop_assert!(occurrences(&simple, name) <= occurrences(&built, name), "{built} became {simple}");
        }
    }
}
