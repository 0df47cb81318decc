use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::json;

use super::{assert_refused, number};
use crate::file::{Source, layout_csv, layout_tsv, pruned_json, solution_json};
use crate::{
    Bounds, CheckError, Layout, Object, Placement, Problem, Pruned, Rational, Shape, Solution,
    Stats, Status,
};

fn placed(layout: Layout) -> Solution {
    Solution {
        status: Status::Placed,
        layout: Some(layout),
        objective: None,
        bound: None,
        unplaced: Vec::new(),
        message: None,
        checkpoint: None,
        stats: Stats::default(),
    }
}

fn problem_for(layout: &Layout, dimensions: usize) -> Problem {
    let builder = Problem::builder()
        .dimensions(dimensions)
        .container(Shape::ball(2))
        .object(Object::new("a", Shape::ball(1)));
    layout
        .unknowns
        .keys()
        .fold(builder, |builder, name| builder.unknown(name, 0, 1))
        .build()
        .unwrap()
}

fn any_number() -> impl Strategy<Value = Rational> {
    let denominator = prop::sample::select(vec![1, 3, 8, 1000, 10i128.pow(30)]);
    (prop_oneof![-9999..9999i64, any::<i64>()], denominator)
        .prop_map(|(above, below)| Rational::new(above.into(), below.into()))
}

const AWKWARD: &str = "[-=+@'\"#,;| \t\r\n\u{1b}\u{85}\u{a0}\u{feff}\\\\a1ü幅😀]{0,5}";

fn any_layout(dimensions: usize) -> impl Strategy<Value = Layout> {
    use prop::option::of;
    let matrix = prop::array::uniform3(prop::array::uniform3(any_number())).prop_map(Box::new);
    let position = prop::collection::vec(any_number(), dimensions);
    let placement = (
        AWKWARD,
        0..2000usize,
        position,
        of(any_number()),
        of(matrix),
        of(0..3usize),
        of(any_number()),
    )
        .prop_map(
            |(object, copy, position, angle, rotation, variant, start)| Placement {
                object,
                copy,
                position,
                angle,
                rotation,
                variant,
                start,
            },
        );
    let name = AWKWARD.prop_map(|name| format!("{name}u{name}"));
    (
        prop::collection::btree_map(name, any_number(), 0..3),
        prop::collection::vec(placement, 0..4),
    )
        .prop_map(|(unknowns, placements)| Layout {
            unknowns,
            placements,
        })
}

proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(8), failure_persistence: None, ..Config::default() })]

    #[test]
    fn what_is_written_reads_back_exactly((dimensions, layout) in (1..6usize).prop_flat_map(|count| (Just(count), any_layout(count)))) {
        let problem = problem_for(&layout, dimensions);
        let csv = layout_csv(&problem, &layout);
        for text in [&csv, &layout_tsv(&problem, &layout), &solution_json(&problem, &placed(layout.clone()))] {
            prop_assert_eq!(text.parse::<Layout>(), Ok(layout.clone()), "{}", text);
            prop_assert!(!text.replace(['\n', '\t'], "").contains(char::is_control));
        }
        for record in csv::Reader::from_reader(csv.as_bytes()).records() {
            for cell in &record.unwrap() {
                prop_assert!(!cell.starts_with(['=', '+', '-', '@']) || cell.parse::<f64>().is_ok(), "{}", cell);
            }
        }
    }
}

#[test]
fn a_foreign_file_needs_only_names_and_positions() {
    let expected = Layout::new([Placement::new("a", 0, [number("0.1"), number("1/3")])]);
    for (name, text) in [
        (
            "-",
            r#"{"placements": [{"object": "a", "position": [0.1, "1/3"]}]}"#,
        ),
        (
            "-",
            r#"{"solver": {"v": 2}, "Placements": [{"OBJECT": "a", "position": ["1e-1", "1/3"], "angle": null}], "unknowns": null}"#,
        ),
        ("-", r#"[{"object": "a", "position": [0.10, "2/6"]}]"#),
        (
            "a.toml",
            "[[placements]]\nobject = 'a'\nposition = [0.1, '1/3']",
        ),
        ("a.CSV", "[draft]\n\nY;Name;X\n1/3;a;0,1"),
        ("-", "object\tposition\na\t0.1 1/3"),
    ] {
        assert_eq!(
            Source::from_bytes(name, text.as_bytes()).unwrap().layout(),
            Ok(expected.clone())
        );
    }
}

#[test]
fn a_bad_layout_is_refused_at_its_fault() {
    for (text, marked, cause) in [
        (
            r#"[{"object": "a", "position": [0, 0], "angel": 9}]"#,
            "\"angel\"",
            "did you mean `angle`?",
        ),
        (
            r#"[{"object": "a"}]"#,
            r#"{"object": "a"}"#,
            "needs `position`",
        ),
        (
            r#"[{"object": "a", "position": ["nan", 0]}]"#,
            "\"nan\"",
            "NaN",
        ),
        (
            r#"[{"object": "a", "position": ["1/0", 0]}]"#,
            "\"1/0\"",
            "zero",
        ),
        (
            r#"[{"object": "a", "position": [null, 0]}]"#,
            "null",
            "expected a number",
        ),
        (
            r#"[{"object": "a", "position": [0, 0], "copy": 0.5}]"#,
            "0.5",
            "whole number",
        ),
        (
            r#"{"unknowns": {}, "placement": []}"#,
            "\"placement\"",
            "did you mean `placements`?",
        ),
        (r#"{"unknowns": {"x": 1, "x": 2}}"#, "\"x\"", "twice"),
        (r#"{"format": 2, "placements": []}"#, "2", "format 1"),
        (r#"{"container": {}}"#, "\"container\"", "this is a problem"),
        ("{}", "{}", "needs `placements`"),
        ("object,x,y\na,,1", "a,,1", "no `x`"),
        ("object,x,r11\na,1,1", "a,1,1", "no `r12`"),
        ("object,x,unknowns.w\na,0,1\nb,0,2", "2", "another value"),
    ] {
        assert_refused(text.parse::<Layout>(), marked, cause);
    }
}

#[test]
fn a_placement_that_the_checker_refuses_is_found_again() {
    let source = Source::from_bytes("a.csv", b"object,x\na,0\n\nb,1\n").unwrap();
    let error = CheckError::Placement {
        index: 1,
        cause: "no such object".to_owned(),
    };
    assert_refused::<()>(Err(source.locate(&error)), "b,1", "no such object");
}

#[test]
fn claims_are_json_numbers_rounded_to_the_safe_side() {
    let third = Some(number("1/3"));
    let solution = Solution {
        objective: third.clone(),
        bound: third.clone(),
        ..placed(Layout::default())
    };
    for (aim, objective, bound) in [("minimize", '4', '3'), ("maximize", '3', '4')] {
        let text = solution_json(
            &format!("{aim} = 'x'\nunknowns.x = [0, 1]").parse().unwrap(),
            &solution,
        );
        let expected = format!(
            "\"objective\": 0.3333333333333333{objective},\n  \"bound\": 0.3333333333333333{bound},"
        );
        assert!(text.contains(&expected), "{text}");
    }
    let unknowns = vec![(
        "x".to_owned(),
        Bounds {
            lower: None,
            upper: Some(number("2.5")),
        },
    )];
    let pruned: serde_json::Value = serde_json::from_str(&pruned_json(&Pruned {
        unknowns,
        ..Pruned::default()
    }))
    .unwrap();
    assert_eq!(pruned["unknowns"], json!({ "x": ["-inf", 2.5] }));
}
