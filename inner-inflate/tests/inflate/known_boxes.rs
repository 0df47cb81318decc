//! Single operators, on cases worked out on paper.

use std::f64::consts::PI;

use geost_expr::{BinaryOp, UnaryOp};
use geost_inner_inflate::operator::{self, Operand, Undefined};
use geost_interval::Interval;

const TINY: f64 = 5e-324;

fn unary(op: UnaryOp, at: f64, target: Interval, undefined: Undefined) -> Interval {
    let anchor = Interval::point(at);
    let x = Operand::new(&anchor, &Interval::ENTIRE);
    operator::unary(op, x, &target, undefined).unwrap()
}

fn binary(op: BinaryOp, at: [f64; 2], area: [Interval; 2], target: Interval) -> [Interval; 2] {
    let anchor = at.map(Interval::point);
    let [x, y] = [0, 1].map(|index| Operand::new(&anchor[index], &area[index]));
    operator::binary(op, x, y, &target, Undefined::Accept).unwrap()
}

#[track_caller]
fn assert_near(found: Interval, lo: f64, hi: f64) {
    let is_near = |a: f64, b: f64| a == b || (a - b).abs() < 1e-12;
    assert!(
        is_near(found.lo(), lo) && is_near(found.hi(), hi),
        "{found:?}"
    );
}

#[test]
fn a_sum_is_a_square_unless_the_area_gives_one_side_less() {
    let target = Interval::new(-2.0, 9.0);
    assert_eq!(
        binary(BinaryOp::Add, [1.0, 2.0], [Interval::ENTIRE; 2], target),
        [Interval::new(-1.5, 4.0), Interval::new(-0.5, 5.0)]
    );
    let area = [Interval::ENTIRE, Interval::at_most(3.0)];
    assert_eq!(
        binary(BinaryOp::Add, [1.0, 2.0], area, target),
        [Interval::new(-1.5, 6.0), Interval::new(-0.5, 3.0)]
    );
}

#[test]
fn symmetric_cases_give_symmetric_boxes() {
    let everywhere = [Interval::ENTIRE; 2];
    for side in binary(BinaryOp::Mul, [1.0; 2], everywhere, Interval::at_most(4.0)) {
        assert_near(side, -2.0, 2.0);
    }
    for side in binary(
        BinaryOp::Mul,
        [0.0; 2],
        everywhere,
        Interval::new(-9.0, 9.0),
    ) {
        assert_near(side, -3.0, 3.0);
    }
    for side in binary(BinaryOp::Mul, [3.0; 2], everywhere, Interval::at_least(4.0)) {
        assert_near(side, 2.0, f64::INFINITY);
    }
    let radius = Interval::at_most(18f64.sqrt());
    for side in binary(BinaryOp::Hypot, [1.0; 2], everywhere, radius) {
        assert_near(side, -3.0, 3.0);
    }
}

#[test]
fn a_product_with_no_slack_still_fills_its_quadrant() {
    let target = Interval::at_most(0.0);
    assert_eq!(
        binary(BinaryOp::Mul, [0.0, 1.0], [Interval::ENTIRE; 2], target),
        [target, Interval::at_least(0.0)]
    );
}

#[test]
fn waves_cross_extrema_and_periods() {
    let wave = |op, at, lo, hi| unary(op, at, Interval::new(lo, hi), Undefined::Reject);
    assert_near(wave(UnaryOp::Sin, 1.0, 0.5, 1.0), PI / 6.0, 5.0 * PI / 6.0);
    assert_near(
        wave(UnaryOp::Cos, 20.0, -1.0, 0.5),
        6.0 * PI + PI / 3.0,
        8.0 * PI - PI / 3.0,
    );
    assert_eq!(wave(UnaryOp::Sin, 1e22, -1.0, 1.0), Interval::ENTIRE);
}

#[test]
fn poles_end_a_branch() {
    let small = Interval::at_most(-1.0);
    let recip = |undefined| unary(UnaryOp::Recip, -0.5, small, undefined);
    assert_eq!(recip(Undefined::Accept), Interval::new(-1.0, 0.0));
    assert_eq!(recip(Undefined::Reject), Interval::new(-1.0, -TINY));
    let tan = |undefined| unary(UnaryOp::Tan, 3.0, Interval::ENTIRE, undefined);
    assert_near(tan(Undefined::Reject), PI / 2.0, 1.5 * PI);
    assert_eq!(tan(Undefined::Accept), Interval::ENTIRE);
}

#[test]
fn bad_operands_are_refused() {
    let (one, far) = (Interval::ONE, Interval::new(2.0, 3.0));
    for x in [
        Operand::new(&one, &far),
        Operand::new(&Interval::EMPTY, &far),
    ] {
        let everything = Interval::ENTIRE;
        assert_eq!(
            operator::unary(UnaryOp::Abs, x, &everything, Undefined::Accept),
            None
        );
        assert_eq!(operator::fma(x, x, x, &everything), None);
    }
}

/// What `y` leaves of the limit rounds to 3, which is less than the anchor of `x`.
#[cfg(feature = "mpfr")]
#[test]
fn a_sum_takes_operands_of_different_precisions() {
    let exactly = |lo, hi, bits| Interval::<geost_interval::Mpfr>::from_f64_bounds(lo, hi, bits);
    let (x, y) = (exactly(3.125, 3.125, 53), exactly(0.75, 0.75, 2));
    let (area, target) = (exactly(0.0, 8.0, 53), exactly(f64::NEG_INFINITY, 4.0, 2));
    let [x, y] = [&x, &y].map(|anchor| Operand::new(anchor, &area));
    let found = operator::binary(BinaryOp::Add, x, y, &target, Undefined::Accept).unwrap();
    assert_eq!(found, [exactly(0.0, 3.125, 53), exactly(0.0, 0.875, 53)]);
}
