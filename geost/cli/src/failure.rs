//! What ends a command with exit code 2.

use std::io::{self, Write};
use std::path::PathBuf;

use geost::file::{FileError, Location, printable};
use unicode_width::UnicodeWidthStr;

use crate::Exit;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    File(#[from] FileError),
    #[error("cannot write {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
    #[error("{0}")]
    Usage(String),
}

impl Failure {
    pub fn usage(cause: impl ToString) -> Self {
        Self::Usage(cause.to_string())
    }

    pub fn report(self) -> Exit {
        _ = writeln!(io::stderr(), "{}", self.render());
        Exit::BadInput
    }

    /// The message, and below it the line at fault.
    fn render(&self) -> String {
        let message = format!("error: {}", printable(&self.to_string()));
        match self {
            Self::File(FileError {
                location: Some(location),
                ..
            }) => message + &underlined(location),
            _ => message,
        }
    }
}

fn underlined(location: &Location) -> String {
    let Location {
        line,
        excerpt,
        marked,
        ..
    } = location;
    let gutter = " ".repeat(line.to_string().len());
    let indent = " ".repeat(excerpt[..marked.start].width());
    let marks = "^".repeat(excerpt[marked.clone()].width().max(1));
    format!("\n {line} | {excerpt}\n {gutter} | {indent}{marks}")
}
