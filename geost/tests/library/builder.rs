//! Each kind of nonsense is refused, with its place and its cause.

use geost::{AxisTurn, ModelFault, Object, Problem, ProblemBuilder, Shape};

fn holding(object: Object) -> ProblemBuilder {
    Problem::builder()
        .container(Shape::cuboid([10, 10]))
        .object(object)
}

fn of_shape(shape: Shape) -> ProblemBuilder {
    holding(Object::new("a", shape))
}

fn disc() -> Object {
    Object::new("a", Shape::ball(1))
}

#[test]
fn faults_are_named_and_placed() {
    use ModelFault::{Conflict, Dimensions, Geometry, Limit, Name, Value};
    let nested = (0..40).fold(Shape::ball(1), |inner, _| Shape::union([(inner, [0, 0])]));
    let cases = [
        (
            of_shape(Shape::ball(-1)),
            Value,
            "object[0].radius",
            "negative",
        ),
        (of_shape(Shape::ball(0)), Value, "object[0].radius", "zero"),
        (
            of_shape(Shape::ball(f64::NAN)),
            Value,
            "object[0].radius",
            "NaN",
        ),
        (
            of_shape(Shape::ball(f64::INFINITY)),
            Value,
            "object[0].radius",
            "finite",
        ),
        (
            of_shape(Shape::ball("sqrt(-2)")),
            Value,
            "object[0].radius",
            "undefined",
        ),
        (
            of_shape(Shape::ball("1 - sqrt(2)")),
            Value,
            "object[0].radius",
            "negative",
        ),
        (
            of_shape(Shape::ball(1e200)),
            Limit,
            "object[0].radius",
            "limit",
        ),
        (
            of_shape(Shape::ball("r")).unknown("r", 1, 2),
            Name,
            "object[0].radius",
            "constant",
        ),
        (
            of_shape(Shape::ball(2).hole(Shape::cuboid([1, -1]), [0, 0])),
            Value,
            "object[0].holes[0].size[1]",
            "negative",
        ),
        (
            of_shape(Shape::cuboid([1, 1, 1])),
            Dimensions,
            "object[0].size",
            "mixed dimensions",
        ),
        (
            of_shape(Shape::cylinder(1, 1)),
            Dimensions,
            "object[0].shape",
            "cylinder",
        ),
        (
            of_shape(Shape::polygon([[0, 0], [1, 0], [0, 0]])),
            Geometry,
            "object[0].points",
            "three points",
        ),
        (
            of_shape(Shape::formula("x + z <= 1", [[0, 1], [0, 1]])),
            Name,
            "object[0].inside",
            "`z`",
        ),
        (
            of_shape(Shape::formula("x <= 1", [[1, 0], [0, 1]])),
            Geometry,
            "object[0].bounds[0]",
            "below",
        ),
        (of_shape(nested), Limit, "object[0].parts[0]", "nest"),
        (
            holding(disc().count(usize::MAX)),
            Limit,
            "object[0].count",
            "limit",
        ),
        (
            holding(disc()).object(disc()),
            Name,
            "object[1].name",
            "two objects",
        ),
        (
            holding(disc().at([1, 1]).rotate_freely()),
            Conflict,
            "object[0].rotate",
            "pins",
        ),
        (
            holding(disc().turned(AxisTurn::IDENTITY)),
            Dimensions,
            "object[0].rotate",
            "needs 3",
        ),
        (
            holding(disc().within([[2, 1], [0, 1]])),
            Value,
            "object[0].within[0]",
            "above",
        ),
        (
            holding(disc().grid("sqrt(2)")),
            Value,
            "object[0].grid",
            "fraction",
        ),
        (
            holding(disc().present([0, 1], 0)),
            Value,
            "object[0].duration",
            "zero",
        ),
        (
            holding(disc()).clearance(-0.1),
            Value,
            "clearance",
            "negative",
        ),
        (
            holding(disc().count(2)).rule("a.x <= 1"),
            Name,
            "rules[0]",
            "2 copies",
        ),
        (
            holding(disc().count(2)).rule("a[2].x <= 1"),
            Name,
            "rules[0]",
            "from 0",
        ),
        (
            holding(disc()).rule("a.start <= 1"),
            Name,
            "rules[0]",
            "always present",
        ),
        (
            holding(disc()).unknown("side", 0, 1).minimize("sied"),
            Name,
            "minimize",
            "mean `side`",
        ),
        (
            holding(disc()).unknown("pi", 0, 1),
            Name,
            "unknowns.pi",
            "constant",
        ),
        (
            holding(disc()).minimize("a.x").maximize_placed(),
            Conflict,
            "maximize",
            "one objective",
        ),
        (
            Problem::builder().object(disc()),
            Conflict,
            "object[0]",
            "no container",
        ),
        (
            Problem::builder()
                .container(Shape::cuboid([1; 99]))
                .object(disc()),
            Limit,
            "container.size",
            "limit",
        ),
    ];
    for (builder, fault, place, cause) in cases {
        let error = builder.build().unwrap_err();
        assert_eq!(error.fault, fault, "{error}");
        assert!(error.place.to_string().starts_with(place), "{error}");
        assert!(error.cause.contains(cause), "{error}");
    }
}

#[test]
fn dimensions_follow_whichever_part_has_them() {
    let in_ball = |object: Object| Problem::builder().container(Shape::ball(9)).object(object);
    let cases = [
        (in_ball(disc()), 2),
        (in_ball(disc()).dimensions(5), 5),
        (in_ball(disc().at([0, 0, 0, 0])), 4),
        (in_ball(disc().rotate_axes()), 3),
        (in_ball(Object::new("a", Shape::cylinder(1, 1))), 3),
        (
            in_ball(Object::new(
                "a",
                Shape::ball(2).hole(Shape::ball(1), [0, 0, 0]),
            )),
            3,
        ),
    ];
    for (builder, dimensions) in cases {
        assert_eq!(builder.build().unwrap().dimensions(), dimensions);
    }
}
