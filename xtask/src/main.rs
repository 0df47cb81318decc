//! Project tasks. This program builds in seconds and needs no C library, so that it can install
//! what the others lack.

mod bench;
#[cfg(test)]
mod layering;
mod packages;
mod python;
mod shell;
mod tools;
mod workspace;

use std::process::{Command, ExitCode};

use anyhow::Result;
use clap::Parser;

use shell::{Run, cargo, root};

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about = "Project tasks")]
enum Task {
    /// Run every test, installing what the machine lacks.
    Test {
        /// Run the property tests on many more cases.
        #[arg(long)]
        full: bool,
    },
    /// Run ruff and mypy on the Python in the project.
    LintPython,
    /// Check f64 results against MPFR and exact rationals: [--cases N] [--seed S].
    #[command(disable_help_flag = true)]
    Verify(Forwarded),
    /// Run a folder of ITF1788 test vectors on both back ends: DIR.
    #[command(disable_help_flag = true)]
    Conformance(Forwarded),
    /// Measure against the peers and the records, and write a report.
    Bench(bench::Settings),
    /// Package each crate, then build, test and install it outside the checkout.
    Packages(packages::Settings),
}

#[derive(clap::Args)]
struct Forwarded {
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<String>,
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Test { full } => test(full),
        Task::LintPython => python::lint(),
        Task::Verify(forwarded) => forward("xtask-verify", "release", &forwarded),
        Task::Conformance(forwarded) => forward("xtask-conformance", "dev", &forwarded),
        Task::Bench(settings) => bench::run(&settings),
        Task::Packages(settings) => packages::check(&settings),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

/// Runs one of the programs that need MPFR, in the caller's folder.
fn forward(package: &str, profile: &str, forwarded: &Forwarded) -> Result<()> {
    tools::install_for_mpfr()?;
    cargo("run --quiet --all-features --package")
        .args([package, "--profile", profile, "--"])
        .args(&forwarded.arguments)
        .current_dir(std::env::current_dir()?)
        .run()
}

fn test(full: bool) -> Result<()> {
    tools::install_for_mpfr()?;
    cargo("test --workspace --all-features")
        .env("GEOST_PYTHON", python::install()?)
        .envs(full.then_some(("GEOST_FULL", "1")))
        .run()?;
    // The same selection as above, so that no library is built again.
    cargo("build --quiet --workspace --all-features --bin xtask-verify --bin xtask-conformance --test library").run()?;
    let built = |name: &str| -> Result<Command> {
        Ok(Command::new(shell::target()?.join("debug").join(name)))
    };
    built("xtask-verify")?
        .args(["--cases", "5000", "--seed", "1"])
        .current_dir(root())
        .run()?;
    let vectors = root().join("../shared/data/itf1788");
    if vectors.is_dir() {
        built("xtask-conformance")?.arg(vectors).run()
    } else {
        println!(
            "conformance skipped: no test vectors in {}",
            vectors.display()
        );
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The tasks take minutes, and one of them runs this test, so the manual's are only parsed.
    #[test]
    fn the_tasks_in_the_manual_exist() {
        let docs = std::fs::read_dir(root().join("docs"))
            .unwrap()
            .map(|entry| entry.unwrap().path());
        let pages = docs
            .chain(["README.md", "CONTRIBUTING.md"].map(|page| root().join(page)))
            .filter(|page| page.is_file());
        let text: String = pages
            .filter_map(|page| std::fs::read_to_string(page).ok())
            .collect();
        let commands: Vec<_> = text
            .lines()
            .filter_map(|line| line.strip_prefix("cargo xtask "))
            .collect();
        assert!(commands.iter().any(|command| command.starts_with("test")));
        for command in commands {
            let words = command.split_whitespace().take_while(|word| *word != "#");
            assert!(
                Task::try_parse_from(["xtask"].into_iter().chain(words)).is_ok(),
                "{command}"
            );
        }
    }
}
