//! Time and memory to a first certified layout of many parts, and the gain from a second thread.

use std::f64::consts::PI;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use geost::{Object, Problem, Shape, SolveOptions, Status, Strategy, solve};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::Settings;
use crate::families::Family;
use crate::row::Row;

/// The suite that a child process runs, with a number and `discs` or `plates` as `--only`.
pub const CHILD: &str = "scale-child";

/// Discs with radii from 0.5 to 1.5, each an object of its own, that fill 60% of a square.
fn mixed_discs(count: usize) -> Result<Problem> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let radii: Vec<_> = (0..count)
        .map(|_| f64::from(random.random_range(500..=1500)) / 1000.0)
        .collect();
    let side = (radii.iter().map(|radius| PI * radius * radius).sum::<f64>() / 0.6).sqrt();
    let discs = radii
        .iter()
        .enumerate()
        .map(|(index, &radius)| Object::new(format!("d{index}"), Shape::ball(radius)));
    Ok(Problem::builder()
        .container(Shape::cuboid([(100.0 * side).ceil() / 100.0; 2]))
        .objects(discs)
        .build()?)
}

/// The peak resident memory of this process, where the system tells.
fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?
        .trim()
        .strip_suffix("kB")?;
    Some(kilobytes.trim().parse::<f64>().ok()? * 1024.0 / 1e6)
}

/// Prints whether the parts were placed, the seconds that took, and the peak memory.
pub fn run_child(settings: &Settings) -> Result<()> {
    let job = settings.only.as_deref().and_then(|job| job.split_once(' '));
    let (count, parts) = job.context("the parts are missing")?;
    let make = if parts == "discs" {
        mixed_discs
    } else {
        crate::patterns::mixed_plates
    };
    let mut options = SolveOptions::default();
    options.time_limit = Duration::from_secs(120);
    let began = Instant::now();
    let is_placed = solve(&make(count.parse()?)?, &options)?.status == Status::Placed;
    println!(
        "{}",
        serde_json::to_string(&(is_placed, began.elapsed().as_secs_f64(), peak_megabytes()))?
    );
    Ok(())
}

/// A process of its own gives each size its own peak of memory.
fn measure(count: usize, parts: &str) -> Result<(bool, f64, Option<f64>)> {
    let output = Command::new(std::env::current_exe()?)
        .args([CHILD, "--only", &format!("{count} {parts}")])
        .output()?;
    ensure!(
        output.status.success(),
        "{count} {parts}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(serde_json::from_slice(&output.stdout)?)
}

fn first_layouts(settings: &Settings) -> Result<()> {
    let mut earlier = None;
    // A row without limits has ten times the parts of the one before it.
    let jobs = [
        (1000, "discs", Some((1.0, None))),
        (10_000, "discs", Some((5.0, Some(200.0)))),
        (100_000, "discs", None),
        (5000, "plates", Some((3.0, Some(500.0)))),
        (50_000, "plates", None),
    ];
    for (count, parts, limits) in jobs {
        let name = match parts {
            "discs" => format!("{count} mixed discs at 60% density"),
            _ => format!("{count} plates of 30 kinds at 72% density"),
        };
        if !settings.wants(&name) || settings.quick && count > 50_000 {
            continue;
        }
        let (is_placed, seconds, megabytes) = measure(count, parts)?;
        let target = match limits {
            Some((seconds, None)) => format!("{seconds} s"),
            Some((seconds, Some(megabytes))) => format!("{seconds} s, {megabytes} MB"),
            None => format!(
                "15 times the time and 10 times the memory of {}",
                count / 10
            ),
        };
        let limits = limits.or(earlier);
        earlier = Some((15.0 * seconds, megabytes.map(|megabytes| 10.0 * megabytes)));
        let mut row = (Row::new("First certified layout")
            .cell("problem", name)
            .cell("target", target))
        .cell(
            "seconds",
            if is_placed {
                format!("{seconds:.3}")
            } else {
                "not placed".to_owned()
            },
        )
        .cell(
            "peak MB",
            megabytes.map_or("unknown".to_owned(), |megabytes| format!("{megabytes:.0}")),
        );
        row.met = limits.map(|(most_seconds, most_megabytes)| {
            is_placed
                && seconds <= most_seconds
                && megabytes
                    .zip(most_megabytes)
                    .is_none_or(|(used, most)| used <= most)
        });
        row.print()?;
    }
    Ok(())
}

/// Steps a second. The same seed and work limit make both runs take the very same steps; under a
/// time limit, as by default, the threads never wait for each other.
fn second_thread(settings: &Settings, is_counted: bool) -> Result<()> {
    let limit = if is_counted {
        "a work limit"
    } else {
        "a time limit"
    };
    let name = format!("layout search, 60 discs in a circle, under {limit}");
    if !settings.wants(&name) {
        return Ok(());
    }
    let (problem, mut options) = (Family::DiscsInCircle.least(60)?, SolveOptions::default());
    let seconds = if settings.quick { 0.5 } else { 3.0 };
    options.strategy = Strategy::Layout;
    options.time_limit = Duration::from_secs_f64(if is_counted { 600.0 } else { seconds });
    options.max_steps = is_counted.then_some((4000.0 * seconds) as u64);
    crate::threads::compare(&name, "steps/ms", |threads| {
        let mut options = options.clone();
        options.threads = Some(threads);
        let stats = solve(&problem, &options)?.stats;
        Ok(stats.steps as f64 / stats.seconds / 1e3)
    })
}

pub fn run(settings: &Settings) -> Result<()> {
    first_layouts(settings)?;
    second_thread(settings, false)?;
    second_thread(settings, true)
}
