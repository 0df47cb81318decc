//! What is written reads back.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::json;

use super::{layout_csv, layout_tsv, pruned_json, solution_json};
use crate::{
    Bounds, Layout, Object, Placement, Problem, Pruned, Rational, Shape, Solution, Stats, Status,
};

fn placed(layout: Layout) -> Solution {
    Solution {
        enclosure: None,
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
            |(object, copy, position, angle, rotation, variant, start)| {
                let mut placement = Placement::new(object, copy, position);
                (placement.angle, placement.rotation) = (angle, rotation);
                (placement.variant, placement.start) = (variant, start);
                placement
            },
        );
    let name = AWKWARD.prop_map(|name| format!("{name}u{name}"));
    (
        prop::collection::btree_map(name, any_number(), 0..3),
        prop::collection::vec(placement, 0..4),
    )
        .prop_map(|(unknowns, placements)| Layout::new(placements).with_unknowns(unknowns))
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
fn claims_are_json_numbers_rounded_to_the_safe_side() {
    let third = Some(Rational::new(1.into(), 3.into()));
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
            upper: Some(Rational::new(5.into(), 2.into())),
        },
    )];
    let mut pruned = Pruned::default();
    pruned.unknowns = unknowns;
    let pruned: serde_json::Value = serde_json::from_str(&pruned_json(&pruned)).unwrap();
    assert_eq!(pruned["unknowns"], json!({ "x": ["-inf", 2.5] }));
}
