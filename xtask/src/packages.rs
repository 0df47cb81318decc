//! Tries the crates as their users get them: packaged, alone, and away from the checkout.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::shell::{Run, cargo, command, root, target};
use crate::tools;

/// Each crate with its folder, dependencies first.
const CRATES: [(&str, &str); 6] = [
    ("geost-interval", "interval"),
    ("geost-expr", "expr"),
    ("geost-inner-inflate", "inner-inflate"),
    ("geost-sweep", "sweep"),
    ("geost", "geost"),
    ("geost-cli", "geost/cli"),
];

/// A folder outside the checkout in which the packaged crates stand in for published ones.
struct Outside {
    folder: tempfile::TempDir,
    target: PathBuf,
    full: bool,
}

#[derive(clap::Args)]
pub struct Settings {
    /// Run all of each crate's tests under each set of features, and not only its doctests.
    #[arg(long)]
    full: bool,
}

pub fn check(settings: &Settings) -> Result<()> {
    tools::install_for_mpfr()?;
    let outside = Outside::unpack(settings)?;
    for (name, _) in CRATES {
        outside.test_alone(name)?;
    }
    for (name, folder) in &CRATES[..5] {
        outside.depend_on(name, folder)?;
    }
    outside.install("packaged", &["--path", "geost-cli"])?;
    outside.install(
        "cloned",
        &[
            "--git",
            &format!("file://{}", root().display()),
            "--locked",
            "geost-cli",
        ],
    )
}

impl Outside {
    fn unpack(settings: &Settings) -> Result<Self> {
        let outside = Self {
            folder: tempfile::tempdir()?,
            target: target()?,
            full: settings.full,
        };
        let packaged = outside.target.join("package");
        if packaged.exists() {
            fs::remove_dir_all(&packaged)?;
        }
        // The steps that follow build each package, which is all that verifying would do.
        let selection = CRATES.iter().flat_map(|(name, _)| ["--package", name]);
        cargo("package --quiet --no-verify --allow-dirty")
            .args(selection)
            .run()?;

        let mut patches = "[patch.crates-io]\n".to_owned();
        for (name, _) in CRATES {
            let is_archive = |file: &str| {
                let version = file
                    .strip_prefix(name)
                    .and_then(|rest| rest.strip_prefix('-')?.strip_suffix(".crate"));
                version.is_some_and(|version| {
                    version.starts_with(|first: char| first.is_ascii_digit())
                })
            };
            let mut files = fs::read_dir(&packaged)?.flatten();
            let archive = files
                .find(|file| file.file_name().to_str().is_some_and(is_archive))
                .context("no archive")?;
            let folder = outside.path(name);
            fs::create_dir(&folder)?;
            command("tar --strip-components=1 -xmf")
                .arg(archive.path())
                .current_dir(&folder)
                .run()?;
            // The checkout's versions of third-party crates are fetched already.
            fs::copy(root().join("Cargo.lock"), folder.join("Cargo.lock"))?;
            writeln!(patches, "{name} = {{ path = {name:?} }}")?;
        }
        fs::create_dir(outside.path(".cargo"))?;
        fs::write(outside.path(".cargo/config.toml"), patches)?;
        Ok(outside)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn cargo(&self, folder: &str, arguments: &str) -> Command {
        println!("{folder}: cargo {arguments}");
        let mut cargo = cargo(arguments);
        cargo
            .current_dir(self.path(folder))
            .env("CARGO_TARGET_DIR", &self.target)
            // An install from git reads no configuration file here, and all builds should share their work.
            .env(
                "CARGO_PROFILE_DEV_OPT_LEVEL",
                if self.full { "1" } else { "0" },
            )
            .env("CARGO_PROFILE_DEV_DEBUG", "false")
            .env("CARGO_PROFILE_DEV_CODEGEN_UNITS", "4")
            .env("CARGO_PROFILE_DEV_LTO", "off");
        cargo
    }

    /// Optimised builds of every test under each set of features would not fit the time of CI.
    fn test_alone(&self, name: &str) -> Result<()> {
        let manifest = fs::read_to_string(self.path(name).join("Cargo.toml"))?;
        let without_defaults = manifest
            .contains("\ndefault = [")
            .then_some("--no-default-features");
        for features in ["", "--all-features"].into_iter().chain(without_defaults) {
            let action = if self.full { "test" } else { "check --tests" };
            self.cargo(name, &format!("{action} --quiet {features}"))
                .run()?;
        }
        // The two largest crates are run by the installs.
        if !self.full && CRATES[..4].iter().any(|(small, _)| *small == name) {
            self.cargo(name, "test --quiet --doc").run()?;
        }
        Ok(())
    }

    /// Makes a project whose only dependency is this crate, and whose source is one of its examples.
    fn depend_on(&self, name: &str, folder: &str) -> Result<()> {
        let project = format!("user-of-{name}");
        fs::create_dir_all(self.path(&project).join("src"))?;
        let manifest = format!(
            "[package]\nname = {project:?}\nedition = \"2024\"\n[dependencies]\n{name} = \"*\"\n"
        );
        fs::write(self.path(&project).join("Cargo.toml"), manifest)?;
        fs::copy(
            root().join("Cargo.lock"),
            self.path(&project).join("Cargo.lock"),
        )?;
        fs::copy(
            first_example(&root().join(folder))?,
            self.path(&project).join("src/main.rs"),
        )?;
        self.cargo(&project, "check --quiet").run()
    }

    /// Installs the binary, and has it solve an example that it holds itself.
    fn install(&self, into: &str, source: &[&str]) -> Result<()> {
        self.cargo(".", "install --quiet --debug --root")
            .arg(into)
            .args(source)
            .run()?;
        let geost = |arguments: &str| {
            let mut geost = Command::new(self.path(into).join("bin/geost"));
            geost
                .args(arguments.split_whitespace())
                .current_dir(self.path(into))
                .read()
        };
        fs::write(self.path(into).join("job.toml"), geost("example drums")?)?;
        geost("solve job.toml --time-limit 120 -o layout.json --svg layout.svg")?;
        ensure!(
            geost("check job.toml layout.json")?.starts_with("valid"),
            "the installed binary does not call its layout valid"
        );
        Ok(())
    }
}

fn first_example(folder: &Path) -> Result<PathBuf> {
    let files = fs::read_dir(folder.join("examples"))?
        .flatten()
        .map(|file| file.path());
    files
        .filter(|file| file.is_file())
        .min()
        .with_context(|| format!("{} has no example", folder.display()))
}
