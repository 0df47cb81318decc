//! Runs other programs.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

/// The root of the workspace.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .expect("xtask is a folder of the workspace")
}

/// Where cargo puts what it builds.
pub fn target() -> Result<PathBuf> {
    let metadata: serde_json::Value =
        serde_json::from_str(&cargo("metadata --no-deps --format-version 1").read()?)?;
    Ok(metadata["target_directory"]
        .as_str()
        .context("cargo names no target folder")?
        .into())
}

/// A command in the root of the workspace, from its words.
pub fn command(words: &str) -> Command {
    let mut words = words.split_whitespace();
    let mut command = Command::new(words.next().unwrap_or_default());
    command.args(words).current_dir(root());
    command
}

pub fn cargo(arguments: &str) -> Command {
    let mut cargo = command(&format!("cargo {arguments}"));
    // Build scripts watch these, and would run again whenever they differ from a plain shell's.
    let describes_xtask =
        |name: &str| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_");
    for (name, _) in
        std::env::vars_os().filter(|(name, _)| name.to_str().is_some_and(describes_xtask))
    {
        cargo.env_remove(name);
    }
    cargo
}

pub trait Run {
    /// The command as one would type it.
    fn line(&self) -> String;
    fn run(&mut self) -> Result<()>;
    /// Runs it and returns its standard output.
    fn read(&mut self) -> Result<String>;
}

impl Run for Command {
    fn line(&self) -> String {
        let flags = self
            .get_envs()
            .find_map(|(name, value)| value.filter(|_| name == "RUSTFLAGS"));
        let flags = flags.map(|flags| format!("RUSTFLAGS='{}'", flags.display()));
        let words = [self.get_program()].into_iter().chain(self.get_args());
        let relative = |word| {
            Path::new(word)
                .strip_prefix(root())
                .unwrap_or(Path::new(word))
                .display()
                .to_string()
        };
        flags
            .into_iter()
            .chain(words.map(relative))
            .collect::<Vec<_>>()
            .join(" ")
    }

    fn run(&mut self) -> Result<()> {
        let status = self
            .status()
            .with_context(|| format!("could not start `{}`", self.line()))?;
        ensure!(status.success(), "`{}` failed: {status}", self.line());
        Ok(())
    }

    fn read(&mut self) -> Result<String> {
        let output = self
            .stderr(Stdio::inherit())
            .output()
            .with_context(|| format!("could not start `{}`", self.line()))?;
        ensure!(
            output.status.success(),
            "`{}` failed: {}",
            self.line(),
            output.status
        );
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    }
}
