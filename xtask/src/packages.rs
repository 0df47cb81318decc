//! Tries the crates as their users get them: packaged, alone, and away from the checkout.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::shell::{Run, cargo, command, root, target};
use crate::tools;
use crate::workspace::{Crate, published};

/// A folder outside the checkout in which the packaged crates stand in for published ones.
struct Outside {
    folder: tempfile::TempDir,
    target: PathBuf,
    full: bool,
}

#[derive(clap::Args)]
pub struct Settings {
    /// Run all of each crate's tests under each set of features, and do not only compile them.
    #[arg(long)]
    full: bool,
}

pub fn check(settings: &Settings) -> Result<()> {
    tools::install_for_mpfr()?;
    let crates = published()?;
    let outside = Outside::unpack(&crates, settings)?;
    for member in &crates {
        outside.test_alone(&member.name)?;
        if let Some(example) = first_example(&member.folder()) {
            outside.depend_on(&member.name, &example)?;
        }
    }
    outside.install("packaged", &["--path", "crates/geost-cli"])?;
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
    fn unpack(crates: &[Crate], settings: &Settings) -> Result<Self> {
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
        let selection = crates.iter().flat_map(|member| ["--package", &member.name]);
        cargo("package --quiet --no-verify --allow-dirty")
            .args(selection)
            .run()?;

        // One workspace, so that the crates share their builds. Cargo still resolves the features
        // of a selected package alone.
        let mut manifest =
            "[workspace]\nresolver = \"3\"\nmembers = [\"crates/*\"]\n[patch.crates-io]\n"
                .to_owned();
        for Crate { name, version, .. } in crates {
            let folder = outside.path("crates").join(name);
            fs::create_dir_all(&folder)?;
            command("tar --strip-components=1 -xmf")
                .arg(packaged.join(format!("{name}-{version}.crate")))
                .current_dir(&folder)
                .run()?;
            writeln!(manifest, "{name} = {{ path = \"crates/{name}\" }}")?;
        }
        fs::write(outside.path("Cargo.toml"), manifest)?;
        // The checkout's versions of third-party crates are fetched already.
        fs::copy(root().join("Cargo.lock"), outside.path("Cargo.lock"))?;
        Ok(outside)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn cargo(&self, arguments: &str) -> Command {
        println!("cargo {arguments}");
        let mut cargo = cargo(arguments);
        cargo
            .current_dir(self.folder.path())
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
        let manifest = fs::read_to_string(self.path("crates").join(name).join("Cargo.toml"))?;
        let choices = [
            ("", ""),
            ("[features]", "--all-features"),
            ("\ndefault = [", "--no-default-features"),
        ];
        let action = if self.full { "test" } else { "check --tests" };
        for (_, features) in choices.iter().filter(|(sign, _)| manifest.contains(sign)) {
            self.cargo(&format!("{action} --quiet --package {name} {features}"))
                .run()?;
        }
        Ok(())
    }

    /// Makes a project whose only dependency is this crate, and whose source is one of its examples.
    fn depend_on(&self, name: &str, example: &Path) -> Result<()> {
        let project = format!("user-of-{name}");
        let folder = self.path("crates").join(&project);
        fs::create_dir_all(folder.join("src"))?;
        let manifest = format!(
            "[package]\nname = {project:?}\nedition = \"2024\"\n[dependencies]\n{name} = \"*\"\n"
        );
        fs::write(folder.join("Cargo.toml"), manifest)?;
        fs::copy(example, folder.join("src/main.rs"))?;
        self.cargo(&format!("check --quiet --package {project}"))
            .run()
    }

    /// Installs the binary, and has it solve an example that it holds itself.
    fn install(&self, into: &str, source: &[&str]) -> Result<()> {
        self.cargo("install --quiet --debug --root")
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

fn first_example(folder: &Path) -> Option<PathBuf> {
    let files = fs::read_dir(folder.join("examples")).ok()?.flatten();
    files
        .map(|file| file.path())
        .filter(|file| file.is_file())
        .min()
}
