//! Gathers the problems in `gallery/`, so that an installed binary can print them.

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let mut gallery = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?).join("gallery");
    // Where git cannot make links, it leaves a file that holds the link's target.
    if gallery.is_file() {
        gallery = gallery.with_file_name(fs::read_to_string(&gallery)?.trim());
    }
    println!("cargo::rerun-if-changed={}", gallery.display());
    let mut paths = Vec::new();
    for entry in
        fs::read_dir(&gallery).map_err(|error| format!("{}: {error}", gallery.display()))?
    {
        paths.push(entry?.path());
    }
    paths.retain(|path| {
        path.extension()
            .is_some_and(|extension| extension == "toml" || extension == "csv")
    });
    paths.sort_by_key(|path| path.with_extension(""));
    let mut table = String::from("&[\n");
    for path in paths {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        writeln!(table, "    ({name:?}, {:?}),", fs::read_to_string(&path)?)?;
    }
    fs::write(
        PathBuf::from(env::var("OUT_DIR")?).join("gallery.rs"),
        table + "]\n",
    )?;
    Ok(())
}
