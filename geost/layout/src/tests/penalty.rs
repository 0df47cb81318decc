//! The energy against finite differences, and its zeros against the checker.

use geost_check::{CheckOptions, Verdict, certify};
use geost_shape::Deadline;
use rand::Rng;

use super::problem;
use crate::finish::rounded_layout;
use crate::instance::Instance;
use crate::penalty::Penalty;
use crate::relax::Relaxer;
use crate::state::State;
use crate::walk::Mover;
use crate::{Random, seeded};

const FLAT: [&str; 9] = [
    r#"shape = "ball", radius = 1"#,
    r#"shape = "box", size = [2, 1.2]"#,
    r#"shape = "ellipse", radii = [1.4, 0.7]"#,
    r#"shape = "capsule", radius = 0.5, length = 1.5"#,
    r#"shape = "polygon", points = [[-1, 0], [1, 0, 1]]"#,
    r#"shape = "polygon", points = [[0, 0], [2, 0], [2, 0.7], [0.7, 0.7], [0.7, 2], [0, 2]]"#,
    r#"shape = "polygon", points = [[0, 0, -0.4], [2, 0], [2, 1.5], [0, 1.5]]"#,
    r#"shape = "formula", inside = "x^4 + y^4 <= 1", bounds = [[-1, 1], [-1, 1]]"#,
    r#"shape = "ball", radius = 1.5, holes = [{ shape = "box", size = [1, 1], offset = [-0.4, -0.5] }]"#,
];

const SOLID: [&str; 6] = [
    r#"shape = "ball", radius = 1"#,
    r#"shape = "box", size = [2, 1.2, 1.6]"#,
    r#"shape = "ellipsoid", radii = [1.4, 0.7, 1]"#,
    r#"shape = "capsule", radius = 0.6, length = 1.5"#,
    r#"shape = "cylinder", radius = 0.9, height = 1.5"#,
    r#"shape = "box", size = [2, 2, 1], holes = [{ shape = "box", size = [1, 1, 1], offset = [1, 1, 0] }]"#,
];

const FLAT_CONTAINERS: [&str; 7] = [
    r#"shape = "box", size = ["s", "0.9 * s"]"#,
    r#"shape = "ball", radius = "s / 2""#,
    r#"shape = "ellipse", radii = ["s / 1.5", "s / 2.5"]"#,
    r#"shape = "polygon", points = [[0, 0], ["1.5 * s", 0], [1, "1.4 * s"]]"#,
    r#"shape = "polygon", points = [[0, 0], [7, 0], [7, 3.5], [3.5, 3.5], [3.5, 7], [0, 7]]"#,
    r#"shape = "box", size = ["s", "s"], holes = [{ shape = "ball", radius = 0.4, offset = ["s / 2", 2] }]"#,
    r#"shape = "polygon", points = [[0, 0, -0.2], [6, 0, 0.3], [6, 6], [0, 6]]"#,
];

const SOLID_CONTAINERS: [&str; 3] = [
    r#"shape = "box", size = ["s", "0.9 * s", 4]"#,
    r#"shape = "ball", radius = "s / 2""#,
    r#"shape = "cylinder", radius = "s / 2", height = 4"#,
];

/// Every pair of shapes, each in one of the containers.
fn pairings() -> Vec<String> {
    let mut texts = Vec::new();
    let spaces = [
        (
            2,
            &FLAT[..],
            &FLAT_CONTAINERS[..],
            ["\"free\"", "[0, 90]", "[30, 200]"],
        ),
        (3, &SOLID, &SOLID_CONTAINERS, ["\"axes\""; 3]),
    ];
    for (dimensions, shapes, containers, turns) in spaces {
        for (rank, first) in shapes.iter().enumerate() {
            for second in &shapes[..=rank] {
                let count = texts.len();
                let (container, gaps) = (
                    containers[count % containers.len()],
                    ["", "clearance = 0.1\nmargin = 0.05"][count % 2],
                );
                let [own, other] = [count % 3, count / 3 % 3].map(|choice| turns[choice]);
                texts.push(format!(
                    "dimensions = {dimensions}\n{gaps}\nunknowns = {{ s = [5, 6] }}\ncontainer = {{ {container} }}
                    object = [{{ {first}, rotate = {own} }}, {{ {second}, rotate = {other} }}]"
                ));
            }
        }
    }
    texts
}

