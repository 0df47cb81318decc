//! Built layouts against the exact checker.

use std::time::Duration;

use geost_check::{Budget, Incumbent};
use geost_model::{Layout, Problem};
use geost_shape::{Constant, decimal};
use rand::Rng;
use rand::seq::IndexedRandom;

use super::{Patterns, tuning};
use crate::engine::Job;
use crate::{Random, seeded};

/// The best layout and its cost after some rounds, none of whose layouts may be refused.
fn built(text: &str, rounds: usize) -> Option<(Layout, f64)> {
    let problem: Problem = text
        .parse()
        .unwrap_or_else(|error| panic!("{error}\n{text}"));
    let budget = Budget {
        time_limit: Duration::from_secs(600),
        max_steps: Some(1),
        ..Budget::default()
    };
    let incumbent = Incumbent::new(&problem, budget, &|_| {});
    let mut engine = Patterns::new(
        Job {
            incumbent: &incumbent,
            seed: 0,
            start: None,
        },
        true,
    )
    .unwrap();
    for _ in 0..rounds {
        engine.round(
            tuning::WORK_A_ROUND,
            &incumbent.deadline,
            &incumbent.deadline,
        );
        engine.offer();
        assert!(!engine.is_refused, "{text}");
    }
    incumbent
        .best()
        .map(|best| (best.layout.clone(), best.cost.approximate()))
}

const SHAPES: [&str; 8] = [
    r#"shape = "polygon", points = [[0, 0], [7, 0], [1.5, 4]]"#,
    r#"shape = "polygon", points = [[0, 0], [6, 0], [6, 1], [1, 1], [1, 4], [6, 4], [6, 5], [0, 5]]"#,
    r#"shape = "polygon", points = [[3, 0, 1], [-3, 0], [-2, 0, -1], [2, 0]]"#,
    r#"shape = "polygon", points = [[100, 50, 0.3], [105, 50], [104, 52, -0.5], [101, 52]]"#,
    r#"shape = "ball", radius = 4, holes = [{ shape = "box", size = [5, 5], offset = [-2.5, -2.5] }]"#,
    r#"shape = "capsule", radius = 0.5, length = "sqrt(2)""#,
    r#"shape = "ellipsoid", radii = [2, 0.7]"#,
    r#"shape = "box", size = [1.2, "7/3"]"#,
];

const TASKS: [&str; 7] = [
    "maximize = 'placed'\ncontainer = { shape = 'box', size = [24, 15] }",
    "maximize = 'placed'\ncontainer = { shape = 'ball', radius = 11, holes = [{ shape = 'ball', radius = 2 }] }",
    "maximize = 'placed'\ncontainer = { shape = 'polygon', points = [[0, 0], [25, 3, 0.4], [20, 20], [10, 9, -0.2], [0, 18]] }",
    "minimize = 'l'\nunknowns = { l = [0, inf] }\ncontainer = { shape = 'box', size = ['l', 14] }",
    "minimize = 'l'\nunknowns = { l = [0, inf] }\ncontainer = { shape = 'box', size = [14, '2 * l + 1'] }",
    "minimize = 'r'\nunknowns = { r = [1, 100] }\ncontainer = { shape = 'ball', radius = 'r' }",
    "minimize = 'a * b'\nunknowns = { a = [1, 99], b = [1, 99] }\ncontainer = { shape = 'box', size = ['a', 'b'] }",
];

fn random_job(task: &str, random: &mut Random) -> String {
    let mut objects = String::new();
    for _ in 0..random.random_range(1..4) {
        let turns = [
            "[0]",
            "[0, 180]",
            "[0, 90, 180, 270]",
            "[20, 45, 200]",
            "'free'",
        ]
        .choose(random)
        .unwrap();
        let (shape, count) = (SHAPES.choose(random).unwrap(), random.random_range(1..12));
        objects += &format!(
            "{{ {shape}, count = {count}, rotate = {turns}, mirror = {} }},\n",
            random.random_bool(0.3)
        );
    }
    if random.random_bool(0.4) {
        objects += &format!(
            "{{ {}, at = [4, 3.5], angle = {} }}",
            SHAPES[1],
            [0, 90, 33].choose(random).unwrap()
        );
    }
    let [clearance, margin] = [0; 2].map(|_| [0.0, 0.0, 0.01, 0.75].choose(random).unwrap());
    format!("clearance = {clearance}\nmargin = {margin}\n{task}\nobject = [{objects}]")
}

