//! What was released keeps working: its files open, and a program written for it runs.

mod files;
mod program;

use std::path::{Path, PathBuf};

fn fixture(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/0.1.0");
    folder.join(name)
}
