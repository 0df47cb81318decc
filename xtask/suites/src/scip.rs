//! The same questions put to us and to SCIP, one thread each, with no help on symmetry.

use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use geost::{SolveOptions, Status};

use crate::Settings;
use crate::families::Family::{self, DiscsInSquare, GrowingDiscsInCircle};
use crate::row::Row;

/// A family, a number of discs, and the container's size in percent of the record.
const QUESTIONS: [(Family, usize, u32); 8] = [
    (DiscsInSquare, 6, 99),
    (DiscsInSquare, 10, 101),
    (GrowingDiscsInCircle, 8, 99),
    (DiscsInSquare, 7, 99),
    (DiscsInSquare, 10, 99),
    (GrowingDiscsInCircle, 10, 99),
    (GrowingDiscsInCircle, 15, 102),
    (DiscsInSquare, 20, 101),
];

pub fn run(settings: &Settings) -> Result<()> {
    let (questions, seconds) = if settings.quick {
        (&QUESTIONS[..3], 3)
    } else {
        (&QUESTIONS[..], 20)
    };
    let has_scip = Command::new("python3")
        .args(["-c", "import pyscipopt"])
        .output()
        .is_ok_and(|output| output.status.success());
    for &(family, n, percent) in questions {
        let question = format!("{}, n = {n}, at {percent}% of the record", family.title());
        if !settings.wants(&question) {
            continue;
        }
        let size = family.record(n)? * f64::from(percent) / 100.0;
        let mut options = SolveOptions::default();
        (options.threads, options.time_limit) = (Some(1), Duration::from_secs(seconds));
        let ours = geost::solve(&family.fit(n, size)?, &options)?;
        ensure!(
            percent < 100 || ours.status != Status::Infeasible,
            "refuted: {question}"
        );
        let theirs = if has_scip {
            ask_scip(family, n, size, seconds)?
        } else {
            "skipped: pyscipopt is not installed".to_owned()
        };
        Row::new("Against SCIP, one thread each")
            .cell("Question", question)
            .cell(
                "geost",
                format!("{} in {:.4} s", ours.status, ours.stats.seconds),
            )
            .cell("SCIP", theirs)
            .print()?;
    }
    Ok(())
}

fn ask_scip(family: Family, n: usize, size: f64, seconds: u64) -> Result<String> {
    let is_square = family == DiscsInSquare;
    let output = Command::new("python3")
        .args([
            "-c",
            include_str!("../scip.py"),
            if is_square { "square" } else { "circle" },
        ])
        .args([size.to_string(), seconds.to_string()])
        .args((1..=n).map(|radius| if is_square { 1 } else { radius }.to_string()))
        .output()?;
    ensure!(
        output.status.success(),
        "SCIP failed: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    let answer = String::from_utf8(output.stdout)?;
    let (verdict, time) = answer
        .trim()
        .split_once(' ')
        .context("SCIP gave no verdict")?;
    Ok(format!("{verdict} in {:.2} s", time.parse::<f64>()?))
}
