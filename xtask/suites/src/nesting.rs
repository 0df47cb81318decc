//! Strips of real parts, put to us and to sparrow with one thread each and equal time.
//!
//! The folder holds sparrow's instances in `strip/`, with `best-known.tsv`, and in `curved/` jobs with
//! arcs, each beside its polygons as `NAME.sparrow.json`. `SPARROW_PYTHON` names a Python with `spyrrow`.

use std::collections::HashMap;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::OnceLock;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use geost::{Problem, SolveOptions, solve_watched};

use crate::row::Row;
use crate::{Settings, freedom};

const SECONDS: u64 = 20;
const SUMMARY: &str = "Nesting against its targets";
const CLASSIC: &[&str] = &[
    "albano", "dagli", "fu", "jakobs1", "mao", "shapes0", "shirts", "swim", "trousers",
];
const QUICK: &[&str] = &[
    "albano", "dagli", "shirts", "swim", "trousers", "gardeyn2", "gardeyn7", "swim_c", "brackets",
];

struct Group {
    title: &'static str,
    folder: &'static str,
    names: &'static [&'static str],
    /// The most that the mean, and any one, of our lengths over sparrow's may be.
    mean: f64,
    worst: f64,
}

const GROUPS: [Group; 4] = [
    Group {
        title: "classic strips",
        folder: "strip",
        names: CLASSIC,
        mean: 0.99,
        worst: 1.01,
    },
    Group {
        title: "strips of detailed outlines",
        folder: "strip",
        names: &[
            "gardeyn0", "gardeyn2", "gardeyn3", "gardeyn4", "gardeyn6", "gardeyn7", "gardeyn9",
        ],
        mean: 1.0,
        worst: f64::INFINITY,
    },
    Group {
        title: "strips with free rotation",
        folder: "strip",
        names: &["gardeyn0_c", "swim_c"],
        mean: 1.0,
        worst: f64::INFINITY,
    },
    Group {
        title: "curved parts",
        folder: "curved",
        names: &["brackets", "crescents", "hearts"],
        mean: 0.98,
        worst: 0.98,
    },
];

/// The least objective that a run certified, and the seconds to its first layout.
pub fn minimize(problem: &Problem, seconds: f64, threads: usize, seed: u64) -> Result<(f64, f64)> {
    let mut options = SolveOptions::default();
    (options.time_limit, options.threads, options.seed) =
        (Duration::from_secs_f64(seconds), Some(threads), seed);
    let (first, least) = (OnceLock::new(), std::sync::Mutex::new(f64::INFINITY));
    solve_watched(problem, &options, |progress| {
        if let (Some(objective), Ok(mut least)) = (progress.objective, least.lock()) {
            first.get_or_init(|| progress.stats.seconds);
            *least = least.min(objective);
        }
    })?;
    Ok((
        least.into_inner()?,
        first.get().copied().unwrap_or(f64::INFINITY),
    ))
}

fn read(path: &Path) -> Result<Problem> {
    Ok(geost::file::read_problem(path)?)
}

