//! Known optima, units, determinism and scale.

use std::f64::consts::SQRT_2;

use super::{assert_reaches, options, placed, placed_with};

fn least(container: &str, objects: &str) -> String {
    format!(
        "minimize = \"s\"\nunknowns = {{ s = [0, inf] }}\ncontainer = {{ {container} }}\nobject = [{objects}]"
    )
}

const SQUARE: &str = r#"shape = "box", size = ["s", "s"]"#;
const CIRCLE: &str = r#"shape = "ball", radius = "s""#;

fn balls(count: usize, radius: &str) -> String {
    format!(r#"{{ shape = "ball", radius = {radius}, count = {count} }}"#)
}

#[test]
fn proved_optima_of_balls_are_reached_to_nine_digits() {
    assert_reaches(&least(SQUARE, &balls(5, "1")), 60, 2.0 + 2.0 * SQRT_2, 1e-9);
    assert_reaches(
        &least(CIRCLE, &balls(19, "1")),
        400,
        1.0 + SQRT_2 + 6_f64.sqrt(),
        1e-9,
    );
    let cube = r#"shape = "box", size = ["s", "s", "s"]"#;
    assert_reaches(&least(cube, &balls(14, "1")), 300, 2.0 + 2.0 * SQRT_2, 1e-9);
    let tesseract = r#"shape = "box", size = ["s", "s", "s", "s"]"#;
    assert_reaches(&least(tesseract, &balls(2, "1")), 30, 3.0, 1e-9);
}

#[test]
fn turning_squares_reach_their_known_circles() {
    let squares = |count: usize| {
        format!(r#"{{ shape = "box", size = [1, 1], rotate = "free", count = {count} }}"#)
    };
    assert_reaches(
        &least(CIRCLE, &squares(3)),
        150,
        5.0 * 17_f64.sqrt() / 16.0,
        1e-6,
    );
    assert_reaches(&least(SQUARE, &squares(5)), 600, 2.0 + 0.5 * SQRT_2, 1e-6);
}

#[test]
fn the_unit_does_not_matter() {
    for (radius, unit) in [("1e-6", 1e-6), ("3e6", 3e6), ("1e-30", 1e-30)] {
        assert_reaches(
            &least(SQUARE, &balls(5, radius)),
            60,
            unit * (2.0 + 2.0 * SQRT_2),
            1e-9,
        );
    }
}

#[test]
fn a_far_origin_does_not_matter() {
    let far = r#"shape = "polygon", points = [[1e12, 1e12], ["1e12 + s", 1e12], ["1e12 + s", "1e12 + s"], [1e12, "1e12 + s"]]"#;
    let fixed = far.replace("+ s", "+ 4.8285");
    placed(
        &format!("container = {{ {fixed} }}\nobject = [{}]", balls(5, "1")),
        100,
    );
}

#[test]
fn the_seed_alone_decides_the_layout() {
    let mixed = format!(
        r#"{}, {{ shape = "ellipse", radii = [2, 1], rotate = "free", count = 2 }}"#,
        balls(5, "1")
    );
    let most = format!(
        "maximize = \"placed\"\ncontainer = {{ shape = \"ball\", radius = 4.5 }}\nobject = [{}]",
        balls(30, "1")
    );
    for text in [least(CIRCLE, &mixed), most] {
        let layout = |seed, threads| {
            let mut options = options(150);
            options.seed = seed;
            options.threads = Some(threads);
            placed_with(&text, &options).layout
        };
        let alone = layout(7, 1);
        assert_eq!(alone, layout(7, 2));
        assert_eq!(alone, layout(7, 5));
        assert_ne!(alone, layout(8, 1));
    }
}

#[test]
fn thousands_of_mixed_discs_are_placed_in_one_step() {
    let sizes = [(1500, "0.5"), (1000, "1"), (400, "1.5"), (3, "12")];
    let discs: Vec<_> = sizes
        .iter()
        .map(|&(count, radius)| balls(count, radius))
        .collect();
    let solution = placed(
        &format!(
            "container = {{ shape = \"box\", size = [119, 119] }}\nobject = [{}]",
            discs.join(", ")
        ),
        8,
    );
    assert_eq!(solution.stats.steps, 1);
}

#[test]
fn a_few_of_very_many_copies_are_chosen() {
    let text = format!(
        "maximize = \"placed\"\ncontainer = {{ shape = \"ball\", radius = 5 }}\nobject = [{}]",
        balls(200_000, "1")
    );
    assert_reaches(&text, 300, 19.0, 0.0);
}
