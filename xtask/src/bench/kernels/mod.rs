//! Times of single operations, from criterion and from the comparison with inari.

mod paths;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use serde_json::Value;
use xtask::row::{Point, Row};

use super::report::SuiteRun;
use super::{PACKAGES, built};
use crate::shell::{Run, cargo, target};
use crate::tools;

/// Nanoseconds, by the name of the benchmark.
#[derive(Default)]
struct Times(BTreeMap<String, f64>);

impl Times {
    fn of(&self, name: &str) -> Result<f64> {
        self.0
            .get(name)
            .copied()
            .with_context(|| format!("no benchmark is named {name}"))
    }

    fn under<'t>(&'t self, prefix: &'t str) -> impl Iterator<Item = (&'t str, f64)> {
        self.0
            .iter()
            .filter_map(move |(name, &time)| Some((name.strip_prefix(prefix)?, time)))
    }
}

/// Each operation with the CPU that inari is built for and how many times as fast we mean to be.
const AGAINST_INARI: [(&str, &str, Option<f64>); 12] = [
    ("single/add", "haswell", Some(1.0)),
    ("single/mul", "haswell", Some(2.0)),
    ("single/div", "haswell", Some(1.0)),
    ("single/sqr", "haswell", Some(1.0)),
    ("single/sqrt", "haswell", Some(1.0)),
    ("slice/add", "native", Some(1.0)),
    ("slice/mul", "native", Some(4.0)),
    ("slice/div", "native", Some(4.0)),
    ("slice/sqr", "native", Some(4.0)),
    ("slice/sqrt", "native", None),
    ("single/sin", "haswell", Some(20.0)),
    ("single/exp", "haswell", Some(20.0)),
];

const LIBRARIES: &str = "--bench operations --bench tape --bench inflate --bench leftmost";

pub fn measure(run: &mut SuiteRun) -> Result<()> {
    // Everything is built first, so that the runs follow each other on an idle machine.
    cargo(&format!(
        "build --quiet --release {PACKAGES} {LIBRARIES} --example growth"
    ))
    .run()?;
    peer("build", None)?.run()?;
    let build_inari =
        |cpu| tools::install_for_mpfr().and_then(|()| peer("build", Some(cpu))?.run());
    let inari_builds = build_inari("haswell").and_then(|()| build_inari("native"));

    let ours = peer_times(run, None)?;
    let inari = inari_builds.and_then(|()| {
        Ok([
            peer_times(run, Some("haswell"))?,
            peer_times(run, Some("native"))?,
        ])
    });
    let inari = inari
        .inspect_err(|_| {
            run.skipped
                .push("inari, which does not build or run here".to_owned())
        })
        .ok();
    let times = criterion(run, LIBRARIES)?;
    let growth: Value = serde_json::from_str(&run.read(built("examples/growth")?.arg("--json"))?)?;

    against_inari(run, &ours, inari.as_ref())?;
    let unit = inari.map(|[haswell, _]| haswell.of("single/mul"));
    paths::add_rows(run, &times, unit.transpose()?)?;
    against_length(run, &times)?;
    leftmost(run, &times)?;
    run.add(
        Row::new("The growth pass on a rotated ellipse")
            .cell("Plain", format!("{} ns", growth["plain_ns"]))
            .cell("Grown", format!("{} ns", growth["grown_ns"]))
            .cell("Median area, grown over plain", &growth["median_area_gain"])
            .cell(
                "Room left on the loosest face, in widths",
                format!(
                    "{} plain, {} grown",
                    growth["plain_room_widths"], growth["grown_room_widths"]
                ),
            ),
    );
    list(
        run,
        "Every criterion benchmark (interval/ runs 4,096 operations, and single/ and lanes/ 1,024 boxes)",
        &times,
    );
    Ok(())
}

pub fn certify(run: &mut SuiteRun) -> Result<()> {
    let times = criterion(run, "--bench certify")?;
    list(run, "Certifying tight layouts", &times);
    Ok(())
}

/// The comparison program: ours with no flags, or inari's for a CPU.
fn peer(verb: &str, inari_cpu: Option<&str>) -> Result<Command> {
    let mut peer = cargo(&format!(
        "{verb} --quiet --release --manifest-path xtask/peers/Cargo.toml --target-dir"
    ));
    peer.arg(target()?.join("peers").join(inari_cpu.unwrap_or("geost")));
    if let Some(cpu) = inari_cpu {
        peer.args(["--features", "inari"])
            .env("RUSTFLAGS", format!("-C target-cpu={cpu}"));
    }
    Ok(peer)
}

fn peer_times(run: &mut SuiteRun, inari_cpu: Option<&str>) -> Result<Times> {
    let mut times = Times::default();
    for line in run.read(&mut peer("run", inari_cpu)?)?.lines() {
        let timing: Value = serde_json::from_str(line)?;
        let (name, time) = timing["name"]
            .as_str()
            .zip(timing["ns"].as_f64())
            .context("not a timing")?;
        times.0.insert(name.to_owned(), time);
    }
    Ok(times)
}

