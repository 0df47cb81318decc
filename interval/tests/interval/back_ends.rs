//! One suite of known values, run on each back end.

use geost_interval::Round::{Down, Up};
use geost_interval::{Interval, IntervalError, Scalar};

fn exact_values_are_exact<T: Scalar>(precision: T::Precision) {
    let x = |text: &str| Interval::<T>::parse(text, precision).unwrap();
    let cases = [
        (x("0").exp(), "1"),
        (x("[0, 1]").ln(), "[-inf, 0]"),
        (x("[0.125, 8]").log2(), "[-3, 3]"),
        (x("[1, 1000]").log10(), "[0, 3]"),
        (x("[-1, 10]").exp2(), "[0.5, 1024]"),
        (x("[-1, 3]").exp10(), "[0.1, 1000]"),
        (x("2").pow(&x("3")), "8"),
        (x("[16, 81]").pow(&x("0.75")), "[8, 27]"),
        (x("[-27, 8]").root(3), "[-3, 2]"),
        (x("[-3, 2]").powi(-2), "[1/9, inf]"),
        (x("[-3, 5]").hypot(&x("12")), "[12, 13]"),
        (x("[0, 2]").sin(), "[0, 1]"),
        (x("[0, 4]").cos(), "[-1, 1]"),
        (x("[1, 2]").tan(), "[entire]"),
        (x("[1, 2]").acos(), "0"),
        (x("[1, 2]").atanh(), "[empty]"),
        (x("[entire]").tanh(), "[-1, 1]"),
        (x("0").atan2(&x("0")), "[empty]"),
        (x("0") * x("[entire]"), "0"),
        (x("[1, 2]") / x("[0, 4]"), "[0.25, inf]"),
        (x("[1, 2]") / x("0"), "[empty]"),
        (x("[-4, 9]").sqrt(), "[0, 3]"),
        (x("[1, 2]").div_to_pair(&x("[-1, 4]")).0, "[-inf, -1]"),
        (x("[1, 2]").div_to_pair(&x("[-1, 4]")).1, "[0.25, inf]"),
        (x("[1, 5]").cancel_minus(&x("[1, 2]")), "[0, 3]"),
        (
            x("[-1, 0x1p-300]").cancel_minus(&x("[-0x1p-299, 1]")),
            "[entire]",
        ),
        (x("[1, inf]").cancel_minus(&x("[1, 2]")), "[entire]"),
        (x("[1, 2]").cancel_minus(&x("[empty]")), "[entire]"),
        (x("[1, 2]").cancel_plus(&x("[1, 5]")), "[entire]"),
        (x("[4, 9]").sqr_rev(&x("[-1, 5]")), "[2, 3]"),
        (x("[4, 9]").powi_rev(-2, &x("[0, 5]")), "[1/3, 0.5]"),
        (x("[0, 1]").sin_rev(&x("[-3, 1]")), "[0, 1]"),
        (x("1").cos_rev(&x("[-6, 6]")), "0"),
        (
            x("[2, 4]").pow_rev_base(&x("[1, inf]"), &x("[0, 1]")),
            "[empty]",
        ),
        (
            x("[2, 4]").pow_rev_exponent(&x("[0, 2]"), &x("[0, 5]")),
            "[1, 5]",
        ),
        (
            x("[5, 13]").hypot_rev(&x("[-4, 0]"), &x("[0, 99]")),
            "[3, 13]",
        ),
        (x("[1, 2]").min_rev(&x("[3, 4]"), &x("[entire]")), "[1, 2]"),
        (
            x("[1, 2]").max_rev(&x("[0, 1]"), &x("[entire]")),
            "[-inf, 2]",
        ),
        (x("[0.5, 2.5]").floor_rev(&x("[entire]")), "[1, 3]"),
        (x("1").ceil_rev(&x("[-1, 0]")), "[empty]"),
        (x("[0.5, 2]").sign_rev(&x("[-1, 3]")), "[0, 3]"),
        (x("0").atan2_rev_y(&x("[-1, 1]"), &x("[-1, 1]")), "0"),
        (
            x("[-1, 1]").atan2_rev_x(&x("[-1, 1]"), &x("[-1, 1]")),
            "[0, 1]",
        ),
    ];
    for (index, (result, expected)) in cases.into_iter().enumerate() {
        assert_eq!(result, x(expected), "case {index}");
    }
}

fn bad_bounds_make_no_interval<T: Scalar>(precision: T::Precision) {
    for (lo, hi, error) in [
        (f64::NAN, 1.0, IntervalError::NanBound),
        (1.0, f64::NAN, IntervalError::NanBound),
        (2.0, 1.0, IntervalError::Reversed),
        (f64::INFINITY, f64::INFINITY, IntervalError::InfinitePoint),
    ] {
        let [lo, hi] = [lo, hi].map(|bound| T::from_f64(bound, precision, Up));
        let made = Interval::new(lo.clone(), hi.clone());
        assert!(made.is_empty() && made.lo() > made.hi() && made.bisect().is_none());
        assert_eq!(Interval::try_new(lo, hi), Err(error));
    }
}

fn ordinal_bisection_ends_on_neighbours<T: Scalar>(precision: T::Precision) {
    for target in [0.0, 1.0, -3.7, 1e-300, -1e300, 5e-324] {
        let target = T::from_f64(target, precision, Down);
        let (mut lo, mut hi) = (T::neg_infinity(precision), T::infinity(precision));
        let mut steps = 0;
        while let Some(middle) = hi.ordinal_midpoint(&lo) {
            assert!(lo < middle && middle < hi && steps < T::significand_bits(precision) + 36);
            (lo, hi) = if middle <= target {
                (middle, hi)
            } else {
                (lo, middle)
            };
            steps += 1;
        }
        assert!(lo == target && hi == target.next_up());
    }
}

fn suite<T: Scalar>(precision: T::Precision) {
    exact_values_are_exact::<T>(precision);
    bad_bounds_make_no_interval::<T>(precision);
    ordinal_bisection_ends_on_neighbours::<T>(precision);
}

#[test]
fn on_doubles() {
    suite::<f64>(());
}

#[cfg(feature = "mpfr")]
#[test]
fn on_mpfr() {
    [24, 53, 113, 256]
        .into_iter()
        .for_each(suite::<geost_interval::Mpfr>);
}
