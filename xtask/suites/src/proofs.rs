//! How long proofs take, through the solver as a user runs it.

use std::time::Duration;

use anyhow::{Result, ensure};
use geost::{Object, Problem, Shape, Solution, SolveOptions, Status, Strategy};

use crate::Settings;
use crate::families::Family;
use crate::row::{Point, Row};

const TABLE: &str = "Proofs";
const UNDER_THE_RECORD: f64 = 0.99;

/// The least and greatest count, and the seconds allowed for each. Without those there is no target.
type Counts = (usize, usize, Option<f64>);

const MISSES: [(Family, &[Counts]); 4] = [
    (
        Family::DiscsInSquare,
        &[(2, 16, Some(2.0)), (17, 20, Some(60.0)), (21, 25, None)],
    ),
    (
        Family::DiscsInCircle,
        &[(2, 11, Some(60.0)), (12, 15, None)],
    ),
    (
        Family::GrowingDiscsInCircle,
        &[(10, 10, Some(1.0)), (13, 13, Some(60.0)), (14, 17, None)],
    ),
    (Family::SpheresInCube, &[(2, 8, Some(60.0)), (9, 9, None)]),
];

/// What a row asks for.
struct Task {
    title: String,
    expected: Status,
    gap: f64,
}

pub fn run(settings: &Settings) -> Result<()> {
    for (family, ranges) in MISSES {
        let task = Task {
            title: format!("{}, 1% under the record", family.title()),
            expected: Status::Infeasible,
            gap: 0.0,
        };
        for &counts in ranges {
            measure(settings, &task, counts, |n| {
                family.fit(n, family.record(n)? * UNDER_THE_RECORD)
            })?;
        }
    }
    for (gap, counts) in [(1e-4, (2, 12, Some(60.0))), (1e-6, (2, 20, None))] {
        let task = Task {
            title: format!("discs in a square, optimal at gap {gap:e}"),
            expected: Status::Optimal,
            gap,
        };
        measure(settings, &task, counts, |n| Family::DiscsInSquare.least(n))?;
    }
    let task = Task {
        title: "turning unit squares, circle of radius 1.25".to_owned(),
        expected: Status::Infeasible,
        gap: 0.0,
    };
    measure(settings, &task, (3, 3, Some(60.0)), |n| {
        let squares = Object::new("square", Shape::cuboid([1, 1]))
            .count(n)
            .rotate_freely();
        Ok(Problem::builder()
            .container(Shape::ball(1.25))
            .object(squares)
            .build()?)
    })?;
    compare_threads(settings)
}

fn options(seconds: f64, threads: usize) -> SolveOptions {
    let mut options = SolveOptions::default();
    options.time_limit = Duration::from_secs_f64(seconds);
    options.threads = Some(threads);
    options
}

/// One row for a range of counts, which reports the slowest of them.
fn measure(
    settings: &Settings,
    task: &Task,
    (first, last, allowed): Counts,
    problem: impl Fn(usize) -> Result<Problem>,
) -> Result<()> {
    if !settings.wants(&task.title) || settings.quick && allowed.is_none() {
        return Ok(());
    }
    let mut options = options(
        allowed
            .unwrap_or(30.0)
            .min(if settings.quick { 5.0 } else { f64::MAX }),
        2,
    );
    options.gap = task.gap;
    let runs = (first..=last)
        .map(|n| Ok((n, geost::solve(&problem(n)?, &options)?)))
        .collect::<Result<Vec<(usize, Solution)>>>()?;
    let (proved, missed): (Vec<_>, Vec<_>) = runs
        .iter()
        .partition(|(_, solution)| solution.status == task.expected);
    let slowest = proved
        .iter()
        .max_by(|a, b| a.1.stats.seconds.total_cmp(&b.1.stats.seconds));
    let missed: Vec<_> = missed
        .iter()
        .map(|(n, solution)| format!("{n} ({})", solution.status))
        .collect();
    let point = |(n, solution): &&(usize, Solution)| Point {
        series: task.title.clone(),
        x_label: "parts".to_owned(),
        y_label: "seconds".to_owned(),
        x: *n as f64,
        y: solution.stats.seconds,
    };
    let row = Row::new(TABLE)
        .cell("Proof", &task.title)
        .cell(
            "n",
            if first == last {
                first.to_string()
            } else {
                format!("{first}..{last}")
            },
        )
        .cell(
            "Target, s",
            allowed.map_or("none".to_owned(), |seconds| seconds.to_string()),
        )
        .cell(
            "Slowest, s",
            slowest.map_or(String::new(), |(n, solution)| {
                format!("{:.3} (n = {n})", solution.stats.seconds)
            }),
        )
        .cell(
            "Its nodes",
            slowest.map_or(0, |(_, solution)| solution.stats.nodes),
        )
        .cell(
            "Not proved",
            if missed.is_empty() {
                "none".to_owned()
            } else {
                missed.join(", ")
            },
        )
        .points(proved.iter().map(point).collect());
    match allowed {
        Some(seconds) => row.met(
            missed.is_empty()
                && slowest.is_some_and(|(_, solution)| solution.stats.seconds <= seconds),
        ),
        None => row,
    }
    .print()
}

fn compare_threads(settings: &Settings) -> Result<()> {
    let (family, n) = (Family::DiscsInCircle, if settings.quick { 14 } else { 15 });
    let title = format!(
        "proof that {n} {} miss, 1% under the record",
        family.title()
    );
    if !settings.wants(&title) {
        return Ok(());
    }
    let problem = family.fit(n, family.record(n)? * UNDER_THE_RECORD)?;
    crate::threads::compare(&title, "proofs/s", |threads| {
        let mut options = options(120.0, threads);
        options.strategy = Strategy::Proof;
        let solution = geost::solve(&problem, &options)?;
        ensure!(
            solution.status == Status::Infeasible,
            "{title}: ended {}",
            solution.status
        );
        Ok(solution.stats.seconds.recip())
    })
}
