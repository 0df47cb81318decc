use geost_expr::limits::{MAX_DIGITS, MAX_LENGTH, MAX_NESTING};
use geost_expr::{Expr, Formula, ParseErrorKind as Kind, Rational, format_decimal, parse_decimal};
use proptest::prelude::*;
use proptest::sample::select;

use crate::random::{any_expr, any_formula, seeded};
use crate::{expr, formula, rational};

#[test]
fn operators_group_as_in_mathematics() {
    for (typed, meant) in [
        ("-x^2", "-(x^2)"),
        ("2^3^2", "512"),
        ("2^-x*y", "(2^(-x))*y"),
        ("-2^2", "-4"),
        ("(-2)^3", "-8"),
        ("a - b - c", "(a - b) - c"),
        ("a/b*c", "(a/b)*c"),
        ("a/-b*c", "(a/(-b))*c"),
        ("a + b*c^d", "a + (b*(c^d))"),
        ("max(a, b, c)", "max(max(a, b), c)"),
        ("max(1,5)", "5"),
        ("max(x1,2, y)", "max(x1, 2, y)"),
    ] {
        assert_eq!(expr(typed), expr(meant), "{typed}");
    }
    for (typed, meant) in [
        ("0 <= x < 1", "0 <= x and x < 1"),
        ("a < 1 or b < 1 and c < 1", "a < 1 or (b < 1 and c < 1)"),
        ("not a < 1 and b < 1", "a >= 1 and b < 1"),
        ("not (a < 1 and b == 1)", "a >= 1 or b != 1"),
        ("not 0 < x < 1", "0 >= x or x >= 1"),
        ("(a + 1)*2 < 3", "((a + 1)*2 < 3)"),
    ] {
        assert_eq!(formula(typed), formula(meant), "{typed}");
    }
}

#[test]
fn text_is_read_as_people_type_it() {
    for (typed, meant) in [
        ("x**2 × y·z ÷ 3 − π", "x^2*y*z/3 - pi"),
        ("x² + y³ − z⁻¹ + w¹⁰", "x^2 + y^3 - z^-1 + w^10"),
        ("\u{feff}1\u{a0}+\u{202f}x\r\n", "1 + x"),
        ("SQRT(x) + ArcSin(x) + PI", "sqrt(x) + asin(x) + pi"),
        ("1E−3 + .5 + 2.", "2.501"),
    ] {
        assert_eq!(expr(typed), expr(meant), "{typed}");
    }
    assert_eq!(
        formula("x ≤ 1 AND y ≥ 2 Or z = 3 && x ≠ y"),
        formula("x <= 1 and y >= 2 or z == 3 and x != y")
    );
    let names = expr("größe + 部品[3].x + `my part`.x + `a``b` + `pi` + pi.x").variables();
    assert_eq!(
        names,
        ["a`b", "größe", "my part.x", "pi", "pi.x", "部品[3].x"]
    );
}

#[test]
fn errors_name_the_cause_and_the_place() {
    for (text, place, cause) in [
        ("x <= 1,5", ",", "decimal comma"),
        ("(1,5 + x) < 2", ",", "decimal comma"),
        ("sqrt(1,5) < x", ",", "decimal comma"),
        ("max(x; y) < 1", ";", "unexpected character"),
        ("min(x, 1,5) < 2", ",", "decimal comma"),
        ("2x < 1", "x", "operator is missing"),
        ("|x| < 1", "|", "write abs(x)"),
        ("log(x) < 1", "log", "ambiguous"),
        ("sqtr(x) < 1", "sqtr", "did you mean `sqrt`"),
        ("sin(x, y) < 1", "sin(x, y)", "takes one argument"),
        ("min() < 1", "min()", "two or more"),
        ("(x < 1", "(", "no partner"),
        ("x < 1)", ")", "no partner"),
        ("`x < 1", "`", "no partner"),
        ("x < ", "", "expected a number"),
        ("x + 1", "x + 1", "expected a condition"),
        ("(x < 1) + 2 < 3", "(x < 1)", "expected a value"),
        ("x < 1.2.3", "1.2.", "decimal number"),
        ("x < 1e999999999", "1e999999999", "exponent"),
        (
            "x < 1e-99999999999999999999",
            "1e-99999999999999999999",
            "exponent",
        ),
        ("x < \u{1b}[2J", "\u{1b}", "'\\u{1b}'"),
    ] {
        let error = text.parse::<Formula>().unwrap_err();
        assert!(error.to_string().contains(cause), "{text}: {error}");
        assert_eq!(&text[error.span], place, "{text}");
    }
}

