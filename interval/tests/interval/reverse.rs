//! A reverse operation keeps a planted solution, and stops near one.

use geost_interval::Round::{Down, Up};
use geost_interval::{Interval, Scalar};
use proptest::prelude::*;

use crate::strategies::{interval, member_and_interval, seeded};

type Forward<T> = fn(&Interval<T>, &Interval<T>) -> Interval<T>;
type Reverse = fn(&Interval, &Interval, &Interval) -> Interval;

/// Each function of `(x, other)`, with its reverse of `(image, other, x)`.
fn operations<T: Scalar>() -> Vec<(&'static str, Forward<T>, Reverse)> {
    vec![
        ("abs", |x, _| x.abs(), |z, _, x| z.abs_rev(x)),
        ("sqr", |x, _| x.sqr(), |z, _, x| z.sqr_rev(x)),
        ("cube", |x, _| x.powi(3), |z, _, x| z.powi_rev(3, x)),
        (
            "inverse cube",
            |x, _| x.powi(-3),
            |z, _, x| z.powi_rev(-3, x),
        ),
        (
            "inverse square",
            |x, _| x.powi(-2),
            |z, _, x| z.powi_rev(-2, x),
        ),
        ("sin", |x, _| x.sin(), |z, _, x| z.sin_rev(x)),
        ("cos", |x, _| x.cos(), |z, _, x| z.cos_rev(x)),
        ("tan", |x, _| x.tan(), |z, _, x| z.tan_rev(x)),
        ("cosh", |x, _| x.cosh(), |z, _, x| z.cosh_rev(x)),
        ("sign", |x, _| x.sign(), |z, _, x| z.sign_rev(x)),
        ("floor", |x, _| x.floor(), |z, _, x| z.floor_rev(x)),
        ("ceil", |x, _| x.ceil(), |z, _, x| z.ceil_rev(x)),
        ("mul", |x, y| x * y, Interval::mul_rev),
        ("min", Interval::min, Interval::min_rev),
        ("max", Interval::max, Interval::max_rev),
        ("hypot", Interval::hypot, Interval::hypot_rev),
        ("base", Interval::pow, Interval::pow_rev_base),
        (
            "exponent",
            |x, base| base.pow(x),
            Interval::pow_rev_exponent,
        ),
        ("rise", Interval::atan2, Interval::atan2_rev_y),
        ("run", |x, y| y.atan2(x), Interval::atan2_rev_x),
    ]
}

/// Plants `x` and `y`, each moved by a fraction of the gap to the next double, if `T` can hold that.
fn assert_kept<T: Scalar>(
    precision: T::Precision,
    planted: [(f64, Interval); 2],
    fraction: f64,
    extra: Interval,
) {
    let number = |value: f64| T::from_f64(value, precision, Down);
    let [x, y] = planted.map(|(member, domain)| {
        let gap = member.next_up().min(domain.hi()).min(f64::MAX) - member;
        Interval::point(
            number(member).add_round(&number(gap).mul_round(&number(fraction), Down), Down),
        )
    });
    for (name, forward, reverse) in operations::<T>() {
        let value = forward(&x, &y).to_f64();
        for image in [value, value.hull(&extra)] {
            let narrowed = reverse(&image, &planted[1].1, &planted[0].1);
            assert!(
                value.is_empty() || x.to_f64().is_subset(&narrowed),
                "{name} in {image:?} gave {narrowed:?}"
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn planted_doubles_are_kept(x in member_and_interval(), y in member_and_interval(), extra in interval()) {
        assert_kept::<f64>((), [x, y], 0.0, extra);
    }

    #[cfg(feature = "mpfr")]
    #[test]
    fn planted_reals_are_kept(x in member_and_interval(), y in member_and_interval(), fraction in 0.0..1.0, extra in interval()) {
        assert_kept::<geost_interval::Mpfr>(128, [x, y], fraction, extra);
    }

    #[test]
    fn any_operands_give_a_subset(image in interval(), other in interval(), x in interval()) {
        for (name, forward, reverse) in operations::<f64>() {
            let narrowed = reverse(&image, &other, &x);
            prop_assert!(narrowed.is_subset(&x), "{}", name);
            for result in [narrowed, forward(&x, &other)] {
                prop_assert_eq!(result, Interval::new(result.lo(), result.hi()), "{} is malformed", name);
            }
            prop_assert!(narrowed.is_empty() || !image.is_empty(), "{}", name);
        }
    }

    #[test]
    fn each_bound_is_near_a_solution(bounds in prop::array::uniform6(-4.0..4.0f64), far in 0..3) {
        let [image, other, x] = [0, 2, 4].map(|at| Interval::point(bounds[at]).hull(&bounds[at + 1].into()));
        let x = x * 2.0 + [0.0, 1e6, 1e14][far as usize];
        for (name, forward, reverse) in operations::<f64>() {
            let narrowed = reverse(&image, &other, &x);
            for (bound, inward) in [(narrowed.lo(), Up), (narrowed.hi(), Down)] {
                let reach = (0..4).fold(bound, |at, _| at.next_toward(inward)) + if inward == Up { 1e-9 } else { -1e-9 };
                let rim = Interval::new(bound.min(reach), bound.max(reach));
                // The origin has no angle, but is not worth cutting off.
                let at_origin = matches!(name, "rise" | "run") && bound == 0.0;
                prop_assert!(narrowed.is_empty() || at_origin || !forward(&rim, &other).is_disjoint(&image), "{} gave {:?}", name, narrowed);
            }
        }
    }
}
