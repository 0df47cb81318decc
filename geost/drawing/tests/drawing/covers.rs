//! Points of the true curve, from its own formula, against the arcs that cover it.

use std::f64::consts::TAU;

use geost_drawing::{Contour, Options, Role};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::dxf;

/// The signed distance to the nearest edge that the point is abreast of: positive to its left.
fn leftward(corners: &[[f64; 3]], [x, y]: [f64; 2]) -> f64 {
    let edges = corners.iter().zip(corners.iter().cycle().skip(1));
    let distances = edges.filter_map(|(&[px, py, bulge], &[qx, qy, _])| {
        let length = (qx - px).hypot(qy - py);
        let along = ((x - px) * (qx - px) + (y - py) * (qy - py)) / length;
        let across = ((qx - px) * (y - py) - (qy - py) * (x - px)) / length;
        let angle = 2.0 * bulge.atan();
        let (curvature, offset) = (2.0 * angle.sin() / length, along - length / 2.0);
        let sine = curvature * offset;
        let height =
            curvature * offset * offset / (1.0 + (1.0 - sine * sine).sqrt()) - bulge * length / 2.0;
        (0.0..=length)
            .contains(&along)
            .then(|| (across - height) * (1.0 - sine * sine).sqrt())
    });
    distances
        .min_by(|a, b| a.abs().total_cmp(&b.abs()))
        .unwrap()
}

/// The curve is a hole in a plate whose corner is the origin, so that it keeps its coordinates.
fn assert_covered(entity: &str, curve: impl Fn(f64) -> [f64; 2], tolerance: f64) {
    let plate = "0=LWPOLYLINE 70=1 10=0 20=0 10=200 20=0 10=200 20=200 10=0 20=200";
    for role in [Role::Part, Role::Container] {
        let mut options = Options::default();
        (options.tolerance, options.role) = (Some(tolerance), role);
        let drawing =
            geost_drawing::read(dxf(&format!("{plate} {entity}")).as_bytes(), &options).unwrap();
        let Contour::Polygon(corners) = &drawing.parts[0].holes[0] else {
            panic!("a circle")
        };
        let edges = corners.iter().zip(corners.iter().cycle().skip(1));
        let turning: f64 = edges
            .map(|(from, to)| from[0] * to[1] - from[1] * to[0])
            .sum();
        let outward = if role == Role::Part { -1.0 } else { 1.0 };
        for step in 0..300 {
            let point = curve((f64::from(step) + 0.37) / 300.0);
            let room = leftward(corners, point) * turning.signum() * outward;
            assert!((0.0..=tolerance).contains(&room), "{room} at {point:?}");
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 12, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn an_ellipse_is_covered(ratio in 0.2..0.95_f64, tilt in 0.0..TAU, digits in 2..5_i32) {
        let (x, y) = (80.0 * tilt.cos(), 80.0 * tilt.sin());
        let curve = |share: f64| {
            let (sin, cos) = (share * TAU).sin_cos();
            [100.0 + x * cos - y * ratio * sin, 100.0 + y * cos + x * ratio * sin]
        };
        assert_covered(&format!("0=ELLIPSE 10=100 20=100 11={x} 21={y} 40={ratio}"), curve, 0.1_f64.powi(digits));
    }

    #[test]
    fn a_rational_spline_is_covered(spokes in prop::collection::vec((40.0..90.0_f64, 0.7..1.5_f64), 7), digits in 2..5_i32) {
        let control = |index: usize| {
            let ((radius, weight), angle) = (spokes[index % 7], TAU * (index % 7) as f64 / 7.0);
            [100.0 + radius * angle.cos(), 100.0 + radius * angle.sin(), weight]
        };
        let curve = |share: f64| {
            let (span, t) = ((7.0 * share) as usize, (7.0 * share).fract());
            let s = 1.0 - t;
            let basis = [s.powi(3), 4.0 - 3.0 * t * t * (2.0 - t), 4.0 - 3.0 * s * s * (2.0 - s), t.powi(3)];
            let sum = |value: &dyn Fn([f64; 3]) -> f64| (0..4).map(|at| basis[at] * control(span + at)[2] * value(control(span + at))).sum::<f64>();
            [0, 1].map(|axis| sum(&|point| point[axis]) / sum(&|_| 1.0))
        };
        let knots: String = (0..14).map(|knot| format!(" 40={knot}")).collect();
        let controls: String = (0..10).map(control).map(|[x, y, weight]| format!(" 10={x} 20={y} 41={weight}")).collect();
        assert_covered(&format!("0=SPLINE 70=7 71=3 {knots} {controls}"), curve, 0.1_f64.powi(digits));
    }
}
