//! Every instruction path is forced in turn, and must give the bits of the portable one.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::InstructionPath::{self, Avx512, Fma, Portable};
use super::path::{self, vector};
use crate::Round::{Down, Up};
use crate::interval::scalar::reference;
use crate::{Interval, Rational, Scalar};

pub(super) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases: cases * 8,
        max_global_rejects: 1 << 20,
        rng_seed: RngSeed::Fixed(1788),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Doubles with few or many digits, most of them where sums cancel and products underflow or overflow.
fn double() -> impl Strategy<Value = f64> {
    let exponent = prop_oneof![
        0..3u64,
        0..110u64,
        480..540u64,
        1018..1028u64,
        1530..1540u64,
        2044..2047u64,
        0..2047u64
    ];
    let finite = (any::<u64>(), exponent, 0..53u32, any::<bool>()).prop_map(
        |(bits, exponent, zeros, short)| {
            let fraction = if short {
                bits >> 12 >> zeros << zeros
            } else {
                bits >> 12
            };
            f64::from_bits(bits << 63 | exponent << 52 | fraction)
        },
    );
    let special = prop::sample::select(vec![
        0.0,
        5e-324,
        1.0,
        f64::MIN_POSITIVE,
        f64::MAX,
        f64::INFINITY,
    ]);
    prop_oneof![8 => finite, 1 => special.clone(), 1 => special.prop_map(|value| -value)]
}

fn interval() -> impl Strategy<Value = Interval> {
    prop_oneof![
        30 => (double(), double()).prop_map(|(a, b)| Interval::new(a.min(b), a.max(b))),
        1 => Just(Interval::EMPTY),
    ]
}

/// All NaNs count as one.
fn bits(value: f64) -> Option<u64> {
    (!value.is_nan()).then_some(value.to_bits())
}

fn interval_bits(x: Interval) -> [Option<u64>; 2] {
    [bits(x.lo), bits(x.hi)]
}

fn scalar_results(path: InstructionPath, a: f64, b: f64) -> [[f64; 2]; 4] {
    [
        [Down, Up].map(|round| path::add::run_on(path, a, b, round)),
        [Down, Up].map(|round| path::mul::run_on(path, a, b, round)),
        [Down, Up].map(|round| path::div::run_on(path, a, b, round)),
        [Down, Up].map(|round| path::sqrt::run_on(path, a, round)),
    ]
}

fn interval_results(path: InstructionPath, x: Interval, y: Interval) -> [Interval; 5] {
    [
        path::interval_add::run_on(path, x, y),
        path::interval_mul::run_on(path, x, y),
        path::interval_div::run_on(path, x, y),
        path::interval_sqr::run_on(path, x),
        path::interval_sqrt::run_on(path, x),
    ]
}

