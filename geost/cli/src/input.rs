//! Reads the files that a command names, and remembers which they were.

use std::io;
use std::path::{Path, PathBuf};

use geost::Problem;
use geost::file::Source;

use crate::failure::Failure;

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

#[derive(Default)]
pub struct Inputs {
    /// The files read so far.
    pub paths: Vec<PathBuf>,
    has_read_stdin: bool,
}

impl Inputs {
    pub fn source(&mut self, path: &Path) -> Result<Source, Failure> {
        if !is_standard_stream(path) {
            self.paths.push(path.to_owned());
            return Ok(Source::open(path)?);
        }
        if std::mem::replace(&mut self.has_read_stdin, true) {
            return Err(Failure::usage(
                "only one of the files can be standard input",
            ));
        }
        Ok(Source::from_reader("<stdin>", io::stdin().lock())?.in_folder(""))
    }

    pub fn problem(&mut self, path: &Path) -> Result<Problem, Failure> {
        let (problem, parts_lists) = self.source(path)?.problem_and_parts_lists()?;
        self.paths.extend(parts_lists);
        Ok(problem)
    }
}
