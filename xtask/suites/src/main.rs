//! Measures the solver against published records and proof targets. Prints one JSON row a line.

mod certificates;
mod drawings;
mod families;
mod filters;
mod freedom;
mod layouts;
mod loading;
mod nesting;
mod patterns;
mod paving;
mod proofs;
mod scale;
mod scip;
mod sheets;
mod systems;
mod threads;

use clap::Parser;
use xtask::row;

/// What every suite is told.
#[derive(Parser)]
pub struct Settings {
    /// The suite to run.
    suite: String,
    /// The folder of instances, for the suites that read some.
    pub data: Option<std::path::PathBuf>,
    /// Run a small slice, in about 15 seconds.
    #[arg(long)]
    pub quick: bool,
    /// Run only the rows whose first cell holds this text.
    #[arg(long)]
    pub only: Option<String>,
}

impl Settings {
    /// Whether this row is to be run.
    pub fn wants(&self, row: &str) -> bool {
        self.only.as_deref().is_none_or(|only| row.contains(only))
    }
}

fn main() -> anyhow::Result<()> {
    let settings = Settings::parse();
    match settings.suite.as_str() {
        "certificates" => certificates::run(&settings),
        "drawings" => drawings::run(&settings),
        "filters" => filters::run(&settings),
        "layouts" => layouts::run(&settings),
        "patterns" => patterns::run(&settings),
        "loading" => loading::run(&settings),
        "nesting" => nesting::run(&settings),
        "proofs" => proofs::run(&settings),
        "scale" => scale::run(&settings),
        scale::CHILD => scale::run_child(&settings),
        "scip" => scip::run(&settings),
        "sheets" => sheets::run(&settings),
        "systems" => systems::run(&settings).and_then(|()| paving::run(&settings)),
        other => anyhow::bail!("there is no suite named {other}"),
    }
}
