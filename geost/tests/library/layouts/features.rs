//! Objectives, rules, grids, time and starts.

use geost::{Status, solve};
use geost_shape::Constant;

use super::{assert_reaches, options, placed, placed_from, problem};

#[test]
fn any_objective_is_served() {
    let rightmost = r#"maximize = "a.x"
        container = { shape = "ball", radius = 5 }
        object = [{ name = "a", shape = "ball", radius = 1 }, { shape = "ball", radius = 1, at = [5, 0] }]"#;
    assert_reaches(rightmost, 60, 3.7, 1e-9);
    let makespan = r#"minimize = "end"
        rules = ["a[0].start + 3600 <= end", "a[1].start + 3600 <= end", "a[2].start + 3600 <= end"]
        unknowns = { end = [0, inf] }
        container = { shape = "box", size = [4.2, 2.1] }
        object = [{ name = "a", shape = "ball", radius = 1, count = 3, start = [0, inf], duration = 3600 }]"#;
    assert_reaches(makespan, 100, 7200.0, 1e-9);
    let spread = r#"maximize = "d"
        rules = ["(a[0].x - a[1].x)^2 + (a[0].y - a[1].y)^2 >= d^2"]
        unknowns = { d = [0, inf] }
        container = { shape = "box", size = [5, 6] }
        object = [{ name = "a", shape = "ball", radius = 1, count = 2 }]"#;
    assert_reaches(spread, 40, 5.0, 1e-9);
}

#[test]
fn systems_without_objects_are_solved() {
    let on_circle = "maximize = \"x + y\"\nrules = [\"x^2 + y^2 <= 1\"]\nunknowns = { x = [-inf, inf], y = [-inf, inf] }";
    assert_reaches(on_circle, 30, std::f64::consts::SQRT_2, 1e-9);
    let valley =
        "minimize = \"1 + (1 - x)^2 + 100 * (y - x^2)^2\"\nunknowns = { x = [-5, 5], y = [-5, 5] }";
    assert_reaches(valley, 30, 1.0, 1e-9);
    placed(
        "rules = [\"ln(x - 900) > 4 or x < -1e5\", \"x != 1000\"]\nunknowns = { x = [-1000, 1000] }",
        200,
    );
}

#[test]
fn the_most_value_is_placed() {
    let conduit = r#"maximize = "placed"
        container = { shape = "ball", diameter = 8.2 }
        object = [{ shape = "ball", diameter = 1.312, count = 40 }]"#;
    assert_reaches(conduit, 600, 30.0, 0.0);
    // Two of the middle size beat the large one, though it is worth the most for its area.
    let knapsack = r#"maximize = "placed"
        container = { shape = "box", size = [10, 1] }
        object = [
            { shape = "box", size = [6, 1], value = 7 },
            { shape = "box", size = [5, 1], value = 5, count = 3 },
            { shape = "box", size = [11, 1], value = 100 },
        ]"#;
    assert_reaches(knapsack, 200, 10.0, 0.0);
}

#[test]
fn what_does_not_fit_is_named() {
    let text = r#"container = { shape = "box", size = [10, 3] }
        object = [{ shape = "ball", radius = 1, count = 2 }, { name = "flange", shape = "ball", radius = 1.6 }]"#;
    let solution = solve(&problem(text), &options(200)).unwrap();
    assert_eq!(solution.status, Status::Unknown);
    assert_eq!(
        solution
            .unplaced
            .iter()
            .map(ToString::to_string)
            .collect::<Vec<_>>(),
        ["flange"]
    );
}

#[test]
fn grids_hold_beside_continuous_objects() {
    let mixed = r#"container = { shape = "box", size = [5, 4] }
        object = [
            { shape = "box", size = [3, 2], grid = 1, rotate = [0, 90], count = 2 },
            { shape = "ball", radius = 0.95 },
            { shape = "box", size = [0.6, 0.6], grid = "1/3", rotate = "free", within = [[1, 4], [1, 3]] },
        ]"#;
    placed(mixed, 400);
    let fine = r#"minimize = "s"
        unknowns = { s = [0, 100] }
        container = { shape = "box", size = ["s", "s"] }
        object = [{ shape = "ball", radius = 1, count = 2, grid = 0.001 }]"#;
    assert_reaches(fine, 40, 3.415, 1e-3);
}

