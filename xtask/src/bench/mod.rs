//! Benchmarks.
#[derive(clap::Args)]
pub struct Settings {}
pub fn run(_: &Settings) -> anyhow::Result<()> {
    anyhow::bail!("no suites yet")
}
