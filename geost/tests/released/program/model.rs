//! Stating a problem.

use geost::{
    AxisTurn, CheckOptions, Condition, CustomShape, Expr, Formula, Layout, Measure, ModelError,
    ModelFault, Object, Place, Placement, PlacementConstraint, Pose, Poses, Problem,
    ProblemBuilder, Shape, Step, Verdict, ViolationKind, limits,
};

use super::{Outcome, number};

struct Diamond(i32);

impl CustomShape for Diamond {
    fn bounds(&self) -> Vec<[Measure; 2]> {
        vec![[(-self.0).into(), self.0.into()]; 2]
    }

    fn contains(&self, point: &[Expr]) -> Formula {
        (point[0].abs() + point[1].abs()).le(self.0)
    }
}

struct LeftToRight;

impl PlacementConstraint for LeftToRight {
    fn rules(&self, poses: &Poses<'_>) -> Vec<Formula> {
        let gems: Vec<Pose<'_>> = poses.named("gem").unwrap();
        assert!(poses.named("none").is_none() && poses.all().count() == 2);
        assert_eq!((gems[1].object(), gems[1].copy()), ("gem", 1));
        assert_eq!(gems[0].angle(), Expr::variable("gem[0].angle"));
        assert_eq!(gems[0].start(), Expr::variable("gem[0].start"));
        vec![gems[0].position()[0].le(&gems[1].position()[0])]
    }
}

#[test]
fn a_shape_and_a_constraint_of_ones_own() -> Outcome {
    let definition: &dyn CustomShape = &Diamond(1);
    let problem = Problem::builder()
        .container(Shape::cuboid([10, 4]))
        .object(Object::new("gem", Shape::custom(definition)).count(2))
        .constraint(LeftToRight)
        .build()?;
    let check = |xs: [&str; 2]| {
        let place = |copy: usize| Placement::new("gem", copy, [number(xs[copy]), number("2")]);
        let layout = Layout::new([0, 1].map(place));
        geost::check(&problem, &layout, &CheckOptions::default())
    };
    assert_eq!(check(["2", "6"])?.verdict, Verdict::Valid);
    let kind = |xs| check(xs).map(|report| report.violations[0].kind);
    assert_eq!(kind(["6", "2"])?, ViolationKind::Rule(0));
    assert_eq!(kind(["2", "3"])?, ViolationKind::Overlap);
    Ok(())
}

#[test]
fn every_builder_of_the_plane() -> Outcome {
    let washer = Shape::ball(2).hole(Shape::ball(1), [0, 0]);
    let ell = Shape::union([
        (Shape::cuboid([3, 1]), [0, 0]),
        (Shape::cuboid([1, 2]), [0, 1]),
    ]);
    let wedge = Shape::polygon([vec![0.0, 0.0], vec![2.0, 0.0, 0.25], vec![0.0, 2.0]]);
    let squircle = Shape::formula("x^4 + y^4 <= 1", [[-1, 1], [-1, 1]]);
    let builder: ProblemBuilder = ProblemBuilder::default()
        .dimensions(2)
        .unknown("width", 0, f64::INFINITY)
        .unknown(String::from("slack"), "-inf", "1/3")
        .container(Shape::cuboid(["width", "20"]))
        .object(
            Object::new("washer", washer)
                .count(3)
                .value(2.5)
                .grid("1/2"),
        )
        .objects([
            Object::new("ell", ell).rotate([0, 90]),
            Object::new("wedge", wedge).at([5, 5]).angle(30),
            Object::new("oval", Shape::ellipsoid([2.0, 1.5])).rotate_freely(),
            Object::with_variants("either", [squircle, Shape::capsule(1, 2)])
                .within([[0, 9], [0, 9]])
                .present([0, 5], 2),
        ])
        .clearance(0.1)
        .margin("sqrt(2)")
        .rule("ell.x <= oval.x")
        .rule(String::from("either.start >= 1"))
        .rule(Condition::from(Expr::variable("slack").ge(0)));
    let problem: Problem = builder.minimize("width").build()?;
    assert_eq!(problem.dimensions(), 2);
    assert!(problem.unknown_names().eq(["width", "slack"]));
    let objects: &[Object] = problem.objects();
    assert_eq!((objects[0].name(), objects[0].copies()), ("washer", 3));
    let pinned = objects.iter().map(Object::is_pinned);
    assert!(pinned.eq([false, false, true, false, false]));
    Ok(())
}

