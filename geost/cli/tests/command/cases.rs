//! Each file in `tests/cases` says what it must give: `# expect: COMMAND STATUS [>=N] [<=N]`.
//! A layout to check lies beside it, in `NAME.layout.json`.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::Desk;

/// Cases that end by themselves get far more time than they need, however busy the machine.
const UNHURRIED: &str = "--time-limit 120";

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases")
}

fn judge(name: &str, limit: &str) -> Value {
    let path = folder().join(name.trim_end_matches('_').replace('_', "-") + ".toml");
    let text = fs::read_to_string(&path).unwrap();
    let expectation = text
        .lines()
        .find_map(|line| line.strip_prefix("# expect:"))
        .unwrap();
    let [command, expected, limits @ ..] = &expectation.split_whitespace().collect::<Vec<_>>()[..]
    else {
        panic!("no command and status in `{expectation}`");
    };
    let desk = Desk::with(&text);
    let code = match *expected {
        "infeasible" | "invalid" => 1,
        "unknown" => 3,
        _ => 0,
    };
    let layout = fs::read_to_string(path.with_extension("layout.json"));
    let given = layout.map_or("", |layout| {
        desk.write("layout.json", layout);
        "layout.json"
    });
    let run = desk
        .run(&format!("{command} job.toml {given} --json {limit}"))
        .exits(code);
    let result = run.json();
    let status = result["status"].as_str().unwrap();
    assert!(
        status == *expected || (*expected, status) == ("placed", "optimal"),
        "{result}"
    );

    let figure = if *command == "prune" {
        &result["unknowns"]["x"][0]
    } else {
        &result["objective"]
    };
    for limit in limits {
        let (relation, bound) = limit.split_at(2);
        let (figure, bound) = (figure.as_f64().unwrap(), bound.parse::<f64>().unwrap());
        assert!(
            if relation == ">=" {
                figure >= bound
            } else {
                figure <= bound
            },
            "{figure} is not {limit}"
        );
    }
    if *command == "solve" && code == 0 {
        desk.pipe(&run.stdout, &format!("check job.toml - {UNHURRIED}"))
            .exits(0);
    }
    result
}

macro_rules! cases {
    ($($name:ident: $limit:expr,)*) => {
        $(#[test]
        fn $name() {
            judge(stringify!($name), $limit);
        })*

        #[test]
        fn every_file_is_judged() {
            let paths = fs::read_dir(folder()).unwrap().map(|file| file.unwrap().path());
            let problems = paths.filter(|path| path.extension().is_some_and(|end| end == "toml"));
            assert_eq!(problems.count(), [$(stringify!($name)),*].len());
        }
    };
}

cases! {
    cans_any_way: "--time-limit 120 --max-steps 16",
    cans_upright: "--time-limit 120 --max-steps 8",
    thin_packs: "--time-limit 120 --max-steps 8",
    two_print_sizes: "--time-limit 120 --max-steps 500",
    bay: UNHURRIED,
    bay_late: UNHURRIED,
    catalogue: UNHURRIED,
    conduit: "--max-steps 2000",
    crate_: UNHURRIED,
    cup_clearance: UNHURRIED,
    decimals: UNHURRIED,
    ellipses: "--max-steps 500",
    exact_discs: UNHURRIED,
    exact_squares: UNHURRIED,
    exact_tenths: UNHURRIED,
    false_found: "--max-steps 100",
    five_equations: "--max-steps 300",
    half_discs: UNHURRIED,
    horseshoes: UNHURRIED,
    irrational_fit: "--max-steps 500",
    left_and_right: UNHURRIED,
    long_slats: UNHURRIED,
    many_triangles: "--max-steps 100",
    nearly_discs: UNHURRIED,
    notched_block: UNHURRIED,
    offcuts_first: "--max-steps 200",
    paired_gussets: "--max-steps 100",
    pipes: UNHURRIED,
    plain_contradiction: "--max-steps 100",
    product: UNHURRIED,
    repeated_variable: UNHURRIED,
    six_in_a_tube: "--max-steps 60",
    spacing: UNHURRIED,
    sweep_only: UNHURRIED,
    too_big: UNHURRIED,
    twenty_squares: UNHURRIED,
    zero_coefficient: UNHURRIED,
}

#[test]
fn the_part_that_cannot_fit_is_named() {
    assert!(
        judge("too-big", UNHURRIED)["message"]
            .as_str()
            .unwrap()
            .contains("flange")
    );
}

#[test]
fn the_room_that_a_better_layout_is_said_to_need_is_enough() {
    let result = judge("six-in-a-tube", "--max-steps 60");
    let message = result["message"].as_str().unwrap();
    assert!(message.contains("worth 7"), "{message}");
    let (_, rest) = message.split_once("needs about ").unwrap();
    let room = rest.split(' ').next().unwrap();
    let text = fs::read_to_string(folder().join("six-in-a-tube.toml")).unwrap();
    let desk = Desk::with(&text.replace("diameter = 6", &format!("diameter = '6 + {room}'")));
    let run = desk.run("solve job.toml --json --max-steps 200").exits(0);
    assert_eq!(run.json()["objective"], 7);
}

#[test]
fn no_message_claims_a_solution_that_was_not_certified() {
    // For y < 0 and x > 2, y/x > y: there is none, though floats come close.
    let desk = Desk::with(
        "rules = ['y <= -2', 'x > 2', 'y / x <= y']
        unknowns = { x = [-inf, inf], y = [-inf, inf] }",
    );
    let result = desk
        .run("solve job.toml --json --strategy layout --max-steps 50")
        .json();
    assert_ne!(result["status"], "placed");
    assert!(
        !result["message"].as_str().unwrap().contains("found"),
        "{result}"
    );
}
