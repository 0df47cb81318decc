//! The files that 0.1.0 read and wrote.

use std::time::Duration;

use geost::file::{layout_csv, layout_tsv, read_layout, read_problem};
use geost::{
    CheckOptions, Checkpoint, CheckpointError, Filter, Layout, Problem, Rational, SolveError,
    SolveOptions, Strategy, Verdict, parse_decimal,
};
use serde_json::Value;

use crate::fixture;

/// Each problem, whether its checkpoint is of the disc tree, and how its fingerprint begins.
const PROBLEMS: [(&str, bool, &str); 9] = [
    ("discs-circle.toml", true, "c1:45970984aad0bba7"),
    ("discs-square.toml", true, "c1:1312d40913262fb8"),
    ("globe.toml", false, "c1:36c66fc7fc3fcdfa"),
    ("operators.toml", false, "c1:b0e776f5d6274131"),
    ("order.toml", false, "c1:3aaaf0e294568294"),
    ("plane.toml", false, "c1:697cd5cacce16571"),
    ("space.json", false, "c1:f9a11635d94ddae4"),
    ("spheres.toml", false, "c1:11c91a8b49eb65b6"),
    ("times.toml", false, "c1:17f61eb4a0169096"),
];

fn problem(file: &str) -> Problem {
    read_problem(fixture(file)).unwrap()
}

/// The file of that extension that goes with a problem.
fn text(file: &str, extension: &str) -> String {
    std::fs::read_to_string(fixture(file).with_extension(extension)).unwrap()
}

fn layout(file: &str, extension: &str) -> Layout {
    read_layout(fixture(file).with_extension(extension)).unwrap()
}

fn body(checkpoint: &[u8]) -> Value {
    let line = checkpoint.split(|&byte| byte == b'\n').nth(2).unwrap();
    serde_json::from_slice(line).unwrap()
}

/// Checks the layout, and returns its objective.
fn certified(file: &str, layout: &Layout) -> Option<Rational> {
    let mut options = CheckOptions::default();
    options.time_limit = Duration::from_secs(3600);
    let report = geost::check(&problem(file), layout, &options).unwrap();
    assert_eq!(report.verdict, Verdict::Valid, "{file}: {report:?}");
    report.objective
}

/// Goes on for a few nodes, far fewer than any stored tree has, and saves again.
fn resume(problem: &Problem, checkpoint: &[u8]) -> Result<Vec<u8>, SolveError> {
    let mut options = SolveOptions::default();
    options.strategy = Strategy::Proof;
    options.time_limit = Duration::from_secs(3600);
    options.max_steps = Some(1);
    options.keep_checkpoint = true;
    options.resume = Some(Checkpoint::from_bytes(checkpoint)?);
    if body(checkpoint)["tree"]["formulation"]["as_discs"] == false {
        options.filter = Filter::Hc4;
    }
    let solution = geost::solve(problem, &options)?;
    Ok(solution.checkpoint.expect("it is unfinished").to_bytes())
}

#[test]
fn solutions_are_valid_and_have_their_objective() {
    for (file, ..) in PROBLEMS {
        let objective = certified(file, &layout(file, "solution.json")).unwrap();
        let solution: Value = serde_json::from_str(&text(file, "solution.json")).unwrap();
        let stated = parse_decimal(&solution["objective"].to_string()).unwrap();
        let error = objective - stated;
        assert!(&error * &error < parse_decimal("1e-24").unwrap(), "{file}");
    }
}

#[test]
fn sheets_are_valid_and_are_written_as_before() {
    type Writer = fn(&Problem, &Layout) -> String;
    for file in ["order.toml", "plane.toml", "space.json", "times.toml"] {
        for (extension, write) in [("csv", layout_csv as Writer), ("tsv", layout_tsv)] {
            let layout = layout(file, extension);
            assert!(certified(file, &layout).is_some());
            assert_eq!(write(&problem(file), &layout), text(file, extension));
        }
    }
}

#[test]
fn checkpoints_resume_with_their_bound_and_their_tree() {
    let bound = |saved: &Value| -> Rational { saved["bound"].as_str().unwrap().parse().unwrap() };
    let nodes = |saved: &Value| saved["tree"]["nodes"].as_u64().unwrap();
    for (file, as_discs, fingerprint) in PROBLEMS {
        let problem = problem(file);
        let mut bytes = text(file, "checkpoint").into_bytes();
        assert_eq!(body(&bytes)["tree"]["formulation"]["as_discs"], as_discs);
        assert!(nodes(&body(&bytes)) > 50, "{file}");
        // First by the fingerprint of 0.1.0, then by the canonical one.
        for _ in 0..2 {
            let before = body(&bytes);
            bytes = resume(&problem, &bytes).unwrap_or_else(|error| panic!("{file}: {error}"));
            let after = body(&bytes);
            assert!(bound(&after) >= bound(&before), "{file}");
            assert!(nodes(&after) > nodes(&before), "{file} started again");
            for key in ["formulation", "rules", "built_for", "signature"] {
                assert_eq!(after["tree"][key], before["tree"][key], "{file}: {key}");
            }
            assert!(after["best"].is_object(), "{file}");
            let stored = after["problem"].as_str().unwrap();
            assert_eq!(&stored[..fingerprint.len()], fingerprint, "{file}");
        }
    }
}

/// A misspelled optional key would be read as missing, without an error.
#[test]
fn no_key_of_a_checkpoint_is_lost() {
    fn holds(new: &Value, old: &Value) -> bool {
        match (new, old) {
            (_, Value::Object(old)) => old.iter().all(|(key, old)| holds(&new[key], old)),
            (Value::Array(new), Value::Array(old)) => {
                new.len() == old.len() && new.iter().zip(old).all(|(new, old)| holds(new, old))
            }
            _ => new == old,
        }
    }
    for (file, ..) in PROBLEMS {
        let old = text(file, "checkpoint").into_bytes();
        let new = Checkpoint::from_bytes(&old).unwrap().to_bytes();
        assert!(holds(&body(&new), &body(&old)), "{file}");
    }
}

#[test]
fn neither_fingerprint_admits_another_problem() {
    let file = "times.toml";
    let old = text(file, "checkpoint").into_bytes();
    let new = resume(&problem(file), &old).unwrap();
    for (from, to) in [
        ("count = 3", "count = 4"),
        ("grid = 0.5", "grid = 0.25"),
        ("duration = 1.5", "duration = 1"),
        ("[0, inf]", "[0, 9]"),
        ("minimize", "maximize"),
        ("+ 3 <= end", "+ 3 < end"),
    ] {
        let other: Problem = text(file, "toml").replace(from, to).parse().unwrap();
        for checkpoint in [&old, &new] {
            let error = resume(&other, checkpoint).unwrap_err();
            let is_refused = matches!(error, SolveError::Checkpoint(CheckpointError::OtherProblem));
            assert!(is_refused, "{to}: {error}");
        }
    }
}
