//! Parsing and printing.

use geost_interval::{Interval, IntervalError};
use proptest::prelude::*;

use crate::strategies::{interval, seeded};

fn parse(text: &str) -> Result<Interval, IntervalError> {
    text.parse()
}

#[test]
fn literals_round_outward() {
    for (text, lo, hi) in [
        ("0.1", 0.1f64.next_down(), 0.1),
        (" [ -0X1.8p1 , 1/4 ] ", -3.0, 0.25),
        ("[1.e1,]", 10.0, f64::INFINITY),
        ("[-Infinity, +.5]", f64::NEG_INFINITY, 0.5),
        ("1e400", f64::MAX, f64::INFINITY),
        ("-1e-400", -5e-324, 0.0),
        ("3.56?1e2", 355.0, 357.0),
        ("-10?", -10.5, -9.5),
        ("-10?2d", -12.0, -10.0),
        ("2.5??u", 2.5, f64::INFINITY),
    ] {
        assert_eq!(parse(text), Interval::try_new(lo, hi), "{text}");
    }
}

#[test]
fn refusals_name_their_cause() {
    for text in [
        "",
        "[1",
        "[1,2,3]",
        "1,5",
        "1/0",
        "1_0",
        "--1",
        ".",
        "1e",
        "0x",
        "[1,2]_com",
        "1?x",
        "é",
    ] {
        assert_eq!(parse(text), Err(IntervalError::Syntax), "{text}");
    }
    assert_eq!(
        parse("[1.00000000000000002, 1.00000000000000001]"),
        Err(IntervalError::Reversed)
    );
    assert_eq!(parse("[inf, -inf]"), Err(IntervalError::Reversed));
    assert_eq!(parse("[inf]"), Err(IntervalError::InfinitePoint));
    assert_eq!(parse("[nan, 1]"), Err(IntervalError::NanBound));
    for text in ["1e999999999", "0x1p-99999999999999999999", "1?e999999"] {
        assert!(
            matches!(parse(text), Err(IntervalError::ExponentTooLarge { .. })),
            "{text}"
        );
    }
    assert!(matches!(
        parse(&"1".repeat(200_000)),
        Err(IntervalError::TooLong { .. })
    ));
}

#[test]
fn formats() {
    let x = Interval::new(-0.1, 999.96);
    assert_eq!(format!("{x}"), "[-0.10000000000000001, 999.96000000000004]");
    assert_eq!(format!("{x:>16.1}"), "  [-0.2, 1000.0]");
    assert_eq!(format!("{x:.2e}"), "[-1.01e-1, 1.00e3]");
    assert_eq!(
        format!("{:x}", Interval::new(-0.0, 3.0)),
        "[0x0p+0, 0x1.8p+1]"
    );
    assert_eq!(Interval::at_least(1e20).to_string(), "[1e20, inf]");
    assert_eq!((Interval::ONE - 1.0).to_string(), "[0, 0]");
    assert_eq!(Interval::EMPTY.to_string(), "[empty]");
}

#[cfg(feature = "serde")]
#[test]
fn serde_is_exact_and_checks_its_input() {
    let sides = geost_interval::IntervalBox::new([
        Interval::PI,
        Interval::EMPTY,
        Interval::at_most(5e-324),
    ]);
    assert_eq!(
        sides,
        serde_json::from_str(&serde_json::to_string(&sides).unwrap()).unwrap()
    );
    assert!(serde_json::from_str::<Interval>(r#""[2, 1]""#).is_err());
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn printed_text_reads_back_as_a_superset(x in interval(), places in 0..20usize) {
        prop_assert_eq!(parse(&format!("{x:x}"))?, x);
        let back = parse(&x.to_string())?;
        prop_assert!(x.is_subset(&back) && back.lo() >= x.lo().next_down() && back.hi() <= x.hi().next_up());
        prop_assert!(x.is_subset(&parse(&format!("{x:.places$}"))?), "fixed");
        prop_assert!(x.is_subset(&parse(&format!("{x:.places$e}"))?), "scientific");
    }

    #[test]
    fn a_decimal_is_next_to_what_the_standard_library_reads(text in r"-?[0-9]{1,25}\.[0-9]{0,25}e-?[0-9]{1,3}") {
        let (x, nearest) = (parse(&text)?, text.parse::<f64>()?);
        prop_assert!((x.lo() == nearest || x.hi() == nearest) && x.hi() <= x.lo().next_up());
    }

    #[test]
    fn noise_is_refused_or_well_formed(text in r"\[?(([0-9]{1,3}|0x|inf|[-+.,/?eEpud é\]])){0,7}\]?") {
        prop_assert!(parse(&text).map_or(true, |x| x == Interval::new(x.lo(), x.hi())));
    }
}
