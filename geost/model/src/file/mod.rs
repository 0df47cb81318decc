//! Reads problems and layouts from TOML, JSON and CSV, and writes layout sheets.
//!
//! A number means the decimal that was typed. Every refusal is a [`FileError`] that names its
//! cause and its line.
//!
//! ```
//! use geost_model::{Problem, file::Source};
//!
//! let problem: Problem = r#"
//!     container = { shape = "box", size = [0.2, 0.1] }
//!     object = [{ name = "tile", shape = "box", size = [0.1, 0.1], count = 2 }]
//! "#
//! .parse()?;
//! let layout = Source::from_bytes("tiles.csv", b"object;copy;x;y\ntile;0;0;0\ntile;1;0,1;0")?.layout()?;
//! assert_eq!(geost_model::file::layout_csv(&problem, &layout), "object,copy,x,y\ntile,0,0,0\ntile,1,0.1,0\n");
//!
//! let error = "clearence = 1".parse::<Problem>().unwrap_err();
//! assert!(error.cause.ends_with("did you mean `clearance`?"));
//! # Ok::<(), geost_model::file::FileError>(())
//! ```

mod document;
mod encoding;
mod error;
mod escape;
mod job;
mod layout;
mod minibex;
mod order;
mod peers;
mod problem;
mod sheet;
mod source;
#[cfg(test)]
mod tests;
mod workbook;

use std::path::{Path, PathBuf};
use std::str::FromStr;

pub use error::{FileError, FileFault, Location};
pub use escape::{json_string, printable};
pub use job::{FileSummary, Job, Origin, PartSummary};
pub use layout::write::{layout_csv, layout_tsv};
pub use order::{Import, Order};
pub use source::Source;

use crate::{CheckError, Layout, Problem};

/// The version of the file formats that this release reads and writes.
pub const FORMAT: usize = 1;

/// The JSON Schema of a problem file, for editors and generators.
pub const PROBLEM_SCHEMA: &str = include_str!("../../problem.schema.json");

/// Reads a problem from a TOML, JSON or Minibex file, with any parts lists and drawings that it names.
///
/// # Errors
///
/// The first fault found.
pub fn read_problem(path: impl AsRef<Path>) -> Result<Problem, FileError> {
    Source::open(path)?.problem()
}

/// Reads a layout from a JSON, TOML or CSV file.
///
/// # Errors
///
/// The first fault found.
pub fn read_layout(path: impl AsRef<Path>) -> Result<Layout, FileError> {
    Source::open(path)?.layout()
}

impl Source {
    /// Reads it as a problem, in TOML, JSON or Minibex.
    ///
    /// # Errors
    ///
    /// The first fault found.
    pub fn problem(&self) -> Result<Problem, FileError> {
        Ok(self.problem_and_parts_lists()?.0)
    }

    /// Reads it as a problem, and tells which other files that took.
    ///
    /// # Errors
    ///
    /// The first fault found.
    pub fn problem_and_parts_lists(&self) -> Result<(Problem, Vec<PathBuf>), FileError> {
        let Job { problem, origin } = self.job()?;
        Ok((problem, origin.paths))
    }

    /// Reads it as a problem, and keeps what was found in its drawings and parts lists.
    ///
    /// # Errors
    ///
    /// The first fault found.
    pub fn job(&self) -> Result<Job, FileError> {
        if minibex::claims(self) {
            let (problem, origin) = (minibex::read(self)?, Origin::default());
            return Ok(Job { problem, origin });
        }
        problem::read(self, None)
    }

    /// Reads it as a layout, in JSON, TOML or CSV.
    ///
    /// # Errors
    ///
    /// The first fault found.
    pub fn layout(&self) -> Result<Layout, FileError> {
        layout::read(self).map_err(|fault| self.error(fault))
    }

    /// Finds the place in this layout that the checker refused.
    pub fn locate(&self, error: &CheckError) -> FileError {
        self.error(layout::locate(self, error))
    }
}

/// Reads TOML, JSON or Minibex. It opens no file, so a parts list is refused.
impl FromStr for Problem {
    type Err = FileError;

    fn from_str(text: &str) -> Result<Self, FileError> {
        Source::from_bytes("<problem>", text.as_bytes())?.problem()
    }
}

/// Reads JSON or CSV.
impl FromStr for Layout {
    type Err = FileError;

    fn from_str(text: &str) -> Result<Self, FileError> {
        Source::from_bytes("<layout>", text.as_bytes())?.layout()
    }
}
