//! Roots and minima of the Minibex files that a folder's `answers.tsv` lists, on one thread.

use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use geost::{Problem, Rational, RootsOptions, RootsStatus, SolveOptions, exact_text};

use crate::Settings;
use crate::row::Row;

const ROOTS: &str = "Every root proved: none slower than Ibex, and 3 times as fast in the mean";
const MINIMA: &str = "Minima: a solution and the bound within 1e-6, in 10 s";

/// Ibex's times are from another machine. This variable holds the factor that carries them here.
const SCALE: &str = "IBEX_SCALE";

pub fn run(settings: &Settings) -> Result<()> {
    let answers = settings
        .data
        .as_ref()
        .map(|folder| folder.join("answers.tsv"));
    let Some(answers) = answers.filter(|path| path.is_file()) else {
        return Row::new(ROOTS)
            .cell("System", "skipped: no folder with an answers.tsv")
            .print();
    };
    let scale = std::env::var(SCALE).map_or(Ok(1.0), |text| text.parse::<f64>().context(SCALE))?;
    let mut ratios = Vec::new();
    for line in std::fs::read_to_string(&answers)?.lines().skip(1) {
        let cells: Vec<&str> = line.split('\t').collect();
        let read = || geost::file::read_problem(answers.with_file_name(cells[0]));
        let name = Path::new(cells[0])
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy();
        match cells[..] {
            _ if !settings.wants(&name) => {}
            [_, "solutions", count, _, ibex, ..] => {
                ratios.push(roots(
                    &name,
                    &read()?,
                    count.parse()?,
                    scale * ibex.parse::<f64>()?,
                )?);
            }
            [_, "minimum", least, ..] => minimum(&name, &read()?, least.parse()?)?,
            _ => {}
        }
    }
    if ratios.is_empty() {
        return Ok(());
    }
    let mean = (ratios.iter().map(|x| x.ln()).sum::<f64>() / ratios.len() as f64).exp();
    roots_row(
        "geometric mean",
        ["", "", "", &format!("scaled by {scale}")],
        mean,
    )
    .met(mean >= 3.0)
    .print()
}

fn roots_row(name: &str, cells: [&str; 4], ratio: f64) -> Row {
    let cells = ["Roots proved", "Boxes", "ms", "Ibex, ms"]
        .into_iter()
        .zip(cells);
    let row = cells.fold(
        Row::new(ROOTS).cell("System", name),
        |row, (title, text)| row.cell(title, text),
    );
    row.cell("Times as fast", format!("{ratio:.1}"))
}

/// The median of five runs, each from the problem as read to the roots in decimals.
fn roots(name: &str, problem: &Problem, count: usize, ibex: f64) -> Result<f64> {
    let mut runs = Vec::new();
    let started = Instant::now();
    while runs.len() < 5 && started.elapsed() < Duration::from_secs(5) {
        runs.push(geost::roots(problem, &RootsOptions::default())?);
    }
    runs.sort_by(|a, b| a.stats.seconds.total_cmp(&b.stats.seconds));
    let found = &runs[runs.len() / 2];
    let ratio = ibex / found.stats.seconds;
    let cells = [
        format!("{} of {count}", found.roots.len()),
        found.stats.nodes.to_string(),
        format!("{:.2}", 1e3 * found.stats.seconds),
        format!("{:.2}", 1e3 * ibex),
    ];
    let is_right = found.status == RootsStatus::Complete && found.roots.len() == count;
    (roots_row(name, cells.each_ref().map(String::as_str), ratio).met(is_right && ratio >= 1.0))
        .print()?;
    Ok(ratio)
}

fn minimum(name: &str, problem: &Problem, least: f64) -> Result<()> {
    let mut options = SolveOptions::default();
    options.threads = Some(1);
    let solution = geost::solve(problem, &options)?;
    let number = |value: Option<Rational>| value.and_then(|x| exact_text(&x).parse::<f64>().ok());
    let enclosed = (solution.enclosure.clone()).and_then(|enclosure| enclosure.objective?.upper);
    let found = number(enclosed.or(solution.objective.clone())).unwrap_or(f64::INFINITY);
    let bound = number(solution.bound.clone()).unwrap_or(f64::NEG_INFINITY);
    let allowed = 1e-6 * if least == 0.0 { 1.0 } else { least.abs() };
    let is_met = found - bound <= allowed && (found - least).abs() <= allowed;
    Row::new(MINIMA)
        .cell("System", name)
        .cell("Status", solution.status_word())
        .cell("Found", format!("{found:.9}"))
        .cell("Bound", format!("{bound:.9}"))
        .cell("Known", least)
        .cell("Seconds", format!("{:.2}", solution.stats.seconds))
        .met(is_met && solution.stats.seconds < 10.0)
        .print()
}
