//! Installs the system tools that building GMP and MPFR needs.

use anyhow::{Context, Result, ensure};

use crate::shell::{Run, command};

/// Each program, with the package that holds it.
const NEEDED: [(&str, &str); 4] = [
    ("m4", "m4"),
    ("make", "make"),
    ("cc", "gcc"),
    ("diff", "diffutils"),
];

/// Each package manager: how to refresh its lists, if it must, and how to install.
const MANAGERS: [(&str, Option<&str>, &str); 6] = [
    ("apt-get", Some("update -qq"), "install -y -qq"),
    ("dnf", None, "install -y"),
    ("zypper", None, "--non-interactive install"),
    ("pacman", None, "-S --noconfirm --needed"),
    ("apk", None, "add"),
    ("brew", None, "install"),
];

fn is_installed(program: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&path).any(|folder| folder.join(program).is_file())
}

fn missing_packages() -> String {
    let missing = NEEDED.iter().filter(|(program, _)| !is_installed(program));
    missing
        .map(|&(_, package)| package)
        .collect::<Vec<_>>()
        .join(" ")
}

pub fn install_for_mpfr() -> Result<()> {
    let missing = missing_packages();
    if missing.is_empty() {
        return Ok(());
    }
    let advice = format!("building MPFR needs {missing}: install that, then run this again");
    let manager = MANAGERS.iter().find(|(manager, ..)| is_installed(manager));
    let (manager, refresh, install) = manager.context(advice.clone())?;
    let is_root = command("id -u").read().is_ok_and(|id| id.trim() == "0");
    let manager = if is_root || *manager == "brew" {
        (*manager).to_owned()
    } else {
        format!("sudo {manager}")
    };
    eprintln!("Installing {missing} with `{manager}`: building MPFR needs it.");
    // One source of packages that is out of reach need not stop the install.
    if let Some(Err(error)) = refresh.map(|refresh| command(&format!("{manager} {refresh}")).run())
    {
        eprintln!("warning: {error:#}");
    }
    command(&format!("{manager} {install} {missing}"))
        .env("DEBIAN_FRONTEND", "noninteractive")
        .run()
        .context(advice.clone())?;
    ensure!(missing_packages().is_empty(), advice);
    Ok(())
}
