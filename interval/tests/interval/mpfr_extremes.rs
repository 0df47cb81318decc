//! What only MPFR allows: exponents near ±2^30, and bounds of different precisions.

use geost_interval::Round::{Down, Up};
use geost_interval::{Interval, Mpfr, Scalar};

fn number(value: f64, bits: u32) -> Mpfr {
    Mpfr::from_f64(value, bits, Up)
}

#[test]
fn a_negative_power_is_reversed_across_precisions() {
    let powers = Interval::new(number(2.0, 200), number(5.0, 24));
    let roots = powers.powi_rev(-3, &Interval::entire(200));
    let tightest = Interval::<Mpfr>::from_f64_bounds(2.0, 5.0, 400)
        .root(3)
        .recip();
    assert!(tightest.is_subset(&roots));
    assert!(roots.to_f64().is_subset(&Interval::new(0.5848, 0.7938)));
}

#[test]
fn widths_are_compared_at_any_exponent() {
    let (tiny, one) = (number(0.0, 53).next_up(), number(1.0, 53));
    let huge = Mpfr::infinity(53).next_down();
    let (narrow, wide) = (Interval::new(tiny, one.clone()), Interval::new(one, huge));
    assert!(narrow.cancel_minus(&wide).is_entire());
    assert!(wide.is_subset(&(wide.cancel_minus(&narrow) + &narrow)));
    assert_eq!(narrow.cancel_minus(&narrow).to_f64(), Interval::ZERO);
    assert_eq!(narrow.cancel_plus(&narrow).to_f64().hi(), 1f64.next_up());
}

/// The lower bound is too large to reduce at its own precision, and the upper one is not.
#[test]
fn a_wave_is_enclosed_when_only_one_bound_can_be_reduced() {
    let lo = number(2.0, 8).powi_round(65_600, Down);
    let past = |offset: f64| lo.add_round(&number(offset, 65_700), Up);
    for width in 2..5 {
        let hi = past(width.into());
        let mixed = Interval::new(lo.clone(), hi.clone());
        let fine = Interval::new(past(0.0), hi);
        assert!(fine.sin().is_subset(&mixed.sin()), "width {width}");
        assert!(fine.cos().is_subset(&mixed.cos()), "width {width}");
    }
}
