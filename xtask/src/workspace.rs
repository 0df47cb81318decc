//! The crates of the workspace, as cargo sees them.

use std::path::PathBuf;

use anyhow::Result;
use serde::Deserialize;

use crate::shell::{Run, cargo};

#[derive(Deserialize)]
pub struct Crate {
    pub name: String,
    pub version: String,
    manifest_path: PathBuf,
    /// The registries that it may go to; `None` is any.
    publish: Option<Vec<String>>,
}

impl Crate {
    pub fn folder(&self) -> PathBuf {
        self.manifest_path.with_file_name("")
    }
}

/// The crates that users get: all but the project's own tools.
pub fn published() -> Result<Vec<Crate>> {
    #[derive(Deserialize)]
    struct Metadata {
        packages: Vec<Crate>,
    }
    let text = cargo("metadata --no-deps --format-version 1").read()?;
    let mut crates = serde_json::from_str::<Metadata>(&text)?.packages;
    crates.retain(|member| member.publish.is_none());
    Ok(crates)
}
