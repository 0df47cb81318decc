//! Repeated parts, more freedom against less, and the sweep against sampling.

use std::f64::consts::TAU;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use geost::{Object, Problem, Shape, SolveOptions, solve};
use geost_collide::{Outline, Vec2};
use geost_pattern::{Catalogue, Figure, NoFit, Packing, Part, Placed, Point, Sheet, Turns};
use geost_shape::Deadline;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::Settings;
use crate::row::Row;

const QUARTER_TURNS: [f64; 4] = [0.0, 90.0, 180.0, 270.0];

/// From 3 to 12 corners, some of them reflex, up to about `size` across.
fn plate(random: &mut Random, size: f64) -> Vec<[f64; 2]> {
    let (corners, height) = (random.random_range(3..=12), random.random_range(0.5..1.0));
    let corner = |rank: i32| {
        let angle = TAU * (f64::from(rank) + 0.4 * random.random::<f64>()) / f64::from(corners);
        let radius = size
            * if corners > 5 && random.random_bool(0.2) {
                0.25
            } else {
                0.5
            };
        [angle.cos(), height * angle.sin()].map(|share| (radius * share).round())
    };
    (0..corners).map(corner).collect()
}

fn outline(corners: &[[f64; 2]], scale: f64) -> Outline {
    Outline::polygon(
        &corners
            .iter()
            .map(|at| (Vec2::of(at) * scale, 0.0))
            .collect::<Vec<_>>(),
    )
}

/// Thirty kinds, the largest first.
fn thirty_plates() -> Vec<Vec<[f64; 2]>> {
    let mut random = Random::seed_from_u64(1);
    (0..30)
        .map(|rank| plate(&mut random, 600.0 * 0.94_f64.powi(rank)))
        .collect()
}

/// Plates of 30 kinds that fill 72% of a sheet ten times as long as high.
pub fn mixed_plates(count: usize) -> Result<Problem> {
    let (plates, copies) = (thirty_plates(), |kind: usize| (count + kind) / 30);
    let areas = plates
        .iter()
        .enumerate()
        .map(|(kind, corners)| outline(corners, 1.0).area() * copies(kind) as f64);
    let height = (areas.sum::<f64>() / 7.2).sqrt().ceil();
    let object = |(kind, corners)| {
        Object::new(format!("p{kind}"), Shape::polygon(corners))
            .count(copies(kind))
            .rotate(QUARTER_TURNS)
    };
    let problem = Problem::builder()
        .container(Shape::cuboid([10.0 * height, height]))
        .clearance(0.1)
        .margin(2);
    Ok(problem
        .objects(plates.into_iter().enumerate().map(object))
        .build()?)
}

/// How many parts one thread places, and the seconds that it took.
fn placed(problem: &Problem, seconds: f64) -> Result<(usize, f64)> {
    let mut options = SolveOptions::default();
    (options.time_limit, options.threads) = (Duration::from_secs_f64(seconds), Some(1));
    let solution = solve(problem, &options)?;
    Ok((
        solution.layout.map_or(0, |layout| layout.placements.len()),
        solution.stats.seconds,
    ))
}

fn cases(settings: &Settings) -> Result<()> {
    let cases = [
        (
            "paired-gussets",
            include_str!("../../../geost/cli/tests/cases/paired-gussets.toml"),
            462,
            10.0,
        ),
        (
            "slotted-legs",
            include_str!("../cases/slotted-legs.toml"),
            49,
            10.0,
        ),
        (
            "many-triangles",
            include_str!("../../../geost/cli/tests/cases/many-triangles.toml"),
            2000,
            2.0,
        ),
    ];
    for (name, text, target, limit) in cases.into_iter().filter(|(name, ..)| settings.wants(name)) {
        let (count, seconds) = placed(&text.parse()?, limit)?;
        let row = Row::new("Repeated parts, on one thread")
            .cell("problem", name)
            .cell("target", format!("{target} in {limit} s"));
        row.cell("placed", count)
            .cell("seconds", format!("{seconds:.2}"))
            .met(count >= target)
            .print()?;
    }
    Ok(())
}

