use geost_shape::{AxisTurn, Shape};

use super::{PLANE, meaning, read};
use crate::{Object, Problem};

const INF: f64 = f64::INFINITY;

#[test]
fn every_key_of_a_plane_problem_reaches_the_model() {
    let variants = [
        Shape::polygon([vec![0, 0], vec![2, 0, 1]]),
        Shape::formula("x^4 + y^4 <= 1", [[-1, 1], [-1, 1]]),
    ];
    let ell = Shape::union([
        (Shape::cuboid([3, 1]), [0, 0]),
        (Shape::cuboid([1, 2]), [0, 1]),
    ]);
    let built = Problem::builder()
        .minimize("w * h")
        .clearance(0.1)
        .margin(0.25)
        .rule("pump[1].x - tank.x <= 9")
        .rule("late.start >= 1")
        .unknown("w", 1, INF)
        .unknown("h", -INF, 20)
        .container(Shape::cuboid(["w", "h"]).hole(Shape::ball(0.5), [2, 2]))
        .object(
            Object::new("tank", Shape::ball(1.5))
                .value(2.5)
                .within([[0.0, 10.0], [-INF, INF]])
                .grid(0.5),
        )
        .object(
            Object::new("pump", Shape::ellipsoid([1.0, 0.6]))
                .rotate_freely()
                .count(2),
        )
        .object(
            Object::new("object3", Shape::capsule(0.25, 2))
                .at([3, 4])
                .angle(30),
        )
        .object(
            Object::with_variants("late", variants)
                .rotate([0, 90])
                .present([0, 4], 2),
        )
        .object(Object::new("größe 幅", ell).present([1, 1], 3).count(0));
    assert_eq!(read(PLANE), meaning(&built.build().unwrap()));
}

#[test]
fn json_has_the_same_keys() {
    let text = r#"{
        "$schema": "problem.schema.json", "maximize": "placed", "margin": null,
        "unknowns": { "t": ["-inf", 1E+2] },
        "container": { "shape": "cylinder", "diameter": 9, "height": 7 },
        "objects": [
            { "name": "\ud83d\ude00 \"a\\", "shape": "ellipsoid", "radii": [1,2,3], "rotate": "axes" },
            { "name": 12, "shape": "sphere", "radius": 1, "at": [0, 0, -1], "rotation": [[0,-1,0], [1,0,0], [0,0,1]] }
        ]
    }"#;
    let turn = AxisTurn::from_matrix([[0, -1, 0], [1, 0, 0], [0, 0, 1]]).unwrap();
    let built = Problem::builder()
        .maximize_placed()
        .unknown("t", -INF, 100)
        .container(Shape::cylinder(4.5, 7))
        .object(Object::new("😀 \"a\\", Shape::ellipsoid([1, 2, 3])).rotate_axes())
        .object(
            Object::new("12", Shape::ball(1))
                .at([0, 0, -1])
                .turned(turn),
        );
    assert_eq!(read(text), meaning(&built.build().unwrap()));
}

#[test]
fn a_number_is_the_decimal_typed_however_it_is_written() {
    let with = |number: &str| read(&format!("unknowns.x = [0, {number}]"));
    for spelling in [
        "'1000.1'",
        "1_000.1",
        "+1000.10",
        "1.0001e3",
        "10001E-1",
        "' 1000.1 '",
        "'10001/10'",
    ] {
        assert_eq!(with(spelling), with("1000.1"), "{spelling}");
    }
    assert_eq!(with("0xff"), with("255"));
    assert_ne!(with("0.1"), with("0.1000000000000000000000001"));
    assert_eq!(
        with("123456789012345678901234567890"),
        with("'123456789012345678901234567890'")
    );
    assert_eq!(with("1e400"), read(r#"{"unknowns": {"x": [0, 1e400]}}"#));
}

#[test]
fn keys_and_words_match_in_any_case_but_names_do_not() {
    let mut shouted = PLANE.to_owned();
    for word in [
        "minimize",
        "unknowns",
        "container",
        "object",
        "shape",
        "radius",
        "free",
        "ellipse",
        "offset",
        "name",
    ] {
        shouted = shouted.replace(word, &word.to_uppercase());
    }
    assert_eq!(read(&shouted), read(PLANE));
    let problem: Problem = "unknowns = { r = [0, 1], R = [0, 2] }".parse().unwrap();
    assert_eq!(problem.unknown_names().collect::<Vec<_>>(), ["r", "R"]);
}

#[test]
fn expressions_may_be_typeset() {
    let with = |rules: &str| {
        read(&format!(
            "rules = {rules}\nunknowns = {{ x = [0, 1], y = [0, 1] }}"
        ))
    };
    assert_eq!(
        with("['x² × 2 − y**3 ≤ 1', 'x = y', 'x ≥ 0']"),
        with("['x^2 * 2 - y^3 <= 1', 'x == y', 'x >= 0']")
    );
}

#[test]
fn a_long_file_means_the_same_in_pieces() {
    const COUNT: usize = 2000;
    let ball = |index: usize| {
        format!(
            "[[object]]\nshape = 'ball'\nradius = {}\n[[object.holes]]\nshape = 'ball'\nradius = 1\n",
            index + 2
        )
    };
    let objects: String = (0..COUNT).map(ball).collect();
    let (container, hole) = (
        "[container]\nshape = 'ball'\nradius = 9\n",
        "[[container.holes]]\nshape = 'ball'\nradius = 1\n",
    );
    let washer = |radius| Shape::ball(radius).hole(Shape::ball(1), [0, 0]);
    let built = Problem::builder().container(washer(9)).objects(
        (0..COUNT).map(|index| Object::new(format!("object{}", index + 1), washer(index + 2))),
    );
    let expected = meaning(&built.build().unwrap());
    for order in [
        [container, hole, &objects],
        [&objects, container, hole],
        [container, &objects, hole],
    ] {
        assert!(read(&order.concat()) == expected);
    }

    let in_string = format!(
        "{container}[[object]]\nshape = 'ball'\nradius = 1\nname = \"\"\"\n{objects}\"\"\""
    );
    assert_eq!(
        in_string.parse::<Problem>().unwrap().objects()[0].name(),
        objects
    );

    let error = format!("{container}{objects}colour = 1")
        .parse::<Problem>()
        .unwrap_err();
    assert_eq!(error.location.unwrap().line, 3 + 6 * COUNT + 1);
}