#[test]
fn every_layout_passes_the_checker_at_the_first_try() {
    let cases = if std::env::var_os("GEOST_FULL").is_some() {
        700
    } else {
        28
    };
    for (case, task) in TASKS.iter().cycle().take(cases).enumerate() {
        let job = random_job(task, &mut seeded(case as u64, 0));
        let (layout, _) = built(&job, 7).unwrap_or_else(|| panic!("no layout for {job}"));
        assert!(!layout.placements.is_empty(), "{job}");
        let mut coordinates = layout
            .placements
            .iter()
            .flat_map(|placement| &placement.position);
        assert!(
            coordinates.all(|at| decimal::places(at).is_some_and(|places| places <= 7)),
            "{job}"
        );
    }
}

#[test]
fn a_strip_ends_exactly_where_the_parts_do() {
    let job = |size: &str| {
        format!(
            "minimize = 'l'\nunknowns = {{ l = [0, inf] }}\nmargin = 0.25\ncontainer = {{ shape = 'box', size = {size} }}
            object = [{{ shape = 'polygon', points = [[0, 0], [0.3, 0], [0, 0.3]], rotate = [0, 180], count = 60 }}]"
        )
    };
    for size in ["['l', 1.4]", "[1.4, 'l']"] {
        assert!((built(&job(size), 1).unwrap().1 - 3.5).abs() < 1e-12);
    }
}

#[test]
fn a_hole_takes_a_part_that_fits_it_exactly() {
    let job = "container = { shape = 'box', size = [9, 9] }
        clearance = 0.5
        object = [
            { shape = 'box', size = [9, 9], holes = [{ shape = 'box', size = [5, 4], offset = [1, 2] }] },
            { shape = 'polygon', points = [[0, 0], [3, 0], [3, 4], [0, 4]], rotate = [0, 90] },
        ]";
    assert_eq!(built(job, 1).unwrap().0.placements.len(), 2);
}

#[test]
fn an_ellipse_is_not_taken_to_touch_exactly() {
    let job = format!(
        "margin = 0.75\n{}\nobject = [{{ {}, count = 10, rotate = [0, 180] }}, {{ {}, count = 8, rotate = [0, 90] }}]",
        TASKS[3], SHAPES[2], SHAPES[6]
    );
    assert_eq!(built(&job, 7).unwrap().0.placements.len(), 18);
}

#[test]
fn a_part_stays_within_its_limits() {
    let job = "maximize = 'placed'\ncontainer = { shape = 'box', size = [20, 20] }
        object = [{ shape = 'box', size = [2, 2], within = [[3, 7], [10.5, inf]], count = 50 }]";
    assert_eq!(built(job, 3).unwrap().0.placements.len(), 12);
}

#[test]
fn a_contact_that_only_looks_exact_is_opened() {
    let problem: Problem =
        "maximize = 'placed'\nclearance = 1e-14\ncontainer = { shape = 'box', size = [4.5, 1] }
        object = [{ shape = 'polygon', points = [[0, 0], [1, 0], [0, 0.9]], count = 4 }]"
            .parse()
            .unwrap();
    let budget = Budget {
        time_limit: Duration::from_secs(600),
        max_steps: Some(100),
        ..Budget::default()
    };
    let slice = geost_check::Pace::new(&budget);
    let incumbent = Incumbent::new(&problem, budget, &|_| {});
    let mut engine = super::start(Job {
        incumbent: &incumbent,
        seed: 0,
        start: None,
    })
    .unwrap();
    while engine.advance(&slice.slice(&incumbent, 1.0, 1)) {}
    assert_eq!(incumbent.best().unwrap().layout.placements.len(), 4);
}
