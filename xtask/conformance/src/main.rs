//! Runs the cases of a folder of ITF1788 `.itl` files on both back ends.

mod decorated;
mod itl;
mod judge;
mod operations;
mod report;
mod value;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Parser;

use report::Report;

/// Runs ITF1788 test vectors on the f64 back end, and on MPFR at 53 bits.
#[derive(Parser)]
#[command(name = "cargo xtask conformance")]
struct Arguments {
    /// A folder of `.itl` files.
    folder: PathBuf,
}

fn run(arguments: &Arguments) -> Result<Report> {
    let folder = arguments.folder.display();
    let entries =
        std::fs::read_dir(&arguments.folder).with_context(|| format!("cannot read {folder}"))?;
    let mut files = entries
        .map(|entry| Ok(entry?.path()))
        .collect::<Result<Vec<_>>>()?;
    files.retain(|path| {
        path.extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("itl"))
    });
    files.sort();
    let mut report = Report::default();
    for file in files {
        let bytes =
            std::fs::read(&file).with_context(|| format!("cannot read {}", file.display()))?;
        report.run(
            &file.display().to_string(),
            &String::from_utf8_lossy(&bytes),
        );
    }
    ensure!(
        report.has_run_a_case(),
        "{folder} holds no .itl file with a case that can be run"
    );
    Ok(report)
}

fn main() -> ExitCode {
    match run(&Arguments::parse()) {
        Ok(report) => {
            print!("{report}");
            ExitCode::from(u8::from(report.has_failures()))
        }
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}
