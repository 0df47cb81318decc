//! More freedom, or a smaller part, must never give a clearly longer strip. The jobs are generated.

use std::f64::consts::TAU;
use std::fmt::Write;

use anyhow::Result;
use geost::Problem;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::Settings;
use crate::nesting::minimize;
use crate::row::Row;

/// Two runs of one job differ by about this much.
const CLEARLY_LONGER: f64 = 1.02;

/// Each allows all that the one before it does: its title, its turns, and whether parts are notched.
const STAGES: [(&str, &str, bool); 5] = [
    ("Fixed", "[0]", false),
    ("Half turns", "[0, 180]", false),
    ("Quarter turns", "[0, 90, 180, 270]", false),
    ("Free", "\"free\"", false),
    ("Free and notched", "\"free\"", true),
];

/// The corners of a plate with a bevel, an angle bracket or a blob.
fn outline(random: &mut impl Rng) -> Vec<[f64; 2]> {
    let [width, height] = [0, 1].map(|_| f64::from(random.random_range(30..120)));
    let [x, y] = [width, height].map(|side| (side * random.random_range(0.3..0.7)).round());
    match random.random_range(0..3) {
        0 => vec![
            [0.0, 0.0],
            [width, 0.0],
            [width, y],
            [x, height],
            [0.0, height],
        ],
        1 => vec![
            [0.0, 0.0],
            [width, 0.0],
            [width, y],
            [x, y],
            [x, height],
            [0.0, height],
        ],
        _ => (0..9)
            .map(|corner| {
                let (angle, reach) = (TAU * f64::from(corner) / 9.0, random.random_range(0.4..0.6));
                [
                    (width * reach * angle.cos()).round(),
                    (height * reach * angle.sin()).round(),
                ]
            })
            .collect(),
    }
}

/// Cuts a small notch into the middle of the first side.
fn notch(corners: &mut Vec<[f64; 2]>) {
    let ([x, y], [across, up]) = (
        corners[0],
        [0, 1].map(|axis| corners[1][axis] - corners[0][axis]),
    );
    let at = |along: f64, inward: f64| {
        [
            x + along * across - inward * up,
            y + along * up + inward * across,
        ]
    };
    corners.splice(
        1..1,
        [
            at(0.4375, 0.0),
            at(0.4375, 0.0625),
            at(0.5625, 0.0625),
            at(0.5625, 0.0),
        ],
    );
}

fn job(seed: u64, turns: &str, is_notched: bool) -> Result<Problem> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut text = "minimize = \"length\"\nunknowns = { length = [0, inf] }\n".to_owned();
    writeln!(
        text,
        "container = {{ shape = \"box\", size = [\"length\", {}] }}",
        random.random_range(250..400)
    )?;
    let kinds = [2, 8, 24][seed as usize % 3];
    for _ in 0..kinds {
        let mut corners = outline(&mut random);
        if is_notched {
            notch(&mut corners);
        }
        writeln!(
            text,
            "[[object]]\nshape = \"polygon\"\npoints = {corners:?}\ncount = {}\nrotate = {turns}",
            24 / kinds
        )?;
    }
    Ok(text.parse()?)
}

pub fn run(settings: &Settings) -> Result<()> {
    let (jobs, seconds) = if settings.quick { (3, 1.0) } else { (9, 4.0) };
    for seed in (0..jobs).filter(|_| settings.wants("generated")) {
        let mut row = Row::new("Strip length as freedom grows, one thread")
            .cell("Job", format!("generated {seed}"));
        let (mut least, mut worst) = (f64::INFINITY, 0.0_f64);
        for (title, turns, is_notched) in STAGES {
            let (length, _) = minimize(&job(seed, turns, is_notched)?, seconds, 1, 1)?;
            (worst, least) = (worst.max(length / least), least.min(length));
            row = row.cell(title, format!("{length:.1}"));
        }
        row.cell("Worst over a restriction", format!("{worst:.3}"))
            .cell("Target", CLEARLY_LONGER)
            .met(worst <= CLEARLY_LONGER)
            .print()?;
    }
    Ok(())
}