#[test]
fn turns_in_space() -> Outcome {
    let rows: [[i8; 3]; 3] = [[0, 0, 1], [0, 1, 0], [-1, 0, 0]];
    let turn = AxisTurn::from_matrix(rows).ok_or("no turn")?;
    assert_eq!((turn.matrix(), AxisTurn::all().count()), (rows, 24));
    assert_eq!(AxisTurn::all().next(), Some(AxisTurn::IDENTITY));
    let problem = Problem::builder()
        .container(Shape::cuboid([6, 2, 2]))
        .object(Object::new("drum", Shape::cylinder(1, 6)).turned(turn))
        .object(Object::new("crate", Shape::cuboid([1, 2, 3])).rotate_axes())
        .maximize_placed()
        .build()?;
    let drum = Placement::new("drum", 0, ["3", "1", "1"].map(number)).turned(turn);
    let rotation = drum.rotation.as_deref().ok_or("not turned")?;
    assert_eq!(rotation[2][0], number("-1"));
    let report = geost::check(&problem, &Layout::new([drum]), &CheckOptions::default())?;
    assert_eq!(report.verdict, Verdict::Valid);
    assert_eq!(report.objective, Some(number("1")));
    Ok(())
}

#[test]
fn a_measure_comes_from_any_kind_of_number() {
    let two = Expr::from(2);
    let measures: [Measure; 11] = [
        2i32.into(),
        2i64.into(),
        2u32.into(),
        2u64.into(),
        2usize.into(),
        2.0.into(),
        "4/2".into(),
        String::from("2").into(),
        number("2").into(),
        (&two).into(),
        two.into(),
    ];
    for measure in measures {
        assert_eq!(Shape::ball(measure), Shape::ball(2));
    }
}

#[test]
fn a_fault_has_a_kind_and_a_place() {
    let refusal = |builder: ProblemBuilder| -> ModelError { builder.build().unwrap_err() };
    let with = |shape| {
        let builder = Problem::builder().container(Shape::cuboid([9, 9]));
        builder.object(Object::new("part", shape))
    };
    let error = refusal(with(Shape::ball(-1)));
    let ModelError {
        fault,
        place,
        cause,
        ..
    } = &error;
    assert_eq!(*fault, ModelFault::Value);
    assert_eq!(error.to_string(), format!("object[0].radius: {cause}"));
    let spell = |step: &Step| match step {
        Step::Key(key) => key.clone(),
        Step::Index(index) => index.to_string(),
    };
    let steps = place.steps();
    assert!(steps.iter().map(spell).eq(["object", "0", "radius"]));
    assert_eq!(steps[..2], [Step::from("object"), Step::from(0)]);
    assert_eq!(Place::default().to_string(), "");

    let ball = || with(Shape::ball(1));
    let crossed = Shape::polygon([[0, 0], [2, 2], [2, 0], [0, 2]]);
    let many = Object::new("many", Shape::ball(1)).count(limits::OBJECTS + 1);
    for (builder, fault) in [
        (ball().rule("nobody.x <= 1"), ModelFault::Name),
        (with(Shape::cuboid([1, 1, 1])), ModelFault::Dimensions),
        (with(crossed), ModelFault::Geometry),
        (
            ball().minimize("part.x").maximize("part.y"),
            ModelFault::Conflict,
        ),
        (ball().object(many), ModelFault::Limit),
    ] {
        assert_eq!(refusal(builder).fault, fault);
    }
}

#[test]
fn no_limit_has_shrunk() {
    let counts: [(usize, usize); 10] = [
        (limits::DIMENSIONS, 32),
        (limits::OBJECTS, 1_000_000),
        (limits::UNKNOWNS, 100_000),
        (limits::SHAPE_DEPTH, 16),
        (limits::POLYGON_POINTS, 100_000),
        (limits::FORMS, 10_000),
        (limits::FILE_BYTES, 256 << 20),
        (limits::FILE_VALUES, 25_000_000),
        (limits::FILE_NESTING, 64),
        (limits::TOML_SECTION_BYTES, 16 << 20),
    ];
    assert!(counts.iter().all(|(now, released)| now >= released));
    assert!((1e100f64..).contains(&limits::MAGNITUDE));
}
