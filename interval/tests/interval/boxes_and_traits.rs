//! Boxes, slices, and the traits of other crates.

use std::collections::HashSet;

use approx::{assert_abs_diff_eq, assert_relative_eq, assert_ulps_eq, assert_ulps_ne};
use geost_interval::{Interval, IntervalBox, Overlap, slices};
use num_traits::{FromPrimitive, Inv, MulAdd, One, Pow, Zero};

fn sides(bounds: &[(f64, f64)]) -> IntervalBox {
    bounds
        .iter()
        .map(|&(lo, hi)| Interval::new(lo, hi))
        .collect()
}

#[test]
fn boxes_are_sets_of_points() {
    let (a, b) = (
        sides(&[(0.0, 2.0), (0.0, 4.0)]),
        sides(&[(1.0, 3.0), (5.0, 6.0)]),
    );
    let nothing = a.intersection(&b);
    assert!(nothing.is_empty() && a.is_disjoint(&b) && nothing.is_subset(&b));
    assert_eq!(a.hull(&b), sides(&[(0.0, 3.0), (0.0, 6.0)]));
    assert_eq!((nothing.hull(&b), b.hull(&nothing)), (b.clone(), b));
    assert!(a.contains(&a.mid()) && !a.contains(&[1.0]) && a.intersection(&[]).is_empty());
    assert_eq!((a.widest_side(), nothing.widest_side()), (Some(1), None));
    assert_eq!(a.bisect(1).unwrap().1.to_string(), "[0, 2] × [2, 4]");
    assert_eq!(
        (a.bisect(2), IntervalBox::point(&[1.0]).bisect(0)),
        (None, None)
    );
}

#[test]
fn slices_of_unequal_length_are_left_alone() {
    let mut output = [Interval::PI; 2];
    let error = slices::add(&[Interval::ONE; 2], &[Interval::ONE; 3], &mut output).unwrap_err();
    assert_eq!(
        (error.operand, error.output, output),
        (3, 2, [Interval::PI; 2])
    );
}

#[test]
fn overlap_tells_touching_from_crossing() {
    let against = |lo, hi| Interval::new(lo, hi).overlap(&Interval::new(2.0, 4.0));
    assert_eq!([1.0, 2.0, 3.0, 4.0, 5.0].map(|hi| against(0.0, hi)), {
        use Overlap::*;
        [Before, Meets, Overlaps, FinishedBy, Contains]
    });
    assert_eq!([2.0, 3.0, 4.0, 5.0, 7.0].map(|lo| against(lo, 6.0)), {
        use Overlap::*;
        [StartedBy, OverlappedBy, MetBy, After, FirstEmpty]
    });
}

#[test]
fn numeric_traits() {
    let x = Interval::new(2.0, 4.0);
    assert!(Interval::zero().is_zero() && (x.pow(0) * Interval::one()).is_one());
    assert_eq!(
        (x.inv(), x.pow(&x)),
        (Interval::new(0.25, 0.5), Interval::new(4.0, 256.0))
    );
    assert_eq!(x.mul_add(x, x), Interval::new(6.0, 20.0));
    assert_eq!(
        ([x, x].iter().sum(), [x, x].into_iter().product()),
        (2.0 * x, x * x)
    );
    assert_eq!(Interval::from_u64((1 << 53) + 1).unwrap().width(), 2.0);
}

#[test]
fn approximate_equality() {
    assert_ulps_eq!(Interval::from(2.0).sqrt().sqr(), Interval::from(2.0));
    assert_relative_eq!(
        Interval::at_least(1.0),
        Interval::at_least(1.001),
        max_relative = 0.01
    );
    assert_abs_diff_eq!(Interval::EMPTY, Interval::EMPTY);
    assert_ulps_ne!(Interval::ENTIRE, Interval::new(f64::MIN, f64::MAX));
    assert_ulps_ne!(Interval::EMPTY, Interval::ENTIRE);
}

#[test]
fn doubles_mix_with_references_and_assign() {
    let mut x = Interval::new(1.0, 2.0);
    x *= 3.0;
    x -= 1.0;
    let borrowed = &x;
    assert_eq!(borrowed / 2.0, Interval::new(1.0, 2.5));
    assert_eq!(1.0 - borrowed, Interval::new(-4.0, -1.0));
}

#[test]
fn equal_sets_hash_alike() {
    let known = HashSet::from([Interval::ZERO, Interval::EMPTY]);
    assert!(known.contains(&-Interval::ZERO) && known.contains(&-Interval::EMPTY));
    assert!(!known.contains(&Interval::ONE));
}
