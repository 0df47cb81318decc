//! Queries against closed forms and brute force.

use geost_collide::{Aabb, Bvh, CollisionShape, Edge, Point, Vec2, marching_squares};
use geost_shape::{AxisTurn, ModelFault, Shape};

/// An even, repeatable spread over `-reach..reach`.
fn spread(index: usize, root: f64, reach: f64) -> f64 {
    ((index as f64 * root.sqrt()).fract() * 2.0 - 1.0) * reach
}

fn prepared(shape: Shape, dimensions: usize) -> CollisionShape {
    CollisionShape::new(&shape, dimensions).unwrap()
}

/// The signed distance to a box about the origin.
fn box_distance(point: &[f64], half: &[f64]) -> f64 {
    let excess = || point.iter().zip(half).map(|(at, half)| at.abs() - half);
    excess().map(|excess| excess.max(0.0)).fold(0.0, f64::hypot)
        + excess().fold(f64::MIN, f64::max).min(0.0)
}

#[test]
fn a_ball_and_a_turned_rectangle_match_the_closed_form() {
    let rectangle = prepared(Shape::polygon([[-2, -1], [2, -1], [2, 1], [-2, 1]]), 2);
    let ball = prepared(Shape::ball(0.5), 2);
    for index in 1..200 {
        let [x, y, angle] =
            [(2.0, 3.5), (3.0, 3.5), (5.0, 180.0)].map(|(root, reach)| spread(index, root, reach));
        let (sine, cosine) = angle.to_radians().sin_cos();
        let expected = box_distance(&[cosine * x + sine * y, cosine * y - sine * x], &[2.0, 1.0]);
        let posed = rectangle.at(&[0.0; 2]).unwrap().with_angle(angle).unwrap();
        assert!((posed.signed_distance(&[x, y]).unwrap() - expected).abs() < 1e-12);
        let found = posed.separation(&ball.at(&[x, y]).unwrap()).unwrap();
        assert!((found - expected + 0.5).abs() < 1e-9, "{index}: {found}");
    }
}

#[test]
fn turned_boxes_in_space_match_their_minkowski_sum() {
    let (brick, cube) = (
        prepared(Shape::cuboid([2, 4, 6]), 3),
        prepared(Shape::cuboid([2, 2, 2]), 3),
    );
    for (index, turn) in AxisTurn::all().enumerate() {
        let centre = turn
            .matrix()
            .map(|row| f64::from(row[0] + 2 * row[1] + 3 * row[2]));
        let at = [2.0, 3.0, 5.0].map(|root| spread(index, root, 5.0));
        let offset = [0, 1, 2].map(|axis| at[axis] + 1.0 - centre[axis]);
        let expected = box_distance(&offset, &centre.map(|half| half.abs() + 1.0));
        let posed = brick.at(&[0.0; 3]).unwrap().with_axes(turn).unwrap();
        assert!((posed.separation(&cube.at(&at).unwrap()).unwrap() - expected).abs() < 1e-12);
    }
}

#[test]
fn an_ellipse_in_a_ring_matches_brute_force() {
    let ring = prepared(Shape::ball(9).hole(Shape::ball(3), [0, 0]), 2);
    let ellipse = prepared(Shape::ellipsoid([2, 1]), 2);
    for index in 1..30 {
        let [x, y] = [2.0, 3.0].map(|root| spread(index, root, 1.1));
        let farthest = (0..20_000)
            .map(|step| (f64::from(step) * std::f64::consts::TAU / 2e4).sin_cos())
            .map(|(sine, cosine)| (x + 2.0 * cosine).hypot(y + sine))
            .fold(0.0, f64::max);
        let found = ring
            .at(&[0.0; 2])
            .unwrap()
            .separation(&ellipse.at(&[x, y]).unwrap())
            .unwrap();
        assert!((found - 3.0 + farthest).abs() < 1e-6, "{index}: {found}");
    }
}

#[test]
fn formulas_have_the_distances_of_the_balls_that_they_describe() {
    for (dimensions, inside) in [(2, "x^2 + y^2 <= 1"), (3, "x^2 + y^2 + z^2 <= 1")] {
        let ball = prepared(
            Shape::formula(inside, vec![[-2, 2]; dimensions]),
            dimensions,
        );
        let first = ball.at(&[0.0; 3][..dimensions]).unwrap();
        for at in [[3.0, 4.0, 0.0], [0.9, 1.2, 0.0]] {
            let found = first
                .separation(&ball.at(&at[..dimensions]).unwrap())
                .unwrap();
            assert!(
                (found + 2.0 - f64::hypot(at[0], at[1])).abs() < 1e-5,
                "{dimensions}: {found}"
            );
        }
    }
}

