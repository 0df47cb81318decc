//! Shapes that are no solids are refused, and odd ones that are solids are not.

use geost_model::{Object, Problem};
use geost_shape::{ModelError, Shape};

fn build(shape: Shape, dimensions: usize) -> Result<Problem, ModelError> {
    Problem::builder()
        .object(Object::new("a", shape).at(vec![0; dimensions]))
        .build()
}

fn refusal(shape: Shape, dimensions: usize) -> String {
    build(shape, dimensions)
        .expect_err("it was accepted")
        .to_string()
}

fn polygon(points: &[[f64; 3]]) -> Shape {
    Shape::polygon(points.iter().copied())
}

#[test]
fn outlines_that_are_not_simple_are_refused() {
    let cases: [(&[[f64; 3]], &str); 8] = [
        (
            &[
                [0.0, 0.0, 0.0],
                [2.0, 2.0, 0.0],
                [2.0, 0.0, 0.0],
                [0.0, 2.0, 0.0],
            ],
            "crosses or touches itself at (1, 1)",
        ),
        (
            &[[0.0, 0.0, 0.0], [0.1, 0.1, 0.0], [0.3, 0.3, 0.0]],
            "doubles back",
        ),
        (
            &[
                [0.0, 0.0, 0.0],
                [4.0, 0.0, 0.0],
                [4.0, 3.0, 0.0],
                [2.0, 0.0, 0.0],
                [0.0, 3.0, 0.0],
            ],
            "at (2, 0)",
        ),
        (
            &[
                [0.0, 0.0, 0.0],
                [4.0, 0.0, 0.0],
                [4.0, 1.0, -0.5],
                [0.0, 1.0, 0.0],
            ],
            "at (2, 0)",
        ),
        (
            &[[0.0, 0.0, 0.0], [4.0, 0.0, -1.0], [0.0, 1.0, 0.0]],
            "crosses",
        ),
        (&[[0.0, 0.0, 0.5], [1.0, 0.0, -0.5]], "doubles back"),
        (
            &[
                [0.0, 0.0, 1.0],
                [0.0, 0.0, 0.0],
                [1.0, 0.0, 0.0],
                [0.0, 1.0, 0.0],
            ],
            "ends where it starts",
        ),
        (
            &[[1.0, 0.0, 1.0], [-1.0, 0.0, 2.0], [0.28, 0.96, 0.0]],
            "crosses",
        ),
    ];
    for (points, cause) in cases {
        let message = refusal(polygon(points), 2);
        assert!(
            message.contains("points") && message.contains(cause),
            "{points:?}: {message}"
        );
    }
}

#[test]
fn a_crossing_is_found_after_many_joints_that_cannot_be_decided() {
    let arcs = (0..7).map(|step| {
        [
            format!("cos({step}*pi/7)"),
            format!("sin({step}*pi/7)"),
            "tan(pi/28)".to_owned(),
        ]
    });
    let rest =
        [[-1, 0, 0], [1, -2, 0], [-1, -2, 0]].map(|point| point.map(|entry| entry.to_string()));
    assert!(refusal(Shape::polygon(arcs.chain(rest)), 2).contains("crosses"));
}

#[test]
fn odd_outlines_that_are_simple_are_accepted() {
    let cases: [&[[f64; 3]]; 6] = [
        &[[0.0, 0.0, 1.0], [1.0, 0.0, 1.0]],
        &[[0.0, 0.0, 0.9], [1.0, 0.0, -0.8]],
        &[
            [0.0, 0.0, 0.0],
            [0.1, 0.1, 0.0],
            [0.3, 0.3, 0.0],
            [0.0, 1.0, 0.0],
            [0.0, 0.0, 0.0],
        ],
        &[
            [0.0, 0.0, 0.0],
            [0.3, 0.0, 1.0],
            [0.3, 0.1, 0.0],
            [0.0, 0.1, 1.0],
        ],
        &[
            [0.0, 0.0, 0.0],
            [4.0, 0.0, 0.0],
            [4.0, 1.0, -0.499_999_999_999],
            [0.0, 1.0, 0.0],
        ],
        &[[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.5, 1e-40, 0.0]],
    ];
    for points in cases {
        assert!(build(polygon(points), 2).is_ok(), "{points:?}");
    }
}

#[test]
fn formulas_without_an_interior_are_refused() {
    let formula = |inside: &str| Shape::formula(inside, [[-1, 1], [-1, 1]]);
    for inside in [
        "x^2 + y^2 <= -1",
        "x^2 + y^2 == 1",
        "x^4 + y^4 <= 0",
        "(x - y)^2 <= 0",
        "x <= 0.1 and x >= 0.1",
        "x + y >= 2",
        "sqrt(x - 2) >= 0",
        "sin(x) + cos(y) >= 1.9",
        "hypot(x, y) == 0.5",
        "1 < 0",
    ] {
        let message = refusal(formula(inside), 2);
        assert!(
            message.contains("inside") && message.contains("empty"),
            "{inside}: {message}"
        );
    }
    for inside in [
        "(x - 0.3)^4 + y^4 <= 1e-40",
        "floor(x) == 0",
        "max(x, 0) <= 0",
        "x + y >= 1.999999999999999999999",
        "x != y",
    ] {
        assert!(build(formula(inside), 2).is_ok(), "{inside}");
    }
}

#[test]
fn holes_that_leave_nothing_are_refused() {
    let halved = |second: &str| {
        Shape::cuboid([0.3, 1.0, 1.0])
            .hole(Shape::cuboid([0.1, 1.0, 1.0]), [0; 3])
            .hole(Shape::cuboid([second, "1", "1"]), [0.1, 0.0, 0.0])
    };
    assert!(refusal(halved("0.2"), 3).contains("holes leave nothing"));
    assert!(build(halved("0.19999999999999999999"), 3).is_ok());
    assert!(
        refusal(Shape::ellipsoid([2, 1]).hole(Shape::ball(2), [0, 0]), 2)
            .contains("holes leave nothing")
    );
    let nested = Shape::union([
        (Shape::ball(1), [0, 0]),
        (Shape::ball(1).hole(Shape::ball(1), [0, 0]), [0, 0]),
    ]);
    assert!(refusal(nested, 2).contains("parts[1].holes"));
}
