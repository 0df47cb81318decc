//! How near the layout search comes to the published records.

use std::f64::consts::PI;
use std::time::Duration;

use anyhow::{Context, Result};
use geost::{Object, Problem, Shape, SolveOptions, solve_watched};
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::Settings;
use crate::families::Family;
use crate::row::{Point, Row};

const TABLE: &str = "Layouts against the records";
const DETAIL: &str = "Layouts, one by one";
/// A run that is this near the record is stopped, to keep the suite short.
const REACHED: f64 = 1e-7;

/// The best certified objective, and the seconds after which it was found.
struct Outcome {
    objective: f64,
    seconds: f64,
}

/// Solves with the default settings, and stops early at `enough`, which the solver is not told.
fn minimize(problem: &Problem, seconds: f64, enough: f64) -> Result<Outcome> {
    let mut options = SolveOptions::default();
    options.time_limit = Duration::from_secs_f64(seconds);
    let best = std::sync::Mutex::new(Outcome {
        objective: f64::INFINITY,
        seconds,
    });
    solve_watched(problem, &options, |progress| {
        let (Some(objective), Ok(mut best)) = (progress.objective, best.lock()) else {
            return;
        };
        if objective < best.objective {
            *best = Outcome {
                objective,
                seconds: progress.stats.seconds,
            };
        }
        if objective <= enough {
            options.interrupt.raise();
        }
    })?;
    best.into_inner().ok().context("the watcher panicked")
}

/// Sizes of one family that share a time limit and a target.
struct Group {
    family: Family,
    sizes: Vec<usize>,
    seconds: f64,
    /// Every size must be this near the record, relatively.
    worst: f64,
    /// Whether nine in ten must also be within 1e-6.
    mostly_exact: bool,
    /// The sizes of a quick run.
    quick: &'static [usize],
}

fn groups() -> Vec<Group> {
    use Family::{DiscsInCircle, DiscsInSquare, GrowingDiscsInCircle, SpheresInCube};
    let group = |family, sizes: &[usize], seconds, worst| Group {
        family,
        sizes: sizes.to_vec(),
        seconds,
        worst,
        mostly_exact: false,
        quick: &[],
    };
    let range = |family, last: usize, worst, quick| Group {
        sizes: (2..=last).collect(),
        mostly_exact: true,
        quick,
        ..group(family, &[], 10.0, worst)
    };
    vec![
        range(DiscsInSquare, 50, 1e-3, &[10, 20, 30]),
        range(DiscsInCircle, 50, 1e-3, &[10, 20, 30]),
        group(DiscsInSquare, &[100, 200], 60.0, 3e-3),
        group(DiscsInCircle, &[100, 200], 60.0, 3e-3),
        group(DiscsInCircle, &[1000], 60.0, 1e-2),
        Group {
            sizes: (3..=15).collect(),
            quick: &[10],
            ..group(GrowingDiscsInCircle, &[], 10.0, 1e-6)
        },
        group(GrowingDiscsInCircle, &[30], 60.0, 1.5e-2),
        group(GrowingDiscsInCircle, &[50], 60.0, 2e-2),
        range(SpheresInCube, 30, 2e-3, &[10, 14]),
    ]
}

fn summary(name: &str, seconds: f64, target: &str, measured: &str, met: bool) -> Result<()> {
    let row = Row::new(TABLE)
        .cell("family", name)
        .cell("time each", format!("{seconds} s"));
    row.cell("target", target)
        .cell("measured", measured)
        .met(met)
        .print()
}

fn run_group(group: &Group, settings: &Settings) -> Result<()> {
    let (sizes, seconds) = if settings.quick {
        (group.quick, 1.5)
    } else {
        (&group.sizes[..], group.seconds)
    };
    let (title, mut excesses) = (group.family.title(), Vec::new());
    let name = |size: usize| format!("{title}, n = {size}");
    let sizes: Vec<_> = sizes
        .iter()
        .copied()
        .filter(|&size| settings.wants(&name(size)))
        .collect();
    for &size in &sizes {
        let record = group.family.record(size)?;
        let outcome = minimize(
            &group.family.least(size)?,
            seconds,
            record * (1.0 + REACHED),
        )?;
        let excess = outcome.objective / record - 1.0;
        excesses.push(excess);
        let point = Point {
            series: title.to_owned(),
            x_label: "parts".to_owned(),
            y_label: "seconds to the best layout".to_owned(),
            x: size as f64,
            y: outcome.seconds.max(1e-3),
        };
        let row = Row::new(DETAIL)
            .cell("problem", name(size))
            .cell("record", format!("{record:.9}"));
        let row = row
            .cell("found", format!("{:.9}", outcome.objective))
            .cell("excess", format!("{excess:.1e}"));
        row.cell("seconds", format!("{:.2}", outcome.seconds))
            .points(if size <= 50 { vec![point] } else { Vec::new() })
            .print()?;
    }
    let name = match sizes[..] {
        [] => return Ok(()),
        [only] => name(only),
        [first, .., last] if last - first + 1 == sizes.len() => {
            format!("{title}, n = {first}..{last}")
        }
        _ => format!(
            "{title}, n = {}",
            sizes
                .iter()
                .map(usize::to_string)
                .collect::<Vec<_>>()
                .join(", ")
        ),
    };
    let worst = excesses.iter().copied().fold(0.0, f64::max);
    let exact = excesses.iter().filter(|&&excess| excess <= 1e-6).count();
    let all = if group.worst <= 1e-6 {
        "the record".to_owned()
    } else {
        format!("within {:.1}%", 100.0 * group.worst)
    };
    let target = if group.mostly_exact {
        format!("90% within 1e-6, all {all}")
    } else {
        all
    };
    let measured = format!(
        "{exact} of {} within 1e-6, worst {:.4}%",
        sizes.len(),
        100.0 * worst
    );
    let met = worst <= group.worst && (!group.mostly_exact || 10 * exact >= 9 * sizes.len());
    summary(&name, seconds, &target, &measured, met)
}

