//! Real drawings against their known parts, and the growth of the time to import.

use std::collections::HashMap;
use std::f64::consts::PI;
use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result};
use geost::file::{Order, Unit};
use serde_json::Value;

use crate::Settings;
use crate::row::Row;

pub fn run(settings: &Settings) -> Result<()> {
    match settings
        .data
        .as_ref()
        .map(|data| data.join("drawings"))
        .filter(|folder| folder.is_dir())
    {
        Some(folder) => known(&folder)?,
        None => Row::new("Drawings")
            .cell("file", "skipped: no folder of drawings")
            .print()?,
    }
    growth()
}

/// Imports a file with default settings, and gives the objects, the notes and the seconds.
fn import(path: &Path, unit: Unit) -> Result<(Vec<Value>, String, f64)> {
    let mut order = Order::default();
    (order.files, order.unit) = (vec![path.display().to_string()], Some(unit));
    let start = Instant::now();
    let import = order.import()?;
    let (text, seconds) = (import.to_json(), start.elapsed().as_secs_f64());
    let objects = serde_json::from_str::<Value>(&text)?["object"]
        .as_array()
        .cloned();
    Ok((
        objects.context("no objects")?,
        import.origin.files[0].notes.join("; "),
        seconds,
    ))
}

fn area(shape: &Value) -> f64 {
    let number = |value: &Value| value.as_f64().unwrap_or(0.0);
    let Some(points) = shape["points"].as_array() else {
        return PI * number(&shape["radius"]).powi(2);
    };
    let edges = points.iter().zip(points.iter().cycle().skip(1));
    let swept = edges.map(|(from, to)| {
        let [x, y, bulge, u, v] = [&from[0], &from[1], &from[2], &to[0], &to[1]].map(number);
        let angle = 4.0 * bulge.atan();
        let radius = (u - x).hypot(v - y) / (2.0 * (angle / 2.0).sin());
        x * v - y * u
            + if bulge == 0.0 {
                0.0
            } else {
                radius * radius * (angle - angle.sin())
            }
    });
    swept.sum::<f64>().abs() / 2.0
}

/// The parts, the holes and the net area.
fn totals(objects: &[Value]) -> [f64; 3] {
    objects
        .iter()
        .fold([0.0; 3], |[parts, holes, net], object| {
            let count = object["count"].as_f64().unwrap_or(1.0);
            let own = object["holes"].as_array().map_or(&[][..], Vec::as_slice);
            let area = area(object) - own.iter().map(area).sum::<f64>();
            [
                parts + count,
                holes + count * own.len() as f64,
                net + count * area,
            ]
        })
}

fn known(folder: &Path) -> Result<()> {
    let table = std::fs::read_to_string(folder.join("drawings.tsv"))?;
    let mut lines = table.lines().map(|line| line.split('\t'));
    let header = lines.next().context("the table is empty")?;
    for line in lines {
        let row: HashMap<_, _> = header.clone().zip(line).collect();
        let unit = if row["unit"] == "inch" {
            Unit::Inch
        } else {
            Unit::Millimetre
        };
        let (objects, notes, seconds) = import(&folder.join(row["file"]), unit)?;
        let [parts, holes, net] = totals(&objects);
        let error = net / row["net_area"].parse::<f64>()? - 1.0;
        let agrees = parts == row["parts"].parse::<f64>()?
            && holes == row["holes"].parse::<f64>()?
            && error.abs() <= 1e-4;
        let names_gap = row["ambiguous"].starts_with("GAPS") && notes.contains("--join");
        Row::new("Drawings")
            .cell("file", row["file"])
            .cell("parts", format!("{parts} of {}", row["parts"]))
            .cell("holes", format!("{holes} of {}", row["holes"]))
            .cell(
                "area",
                if names_gap {
                    "names the gap".to_owned()
                } else {
                    format!("{error:+.1e}")
                },
            )
            .cell("seconds", format!("{seconds:.3}"))
            .met((agrees || names_gap) && seconds < 1.0)
            .print()?;
    }
    Ok(())
}

/// Plates of five entities each, no two alike: four loose lines and a hole.
fn plates(entities: u32) -> String {
    let mut text = "0\nSECTION\n2\nENTITIES\n".to_owned();
    for plate in 0..entities / 5 {
        let (x, y) = (f64::from(plate % 140) * 40.0, f64::from(plate / 140) * 20.0);
        let right = x + 12.0 + f64::from(plate) / 1000.0;
        let corners = [[x, y], [right, y], [right, y + 10.0], [x, y + 10.0], [x, y]];
        for side in [2, 0, 3, 1] {
            let ([x, y], [u, v]) = (corners[side], corners[side + 1]);
            text += &format!("0\nLINE\n10\n{x}\n20\n{y}\n11\n{u}\n21\n{v}\n");
        }
        text += &format!("0\nCIRCLE\n10\n{}\n20\n{}\n40\n2\n", x + 5.0, y + 5.0);
    }
    text + "0\nENDSEC\n0\nEOF\n"
}

fn growth() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("plates.dxf");
    let mut seconds = [f64::INFINITY; 2];
    for (entities, best) in [10_000, 100_000].into_iter().zip(&mut seconds) {
        std::fs::write(&path, plates(entities))?;
        for _ in 0..3 {
            let (objects, _, taken) = import(&path, Unit::Millimetre)?;
            anyhow::ensure!(
                totals(&objects)[..2] == [f64::from(entities / 5); 2],
                "parts were lost"
            );
            *best = best.min(taken);
        }
    }
    Row::new("Growth of the time to import, the best of three runs")
        .cell("10,000 entities, s", format!("{:.3}", seconds[0]))
        .cell("100,000 entities, s", format!("{:.3}", seconds[1]))
        .cell(
            "ratio, at most 15",
            format!("{:.1}", seconds[1] / seconds[0]),
        )
        .met(seconds[1] <= 15.0 * seconds[0])
        .print()
}
