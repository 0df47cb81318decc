use geost_expr::exact::{Value, evaluate, ratio, sin_cos_degrees, truth};
use geost_expr::{Rational, Truth};
use num_bigint::BigInt;
use num_traits::Signed;
use proptest::prelude::*;

use crate::random::seeded;
use crate::{expr, formula, rational};

fn decide(text: &str) -> Truth {
    truth(&formula(text), |name| {
        (name == "x").then(|| rational("0.3"))
    })
}

#[test]
fn exact_identities_are_proved_and_their_negations_refuted() {
    for text in [
        "0.1 + 0.2 == x",
        "sqrt(2)^2 == 2",
        "sqrt(8) + sqrt(2) == sqrt(18)",
        "1/(sqrt(3) - sqrt(2)) == sqrt(3) + sqrt(2)",
        "sqrt(1 + sqrt(x))^2 == 1 + sqrt(x)",
        "2^1.5 == 2*sqrt(2)",
        "sin(pi/6) == 0.5 and cos(pi/2) == 0 and cos(-7*pi) == -1 and tan(pi/4) == 1",
        "sin(pi/12)^2 + cos(pi/12)^2 == 1",
        "sin(-pi/3) == -sqrt(3)/2",
        "asin(0.5) == pi/6 and acos(-1) == pi and atan(sqrt(3)) == pi/3",
        "atan2(0, -1) == pi and atan2(-1, -1) == -3*pi/4",
        "sin(x) <= sin(0.3)",
        "min(exp(1), 2) == 2 and floor(pi) == 3 and 0*exp(x) == 0",
        "(-1)^3000000001 == -1",
        "9^9^9 > 9^9^8",
        "1e-4000 > 0 and exp(-1e9) > 0 and tanh(1e300) <= 1",
        "sin(1e22) < -0.85 and sin(1e22) > -0.86",
        "sqrt(2 + 1e-1000) > sqrt(2) and sin(1e-300) < 1e-300",
    ] {
        assert_eq!(decide(text), Truth::True, "{text}");
        assert_eq!(decide(&format!("not ({text})")), Truth::False, "{text}");
    }
}

#[test]
fn undefined_points_satisfy_nothing() {
    for value in [
        "1/(x - 0.3)",
        "sqrt(-1e-500)",
        "ln(sin(pi))",
        "tan(-pi/2)",
        "0^-1",
        "powr(0, 0)",
        "(-8)^(1/3)",
        "atan2(0, 0)",
        "asin(1 + 1e-99)",
        "atanh(1)",
        "acosh(x)",
        "0*ln(-x)",
    ] {
        assert_eq!(
            evaluate(&expr(value), |_| Some(rational("0.3")), 53),
            Value::Undefined,
            "{value}"
        );
        assert_eq!(
            decide(&format!("{value} < 1 or not {value} < 1 or {value} != 1")),
            Truth::False,
            "{value}"
        );
    }
}

#[test]
fn what_cannot_be_told_is_unknown() {
    for text in [
        "exp(ln(3)) == 3",
        "1/(exp(ln(3)) - 3) > 0",
        "9^9^9^9 > 1",
        "y < 1",
    ] {
        assert_eq!(decide(text), Truth::Unknown, "{text}");
    }
    assert_eq!(decide("y < 1 or x < 1"), Truth::True);
}

#[test]
fn series_give_the_known_digits() {
    for (text, digits) in [
        ("pi", "3.14159265358979323846264338327950288419716939937510"),
        (
            "exp(1)",
            "2.71828182845904523536028747135266249775724709369995",
        ),
        (
            "ln(10)",
            "2.30258509299404568401799145468436420760110148862877",
        ),
        (
            "sin(1)",
            "0.84147098480789650665250232163029899962256306079837",
        ),
        (
            "cos(1)",
            "0.54030230586813971740093660744297660373231042061792",
        ),
        (
            "4*(atan(1/2) + atan(1/3))",
            "3.14159265358979323846264338327950288419716939937510",
        ),
        (
            "2^(1/3)",
            "1.25992104989487316476721060727822835057025146470150",
        ),
    ] {
        let (lo, hi) = evaluate(&expr(text), |_| None, 200).bounds().unwrap();
        let cut = rational(digits);
        assert!(
            cut < lo && hi < cut + rational("1e-50") && hi - lo < rational("2^-197"),
            "{text}"
        );
    }
}

#[test]
fn angles_in_degrees_are_exact_where_rational() {
    let point = |text| (rational(text), rational(text));
    assert_eq!(
        sin_cos_degrees(&rational("-90"), 64),
        [point("-1"), point("0")]
    );
    assert_eq!(
        sin_cos_degrees(&rational("360e100 + 150"), 64)[0],
        point("0.5")
    );
    let [(lo, hi), _] = sin_cos_degrees(&rational("18"), 100);
    // The sine of 18 degrees is the positive root of 4s^2 + 2s - 1.
    let polynomial = |s: &Rational| s * s * rational("4") + s * rational("2") - rational("1");
    assert!(
        polynomial(&lo).is_negative()
            && polynomial(&hi).is_positive()
            && hi - lo < rational("2^-100")
    );
}

fn long_integer() -> impl Strategy<Value = BigInt> {
    prop::collection::vec(any::<u8>(), 0..60).prop_map(|bytes| BigInt::from_signed_bytes_le(&bytes))
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn quick_rationals_agree_with_the_plain_ones([a, b, c, d, shared] in prop::array::uniform5(long_integer())) {
        let shared = shared.abs() + 1u8;
        let x = Rational::new(a * &shared, b.abs() + 1u8);
        let y = Rational::new(c, (d.abs() + 1u8) * shared);
        for (a, b) in [(&x, &y), (&y, &y), (&y, &(&x / rational("7") + &y))] {
            prop_assert_eq!(ratio::add(a, b).into_raw(), (a + b).into_raw());
            prop_assert_eq!(ratio::sub(a, b).into_raw(), (a - b).into_raw());
            prop_assert_eq!(ratio::mul(a, b).into_raw(), (a * b).into_raw());
            prop_assert_eq!(ratio::compare(a, b), a.cmp(b));
        }
    }
}