fn turning_squares(settings: &Settings) -> Result<()> {
    for (count, least) in [(3, 5.0 * 17_f64.sqrt() / 16.0), (5, 10_f64.sqrt() / 2.0)] {
        let (name, seconds) = (
            format!("{count} turning unit squares in a circle"),
            if settings.quick { 1.5 } else { 10.0 },
        );
        if settings.wants(&name) {
            let squares = Object::new("square", Shape::cuboid([1, 1]))
                .count(count)
                .rotate_freely();
            let problem = Problem::builder()
                .unknown("radius", 0, 10)
                .container(Shape::ball("radius"));
            let found = minimize(
                &problem.object(squares).minimize("radius").build()?,
                seconds,
                least + 1e-6,
            )?;
            let excess = found.objective - least;
            summary(
                &name,
                seconds,
                "within 1e-4",
                &format!("{excess:.1e} over, after {:.2} s", found.seconds),
                excess <= 1e-4,
            )?;
        }
    }
    Ok(())
}

/// The density of 30 ellipses in the least rectangle. The long radius is 1 to 2, and the short one
/// 40% to 90% of it.
fn ellipse_density(shape: impl Fn(f64, f64) -> Shape, seconds: f64) -> Result<f64> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut draw = || {
        let long = random.random_range(100..=200);
        (
            f64::from(long) / 100.0,
            f64::from(long * random.random_range(40..=90) / 100) / 100.0,
        )
    };
    let radii: Vec<_> = (0..30).map(|_| draw()).collect();
    let ellipse = |(index, &(long, short))| {
        Object::new(format!("e{index}"), shape(long, short)).rotate_freely()
    };
    let problem = Problem::builder()
        .unknown("w", 1, 100)
        .unknown("h", 1, 100)
        .container(Shape::cuboid(["w", "h"]));
    let problem = problem
        .objects(radii.iter().enumerate().map(ellipse))
        .minimize("w * h")
        .build()?;
    let area: f64 = radii.iter().map(|(long, short)| PI * long * short).sum();
    Ok(area / minimize(&problem, seconds, 0.0)?.objective)
}

fn ellipses(settings: &Settings) -> Result<()> {
    let names = [
        "30 mixed ellipses, free rotation, least rectangle",
        "30 mixed ellipses as formula shapes",
    ];
    if !names.iter().any(|name| settings.wants(name)) {
        return Ok(());
    }
    let seconds = if settings.quick { 3.0 } else { 60.0 };
    let density = ellipse_density(|long, short| Shape::ellipsoid([long, short]), seconds)?;
    summary(
        names[0],
        seconds,
        "density of 0.82 or more",
        &format!("{density:.4}"),
        density >= 0.82,
    )?;
    if settings.wants(names[1]) {
        let formula = |a: f64, b: f64| {
            Shape::formula(format!("(x/{a})^2 + (y/{b})^2 <= 1"), [[-a, a], [-b, b]])
        };
        let excess = density / ellipse_density(formula, seconds)? - 1.0;
        summary(
            names[1],
            seconds,
            "area within 2% of that",
            &format!("{:+.2}%", 100.0 * excess),
            excess <= 0.02,
        )?;
    }
    Ok(())
}

/// A cut list: five copies each of 100 rectangles from 50 by 50 to 600 by 400.
fn cut_list(settings: &Settings) -> Result<()> {
    const NAME: &str = "500 mixed rectangles, least strip";
    const WIDTH: u32 = 1250;
    if !settings.wants(NAME) {
        return Ok(());
    }
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let sizes: Vec<[u32; 2]> = (0..100)
        .map(|_| [600, 400].map(|most| random.random_range(50..=most)))
        .collect();
    let part = |(index, &size): (usize, &[u32; 2])| {
        Object::new(format!("r{index}"), Shape::cuboid(size))
            .count(5)
            .rotate([0, 90])
    };
    let problem = Problem::builder()
        .unknown("length", 0, 100_000)
        .container(Shape::cuboid(["length", &WIDTH.to_string()]))
        .objects(sizes.iter().enumerate().map(part))
        .minimize("length");
    let seconds = if settings.quick { 1.5 } else { 10.0 };
    let area: u32 = sizes.iter().map(|[width, height]| 5 * width * height).sum();
    let density =
        f64::from(area) / f64::from(WIDTH) / minimize(&problem.build()?, seconds, 0.0)?.objective;
    Row::new(TABLE)
        .cell("family", NAME)
        .cell("time each", format!("{seconds} s"))
        .cell("target", "none")
        .cell("measured", format!("density {density:.4}"))
        .print()
}

pub fn run(settings: &Settings) -> Result<()> {
    groups()
        .iter()
        .try_for_each(|group| run_group(group, settings))?;
    turning_squares(settings)?;
    ellipses(settings)?;
    cut_list(settings)
}