#[test]
fn limits_are_reached_and_then_refused() {
    let kind = |text: String| text.parse::<Expr>().map(drop).map_err(|error| error.kind);
    for (open, close) in [("(", ")"), ("1 + 2*sin(", ")"), ("-", ""), ("x^", "")] {
        let nested = |depth| format!("{}x{}", open.repeat(depth), close.repeat(depth));
        assert_eq!(kind(nested(MAX_NESTING)), Ok(()));
        assert_eq!(kind(nested(MAX_NESTING + 1)), Err(Kind::TooDeep));
        assert_eq!(kind(nested(100_000)), Err(Kind::TooDeep));
    }
    assert_eq!(
        kind("x*9^4000 + ".repeat(100_000) + "1"),
        Err(Kind::TooMuchArithmetic)
    );
    assert_eq!(kind("7".repeat(MAX_DIGITS)), Ok(()));
    assert_eq!(kind("7".repeat(MAX_DIGITS + 1)), Err(Kind::TooManyDigits));
    assert_eq!(kind(" ".repeat(MAX_LENGTH) + "1"), Err(Kind::TooLong));
}

#[test]
fn decimals_are_exact() {
    assert_eq!(
        parse_decimal(" −1.25e2 "),
        Ok(Rational::from_integer((-125).into()))
    );
    assert_eq!(parse_decimal("0.1"), Ok(Rational::new(1.into(), 10.into())));
    assert_eq!(parse_decimal("1,5").unwrap_err().kind, Kind::DecimalComma);
    for text in [
        "", ".", "-", "nan", "inf", "1e", "e5", "1 2", "--1", "0x10", "1/2",
    ] {
        assert_eq!(
            parse_decimal(text).unwrap_err().kind,
            Kind::InvalidNumber,
            "{text}"
        );
    }
    for text in [
        "0", "-0.001", "1200", "12.5", "1e21", "1.5e-8", "1e-4000", "9.9e4000",
    ] {
        assert_eq!(
            format_decimal(&parse_decimal(text).unwrap()).as_deref(),
            Some(text)
        );
    }
    assert_eq!(format_decimal(&rational("1/3")), None);
}

#[test]
fn constants_fold_when_rational_and_short() {
    for (typed, value) in [
        ("sqrt(9/4)", "1.5"),
        ("8^(-2/3)", "0.25"),
        ("log10(0.001)", "-3"),
        ("hypot(3, 4)", "5"),
        ("0^0", "1"),
    ] {
        assert_eq!(rational(typed), rational(value));
    }
    for text in [
        "sqrt(2)",
        "1/0",
        "(-8)^(1/3)",
        "log2(-4)",
        "log10(20)",
        "9^9^9^9",
        "2^2^2^2^2^2",
        "2^(1/4000000000)",
        "exp10(1e9)",
    ] {
        assert_eq!(expr(text).as_rational(), None, "{text}");
    }
}

#[test]
fn substitution_is_simultaneous_and_keeps_domains() {
    let swap = |name: &str| Some(expr(if name == "x" { "y" } else { "x + 1" }));
    assert_eq!(
        formula("x < y^2").substitute(swap),
        formula("y < (x + 1)^2")
    );
    assert_eq!(
        expr("x^n").substitute(|name| (name == "n").then(|| 2.into())),
        expr("powr(x, 2)")
    );
}

const FRAGMENTS: &[&str] = &[
    "x", "a[1].y", "`", "1", "0", "9", "e", ".", ",", " ", "(", ")", "-", "+", "*", "/", "^", "²",
    "⁻", "<", "=", "!", " and ", " or ", "not ", "min(", "sqrt(", "π", "é", "−", "[", "]",
    "1e4000", "true", "\0",
];

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn printing_parses_back(value in any_expr(), condition in any_formula()) {
        prop_assert_eq!(expr(&value.to_string()), value);
        prop_assert_eq!(formula(&condition.to_string()), condition.clone());
        prop_assert_eq!(!!&condition, condition);
    }

    #[test]
    fn any_name_prints_and_parses_back(pieces in prop::collection::vec(select(FRAGMENTS), 0..5)) {
        let variable = Expr::variable(&pieces.concat());
        prop_assert_eq!(expr(&variable.to_string()), variable);
    }

    #[test]
    fn mutated_text_is_read_or_refused_with_a_span(
        condition in any_formula(),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..3usize, select(FRAGMENTS)), 1..12),
    ) {
        let mut letters: Vec<char> = condition.to_string().chars().collect();
        for (place, removed, inserted) in edits {
            let start = place.index(letters.len());
            letters.splice(start..(start + removed).min(letters.len()), inserted.chars());
            let text = String::from_iter(&letters);
            match text.parse::<Formula>() {
                Ok(read) => prop_assert_eq!(formula(&read.to_string()), read),
                Err(error) => prop_assert!(text.get(error.span).is_some()),
            }
        }
    }

    #[test]
    fn any_text_is_a_decimal_or_refused_with_a_span(pieces in prop::collection::vec(select(FRAGMENTS), 0..5)) {
        let text = pieces.concat();
        match parse_decimal(&text) {
            Ok(value) => prop_assert_eq!(rational(&text), value),
            Err(error) => prop_assert!(text.get(error.span).is_some()),
        }
    }
}