#[test]
fn variants_and_listed_angles_are_chosen() {
    let text = r#"container = { shape = "box", size = [3, 3] }
        object = [
            { variants = [{ shape = "ball", radius = 1.6 }, { shape = "box", size = [3.9, 0.2] }], rotate = [0, 45, 90] },
            { shape = "box", size = [1, 1], at = [2.2, -0.2] },
        ]"#;
    let layout = placed(text, 100).layout.unwrap();
    assert_eq!(layout.placements[0].variant, Some(1));
    assert_eq!(
        layout.placements[0].angle.as_ref().unwrap().approximate(),
        45.0
    );
}

#[test]
fn a_start_is_completed_repaired_and_improved() {
    let text = r#"minimize = "s"
        unknowns = { s = [0, 100] }
        container = { shape = "ball", radius = "s" }
        object = [{ shape = "ball", radius = 1, count = 14 }]"#;
    let first = placed(text, 300);
    let mut start = first.layout.unwrap();
    start.placements[0].position[0] += geost_expr::parse_decimal("0.01").unwrap();
    start.placements.pop();
    let again = placed_from(text, start, 4);
    assert!(
        again.objective.unwrap().approximate()
            < first.objective.unwrap().approximate() * (1.0 + 1e-8)
    );
}

#[test]
fn a_disc_in_a_tight_bend_touches_on_both_sides() {
    // The farthest point of a disc about (1, 1) in the 4-norm, by a scan of its rim.
    let rim = |step: i32| (f64::from(step) * 1e-5).sin_cos();
    let norm = |(y, x): (f64, f64)| ((1.0 + x).powi(4) + (1.0 + y).powi(4)).powf(0.25);
    let least = (0..160_000).map(rim).map(norm).fold(0.0, f64::max);
    let text = "minimize = 'k'
        unknowns = { k = [0.5, 10] }
        container = { shape = 'formula', inside = 'x^4 + y^4 <= k^4', bounds = [[-10, 10], [-10, 10]] }
        object = [{ shape = 'ball', radius = 1, count = 4 }]";
    super::assert_reaches(text, 40, least, 1e-5);
}

#[test]
fn the_most_equal_parts_start_from_a_full_lattice() {
    let text = "maximize = 'placed'
        container = { shape = 'ball', radius = 100 }
        object = [{ shape = 'box', size = [10, 10], count = 1000 }]";
    // With a corner at the centre, each quadrant holds the cells whose far corner is inside.
    let cells = (1..10).flat_map(|x| (1..10).filter(move |y| x * x + y * y <= 100));
    let found = placed(text, 8).layout.unwrap().placements.len();
    assert!(found + 2 >= 4 * cells.count(), "{found}");
}

#[test]
fn detailed_outlines_are_first_tried_as_discs() {
    let corner = |index: i32| {
        let (y, x) = (f64::from(index) * std::f64::consts::TAU / 200.0).sin_cos();
        let radius = f64::from(2 + index % 2);
        format!("[{:.5}, {:.5}]", radius * x, radius * y)
    };
    let points: Vec<_> = (0..200).map(corner).collect();
    let text = format!(
        "container = {{ shape = 'box', size = [27, 27] }}
        object = [{{ shape = 'polygon', points = [{}], count = 12 }}]",
        points.join(", ")
    );
    assert_eq!(placed(&text, 1).stats.steps, 1);
}

#[test]
fn a_start_survives_an_edit_of_the_problem() {
    let before = "container = { shape = 'box', size = [6, 6] }
        object = [{ shape = 'ball', radius = 1, count = 5 }]";
    let after = "minimize = 'side'
        unknowns = { side = [0, 9] }
        container = { shape = 'box', size = ['side', 'side'] }
        object = [{ shape = 'ball', radius = 1, count = 4 }]";
    let mut options = super::options(20);
    options.start = placed(before, 20).layout;
    let layout = super::placed_with(after, &options).layout.unwrap();
    assert_eq!(layout.placements.len(), 4);
}
