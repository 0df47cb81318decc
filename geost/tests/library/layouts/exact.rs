//! Fits with no slack, and the shortness of the numbers.

use geost::{
    CheckOptions, Layout, Placement, Status, Verdict, check, exact_text, parse_decimal, solve,
};

use super::{assert_reaches, options, placed, placed_from, problem};

fn positions(text: &str) -> Vec<String> {
    let placements = placed(text, 400).layout.unwrap().placements;
    let spelt = |placement: &Placement| {
        placement
            .position
            .iter()
            .map(exact_text)
            .collect::<Vec<_>>()
            .join(" ")
    };
    let mut positions: Vec<_> = placements.iter().map(spelt).collect();
    positions.sort();
    positions
}

#[test]
fn exact_fits_print_as_a_person_would_write_them() {
    let discs = r#"container = { shape = "box", size = [4, 4] }
        object = [{ shape = "ball", radius = 1, count = 4 }]"#;
    assert_eq!(positions(discs), ["1 1", "1 3", "3 1", "3 3"]);
    let tenths = r#"container = { shape = "box", size = [0.3, 0.1] }
        object = [{ shape = "box", size = [0.1, 0.1], count = 3 }]"#;
    assert_eq!(positions(tenths), ["0 0", "0.1 0", "0.2 0"]);
    let thirds = r#"container = { shape = "box", size = [10, 1] }
        object = [{ shape = "box", size = ["10/3", 1], count = 3 }]"#;
    assert_eq!(positions(thirds), ["0 0", "10/3 0", "20/3 0"]);
}

#[test]
fn exact_fits_that_can_turn_or_slide_are_found() {
    for text in [
        r#"container = { shape = "ball", radius = 2 }
        object = [{ shape = "ball", radius = 1, count = 2 }]"#,
        r#"container = { shape = "box", size = [3, 2] }
        object = [{ shape = "box", size = [1, 1], count = 6, rotate = "free" }]"#,
        r#"container = { shape = "box", size = [7.7, 2.468] }
        object = [{ shape = "ball", radius = 1.234, count = 2 }, { shape = "ball", radius = 0.7, count = 2 }]"#,
        r#"container = { shape = "box", size = [1, 1] }
        object = [{ shape = "polygon", points = [[0, 0], [1, 0], [0, 1]], count = 2, rotate = [0, 180] }]"#,
        r#"container = { shape = "box", size = [2.1, 2.1] }
        object = [{ shape = "ball", radius = 1, count = 3, start = [0, 4], duration = 2 }]"#,
    ] {
        placed(text, 400);
    }
}

#[test]
fn round_optima_are_exact() {
    let spacing = r#"minimize = "length"
        clearance = 50
        margin = 10
        unknowns = { length = [0, 2000] }
        container = { shape = "box", size = ["length", 320] }
        object = [{ shape = "box", size = [300, 300], count = 2 }]"#;
    assert_reaches(spacing, 20, 670.0, 0.0);
    let with_rattler = r#"minimize = "side"
        unknowns = { side = [0, inf] }
        container = { shape = "box", size = ["side", "side"] }
        object = [{ shape = "ball", radius = 1, count = 4 }, { shape = "ball", radius = 0.3 }]"#;
    assert_reaches(with_rattler, 100, 4.0, 0.0);
}

#[test]
fn a_strip_with_no_slack_across_it_is_still_shortened() {
    let text = r#"minimize = "length"
        unknowns = { length = [0, 100] }
        container = { shape = "box", size = ["length", 2] }
        object = [{ shape = "ball", radius = 1 }, { shape = "ball", radius = 0.6 }]"#;
    assert_reaches(text, 40, 1.6 + 2.0 * 0.6_f64.sqrt(), 1e-9);
}

#[test]
fn equalities_hold_exactly() {
    let text = r#"minimize = "w * h"
        rules = ["w == 3 * h", "a.x + b.x == w", "area == w * h"]
        unknowns = { w = [0, 100], h = [0, 100], area = [0, inf] }
        container = { shape = "box", size = ["w", "h"] }
        object = [{ name = "a", shape = "ball", radius = "sqrt(2)" }, { name = "b", shape = "ball", radius = 1 }]"#;
    assert_reaches(text, 40, 24.0, 1e-8);
    placed(
        "rules = [\"x == 0.1 + 0.2\", \"x <= 0.3\"]\nunknowns = { x = [0.3, 0.3] }",
        10,
    );
    placed(
        "rules = [\"x^2 + y^2 == 25\", \"x > y\"]\nunknowns = { x = [0, 9], y = [0, 9] }",
        100,
    );
}

#[test]
fn an_equality_that_holds_the_objective_back_is_named() {
    let text = "maximize = 'x + 2*y'
        rules = ['x^2 + y^2 == 1']
        unknowns = { x = [-2, 2], y = [-2, 2] }";
    let message = placed(text, 100).message.unwrap();
    assert!(
        message.contains("About 2.236") && message.contains("tolerance"),
        "{message}"
    );
    let text = "rules = ['a.x^2 == 2']
        container = { shape = 'ball', radius = 100 }
        object = [{ name = 'a', shape = 'ball', radius = 1 }]";
    let message = solve(&problem(text), &options(24))
        .unwrap()
        .message
        .unwrap();
    assert!(message.contains("tolerance"), "{message}");
}

#[test]
fn a_fit_that_no_decimals_spell_is_reported_as_a_near_miss() {
    let text = r#"container = { shape = "ball", radius = 3 }
        object = [{ shape = "ball", radius = 1, count = 7 }]"#;
    let solution = solve(&problem(text), &options(24)).unwrap();
    assert_eq!(solution.status, Status::Unknown);
    assert!(solution.message.unwrap().contains("no slack"));
}

#[test]
fn a_start_is_repaired_below_the_precision_of_doubles() {
    // The diagonal needs 2 + sqrt(2) = 3.41421356237309504880168..., and has 3e-22 to spare.
    let text = r#"container = { shape = "box", size = ["3.414213562373095048802", "3.414213562373095048802"] }
        object = [{ name = "disc", shape = "ball", radius = 1, count = 2 }]"#;
    let at = |copy, place| {
        Placement::new(
            "disc",
            copy,
            [place; 2].map(|place| parse_decimal(place).unwrap()),
        )
    };
    let start = Layout::new([at(0, "1"), at(1, "2.414213562373095048801")]);
    assert_eq!(
        check(&problem(text), &start, &CheckOptions::default())
            .unwrap()
            .verdict,
        Verdict::Invalid
    );
    placed_from(text, start, 1);
}
