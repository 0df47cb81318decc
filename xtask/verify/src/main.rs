//! Checks the interval crates against MPFR and exact rationals. See `docs/verification.md`.

mod case;
mod check;
mod oracle;
mod report;
mod run;
#[cfg(test)]
mod tests;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Parser;

/// Check enclosures, HC4, inflation and sweeping against MPFR and exact rationals.
#[derive(Parser)]
#[command(bin_name = "cargo xtask verify")]
struct Arguments {
    /// How many random cases to run.
    #[arg(long, default_value_t = 100_000, value_parser = clap::value_parser!(u64).range(1..))]
    cases: u64,
    /// The same seed gives the same cases.
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Run only the case with this number.
    #[arg(long, conflicts_with = "cases", value_parser = clap::value_parser!(u64).range(..u64::MAX))]
    case: Option<u64>,
    /// Where to write the report, which is also printed.
    #[arg(long, default_value = "target/verify/report.md")]
    report: PathBuf,
}

fn main() -> ExitCode {
    match verify(&Arguments::parse()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}

fn verify(arguments: &Arguments) -> Result<bool> {
    let path = &arguments.report;
    let cannot_write = || format!("cannot write {}", path.display());
    path.parent()
        .map(std::fs::create_dir_all)
        .transpose()
        .with_context(cannot_write)?;
    let mut file = std::fs::File::create(path).with_context(cannot_write)?;

    let cases = arguments
        .case
        .map_or(0..arguments.cases, |only| only..only + 1);
    let summary = run::run::<f64>(arguments.seed, cases);
    let report = summary.to_string();
    file.write_all(report.as_bytes())
        .with_context(cannot_write)?;
    // A closed pipe must not change the verdict.
    let _ = writeln!(
        std::io::stdout(),
        "{report}The report is in {}.",
        path.display()
    );
    Ok(summary.failures.is_empty())
}