fn criterion(run: &mut SuiteRun, benches: &str) -> Result<Times> {
    let (warm_up, measurement) = if run.quick { (0.05, 0.15) } else { (0.3, 1.2) };
    let results = tempfile::tempdir()?;
    let settings = format!(
        "--quiet --warm-up-time {warm_up} --measurement-time {measurement} --sample-size 10 --nresamples 2000"
    );
    let mut bench = cargo(&format!("bench --quiet {PACKAGES} {benches} -- {settings}"));
    run.read(bench.env("CRITERION_HOME", results.path()))?;
    let mut times = Times::default();
    gather(results.path(), &mut times)?;
    Ok(times)
}

fn gather(folder: &Path, times: &mut Times) -> Result<()> {
    let json = |file: &str| -> Result<Value> {
        Ok(serde_json::from_slice(&fs::read(folder.join(file))?)?)
    };
    if folder.join("new/benchmark.json").is_file() {
        let (benchmark, estimates) = (json("new/benchmark.json")?, json("new/estimates.json")?);
        let median = benchmark["full_id"]
            .as_str()
            .zip(estimates["median"]["point_estimate"].as_f64());
        let (name, time) = median.context("criterion wrote no median")?;
        times.0.insert(name.to_owned(), time);
    }
    let inner = fs::read_dir(folder)?.flatten().map(|entry| entry.path());
    inner
        .filter(|path| path.is_dir())
        .try_for_each(|path| gather(&path, times))
}

fn duration(nanoseconds: f64) -> String {
    let units = [(1e9, "s"), (1e6, "ms"), (1e3, "µs")];
    let (size, unit) = units
        .into_iter()
        .find(|&(size, _)| nanoseconds >= size)
        .unwrap_or((1.0, "ns"));
    let value = nanoseconds / size;
    format!(
        "{value:.*} {unit}",
        usize::from(value < 100.0) + usize::from(value < 10.0)
    )
}

fn against_inari(run: &mut SuiteRun, ours: &Times, inari: Option<&[Times; 2]>) -> Result<()> {
    for (name, cpu, goal) in AGAINST_INARI {
        let time = ours.of(name)?;
        let theirs = inari
            .map(|times| times[usize::from(cpu == "native")].of(name))
            .transpose()?;
        let mut row = Row::new("Interval operations against inari")
            .cell("Operation", name.replace('/', " "))
            .cell("geost", duration(time))
            .cell(
                "inari",
                theirs.map_or("skipped".to_owned(), |theirs| {
                    format!("{} ({cpu})", duration(theirs))
                }),
            )
            .cell(
                "Times as fast",
                theirs.map_or(String::new(), |theirs| format!("{:.2}", theirs / time)),
            )
            .cell(
                "Target",
                goal.map_or(String::new(), |goal| goal.to_string()),
            );
        row.met = theirs.zip(goal).map(|(theirs, goal)| theirs / time >= goal);
        run.add(row);
    }
    Ok(())
}

fn against_length(run: &mut SuiteRun, times: &Times) -> Result<()> {
    let lengths = times
        .under("inflate/length/")
        .map(|(nodes, time)| Ok((nodes.parse()?, time)));
    let mut lengths: Vec<(u32, f64)> = lengths.collect::<Result<_>>()?;
    lengths.sort_by_key(|&(nodes, _)| nodes);
    let each = |&(nodes, time): &(u32, f64)| time / f64::from(nodes);
    let first = lengths
        .first()
        .map(each)
        .context("no benchmark of length")?;
    for entry @ &(nodes, time) in &lengths {
        let point = Point {
            series: "inflation".to_owned(),
            x_label: "nodes".to_owned(),
            y_label: "ns".to_owned(),
            x: nodes.into(),
            y: time,
        };
        let row = Row::new("Inflation against expression length")
            .cell("Nodes", nodes)
            .cell("Time", duration(time))
            .cell("A node", duration(each(entry)))
            .cell("Target", "linear: a node within twice the shortest's");
        run.add(row.met(each(entry) <= 2.0 * first).points(vec![point]));
    }
    Ok(())
}

fn leftmost(run: &mut SuiteRun, times: &Times) -> Result<()> {
    const GOAL: f64 = 5.0;
    let baseline = times.of("leftmost/hc4-bisection")?;
    for (method, time) in times.under("leftmost/") {
        let is_judged = method == "frontier";
        let mut row = Row::new("Leftmost free position among 1,000 discs, to 1e-6")
            .cell("Method", method)
            .cell("Time", duration(time))
            .cell(
                "Times as fast as HC4 with bisection",
                format!("{:.2}", baseline / time),
            )
            .cell(
                "Target",
                if is_judged {
                    GOAL.to_string()
                } else {
                    String::new()
                },
            );
        row.met = is_judged.then_some(baseline / time >= GOAL);
        run.add(row);
    }
    Ok(())
}

fn list(run: &mut SuiteRun, table: &str, times: &Times) {
    for (name, &time) in &times.0 {
        run.add(
            Row::new(table)
                .cell("Benchmark", name)
                .cell("Median time", duration(time)),
        );
    }
}