fn random_state<'s>(instance: &'s Instance<'s>, random: &mut Random) -> State {
    let mut state = instance.bare_state();
    instance
        .loose_items()
        .for_each(|item| instance.add(&mut state, item));
    let relaxer = &mut Relaxer::new(Penalty::new(instance), Deadline::default());
    let mut mover = Mover {
        instance,
        relaxer,
        random,
    };
    mover.size_container(&mut state, 0.5, 0.3);
    mover.scatter(&mut state);
    state
}

/// The share of slopes that differ from central differences. A few states lie on a ridge.
fn share_of_wrong_slopes(text: &str, states: usize) -> f64 {
    let problem = problem(text);
    let instance = Instance::new(&problem, &Deadline::default()).unwrap();
    let (mut random, mut penalty) = (seeded(1, 0), Penalty::new(&instance));
    (penalty.objective_weight, penalty.gap) = (0.3, 0.01);
    let (mut wrong, mut all) = (0.0, 0.0);
    for _ in 0..states {
        let mut state = random_state(&instance, &mut random);
        state
            .values
            .iter_mut()
            .for_each(|value| *value += random.random_range(-0.1..0.1));
        let (mut gradient, mut ignored) = (state.values.clone(), state.values.clone());
        penalty.load(&state);
        // Deep overlaps take the search for a separating line more than one call.
        for _ in 0..3 {
            penalty.evaluate(&state.values, &mut gradient);
        }
        let size = geost_collide::norm(&gradient);
        for (index, slope) in gradient.iter().enumerate() {
            if size > 0.0 && !penalty.still().contains(&index) {
                let [below, above] = [-1e-5, 1e-5].map(|step| {
                    let mut values = state.values.clone();
                    values[index] += step;
                    penalty.evaluate(&values, &mut ignored)
                });
                wrong += f64::from(((above - below) / 2e-5 - slope).abs() > 1e-3 * size);
                all += 1.0;
            }
        }
    }
    assert!(all > 0.0, "nothing overlapped\n{text}");
    wrong / all
}

#[test]
fn contact_gradients_match_finite_differences() {
    for text in pairings() {
        let share = share_of_wrong_slopes(&text, 30);
        assert!(share < 0.04, "{share}\n{text}");
    }
}

#[test]
fn gradients_of_rules_time_bounds_and_cost_match_finite_differences() {
    let text = r#"
        minimize = "w * h + end + a.x"
        rules = ["a.x + b[0].y == w", "a.angle <= 20 or a.y >= 3", "b[1].start + 2 <= end", "b[0].x != a.x"]
        unknowns = { w = [2, 4], h = [2, 4], end = [0, inf] }
        container = { shape = "box", size = ["w", "h"] }
        object = [
            { name = "a", shape = "box", size = [2, 1], rotate = "free", within = [[1, 1.5], [0, 1]] },
            { name = "b", shape = "ball", radius = 1, count = 3, start = [0, 3], duration = 2 },
        ]"#;
    assert!(share_of_wrong_slopes(text, 40) < 0.01);
    for dimensions in 1..=5 {
        let text = format!(
            r#"dimensions = {dimensions}
            unknowns = {{ r = [1, 3] }}
            container = {{ shape = "ball", radius = "r" }}
            object = [{{ shape = "ball", radius = 1, count = 5 }}]"#
        );
        assert_eq!(share_of_wrong_slopes(&text, 10), 0.0);
    }
}

#[test]
fn the_energy_is_zero_where_the_checker_says_valid() {
    let (mut valid, mut invalid) = (0, 0);
    for text in pairings() {
        let problem = problem(&text);
        let instance = Instance::new(&problem, &Deadline::default()).unwrap();
        let (mut random, mut penalty) = (seeded(2, 0), Penalty::new(&instance));
        for _ in 0..12 {
            let layout = rounded_layout(&instance, &random_state(&instance, &mut random), 1e-3);
            let state = instance.read(&layout);
            penalty.drop_extra_probes();
            penalty.refine_probes(&state);
            let penetration = penalty.measure(&state).penetration;
            let options = CheckOptions::default();
            let is_valid = certify(&problem, &layout, &options).unwrap().verdict == Verdict::Valid;
            assert_eq!(
                penetration < 1e-9,
                is_valid,
                "{penetration}\n{text}\n{layout:?}"
            );
            *(if is_valid { &mut valid } else { &mut invalid }) += 1;
        }
    }
    assert!(
        valid > 50 && invalid > 50,
        "{valid} valid, {invalid} invalid"
    );
}
