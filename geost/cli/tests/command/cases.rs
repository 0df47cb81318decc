//! Each file in `tests/cases` says what it must give: `# expect: COMMAND STATUS [>=N] [<=N]`.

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
    let text =
        fs::read_to_string(folder().join(name.trim_end_matches('_').replace('_', "-") + ".toml"))
            .unwrap();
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
        "infeasible" => 1,
        "unknown" => 3,
        _ => 0,
    };
    let run = desk
        .run(&format!("{command} job.toml --json {limit}"))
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
            assert_eq!(fs::read_dir(folder()).unwrap().count(), [$(stringify!($name)),*].len());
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
    decimals: UNHURRIED,
    ellipses: "--max-steps 500",
    exact_discs: UNHURRIED,
    exact_squares: UNHURRIED,
    exact_tenths: UNHURRIED,
    half_discs: UNHURRIED,
    horseshoes: UNHURRIED,
    irrational_fit: "--max-steps 500",
    left_and_right: UNHURRIED,
    nearly_discs: UNHURRIED,
    offcuts_first: "--max-steps 200",
    pipes: UNHURRIED,
    product: UNHURRIED,
    repeated_variable: UNHURRIED,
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
