//! `ShapePair` against a separating axis test that shares no code with it.

use geost_forbid::{PairError, ShapePair};
use geost_interval::Interval;
use geost_shape::Shape;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn corners([width, height]: [i32; 2], [x, y, degrees]: [f64; 3]) -> [[f64; 2]; 4] {
    let (sin, cos) = degrees.to_radians().sin_cos();
    [[0, 0], [width, 0], [width, height], [0, height]]
        .map(|corner| corner.map(f64::from))
        .map(|[u, v]| [x + cos * u - sin * v, y + sin * u + cos * v])
}

/// The penetration depth of two rectangles; negative if they are apart.
fn penetration(sizes: [[i32; 2]; 2], poses: [[f64; 3]; 2]) -> f64 {
    let normals = poses.into_iter().flat_map(|pose| [pose[2], pose[2] + 90.0]);
    let overlaps = normals.map(|degrees| {
        let (sin, cos) = degrees.to_radians().sin_cos();
        let [first, second] = [0, 1].map(|k| {
            let heights = corners(sizes[k], poses[k]).map(|[x, y]| cos * x + sin * y);
            [f64::min, f64::max].map(|pick| heights.into_iter().reduce(pick).unwrap())
        });
        (first[1] - second[0]).min(second[1] - first[0])
    });
    overlaps.fold(f64::INFINITY, f64::min)
}

proptest! {
    #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(2010), failure_persistence: None, ..Config::default() })]

    #[test]
    fn turning_rectangles_are_forbidden_where_they_overlap(
        sizes in [[1..5, 1..5], [1..5, 1..5]],
        at in [-3.0..3.0, -3.0..3.0, 0.0..360.0],
        angle in 0.0..360.0,
    ) {
        let pair = ShapePair::new(&Shape::cuboid(sizes[0]), &Shape::cuboid(sizes[1]), 2, 0.0).unwrap();
        let area = [Interval::new(-9.0, 9.0), Interval::new(-9.0, 9.0), Interval::new(0.0, 360.0)];
        let obstacle = [0.0, 0.0, angle];
        let found = pair.forbidden_box(&at.map(Interval::point), &area, &obstacle.map(Interval::point)).unwrap();
        let Some(found) = found else {
            prop_assert!(penetration(sizes, [at, obstacle]) < 1e-6, "an overlap was missed");
            return Ok(());
        };
        prop_assert!((0..3).all(|k| Interval::point(at[k]).is_subset(&found[k]) && found[k].is_subset(&area[k])));
        for sample in 0..125 {
            let shares = [sample % 5, sample / 5 % 5, sample / 25].map(|step| f64::from(step) / 4.0);
            let pose = [0, 1, 2].map(|k| found[k].lo() + shares[k] * found[k].width());
            prop_assert!(penetration(sizes, [pose, obstacle]) > -1e-12, "{pose:?} is free");
        }
    }
}

#[test]
fn balls_may_touch_in_any_dimension() {
    for dimensions in 1..=4 {
        let pair = ShapePair::new(&Shape::ball(1), &Shape::ball(2), dimensions, 0.5).unwrap();
        let origin = vec![Interval::ZERO; dimensions];
        let (mut anchor, mut area) = (origin.clone(), origin.clone());
        area[0] = Interval::new(0.0, 9.0);
        let found = pair
            .forbidden_box(&anchor, &area, &origin)
            .unwrap()
            .unwrap();
        assert!((3.499..3.5).contains(&found[0].hi()), "{found:?}");
        anchor[0] = Interval::point(3.5);
        assert_eq!(pair.forbidden_box(&anchor, &area, &origin).unwrap(), None);
    }
}

#[test]
fn bad_input_is_refused_by_its_cause() {
    let ball = Shape::ball(1);
    let new =
        |shape: &Shape, dimensions, clearance| ShapePair::new(shape, &ball, dimensions, clearance);
    assert!(matches!(
        new(&Shape::ball(-1), 2, 0.0),
        Err(PairError::Shape(_))
    ));
    assert!(matches!(new(&ball, 0, 0.0), Err(PairError::Shape(_))));
    assert!(matches!(new(&ball, 2, f64::NAN), Err(PairError::Clearance)));
    let (pair, origin) = (new(&ball, 2, 0.0).unwrap(), [Interval::ZERO; 2]);
    let ask = |anchor: &[Interval]| pair.forbidden_box(anchor, &origin, &origin);
    assert!(matches!(ask(&[]), Err(PairError::Sides)));
    assert!(matches!(
        ask(&[Interval::entire(()); 2]),
        Err(PairError::Range)
    ));
    assert!(matches!(
        ask(&[Interval::point(1.0); 2]),
        Err(PairError::Anchor)
    ));
    assert!(matches!(ask(&[Interval::ZERO; 3]), Err(PairError::Anchor)));
}

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
#[test]
fn the_float_state_changes_no_box() {
    let forbidden = || {
        let pair = ShapePair::new(&Shape::ellipsoid([3, 1]), &Shape::ball(1), 2, 0.0).unwrap();
        let (disc, area) = ([Interval::new(-0.1, 0.1); 2], [Interval::new(-9.0, 9.0); 3]);
        let anchor = [3.0, 0.1, 1.0].map(Interval::point);
        pair.forbidden_box(&anchor, &area, &disc).unwrap().unwrap()
    };
    let mut results = Vec::new();
    geost_interval::float_state::in_each_other_state(|| results.push(forbidden()));
    assert_eq!(results, vec![forbidden(); results.len()]);
}

#[test]
fn what_is_no_solid_is_refused() {
    let ball = Shape::ball(1);
    for shape in [
        Shape::polygon([[0, 0], [2, 2], [2, 0], [0, 2]]),
        Shape::polygon([[0, 10], [6, -8], [-10, 3], [10, 3], [-6, -8]]),
        Shape::polygon([[0, 0], [1, 0], [2, 0]]),
        Shape::ball(1).hole(Shape::ball(2), [0, 0]),
    ] {
        for (mover, obstacle) in [(&shape, &ball), (&ball, &shape)] {
            let pair = ShapePair::new(mover, obstacle, 2, 0.0);
            assert!(matches!(pair, Err(PairError::Shape(_))), "{shape:?}");
        }
    }
}

#[test]
fn vast_ranges_give_boxes_that_stay_near_the_obstacle() {
    let shapes = [
        Shape::ball(1),
        Shape::ellipsoid([2, 1]),
        Shape::polygon([[-1, -1], [2, -1], [0, 0], [-1, 2]]),
    ];
    let vast = Interval::new(-f64::MAX, f64::MAX);
    for (mover, obstacle) in shapes.iter().zip(shapes.iter().cycle().skip(1)) {
        let pair = ShapePair::new(mover, obstacle, 2, 0.0).unwrap();
        for angle in [0.0, 1e300, f64::MAX]
            .map(Interval::point)
            .into_iter()
            .chain([vast])
        {
            let at = |x: Interval| [x, Interval::ZERO, angle];
            let ask = |anchor, poses| pair.forbidden_box(&at(anchor), &[vast; 3], &at(poses));
            if let Some(found) = ask(Interval::ZERO, Interval::ZERO).unwrap() {
                assert!(found[0].mag() < 5.0 && found[1].mag() < 5.0, "{found:?}");
            }
            for far in [Interval::point(f64::MAX), vast] {
                assert_eq!(ask(far, Interval::ZERO).unwrap(), None);
                assert_eq!(ask(Interval::ZERO, far).unwrap(), None);
            }
        }
    }
}
