//! The room for one more copy, judged by the checker at poses in and between the boxes.

use geost::{
    AxisTurn, CheckOptions, Interval, Layout, PaveOptions, Paving, PavingStatus, Placement,
    Problem, Rational, Verdict,
};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

fn room(problem: &str, layout: &str, eps: f64, max_boxes: usize) -> (Problem, Layout, Paving) {
    let (problem, layout): (Problem, Layout) = (problem.parse().unwrap(), layout.parse().unwrap());
    let mut options = PaveOptions::default();
    (options.eps, options.max_boxes) = (Some(eps), max_boxes);
    options.time_limit = std::time::Duration::MAX;
    let paving = geost::pave_room(&problem, &layout, "new", &options).unwrap();
    (problem, layout, paving)
}

fn placement(paving: &Paving, pose: &[f64]) -> Placement {
    let mut placement = Placement::new("new", 0, []);
    for (axis, &value) in paving.axes().iter().zip(pose) {
        let exact = Rational::from_float(value).unwrap();
        match axis.name() {
            "angle" => placement.angle = Some(exact),
            "start" => placement.start = Some(exact),
            "variant" => placement.variant = Some(value as usize),
            "mirrored" => placement.mirrored = value == 1.0,
            "container" => placement.container = Some(value as usize),
            "turn" => placement = placement.turned(AxisTurn::all().nth(value as usize).unwrap()),
            _ => placement.position.push(exact),
        }
    }
    placement
}

/// The layout must be valid but for the one copy of `new` that it lacks.
fn assert_sound(problem: &str, layout: &str, axes: &str, eps: f64) {
    let (problem, layout, paving) = room(problem, layout, eps, 1200);
    let names: Vec<_> = paving.axes().iter().map(|axis| axis.name()).collect();
    assert_eq!(names.join(" "), axes);
    assert!(paving.inner_volume > 0.0, "{axes}");
    let boxes: Vec<_> = paving.inner().chain(paving.undecided()).collect();
    let mut random = Xoshiro256PlusPlus::seed_from_u64(15);
    let mut seen = [0; 2];
    for _ in 0..200 {
        let sides = boxes[random.random_range(0..boxes.len())];
        let is_corner = random.random();
        let pose = sides.iter().zip(paving.axes()).map(|(side, axis)| {
            let end = if random.random() {
                side.lo()
            } else {
                side.hi()
            };
            let shift = f64::from(random.random_range(-8..=8)) / 16.0;
            if is_corner || axis.is_label() {
                end
            } else {
                end + shift
            }
        });
        let pose: Vec<f64> = pose.collect();
        let holds =
            |sides: &[Interval]| sides.iter().zip(&pose).all(|(side, at)| side.contains(at));
        let is_inner = paving.inner().any(holds);
        if is_inner || !paving.undecided().any(holds) {
            let mut joined = layout.clone();
            joined.placements.push(placement(&paving, &pose));
            let verdict = geost::check(&problem, &joined, &CheckOptions::default())
                .unwrap()
                .verdict;
            let wrong = if is_inner {
                Verdict::Invalid
            } else {
                Verdict::Valid
            };
            assert_ne!(verdict, wrong, "{axes} at {pose:?}");
            seen[usize::from(is_inner)] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count >= 5), "{axes}: {seen:?}");
}

#[test]
fn a_plane_part_is_paved_in_every_form() {
    let problem = |new: &str| {
        format!(
            "clearance = 0.1
            margin = 0.2
            unknowns = {{ side = [1, 9] }}
            container = {{ shape = 'box', size = ['side', 5] }}
            object = [
                {{ name = 'bar', shape = 'box', size = [2, 1], rotate = 'free' }},
                {{ name = 'post', shape = 'ball', radius = 0.5, at = [5, 4] }},
                {{ name = 'new', {new} }},
            ]"
        )
    };
    let layout = r#"{ "unknowns": { "side": 7 }, "placements": [{ "object": "bar", "position": [2, 1], "angle": 30 }] }"#;
    let wedge = "shape = 'polygon', points = [[0, 0], [1.5, 0], [0.25, 1]]";
    for (new, axes, eps) in [
        ("shape = 'ball', radius = 0.7, rotate = 'free', within = [[0, 5.1], [0, 9]]".to_owned(), "x y", 0.2),
        (format!("{wedge}, rotate = [0, 45], mirror = true"), "x y angle mirrored", 0.5),
        ("variants = [{ shape = 'ellipsoid', radii = [1, 0.4] }, { shape = 'box', size = [1, 1] }]".to_owned(), "x y variant", 0.5),
    ] {
        assert_sound(&problem(&new), layout, axes, eps);
    }
    let ruled = format!(
        "rules = ['new.x + new.y <= side', 'new.y >= bar.y + bar.angle/60']\n{}",
        problem(wedge)
    );
    assert_sound(&ruled, layout, "x y", 0.2);
    let free = problem(&format!("{wedge}, rotate = 'free'"));
    let tilted = format!("rules = ['-20 <= new.angle <= 30']\n{free}");
    assert_sound(&tilted, layout, "x y angle", 0.3);
}

#[test]
fn time_space_and_stock_have_their_axes() {
    assert_sound(
        "container = { shape = 'box', size = [4, 3] }
        object = [
            { name = 'old', shape = 'box', size = [3, 3], start = [0, 9], duration = 2 },
            { name = 'new', shape = 'ball', radius = 1, start = [0, 6], duration = 1 },
        ]",
        "object,x,y,start\nold,0,0,2",
        "x y start",
        0.5,
    );
    assert_sound(
        "container = { shape = 'box', size = [5, 4, 3] }
        object = [
            { name = 'old', shape = 'ball', radius = 1 },
            { name = 'new', shape = 'box', size = [2, 1, 1], rotate = 'upright' },
        ]",
        "object,x,y,z\nold,1,1,1",
        "x y z turn",
        1.0,
    );
    assert_sound(
        "stock = [{ shape = 'box', size = [5, 3], count = 2 }]
        object = [{ name = 'old', shape = 'ball', radius = 1, count = 2 }, { name = 'new', shape = 'ball', radius = 0.5 }]",
        "object,copy,x,y,container\nold,0,1,1,0\nold,1,4,2,1",
        "x y container",
        0.2,
    );
}

#[test]
fn no_room_is_claimed_only_where_there_is_none() {
    let status = |side: &str| {
        let problem = format!(
            "container = {{ shape = 'box', size = [{side}, 2] }}
            object = [{{ name = 'new', shape = 'ball', radius = 1 }}]"
        );
        room(&problem, "object,x,y\nnew,1,1", 0.01, 1000).2.status
    };
    assert_eq!(status("4"), PavingStatus::Paved);
    assert_eq!(status("3.999"), PavingStatus::Infeasible);
}