#[test]
fn bad_input_is_refused() {
    let fault =
        |shape: Shape, dimensions| CollisionShape::new(&shape, dimensions).unwrap_err().fault;
    assert_eq!(fault(Shape::ball(-1), 2), ModelFault::Value);
    assert_eq!(fault(Shape::ball(1), 4), ModelFault::Dimensions);
    assert_eq!(fault(Shape::ball(1e9), 2), ModelFault::Limit);
    assert_eq!(
        fault(Shape::ball(1).hole(Shape::ball(2), [0, 0]), 2),
        ModelFault::Geometry
    );
    let (disc, sphere) = (prepared(Shape::ball(1), 2), prepared(Shape::ball(1), 3));
    assert!(disc.at(&[0.0]).is_err() && disc.at(&[0.0, f64::NAN]).is_err());
    let (disc, sphere) = (disc.at(&[0.0; 2]).unwrap(), sphere.at(&[0.0; 3]).unwrap());
    assert!(disc.separation(&sphere).is_err() && sphere.with_angle(1.0).is_err());
}

#[test]
fn the_hierarchy_finds_the_nearest_point() {
    let point = |index| Point::from([2.0, 3.0, 5.0].map(|root| spread(index, root, 9.0)));
    let boxes: Vec<_> = (0..300)
        .map(|index| Aabb::around(point(index), 0.0))
        .collect();
    let tree = Bvh::new(&boxes);
    for from in (300..400).map(point) {
        let distance = |index: usize| (point(index) - from).length();
        let expected = (0..300).min_by(|&a, &b| distance(a).total_cmp(&distance(b)));
        assert_eq!(tree.nearest(from, distance), expected);
    }
}

#[test]
fn marching_squares_goes_round_a_block_and_its_hole() {
    let loops = marching_squares([7, 5], |node| node != [3, 2], |inner, _| inner);
    assert_eq!(loops.iter().map(Vec::len).collect::<Vec<_>>(), [16, 4]);
}

#[test]
fn flawed_outlines_and_far_poses_cause_no_panic() {
    let sound = [
        Shape::ball(1),
        Shape::ellipsoid([2, 1]),
        Shape::cuboid([1, 2]),
    ];
    let flawed = [
        Shape::polygon([[0, 0], [2, 2], [2, 0], [0, 2]]),
        Shape::polygon([[0, 10], [6, -8], [-10, 3], [10, 3], [-6, -8]]),
        Shape::polygon([[0, 0], [1, 0], [2, 0]]),
        Shape::polygon([[0, 0], [1, 0], [0, 1], [0, 0], [1, 0], [0, 1]]),
        Shape::polygon([[0, 0, 1], [0, 0, 1], [1, 0, 0]]),
    ];
    let all = sound.iter().chain(&flawed);
    let shapes: Vec<_> = all
        .flat_map(|shape| CollisionShape::new(shape, 2))
        .collect();
    assert!(shapes.len() >= sound.len());
    for first in &shapes {
        let first = first.at(&[0.0; 2]).unwrap();
        for second in &shapes {
            for far in [0.0, 0.3, 1e200, f64::MAX] {
                let second = second.at(&[far, -far]).unwrap().with_angle(far).unwrap();
                let gap = first.separation(&second).unwrap();
                assert!(far < 1.0 || gap > 1e9, "{gap}");
                first.signed_distance(&[far, far]).unwrap();
            }
        }
    }
}

#[test]
fn the_bounds_of_an_arc_are_tight_whichever_way_it_turns() {
    for (bulge, expected) in [(0.25, [-0.25, 0.0]), (-0.25, [0.0, 0.25])] {
        let [from, to] = [-1.0, 1.0].map(|x| Vec2::new(x, 0.0));
        let bounds = Edge::new(from, to, bulge).bounds();
        let found = [bounds.low, bounds.high].map(|end| end.array()[1]);
        let error = f64::hypot(found[0] - expected[0], found[1] - expected[1]);
        assert!(error < 1e-12, "{bulge}: {found:?}");
    }
}