/// Each column allows all that the one before it does.
fn freedom(settings: &Settings) -> Result<()> {
    let (jobs, seconds) = if settings.quick { (4, 1.0) } else { (12, 3.0) };
    for job in 0..jobs {
        let (name, mut random) = (format!("plate {job}"), Random::seed_from_u64(100 + job));
        if !settings.wants(&name) {
            continue;
        }
        let corners = plate(&mut random, 300.0);
        let sheet = match job % 4 {
            3 => Shape::ball(1400),
            _ => Shape::cuboid([
                random.random_range(2500..5000),
                random.random_range(1000..2000),
            ]),
        };
        let part = |scale: f64| {
            Object::new(
                "plate",
                Shape::polygon(
                    corners
                        .iter()
                        .map(|at| at.map(|length| (length * scale).round() / 100.0)),
                ),
            )
            .count(900)
        };
        let columns = [
            ("fixed", part(100.0)),
            ("half turns", part(100.0).rotate([0, 180])),
            ("quarter turns", part(100.0).rotate(QUARTER_TURNS)),
            ("any angle", part(100.0).rotate_freely()),
            ("and 1% smaller", part(99.0).rotate_freely()),
        ];
        let mut row = Row::new("Copies of one part placed, with ever more freedom")
            .cell("problem", name)
            .cell("target", "never 2% fewer");
        let (mut most, mut is_met) = (0, true);
        for (column, object) in columns {
            let problem = Problem::builder()
                .container(sheet.clone())
                .object(object)
                .maximize_placed();
            let count = placed(&problem.build()?, seconds)?.0;
            most = most.max(count);
            is_met &= 100 * count >= 98 * most;
            row = row.cell(column, count);
        }
        row.met(is_met).print()?;
    }
    Ok(())
}

/// Places a copy at the leftmost free one of some random poses, and then lets it creep to the left.
/// It tests positions against the same no-fit regions as the sweep.
fn sample(
    packing: &mut Packing<'_>,
    forms: std::ops::Range<usize>,
    samples: usize,
    size: i64,
    random: &mut Random,
) {
    let corner = |form| Placed {
        form,
        at: Point {
            x: packing.reach().x,
            y: 0,
        },
    };
    let mut best = corner(forms.start);
    for _ in 0..samples {
        let form = random.random_range(forms.clone());
        let at = Point {
            x: random.random_range(0..=best.at.x),
            y: random.random_range(0..=packing.range(form).high.y),
        };
        if packing.is_free(Placed { form, at }) {
            best = Placed { form, at };
        }
    }
    let mut stride = size;
    while stride > size / 1000 {
        let steps = [[-4, 0], [-3, -3], [-3, 3], [-1, -4], [-1, 4], [0, -4]].map(|[x, y]| Point {
            x: x * stride / 4,
            y: y * stride / 4,
        });
        match steps
            .into_iter()
            .map(|step| Placed {
                at: best.at + step,
                ..best
            })
            .find(|&moved| packing.is_free(moved))
        {
            Some(moved) => best = moved,
            None => stride /= 2,
        }
    }
    packing.add(best);
}

fn against_sampling(settings: &Settings) -> Result<()> {
    const NAME: &str = "600 plates of 30 kinds in a strip";
    const HEIGHT: f64 = 3e6;
    if !settings.wants(NAME) {
        return Ok(());
    }
    let part = |corners: &Vec<_>| {
        Part::new(
            vec![Figure::exact(outline(corners, 1e3))],
            Turns::Listed(QUARTER_TURNS.into()),
            20,
        )
    };
    let parts: Vec<_> = thirty_plates().iter().map(part).collect();
    let catalogue = Catalogue::new(&parts, 0.0, &Deadline::default()).context("no catalogue")?;
    let strip = Figure::exact(outline(
        &[[0.0, 0.0], [100.0, 0.0], [100.0, 1.0], [0.0, 1.0]],
        HEIGHT,
    ));
    let sheet = Sheet::new(&strip, 0.0, &[], &catalogue).context("no sheet")?;
    let mut row = Row::new("Bottom-left fill: density, and seconds").cell("problem", NAME);
    for samples in [0, 100, 1000] {
        let (began, mut nofit, mut random) =
            (Instant::now(), NoFit::default(), Random::seed_from_u64(0));
        let mut packing = Packing::new(&catalogue, &sheet, &mut nofit);
        for (index, part) in parts.iter().enumerate() {
            match samples {
                0 => anyhow::ensure!(packing.fill(index, part.copies) == part.copies),
                _ => (0..part.copies).for_each(|_| {
                    sample(
                        &mut packing,
                        catalogue.forms(index),
                        samples,
                        100_000,
                        &mut random,
                    )
                }),
            }
        }
        let density = 100.0 * catalogue.area() / (HEIGHT * packing.reach().x as f64);
        let column = if samples == 0 {
            "sweep".to_owned()
        } else {
            format!("{samples} samples")
        };
        row = row.cell(
            &column,
            format!("{density:.1}%, {:.2}", began.elapsed().as_secs_f64()),
        );
    }
    row.print()
}

pub fn run(settings: &Settings) -> Result<()> {
    cases(settings)?;
    against_sampling(settings)?;
    freedom(settings)
}
