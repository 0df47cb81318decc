//! HC4 and inflation on each instruction path of the machine, one box at a time and in lanes.

use anyhow::Result;
use xtask::row::Row;

use super::{SuiteRun, Times, duration};

/// The boxes in one iteration of these benchmarks.
const BOXES: f64 = 1024.0;

/// How many times the rate for single boxes the lanes are to reach on the FMA path.
const LANE_GAIN: f64 = 3.0;

/// Each benchmark with its target and Ibex 2.9.1's figure, both in inari multiplications.
const WORK: [(&str, &str, f64, f64); 3] = [
    (
        "HC4 on a four-variable distance constraint",
        "hc4/distance",
        7.0,
        33.0,
    ),
    ("generic inflation of a disc", "inflate/disc", 14.0, 68.0),
    (
        "generic inflation of a rotated ellipse",
        "inflate/rotated-ellipse",
        50.0,
        252.0,
    ),
];

/// `unit` is the time of one multiplication in inari.
pub fn add_rows(run: &mut SuiteRun, times: &Times, unit: Option<f64>) -> Result<()> {
    let mut in_lanes = Vec::new();
    for (work, name, goal, ibex) in WORK {
        let singles = times.under("single/").filter_map(|(rest, time)| {
            Some((rest.strip_suffix(name)?.trim_end_matches('/'), time / BOXES))
        });
        for (path, single) in singles {
            let lanes = times.of(&format!("lanes/{path}/{name}"))? / BOXES;
            let has_target = path != "Portable";
            let mut row = Row::new("HC4 and inflation of one box, in inari multiplications")
                .cell("Work", work)
                .cell("Path", path)
                .cell("Time", duration(single))
                .cell(
                    "Multiplications",
                    unit.map_or("skipped".to_owned(), |unit| format!("{:.1}", single / unit)),
                )
                .cell(
                    "Target",
                    if has_target {
                        goal.to_string()
                    } else {
                        String::new()
                    },
                )
                .cell("Ibex, quoted", ibex);
            row.met = unit
                .filter(|_| has_target)
                .map(|unit| single / unit <= goal);
            run.add(row);
            in_lanes.push(lane_row(work, path, single, lanes));
        }
    }
    in_lanes.into_iter().for_each(|row| run.add(row));
    Ok(())
}

fn lane_row(work: &str, path: &str, single: f64, lanes: f64) -> Row {
    let goal = (path == "Fma").then_some(LANE_GAIN);
    let mut row = Row::new("HC4 and inflation in vector lanes")
        .cell("Work", work)
        .cell("Path", path)
        .cell("A box alone", duration(single))
        .cell("A box in lanes", duration(lanes))
        .cell("Times as fast", format!("{:.2}", single / lanes))
        .cell(
            "Target",
            goal.map_or(String::new(), |goal| goal.to_string()),
        );
    row.met = goal.map(|goal| single / lanes >= goal);
    row
}
