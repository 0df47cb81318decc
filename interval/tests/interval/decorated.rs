//! Decorations, against the definitions of IEEE 1788, and its reductions, against fractions.

use geost_interval::{Decorated, ExactSum, Interval, IntervalError, Rational};
use proptest::prelude::*;

use crate::strategies::{finite, seeded};

fn of(text: &str) -> Decorated {
    text.parse().unwrap()
}

#[test]
fn a_decoration_says_where_the_function_is_defined_and_continuous() {
    let (negative, unit) = (of("[-2, -1]"), of("[0, 1]"));
    for (result, expected) in [
        (unit.sqrt(), "com"),
        ((unit - unit).sqrt(), "trv"),
        (unit.ln(), "trv"),
        (unit.asin(), "com"),
        (unit.atanh(), "trv"),
        (unit / negative, "com"),
        (negative / unit, "trv"),
        (unit.powi(-2), "trv"),
        (unit.pow(&unit), "trv"),
        (unit.pow(&-negative), "com"),
        (negative.root(3), "com"),
        (of("[-1, 1]").root(2), "trv"),
        (negative.tan(), "trv"),
        (unit.tan(), "com"),
        (of("1e3").exp().atan(), "dac"),
        (unit.floor().sin(), "def"),
        (of("[1, 1.5]").floor(), "dac"),
        (of("[1.1, 1.4]").round(), "com"),
        (of("[0.5, 1]").round(), "dac"),
        (of("[0, 0.5]").trunc(), "com"),
        (unit.atan2(&negative), "dac"),
        ((-unit).atan2(&negative), "def"),
        (unit.atan2(&unit), "trv"),
        (unit.hull(&unit), "trv"),
        (unit.hull(&of("[nai]")), "ill"),
        (Decorated::from_bounds(2.0, 1.0).exp(), "ill"),
    ] {
        assert_eq!(result.decoration().name(), expected, "{result}");
    }
}

#[test]
fn literals_read_and_print() {
    for (text, printed) in [
        ("[1, 2]", "[1, 2]_com"),
        ("[1, 2]_DEF", "[1, 2]_def"),
        ("[1, 1e400]_com", "[1, inf]_dac"),
        ("[]", "[empty]_trv"),
        ("[ NaI ]", "[nai]"),
    ] {
        assert_eq!(of(text).to_string(), printed);
    }
    for text in ["[1,]_com", "[empty]_def", "[1, 2]_ill"] {
        assert_eq!(
            text.parse::<Decorated>().unwrap_err(),
            IntervalError::Decoration
        );
    }
    let nai = of("[nai]");
    assert!(
        nai != of("[nai]")
            && !nai.is_empty()
            && !nai.is_subset(&of("[entire]"))
            && nai.lo().is_nan()
    );
}

#[test]
fn a_sum_rounds_once() {
    let half = f64::EPSILON / 2.0;
    assert_eq!(ExactSum::of([1.0, half]).nearest(), 1.0);
    assert_eq!(ExactSum::of([1.0, half, 5e-324]).nearest(), 1f64.next_up());
    assert_eq!(ExactSum::of([-1.0, -half]).truncated(), -1.0);
    assert_eq!(ExactSum::of_squares([1e200]).nearest(), f64::INFINITY);
    assert_eq!(ExactSum::of_products([(5e-324, 0.75)]).nearest(), 5e-324);
    assert_eq!(
        ExactSum::of_magnitudes([1.0, f64::NEG_INFINITY]).nearest(),
        f64::INFINITY
    );
    assert!(
        ExactSum::of([f64::INFINITY, f64::NEG_INFINITY])
            .nearest()
            .is_nan()
    );
    assert!(
        ExactSum::of_products([(f64::INFINITY, 0.0)])
            .nearest()
            .is_nan()
    );
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn a_dot_product_is_tightest(pairs in prop::collection::vec((finite(), finite()), 0..5)) {
        let exact = |value| Rational::from_float(value).unwrap();
        let expected: Rational = pairs.iter().map(|&(a, b)| exact(a) * exact(b)).sum();
        let sum = ExactSum::of_products(pairs);
        prop_assert_eq!(sum.enclosure(), Interval::from_rational(&expected, ()));
        prop_assert!([sum.enclosure().lo(), sum.enclosure().hi()].contains(&sum.nearest()));
    }
}
