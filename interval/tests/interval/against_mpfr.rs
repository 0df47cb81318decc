//! The `f64` back end, judged by MPFR.

use geost_interval::Elementary::*;
use geost_interval::Round::{Down, Up};
use geost_interval::{Elementary, Interval, Mpfr, Round, Scalar};
use proptest::prelude::*;
use rug::Float;

use crate::strategies::{extended, finite, interval, member_and_interval, seeded};

const FUNCTIONS: [Elementary; 18] = [
    Exp, Exp2, Exp10, Ln, Log2, Log10, Sin, Cos, Tan, Asin, Acos, Atan, Sinh, Cosh, Tanh, Asinh,
    Acosh, Atanh,
];

fn exact(value: f64) -> Mpfr {
    Mpfr::from_f64(value, 53, Up)
}

/// Each bound must be the tightest. With `slack` it may be the next, unless the value is a double.
#[track_caller]
fn assert_bounds(
    name: &str,
    slack: bool,
    ours: impl Fn(Round) -> f64,
    oracle: impl Fn(Round) -> Mpfr,
) {
    let tightest = [Down, Up].map(|round| oracle(round).to_f64(round));
    for (round, best) in [Down, Up].into_iter().zip(tightest) {
        let bound = ours(round);
        let next = slack && tightest[0] != tightest[1] && bound == best.next_toward(round);
        assert!(
            bound == best || next || (bound.is_nan() && best.is_nan()),
            "{name} {round:?}: {bound:e}, not {best:e}"
        );
    }
}

type Unary = (fn(&Interval) -> Interval, fn(Float) -> Float);

proptest! {
    #![proptest_config(seeded(8000))]

    #[test]
    fn elementary_bounds_are_within_one_float(x in extended(), y in extended()) {
        for function in FUNCTIONS {
            let name = format!("{function:?}");
            assert_bounds(&name, true, |round| x.apply(function, round), |round| exact(x).apply(function, round));
        }
        let base = x.abs();
        assert_bounds("pow", true, |round| base.pow_round(&y, round), |round| exact(base).pow_round(&exact(y), round));
        assert_bounds("atan2", true, |round| y.atan2_round(&x, round), |round| exact(y).atan2_round(&exact(x), round));
        prop_assert_eq!(x.quarter_turns(), exact(x).quarter_turns());
    }

    #[test]
    fn algebraic_bounds_are_tightest(
        x in extended(),
        y in extended(),
        z in extended(),
        n in prop_oneof![8 => -9..10, 2 => -1100..1100, 1 => any::<i32>()],
    ) {
        assert_bounds("powi", false, |round| x.powi_round(n, round), |round| exact(x).powi_round(n, round));
        let degree = i32::unsigned_abs(n) % 40;
        for x in [x, x.powi(degree as i32)] {
            assert_bounds("root", false, |round| x.root_round(degree, round), |round| exact(x).root_round(degree, round));
        }
        for y in [y, 0.75 * x] {
            assert_bounds("hypot", false, |round| x.hypot_round(&y, round), |round| exact(x).hypot_round(&exact(y), round));
        }
        for z in [z, -x * y] {
            let oracle = |round| exact(x).fma_round(&exact(y), &exact(z), round);
            assert_bounds("fma", false, |round| x.fma_round(&y, &z, round), oracle);
        }
    }

    #[test]
    fn rationals_round_to_the_nearest_on_their_side(above in finite(), below in finite()) {
        prop_assume!(below != 0.0);
        let ((p, q), (r, s)) = (above.to_rational().unwrap().into_raw(), below.to_rational().unwrap().into_raw());
        let ratio = geost_interval::Rational::new_raw(p * s, q * r);
        let oracle = |round| exact(above).div_round(&exact(below), round);
        assert_bounds("ratio", false, |round| f64::from_rational(&ratio, (), round), oracle);
        prop_assert_eq!(Mpfr::from_rational(&ratio, 53, Down), oracle(Down));
        prop_assert_eq!(exact(above).to_rational(), above.to_rational());
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn an_image_holds_the_value_at_each_member((x, xs) in member_and_interval(), (y, ys) in member_and_interval(), n in -5..6) {
        let precise = |value: f64| Float::with_val(120, value);
        let holds = |image: Interval, value: Float| !value.is_finite() || (value >= image.lo() && value <= image.hi());
        let functions: [Unary; 15] = [
            (Interval::sin, Float::sin), (Interval::cos, Float::cos), (Interval::tan, Float::tan),
            (Interval::asin, Float::asin), (Interval::acos, Float::acos), (Interval::atan, Float::atan),
            (Interval::sinh, Float::sinh), (Interval::cosh, Float::cosh), (Interval::tanh, Float::tanh),
            (Interval::asinh, Float::asinh), (Interval::acosh, Float::acosh), (Interval::atanh, Float::atanh),
            (Interval::exp, Float::exp), (Interval::ln, Float::ln), (Interval::recip, Float::recip),
        ];
        for (index, (ours, oracle)) in functions.into_iter().enumerate() {
            prop_assert!(holds(ours(&xs), oracle(precise(x))), "function {}", index);
        }
        prop_assert!(holds(xs.powi(n), rug::ops::Pow::pow(precise(x), n)));
        prop_assert!(holds(xs.hypot(&ys), precise(x).hypot(&precise(y))));
        prop_assert!(x <= 0.0 || holds(xs.pow(&ys), rug::ops::Pow::pow(precise(x), precise(y))));
        prop_assert!((x, y) == (0.0, 0.0) || holds(ys.atan2(&xs), precise(y + 0.0).atan2(&precise(x))));
    }

    #[test]
    fn arithmetic_is_the_same_on_both_back_ends(x in interval(), y in interval()) {
        let [a, b] = [x, y].map(|x| Interval::<Mpfr>::from_f64_bounds(x.lo(), x.hi(), 53));
        let theirs = [&a + &b, &a - &b, &a * &b, &a / &b, a.sqr(), a.sqrt(), a.abs(), a.sign(), a.min(&b)];
        let ours = [x + y, x - y, x * y, x / y, x.sqr(), x.sqrt(), x.abs(), x.sign(), x.min(&y)];
        prop_assert_eq!(ours, theirs.map(|result| result.to_f64()));
    }
}

#[test]
fn extreme_precisions_and_exponents_do_not_hang() {
    assert_eq!(Interval::<Mpfr>::pi(0).to_f64(), Interval::new(3.0, 4.0));
    let huge = Interval::<Mpfr>::from_f64_bounds(1e8, 1e8, 64).exp();
    assert_eq!(
        Interval::point(huge.lo()).sin().to_f64(),
        Interval::new(-1.0, 1.0)
    );
    for x in [-&huge, huge.recip(), huge] {
        for text in [format!("{x}"), format!("{x:x}")] {
            assert!(x.is_subset(&Interval::parse(&text, 64).unwrap()), "{text}");
        }
    }
}

#[cfg(feature = "serde")]
#[test]
fn serde_keeps_the_precision() {
    let pi = Interval::<Mpfr>::pi(300);
    let back: Interval<Mpfr> = serde_json::from_str(&serde_json::to_string(&pi).unwrap()).unwrap();
    assert_eq!((back.precision(), back), (300, pi));
}