/// Whether `[down, up]` is the tightest enclosure of a real, given how a finite double compares to it.
fn is_tightest([down, up]: [f64; 2], compare: impl Fn(Rational) -> std::cmp::Ordering) -> bool {
    let order = |bound: f64| bound.to_rational().map_or(bound.total_cmp(&0.0), &compare);
    if down == up {
        order(down).is_eq()
    } else {
        down.next_up() == up && order(down).is_lt() && order(up).is_gt()
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn portable_rounding_is_tightest(a in double(), b in double()) {
        let [sum, product, quotient, root] = scalar_results(Portable, a, b);
        if let (Some(a), Some(b)) = (a.to_rational(), b.to_rational()) {
            // Cross products, since reducing fractions this long is slow.
            let equals = |above: num_bigint::BigInt, below: num_bigint::BigInt| {
                move |bound: Rational| (bound.numer() * &below * &below).cmp(&(&above * &below * bound.denom()))
            };
            let ((p, q), (r, s)) = (a.clone().into_raw(), b.into_raw());
            prop_assert!(is_tightest(sum, equals(&p * &s + &r * &q, &q * &s)));
            prop_assert!(is_tightest(product, equals(&p * &r, &q * &s)));
            prop_assert!(r == 0.into() || is_tightest(quotient, equals(&p * &s, &q * &r)));
            prop_assert!(p < 0.into() || is_tightest(root, |bound| bound.pow(2).cmp(&a)));
        }
    }
}

proptest! {
    #![proptest_config(seeded(40_000))]

    #[test]
    fn scalar_paths_agree(a in double(), b in double()) {
        let on = |path| scalar_results(path, a, b).map(|pair| pair.map(bits));
        prop_assert_eq!(on(Fma), on(Portable));
        prop_assert_eq!(on(Avx512), on(Portable));
    }

    #[test]
    fn interval_paths_agree_with_the_reference(x in interval(), y in interval()) {
        let portable = interval_results(Portable, x, y);
        let (sqr, sqrt) = (reference::sqr(&x), reference::sqrt(&x));
        prop_assert_eq!(portable, [reference::add(&x, &y), reference::mul(&x, &y), reference::div(&x, &y), sqr, sqrt]);
        prop_assert!(portable.iter().all(|result| result.lo.is_nan() == result.hi.is_nan()));
        for path in [Fma, Avx512] {
            prop_assert_eq!(interval_results(path, x, y).map(interval_bits), portable.map(interval_bits));
        }
    }
}

fn assert_slices_match<O: vector::Operation<2>>(
    x: &[Interval],
    y: &[Interval],
    single: fn(Interval, Interval) -> Interval,
) {
    for path in [Portable, Fma, Avx512] {
        let mut output = vec![Interval::PI; x.len()];
        vector::run_on::<O, 2>(path, [x, y], &mut output);
        for ((&x, &y), result) in x.iter().zip(y).zip(output) {
            assert_eq!(
                interval_bits(result),
                interval_bits(single(x, y)),
                "{path:?} on {x:?} and {y:?}"
            );
        }
    }
}

fn assert_all_slices_match(x: &[Interval], y: &[Interval]) {
    assert_slices_match::<vector::Add>(x, y, |x, y| x + y);
    assert_slices_match::<vector::Sub>(x, y, |x, y| x - y);
    assert_slices_match::<vector::Mul>(x, y, |x, y| x * y);
    assert_slices_match::<vector::Div>(x, y, |x, y| x / y);
    assert_slices_match::<vector::Sqr>(x, y, |x, _| x.sqr());
    assert_slices_match::<vector::Sqrt>(x, y, |x, _| x.sqrt());
    assert_slices_match::<vector::Hull>(x, y, |x, y| x.hull(&y));
}

/// For an operation that reads what it replaces. A row holds that, and then the operands.
fn assert_paths_agree<O: vector::Operation<N>, const N: usize>(rows: &[[Interval; 5]]) {
    let column = |index: usize| rows.iter().map(|row| row[index]).collect::<Vec<_>>();
    let operands: [_; N] = std::array::from_fn(|index| column(index + 1));
    let [portable, fma, avx512] = [Portable, Fma, Avx512].map(|path| {
        let mut output = column(0);
        vector::run_on::<O, N>(path, operands.each_ref().map(Vec::as_slice), &mut output);
        assert!(
            output.iter().all(|x| *x == Interval::new(x.lo, x.hi)),
            "{output:?}"
        );
        output.into_iter().map(interval_bits).collect::<Vec<_>>()
    });
    let name = std::any::type_name::<O>();
    assert!(
        fma == portable && avx512 == portable,
        "{name} on {rows:?}: {portable:x?} {fma:x?} {avx512:x?}"
    );
}

proptest! {
    #![proptest_config(seeded(6000))]

    #[test]
    fn vector_paths_agree(pairs in prop::collection::vec((interval(), interval()), 0..14)) {
        let (x, y): (Vec<_>, Vec<_>) = pairs.iter().copied().unzip();
        assert_all_slices_match(&x, &y);
        // A register of equal intervals is never sent to the single operation by a neighbour.
        for (x, y) in pairs {
            assert_all_slices_match(&[x; 4], &[y; 4]);
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn narrowing_agrees_on_every_path(row in prop::array::uniform5(interval()), other in interval()) {
        use vector::inner;
        for rows in [&[row; 4][..], &[row, [other; 5], row, row, row]] {
            assert_paths_agree::<vector::MeetAdd, 2>(rows);
            assert_paths_agree::<vector::MeetSub, 2>(rows);
            assert_paths_agree::<vector::MeetMul, 2>(rows);
            assert_paths_agree::<vector::SqrRev, 2>(rows);
            assert_paths_agree::<vector::MulRev, 2>(rows);
            assert_paths_agree::<inner::Binding, 2>(rows);
            assert_paths_agree::<inner::Square, 2>(rows);
            assert_paths_agree::<inner::Term, 3>(rows);
            assert_paths_agree::<inner::Factor, 3>(rows);
            assert_paths_agree::<inner::Dividend, 3>(rows);
            assert_paths_agree::<inner::Share, 4>(rows);
        }
    }
}
