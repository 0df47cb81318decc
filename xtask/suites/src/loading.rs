//! Boxes, rectangles and pallets against the best known, with packingsolver on the same jobs.

use std::path::Path;
use std::process::Command;
use std::sync::Mutex;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use geost::{Object, Problem, Shape, SolveOptions, solve_watched};
use serde::Serialize;

use crate::Settings;
use crate::row::Row;

const TABLE: &str = "Loading, one thread each";
const SECONDS: f64 = 10.0;
/// The columns of a file of boxes that allow a turn, each named by the sides that lie along x, y and z.
const TURNS: [&str; 6] = ["XYZ", "YXZ", "ZYX", "YZX", "XZY", "ZXY"];
/// Pallets and their boxes, and the most that are known to fit.
const PALLETS: [([u32; 2], [u32; 2], u32); 3] = [
    ([22, 16], [5, 3], 23),
    ([43, 26], [7, 3], 53),
    ([86, 52], [9, 5], 98),
];
/// Cases of the command's tests, each with the count to reach, unless it asks only for a fit.
const CASES: [(&str, Option<f64>); 4] = [
    ("cans-upright", Some(576.0)),
    ("cans-any-way", Some(576.0)),
    ("thin-packs", None),
    ("two-print-sizes", None),
];
const SECONDS_TO_FIT: f64 = 2.0;

#[derive(Serialize)]
struct Part {
    size: Vec<u32>,
    turns: Vec<&'static str>,
    count: usize,
}

/// The least length that holds the parts, or else the most volume of them in the room.
#[derive(Serialize)]
struct Job {
    room: Vec<u32>,
    parts: Vec<Part>,
    is_strip: bool,
    seconds: f64,
}

/// A job, with its figures in units of the objective.
struct Trial {
    name: String,
    job: Job,
    /// What the table counts in.
    unit: (f64, &'static str),
    best_known: f64,
    target: f64,
}

pub fn run(settings: &Settings) -> Result<()> {
    let mut trials = Vec::new();
    for (folder, read) in [("boxes", boxes as fn(&Path) -> _), ("rectangles", strips)] {
        match settings
            .data
            .as_ref()
            .map(|data| data.join(folder))
            .filter(|path| path.is_dir())
        {
            Some(path) => trials.extend(read(&path)?),
            None => row(folder, ["skipped: there is no such folder", "", "", ""]).print()?,
        }
    }
    if settings.quick {
        let mut strips = 0..;
        trials
            .retain(|trial| !trial.job.is_strip || strips.next().is_some_and(|rank| rank % 3 == 0));
    }
    trials.extend(PALLETS.map(pallet));
    let python = std::env::var("PACKINGSOLVER_PYTHON").unwrap_or("python3".to_owned());
    let import = Command::new(&python)
        .args(["-c", "import packingsolver"])
        .output();
    let peer = import
        .is_ok_and(|output| output.status.success())
        .then_some(python.as_str());
    for trial in trials.iter().filter(|trial| settings.wants(&trial.name)) {
        trial.run(if settings.quick { 1 } else { 3 }, peer)?;
    }
    CASES
        .into_iter()
        .filter(|case| settings.wants(case.0))
        .try_for_each(case)
}

fn case((name, least): (&str, Option<f64>)) -> Result<()> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../geost/cli/tests/cases");
    let problem = std::fs::read_to_string(folder.join(format!("{name}.toml")))?.parse()?;
    let found = search(&problem, 0, |_| false)?;
    let (text, is_met) = match (found, least) {
        (None, _) => ("no layout".to_owned(), false),
        (Some((count, _)), Some(least)) => (count.to_string(), count >= least),
        (Some((_, after)), None) => (format!("fits in {after:.2} s"), after <= SECONDS_TO_FIT),
    };
    let target = least.map_or(format!("fits in {SECONDS_TO_FIT} s"), |least| {
        least.to_string()
    });
    row(name, [&text, "", "", &target]).met(is_met).print()
}

fn row(job: &str, figures: [&str; 4]) -> Row {
    let columns = ["geost", "packingsolver", "Best known", "Target"]
        .into_iter()
        .zip(figures);
    columns.fold(Row::new(TABLE).cell("Job", job), |row, (column, text)| {
        row.cell(column, text)
    })
}

/// The best objective on one thread and the seconds that it took. It stops at one that is `enough`.
fn search(
    problem: &Problem,
    seed: u64,
    enough: impl Fn(f64) -> bool + Sync,
) -> Result<Option<(f64, f64)>> {
    let mut options = SolveOptions::default();
    (options.threads, options.seed) = (Some(1), seed);
    options.time_limit = Duration::from_secs_f64(SECONDS);
    let best = Mutex::new(0.0);
    let solution = solve_watched(problem, &options, |progress| {
        if let (Some(objective), Ok(mut best)) = (progress.objective, best.lock()) {
            *best = objective;
            if enough(objective) {
                options.interrupt.raise();
            }
        }
    })?;
    let best = best.into_inner().ok().context("the watcher panicked")?;
    Ok(solution.layout.map(|_| (best, solution.stats.seconds)))
}

