//! Three sets paved by us and by codac, one thread each, to the same width.

use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use geost::{PaveOptions, PavingStatus, Problem};

use crate::Settings;
use crate::row::Row;

const WIDTH: f64 = 1e-3;

/// How many times as fast as codac we mean to be, with no more undecided area.
const GOAL: f64 = 20.0;

/// Our rule, half the side of the square, and the name of the same set in `codac_paving.py`.
const SETS: [(&str, i32, &str); 3] = [
    ("1 <= x^2 + y^2 <= 4", 3, "ring"),
    ("(x^2 + y^2 - 1)^3 <= x^2*y^3", 2, "heart"),
    ("sin(x*y) + cos(x + y^2) >= 0.5", 4, "waves"),
];

pub fn run(settings: &Settings) -> Result<()> {
    let python = std::env::var("CODAC_PYTHON").unwrap_or_else(|_| "python3".to_owned());
    let import = Command::new(&python).args(["-c", "import codac"]).output();
    let has_codac = import.is_ok_and(|output| output.status.success());
    for (rule, reach, name) in SETS.into_iter().filter(|(rule, ..)| settings.wants(rule)) {
        let unknowns = Problem::builder()
            .unknown("x", -reach, reach)
            .unknown("y", -reach, reach);
        let (problem, mut options) = (unknowns.rule(rule).build()?, PaveOptions::default());
        options.eps = Some(WIDTH);
        let started = Instant::now();
        let paving = geost::pave(&problem, &options)?;
        let (seconds, area) = (started.elapsed().as_secs_f64(), paving.undecided_volume);
        let theirs = has_codac
            .then(|| ask_codac(&python, name, reach))
            .transpose()?;
        let cell = |text: &dyn Fn(f64, f64) -> String| match theirs {
            Some((seconds, area)) => text(seconds, area),
            None => "skipped: codac is not installed".to_owned(),
        };
        let mut row = Row::new("Pavings to a width of 0.001, against codac")
            .cell("Set", rule)
            .cell("geost", format!("{seconds:.4} s"))
            .cell("Undecided area", format!("{area:.5}"))
            .cell("codac", cell(&|seconds, _| format!("{seconds:.2} s")))
            .cell("Its undecided area", cell(&|_, area| format!("{area:.5}")))
            .cell(
                "Times as fast",
                cell(&|theirs, _| format!("{:.0}", theirs / seconds)),
            )
            .cell("Target", format!("{GOAL}, with no more area"));
        let is_paved = paving.status == PavingStatus::Paved;
        row.met = theirs.map(|(time, theirs)| is_paved && time >= GOAL * seconds && area <= theirs);
        row.print()?;
    }
    Ok(())
}

/// Its seconds and its undecided area.
fn ask_codac(python: &str, name: &str, reach: i32) -> Result<(f64, f64)> {
    let output = Command::new(python)
        .args(["-c", include_str!("../codac_paving.py"), name])
        .args([reach.to_string(), WIDTH.to_string()])
        .output()?;
    ensure!(
        output.status.success(),
        "codac failed: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    let answer = String::from_utf8(output.stdout)?;
    let (seconds, area) = answer
        .trim()
        .split_once(' ')
        .context("codac gave no area")?;
    Ok((seconds.parse()?, area.parse()?))
}
