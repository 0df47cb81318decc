//! A virtual environment under the target folder, with the Python tools that tests and lints use.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use crate::shell::{Run, command, root, target};

const PACKAGES: [&str; 3] = ["ezdxf==1.4.*", "mypy", "ruff"];

/// Makes the environment unless it is there, and gives its interpreter.
pub fn install() -> Result<PathBuf> {
    let folder = target()?.join("python-tools");
    let python = folder.join(if cfg!(windows) {
        "Scripts/python.exe"
    } else {
        "bin/python"
    });
    let (stamp, wanted) = (folder.join("installed"), PACKAGES.join(" "));
    if std::fs::read_to_string(&stamp).ok().as_ref() != Some(&wanted) {
        let made = command("python3 -m venv --clear").arg(&folder).run();
        made.context("the tests need Python 3 with its venv module")?;
        Command::new(&python)
            .args(["-m", "pip", "install", "--quiet"])
            .args(PACKAGES)
            .run()?;
        std::fs::write(stamp, wanted)?;
    }
    Ok(python)
}

/// Runs ruff and mypy on all the Python in the project.
pub fn lint() -> Result<()> {
    let python = install()?;
    let files = command("git ls-files *.py").current_dir(root()).read()?;
    for tool in [
        "ruff check --no-cache",
        "mypy --disallow-untyped-defs --ignore-missing-imports --cache-dir target/mypy",
    ] {
        let mut run = Command::new(&python);
        run.arg("-m")
            .args(tool.split(' '))
            .args(files.lines())
            .current_dir(root())
            .run()?;
    }
    Ok(())
}