impl Trial {
    fn run(&self, seeds: u64, peer: Option<&str>) -> Result<()> {
        let (problem, is_strip) = (self.job.problem()?, self.job.is_strip);
        let mut mean = 0.0;
        for seed in 0..seeds {
            // The best known length of a strip is its optimum.
            let found = search(&problem, seed, |length| {
                is_strip && length <= self.best_known
            })?;
            mean += found
                .with_context(|| format!("no layout of {}", self.name))?
                .0;
        }
        mean /= seeds as f64;
        let text = |objective: f64| {
            format!(
                "{}{}",
                (100.0 * objective / self.unit.0).round() / 100.0,
                self.unit.1
            )
        };
        let theirs = match peer {
            // It takes no seed.
            Some(python) => text(self.job.ask(python)?),
            None => "skipped: not installed".to_owned(),
        };
        row(
            &self.name,
            [
                &text(mean),
                &theirs,
                &text(self.best_known),
                &text(self.target),
            ],
        )
        .met(if is_strip {
            mean <= self.target
        } else {
            mean >= self.target
        })
        .print()
    }
}

impl Job {
    fn problem(&self) -> Result<Problem> {
        let mut builder = match self.is_strip {
            true => Problem::builder()
                .unknown("length", 0, self.room[0])
                .container(Shape::cuboid([
                    "length".to_owned(),
                    self.room[1].to_string(),
                ]))
                .minimize("length"),
            false => Problem::builder()
                .container(Shape::cuboid(self.room.clone()))
                .maximize_placed(),
        };
        for (index, Part { size, turns, count }) in self.parts.iter().enumerate() {
            let turned = |turn: &&str| {
                Shape::cuboid(
                    turn.bytes()
                        .filter_map(|side| size.get(usize::from(side - b'X')).copied()),
                )
            };
            let object = Object::with_variants(format!("part{index}"), turns.iter().map(turned));
            builder = builder.object(object.count(*count).value(volume(size)));
        }
        Ok(builder.build()?)
    }

    fn ask(&self, python: &str) -> Result<f64> {
        let script = include_str!("../packingsolver_peer.py");
        let output = Command::new(python)
            .args(["-c", script, &serde_json::to_string(self)?])
            .output()?;
        ensure!(
            output.status.success(),
            "packingsolver failed: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        Ok(String::from_utf8(output.stdout)?.trim().parse()?)
    }
}

fn volume(size: &[u32]) -> f64 {
    size.iter().copied().map(f64::from).product()
}

/// The rows below the header, each as its name and its first `columns` numbers.
fn table(path: &Path, columns: usize) -> Result<Vec<(String, Vec<u32>)>> {
    let text =
        std::fs::read_to_string(path).with_context(|| format!("reading {}", path.display()))?;
    let row = |line: &str| {
        let mut cells = line.split([',', '\t']).map(str::trim);
        let name = cells.next().unwrap_or_default().to_owned();
        let numbers: Vec<u32> = cells
            .take(columns)
            .map(str::parse)
            .collect::<Result<_, _>>()?;
        ensure!(
            numbers.len() == columns,
            "a row of {} is too short",
            path.display()
        );
        Ok((name, numbers))
    };
    text.lines()
        .skip(1)
        .filter(|line| !line.trim().is_empty())
        .map(row)
        .collect()
}

/// The containers of Bischoff and Ratcliff, and of Davies and Bischoff.
fn boxes(folder: &Path) -> Result<Vec<Trial>> {
    let trial = |(name, known): (String, Vec<u32>)| {
        let (_, room) = table(&folder.join(format!("{name}_bins.csv")), 3)?
            .pop()
            .context("no container")?;
        let part = |(_, row): (String, Vec<u32>)| Part {
            size: row[..3].to_vec(),
            turns: TURNS
                .into_iter()
                .zip(&row[3..])
                .filter(|(_, may)| **may == 1)
                .map(|(turn, _)| turn)
                .collect(),
            count: row[9] as usize,
        };
        let parts = table(&folder.join(format!("{name}_items.csv")), 10)?
            .into_iter()
            .map(part)
            .collect();
        let (point, best_known) = (volume(&room) / 100.0, f64::from(known[0]));
        Ok(Trial {
            name: name.replace(".txt_", " no. "),
            job: Job {
                room,
                parts,
                is_strip: false,
                seconds: SECONDS,
            },
            unit: (point, "%"),
            best_known,
            target: best_known - 1.5 * point,
        })
    };
    table(&folder.join("best-known.tsv"), 1)?
        .into_iter()
        .map(trial)
        .collect()
}

/// The strips of Hopper and Turton. The rectangles do not turn.
fn strips(folder: &Path) -> Result<Vec<Trial>> {
    let trial = |(name, known): (String, Vec<u32>)| {
        let part = |(_, row): (String, Vec<u32>)| Part {
            size: vec![row[1], row[0]],
            turns: vec![TURNS[0]],
            count: 1,
        };
        let parts = table(&folder.join(format!("{name}_items.csv")), 2)?
            .into_iter()
            .map(part)
            .collect();
        Ok(Trial {
            name: format!("Hopper {name}"),
            job: Job {
                room: vec![10 * known[1], known[0]],
                parts,
                is_strip: true,
                seconds: SECONDS,
            },
            unit: (1.0, ""),
            best_known: known[1].into(),
            target: (known[1] + 1).into(),
        })
    };
    table(&folder.join("optimum.tsv"), 2)?
        .into_iter()
        .map(trial)
        .collect()
}

fn pallet((room, size, most): ([u32; 2], [u32; 2], u32)) -> Trial {
    let count = (volume(&room) / volume(&size)) as usize;
    let parts = vec![Part {
        size: size.into(),
        turns: TURNS[..2].into(),
        count,
    }];
    let best_known = f64::from(most) * volume(&size);
    Trial {
        name: format!("pallet {}×{} of {}×{}", room[0], room[1], size[0], size[1]),
        job: Job {
            room: room.into(),
            parts,
            is_strip: false,
            seconds: SECONDS,
        },
        unit: (volume(&size), ""),
        best_known,
        target: best_known,
    }
}
