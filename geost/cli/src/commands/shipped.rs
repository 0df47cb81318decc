//! What the binary carries with it: examples, the schema and completions.

use clap::CommandFactory;

use crate::Exit;
use crate::arguments::Command;
use crate::failure::Failure;
use crate::output::print;
use crate::summary::table::Table;

/// The name and the text of each file in the gallery: problems, and their parts lists.
const GALLERY: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/gallery.rs"));

fn problems() -> impl Iterator<Item = (&'static str, &'static str)> {
    GALLERY
        .iter()
        .filter_map(|(file, text)| Some((file.strip_suffix(".toml")?, *text)))
}

pub fn example(name: Option<&str>) -> Result<Exit, Failure> {
    let Some(name) = name else {
        let mut table = Table::default();
        for (name, text) in problems() {
            let title = text
                .lines()
                .find_map(|line| line.strip_prefix("# "))
                .unwrap_or_default();
            table.row([name, title]);
        }
        return print(&table.render("")).map(|()| Exit::Yes);
    };
    let mut files = problems().chain(GALLERY.iter().copied());
    let (_, text) = files
        .find(|(known, _)| known.eq_ignore_ascii_case(name))
        .ok_or_else(|| {
            let names: Vec<_> = problems().map(|(name, _)| name).collect();
            Failure::usage(format!(
                "there is no example `{name}`; choose from {}",
                names.join(", ")
            ))
        })?;
    print(text).map(|()| Exit::Yes)
}

pub fn schema() -> Result<Exit, Failure> {
    print(geost::file::PROBLEM_SCHEMA).map(|()| Exit::Yes)
}

pub fn completions(shell: clap_complete::Shell) -> Result<Exit, Failure> {
    // The generator panics when it cannot write, so it does not get the pipe itself.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "geost", &mut script);
    print(&String::from_utf8_lossy(&script)).map(|()| Exit::Yes)
}
