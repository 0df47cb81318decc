//! Runs the suites and writes one report.

mod kernels;
mod plot;
mod report;

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};
use clap::ValueEnum;
use xtask::row::Row;

use crate::shell::{Run, cargo, command, root, target};
use report::{Report, SuiteRun};

/// Every build selects these and some benchmark, so that features agree and nothing is built twice.
const PACKAGES: &str = "-p geost-interval -p geost-expr -p geost-inner-inflate -p geost-sweep -p geost-check -p geost -p xtask-suites";

#[derive(clap::Args)]
pub struct Settings {
    /// The suites to run, all of them by default, then the folder of instances that some read.
    #[arg(value_name = "SUITE|DIR")]
    words: Vec<String>,
    /// Run a slice of each: about two minutes in all, once built.
    #[arg(long)]
    quick: bool,
    /// The folder of the report. Suites that are not run keep their figures there.
    #[arg(long, default_value = "reports")]
    out: PathBuf,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Suite {
    /// Interval operations against inari, HC4, inflation and the sweep.
    Kernels,
    /// The checker on tight layouts.
    Certify,
    /// Layouts against the published records.
    Layouts,
    /// Repeated parts, and the sweep against sampling.
    Patterns,
    /// Boxes, rectangles and pallets, against the best known and packingsolver.
    Loading,
    /// Strips of real parts against sparrow, from the folder DIR.
    Nesting,
    /// First layouts of many parts.
    Scale,
    /// Shop jobs and jigsaws on several sheets.
    Sheets,
    /// Importing real drawings, and large ones.
    Drawings,
    /// Infeasibility and optimality.
    Proofs,
    /// Writing and verifying certificates, and proofs in shards.
    Certificates,
    /// Sweeping against propagation.
    Filters,
    /// Roots and minima of the Minibex files in the folder, and pavings.
    Systems,
    /// The same questions put to SCIP.
    Scip,
}

impl Suite {
    fn name(self) -> String {
        self.to_possible_value()
            .map(|value| value.get_name().to_owned())
            .unwrap_or_default()
    }
}

impl Settings {
    /// The suites that are named, and the folder. A last word that names no suite is the folder.
    fn selection(&self) -> Result<(Vec<Suite>, Option<PathBuf>)> {
        let mut suites = Vec::new();
        for (index, word) in self.words.iter().enumerate() {
            let is_folder = word.contains(std::path::is_separator) || Path::new(word).is_dir();
            match Suite::from_str(word, false) {
                Ok(suite) => suites.push(suite),
                Err(_) if is_folder && index + 1 == self.words.len() => {
                    return Ok((suites, Some(std::path::absolute(word)?)));
                }
                Err(_) => {
                    let names: Vec<_> = Suite::value_variants()
                        .iter()
                        .map(|one| one.name())
                        .collect();
                    bail!(
                        "there is no suite named {word}; there are {}",
                        names.join(", ")
                    );
                }
            }
        }
        Ok((suites, None))
    }
}

pub fn run(settings: &Settings) -> Result<()> {
    let (suites, data) = settings.selection()?;
    let folder = root().join(&settings.out);
    let mut report = Report::open(&folder)?;
    let all = Suite::value_variants();
    for &suite in all
        .iter()
        .filter(|suite| suites.is_empty() || suites.contains(suite))
    {
        let mut run = SuiteRun {
            name: suite.name(),
            quick: settings.quick,
            date: command("date -u +%F").read()?.trim().to_owned(),
            machine: machine()?,
            commands: Vec::new(),
            skipped: Vec::new(),
            rows: Vec::new(),
        };
        println!("Suite {}", run.name);
        match suite {
            Suite::Kernels => kernels::measure(&mut run)?,
            Suite::Certify => kernels::certify(&mut run)?,
            _ => run.solver_suite(data.as_deref())?,
        }
        report.suites.retain(|earlier| earlier.name != run.name);
        report.suites.push(run);
        report
            .suites
            .sort_by_key(|run| all.iter().position(|suite| suite.name() == run.name));
        // Saved after each suite, so that a long run that is stopped keeps what it has.
        report.save(&folder)?;
    }
    println!("Wrote {}", folder.join("report.md").display());
    Ok(())
}

impl SuiteRun {
    /// Runs a command, lists it in the report, and returns what it printed.
    fn read(&mut self, command: &mut Command) -> Result<String> {
        if !self.commands.contains(&command.line()) {
            self.commands.push(command.line());
        }
        command.read()
    }

    fn add(&mut self, row: Row) {
        let cells: Vec<&str> = row.cells.iter().map(|(_, cell)| cell.as_str()).collect();
        println!("  {}  {}", cells.join(" | "), report::verdict(&row));
        self.rows.push(row);
    }

    fn solver_suite(&mut self, data: Option<&Path>) -> Result<()> {
        cargo(&format!(
            "build --quiet --release {PACKAGES} --bin xtask-suites --bench certify"
        ))
        .run()?;
        let mut suite = built("xtask-suites")?;
        suite.arg(&self.name).args(self.quick.then_some("--quick"));
        // The report names no folder of the machine that it was made on.
        self.commands.push(suite.line());
        suite.args(data);
        let mut child = suite.stdout(Stdio::piped()).spawn()?;
        for line in BufReader::new(child.stdout.take().context("the suite has no output")?).lines()
        {
            self.add(serde_json::from_str(&line?)?);
        }
        ensure!(child.wait()?.success(), "`{}` failed", suite.line());
        Ok(())
    }
}

fn built(program: &str) -> Result<Command> {
    Ok(Command::new(target()?.join("release").join(program)))
}

fn machine() -> Result<String> {
    let details = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = details
        .lines()
        .find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let vectors = if details.contains(" avx512f") {
        " with AVX-512"
    } else {
        ""
    };
    Ok(format!(
        "{} cores of {}{vectors}, {}, {}",
        std::thread::available_parallelism()?,
        model.map_or(std::env::consts::ARCH, |(_, name)| name),
        std::env::consts::OS,
        command("rustc --version").read()?.trim(),
    ))
}
