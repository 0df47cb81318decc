//! Shop jobs and jigsaws on several sheets, against reference results.

use std::collections::HashMap;
use std::fs;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use geost::{Object, Problem, Shape, Solution, SolveOptions, Stock, Usage};

use crate::Settings;
use crate::row::Row;

const JOBS: &str = "Shop jobs on sheets";
const BINS: &str = "Jigsaws in bins";
const SECONDS: f64 = 10.0;

/// The one job that has a target of its own: its name, its seconds and the most sheets.
const LARGE: (&str, f64, usize) = ("2026-04-23", 60.0, 6);

/// Reference lengths are given to four decimals.
const LENGTH_TOLERANCE: f64 = 1e-4;

type Record = HashMap<String, String>;

/// The rows of a table of tab-separated values, by the names in its header.
fn records(path: &Path) -> Result<Vec<Record>> {
    let text = fs::read_to_string(path).with_context(|| path.display().to_string())?;
    let mut lines = text.lines().map(|line| line.split('\t').map(str::to_owned));
    let header = lines.next().context("the table is empty")?;
    Ok(lines
        .map(|cells| header.clone().zip(cells).collect())
        .collect())
}

fn number(record: &Record, column: &str) -> Option<f64> {
    record.get(column)?.parse().ok()
}

/// Solves with the default settings, and stops once `is_enough`, which the solver is not told.
fn solve(
    problem: &Problem,
    seconds: f64,
    is_enough: impl Fn(&Solution, &[Usage]) -> bool + Sync,
) -> Result<(Solution, Vec<Usage>, bool)> {
    let usage = |solution: &Solution| match &solution.layout {
        Some(layout) => geost::usage(problem, layout),
        None => Vec::new(),
    };
    let is_met =
        |solution: &Solution| solution.layout.is_some() && is_enough(solution, &usage(solution));
    let mut options = SolveOptions::default();
    options.time_limit = Duration::from_secs_f64(seconds);
    let solution = geost::solve_watched(problem, &options, |progress| {
        if is_met(&progress.solution(problem)) {
            options.interrupt.raise();
        }
    })?;
    let (usage, met) = (usage(&solution), is_met(&solution));
    Ok((solution, usage, met))
}

fn job(folder: &Path, record: &Record, settings: &Settings) -> Result<()> {
    let name = &record["job"];
    let reference = number(record, "reference_sheets").map(|sheets| sheets as usize);
    let (seconds, sheets) = if name == LARGE.0 {
        (LARGE.1, Some(LARGE.2))
    } else {
        (SECONDS, reference)
    };
    if !settings.wants(name) || (settings.quick && sheets.is_none()) {
        return Ok(());
    }
    let problem = geost::file::read_problem(folder.join(format!("{name}.json")))?;
    let length = number(record, "reference_last_sheet_x_max");
    let last_length = |usage: &[Usage]| usage.last().map_or(0.0, |last| last.used_length);
    let (solution, usage, met) = solve(&problem, seconds, |solution, usage| {
        let is_short = length.is_none_or(|length| last_length(usage) <= length + LENGTH_TOLERANCE);
        solution.unplaced.is_empty()
            && sheets
                .is_some_and(|sheets| usage.len() < sheets || (usage.len() == sheets && is_short))
    })?;
    let or_dash = |text: Option<String>| text.unwrap_or_else(|| "-".to_owned());
    let placed = solution
        .layout
        .as_ref()
        .map_or(0, |layout| layout.placements.len());
    let row = Row::new(JOBS)
        .cell("job", name)
        .cell("parts placed", format!("{placed} of {}", record["parts"]))
        .cell("sheets", usage.len())
        .cell("target", or_dash(sheets.map(|sheets| sheets.to_string())))
        .cell("length on the last", format!("{:.4}", last_length(&usage)))
        .cell(
            "reference",
            or_dash(length.map(|length| length.to_string())),
        )
        .cell("status", solution.status)
        .cell(
            "seconds",
            format!("{:.1} of {seconds}", solution.stats.seconds),
        );
    if sheets.is_some() { row.met(met) } else { row }.print()
}

/// Terashima's format: the number of parts, the size of a bin, and for each part the number of its
/// corners and their coordinates. Parts do not turn.
fn read_jigsaw(path: &Path) -> Result<Problem> {
    let text = fs::read_to_string(path).with_context(|| path.display().to_string())?;
    let numbers: Vec<u32> = text
        .split_whitespace()
        .map(str::parse)
        .collect::<Result<_, _>>()?;
    let (&[count, width, height], mut rest) = numbers.split_first_chunk().context("no header")?;
    let bins = Stock::new("bin", Shape::cuboid([width, height])).unlimited();
    let mut builder = Problem::builder().stock(bins);
    for part in 0..count {
        let (&corners, after) = rest.split_first().context("a part is missing")?;
        let (coordinates, after) = after
            .split_at_checked(2 * corners as usize)
            .context("a corner is missing")?;
        let outline = Shape::polygon(coordinates.chunks(2).map(<[u32]>::to_vec));
        (builder, rest) = (
            builder.object(Object::new(format!("part{part}"), outline)),
            after,
        );
    }
    ensure!(
        rest.is_empty(),
        "{} goes on after its last part",
        path.display()
    );
    Ok(builder.build()?)
}

fn jigsaw(folder: &Path, record: &Record, settings: &Settings) -> Result<()> {
    let name = &record["instance"];
    if !settings.wants(name) {
        return Ok(());
    }
    let problem = read_jigsaw(&folder.join(format!("{name}.txt")))?;
    let optimum = number(record, "optimal_bins").context("no optimum")? as usize;
    // A quick run stops at the target, and a full one tries for the optimum.
    let enough = optimum + usize::from(settings.quick);
    let (solution, usage, _) = solve(&problem, SECONDS, |_, usage| usage.len() <= enough)?;
    Row::new(BINS)
        .cell("instance", name)
        .cell("parts", &record["parts"])
        .cell("optimum", optimum)
        .cell("bins", usage.len())
        .cell(
            "seconds",
            format!("{:.1} of {SECONDS}", solution.stats.seconds),
        )
        .met((1..=optimum + 1).contains(&usage.len()))
        .print()
}

type Run = fn(&Path, &Record, &Settings) -> Result<()>;

pub fn run(settings: &Settings) -> Result<()> {
    let sets: [(_, _, _, Run); 2] = [
        (JOBS, "jobs", "reference.tsv", job),
        (BINS, "bins", "optimum.tsv", jigsaw),
    ];
    for (table, name, index, run) in sets {
        let folder = settings.data.as_ref().map(|data| data.join(name));
        match folder.filter(|folder| folder.is_dir()) {
            Some(folder) => {
                for record in records(&folder.join(index))? {
                    run(&folder, &record, settings)?;
                }
            }
            None => Row::new(table)
                .cell("skipped", format!("there is no folder DIR/{name}"))
                .print()?,
        }
    }
    Ok(())
}