fn python() -> Command {
    Command::new(std::env::var_os("SPARROW_PYTHON").unwrap_or("python3".into()))
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn summary(work: &str, result: impl ToString, target: impl ToString) -> Row {
    Row::new(SUMMARY)
        .cell("Work", work)
        .cell("Result", result)
        .cell("Target", target)
}

/// Means over the seeds, but for the first layout, which is the latest.
struct Duel {
    ours: f64,
    theirs: Option<f64>,
    first: f64,
}

/// The two run side by side where there are cores for both, so that they meet the same machine.
fn duel(path: &Path, seeds: u64, has_sparrow: bool) -> Result<Duel> {
    let polygons = Some(path.with_extension("sparrow.json")).filter(|other| other.is_file());
    let (problem, mut ours, mut theirs, mut first) = (read(path)?, Vec::new(), Vec::new(), 0.0_f64);
    for seed in 1..=seeds {
        let mut sparrow = python();
        sparrow
            .args(["-c", include_str!("../sparrow.py")])
            .arg(polygons.as_deref().unwrap_or(path));
        sparrow
            .args([SECONDS, seed].map(|number| number.to_string()))
            .stdout(Stdio::piped());
        let mut child = has_sparrow.then(|| sparrow.spawn()).transpose()?;
        if let Some(child) = child
            .as_mut()
            .filter(|_| std::thread::available_parallelism().is_ok_and(|cores| cores.get() == 1))
        {
            child.wait()?;
        }
        let outcome = minimize(&problem, SECONDS as f64, 1, seed);
        if let Some(child) = child {
            let output = child.wait_with_output()?;
            ensure!(
                output.status.success(),
                "sparrow failed on {}",
                path.display()
            );
            theirs.push(String::from_utf8(output.stdout)?.trim().parse()?);
        }
        let (length, seconds) = outcome?;
        ours.push(length);
        first = first.max(seconds);
    }
    Ok(Duel {
        ours: mean(&ours),
        theirs: has_sparrow.then(|| mean(&theirs)),
        first,
    })
}

pub fn run(settings: &Settings) -> Result<()> {
    freedom::run(settings)?;
    let Some(data) = settings
        .data
        .as_deref()
        .filter(|data| data.join("strip").is_dir())
    else {
        return summary("strips", "skipped: no folder with strip/ was given", "").print();
    };
    let has_sparrow = python()
        .args(["-c", "import spyrrow"])
        .output()
        .is_ok_and(|output| output.status.success());
    let mut lengths = HashMap::new();
    for group in &GROUPS {
        run_group(settings, group, data, has_sparrow, &mut lengths)?;
    }
    compare_threads(settings, data, &lengths)?;
    if settings.quick || !settings.wants("best known") {
        return Ok(());
    }
    compare_with_records(data)
}

fn run_group(
    settings: &Settings,
    group: &Group,
    data: &Path,
    has_sparrow: bool,
    lengths: &mut HashMap<&str, f64>,
) -> Result<()> {
    let (mut ratios, mut latest) = (Vec::new(), None::<f64>);
    for &name in group
        .names
        .iter()
        .filter(|name| settings.wants(name) && (!settings.quick || QUICK.contains(name)))
    {
        let path = data.join(group.folder).join(name).with_extension("json");
        if !path.is_file() {
            summary(name, "skipped: the folder lacks it", "").print()?;
            continue;
        }
        let Duel {
            ours,
            theirs,
            first,
        } = duel(&path, if settings.quick { 1 } else { 3 }, has_sparrow)?;
        let shown = |value: Option<f64>| {
            value.map_or("skipped: spyrrow is not installed".to_owned(), |value| {
                format!("{value:.4}")
            })
        };
        Row::new("Strips after 20 s, one thread each")
            .cell("Strip", name)
            .cell("geost", format!("{ours:.4}"))
            .cell("sparrow", shown(theirs))
            .cell("Ratio", shown(theirs.map(|theirs| ours / theirs)))
            .cell("First layout", format!("{first:.2} s"))
            .print()?;
        if let Some(listed) = name
            .strip_suffix("_c")
            .and_then(|listed| lengths.get(listed))
        {
            summary(
                &format!("{name}, over its length with listed angles"),
                format!("{:.4}", ours / listed),
                "1",
            )
            .met(ours <= *listed)
            .print()?;
        }
        lengths.insert(name, ours);
        ratios.extend(theirs.map(|theirs| ours / theirs));
        latest = Some(latest.map_or(first, |latest| latest.max(first)));
    }
    if let Some(latest) = latest {
        summary(
            &format!("{}, latest first layout", group.title),
            format!("{latest:.2} s"),
            "1 s",
        )
        .met(latest <= 1.0)
        .print()?;
    }
    let Some(worst) = ratios.iter().copied().reduce(f64::max) else {
        return Ok(());
    };
    let limit = if group.worst.is_finite() {
        format!(", worst {}", group.worst)
    } else {
        String::new()
    };
    summary(
        &format!("{}, length over sparrow's", group.title),
        format!("mean {:.4}, worst {worst:.4}", mean(&ratios)),
        format!("mean {}{limit}", group.mean),
    )
    .met(mean(&ratios) <= group.mean && worst <= group.worst)
    .print()
}

fn strip(data: &Path, name: &str) -> Result<Problem> {
    read(&data.join("strip").join(name).with_extension("json"))
}

fn compare_threads(settings: &Settings, data: &Path, lengths: &HashMap<&str, f64>) -> Result<()> {
    let known = CLASSIC
        .iter()
        .rev()
        .filter_map(|name| Some((name, lengths.get(name)?)));
    let mut ratios = Vec::new();
    for (name, alone) in known.take(if settings.quick { 2 } else { usize::MAX }) {
        for seed in 1..=if settings.quick { 1 } else { 3 } {
            ratios.push(minimize(&strip(data, name)?, 0.6 * SECONDS as f64, 2, seed)?.0 / alone);
        }
    }
    if ratios.is_empty() {
        return Ok(());
    }
    summary(
        "classic strips, length on two threads in 12 s over that on one in 20 s",
        format!("{:.4}", mean(&ratios)),
        "1",
    )
    .met(mean(&ratios) <= 1.0)
    .print()
}

fn compare_with_records(data: &Path) -> Result<()> {
    const WORK: &str = "classic strips, two threads, 120 s, points of density below the best known";
    let Ok(table) = std::fs::read_to_string(data.join("strip/best-known.tsv")) else {
        return summary(WORK, "skipped: the folder lacks strip/best-known.tsv", "").print();
    };
    let mut gaps = Vec::new();
    for cells in table
        .lines()
        .map(|line| line.split('\t').collect::<Vec<_>>())
        .filter(|cells| CLASSIC.contains(&cells[0]))
    {
        let number = |column: usize| -> Result<f64> {
            Ok(cells
                .get(column)
                .context("best-known.tsv lacks a column")?
                .parse()?)
        };
        let (length, best) = (number(4)?, number(5)?);
        let density = best * length / minimize(&strip(data, cells[0])?, 120.0, 2, 1)?.0;
        Row::new("Strips after 120 s on two threads")
            .cell("Strip", cells[0])
            .cell("Density", format!("{density:.2}%"))
            .cell("Best known", format!("{best:.2}%"))
            .print()?;
        gaps.push(best - density);
    }
    summary(WORK, format!("{:.2}", mean(&gaps)), "1.5")
        .met(mean(&gaps) <= 1.5)
        .print()
}
