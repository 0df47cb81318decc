//! Many objects, long outlines, and published layouts.

use std::f64::consts::TAU;

use geost_check::Verdict;
use geost_model::{Object, Placement, Problem};
use geost_shape::Shape;

use super::{checked, number, place};

#[test]
fn one_bad_pair_is_found_among_thousands_of_touching_discs() {
    let side = 70;
    let problem = Problem::builder()
        .container(Shape::cuboid([14, 14]))
        .object(Object::new("disc", Shape::ball(0.1)).count(side * side))
        .build()
        .unwrap();
    let centre = |index: usize| number(2 * index + 1) / number(10);
    let mut placements: Vec<_> = (0..side * side)
        .map(|copy| Placement::new("disc", copy, [centre(copy % side), centre(copy / side)]))
        .collect();
    assert_eq!(
        checked(&problem, placements.clone()).verdict,
        Verdict::Valid
    );
    placements[1234].position[0] += number("1e-30");
    let report = checked(&problem, placements);
    let messages: Vec<_> = report
        .violations
        .iter()
        .map(|violation| violation.message.as_str())
        .collect();
    assert_eq!(messages, ["disc[1234] and disc[1235] overlap by 1e-30"]);
    let point = report.violations[0].point.as_ref().unwrap();
    assert!((point[0] - 9.0).hypot(point[1] - 3.5) < 1e-9, "{point:?}");
}

#[test]
fn millions_of_overlaps_give_a_bounded_report() {
    let problem = Problem::builder()
        .container(Shape::ball(9))
        .object(Object::new("disc", Shape::ball(1)).count(5000))
        .build()
        .unwrap();
    let report = checked(
        &problem,
        (0..5000).map(|copy| place("disc", copy, &[0.0, 0.0], 0.0)),
    );
    assert_eq!(
        (report.verdict, report.violations.len()),
        (Verdict::Invalid, 10_000)
    );
    assert!(report.undecided[0].message.contains("there may be more"));
}

#[test]
fn outlines_of_thousands_of_edges_nest_closely() {
    let wavy = |scale: f64| {
        Shape::polygon((0..4000).map(|index| {
            let angle = TAU * f64::from(index) / 4000.0;
            let radius = scale * (1.0 + 0.1 * (20.0 * angle).sin());
            [radius * angle.cos(), radius * angle.sin()]
        }))
    };
    let problem = Problem::builder()
        .container(wavy(1.000_001))
        .object(Object::new("gear", wavy(1.0)).rotate_freely())
        .build()
        .unwrap();
    assert_eq!(
        checked(&problem, [place("gear", 0, &[0.0, 0.0], 18.000_001)]).verdict,
        Verdict::Valid
    );
    assert_eq!(
        checked(&problem, [place("gear", 0, &[0.0, 0.0], 18.001)]).verdict,
        Verdict::Invalid
    );
}

/// Skipped where the folder of layouts is not beside the workspace.
#[test]
fn published_layouts_give_their_stated_verdicts() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data/layouts");
    let Ok(files) = std::fs::read_dir(folder) else {
        return;
    };
    for file in files {
        let text = std::fs::read_to_string(file.unwrap().path()).unwrap();
        let rows = text.lines().filter(|line| !line.starts_with('#')).skip(1);
        let discs: Vec<Vec<_>> = rows
            .map(|row| row.split('\t').map(number).collect())
            .collect();
        let objects = discs
            .iter()
            .enumerate()
            .map(|(index, disc)| Object::new(index.to_string(), Shape::ball(disc[2].clone())));
        let problem = Problem::builder()
            .container(Shape::cuboid([1, 1]))
            .objects(objects)
            .build()
            .unwrap();
        let report = checked(
            &problem,
            discs
                .iter()
                .enumerate()
                .map(|(index, disc)| Placement::new(index.to_string(), 0, disc[..2].to_vec())),
        );
        let found = match report.violations.first() {
            Some(worst) => format!(
                "invalid: {} violations, the worst {:.0e}",
                report.violations.len(),
                worst.amount.unwrap()
            ),
            None => report.verdict.to_string(),
        };
        assert!(
            text.contains(&format!("read as exact decimals: {found}")),
            "{found}\n{}",
            &text[..250]
        );
    }
}
