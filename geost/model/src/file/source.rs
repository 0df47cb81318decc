//! The decoded text of one file.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use geost_shape::limits::FILE_BYTES;

use super::document::Node;
use super::encoding;
use super::error::{Fault, FileError, FileFault};

/// The text of a problem or a layout, with a name for messages.
///
/// The bytes may be UTF-8, UTF-16 or UTF-32, with any line ends. The name's extension tells the
/// syntax; without a known one, the first character does.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    pub(super) text: String,
    pub(super) folder: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Syntax {
    Toml,
    Json,
    Sheet,
}

impl Source {
    /// Reads a file. Parts lists are looked for beside it.
    ///
    /// # Errors
    ///
    /// The file is unreadable, too large or not Unicode text.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FileError> {
        let path = path.as_ref();
        let name = path.display().to_string();
        Ok(Self::from_vec(name, bytes_at(path)?)?.in_folder(path.parent().unwrap_or(path)))
    }

    /// Reads a stream to its end.
    ///
    /// # Errors
    ///
    /// The stream is unreadable, too long or not Unicode text.
    pub fn from_reader(name: impl Into<String>, reader: impl Read) -> Result<Self, FileError> {
        let name = name.into();
        let bytes = bytes_from(&name, reader)?;
        Self::from_vec(name, bytes)
    }

    pub(super) fn from_vec(name: String, bytes: Vec<u8>) -> Result<Self, FileError> {
        Ok(Self {
            text: encoding::decode(&name, bytes)?,
            name,
            folder: None,
        })
    }

    /// Stands for a problem that no file holds. Its paths start from the working directory.
    pub(super) fn blank(name: &str) -> Self {
        let (name, text, folder) = (name.to_owned(), String::new(), Some(PathBuf::new()));
        Self { name, text, folder }
    }

    pub(super) fn name(&self) -> &str {
        &self.name
    }

    /// The path that `name` gives here. Lists from Windows have backslashes, and often no ending.
    pub(super) fn beside(&self, name: &Node, noun: &str) -> Result<PathBuf, FileError> {
        let refusal = || {
            self.error(name.fault(format!(
                "a {noun} needs a problem that was read from a file"
            )))
        };
        let folder = self.folder.as_ref().ok_or_else(refusal)?;
        let text = name.text().map_err(|fault| self.error(fault))?;
        let others = ["", ".dxf", ".DXF", ".svg"]
            .map(|ending| folder.join(text.replace('\\', "/") + ending));
        let path = folder.join(text);
        let other = || others.into_iter().find(|other| other.is_file());
        Ok(if path.exists() {
            path
        } else {
            other().unwrap_or(path)
        })
    }

    /// The contents of the file at `path`. One that is missing is a fault of `name`, which names it.
    pub(super) fn bytes_of(
        &self,
        path: &Path,
        name: &Node,
        noun: &str,
    ) -> Result<Vec<u8>, FileError> {
        bytes_at(path).map_err(|error| match error.fault {
            FileFault::Unreadable(_) if !self.text.is_empty() => {
                let cause = format!("the {noun} {} {}", error.file, error.cause);
                self.error(name.span.fault(error.fault, cause))
            }
            _ => error,
        })
    }

    /// Takes the contents of a file.
    ///
    /// # Errors
    ///
    /// They are too long or not Unicode text.
    pub fn from_bytes(name: impl Into<String>, bytes: &[u8]) -> Result<Self, FileError> {
        Self::from_reader(name, bytes)
    }

    /// Lets a problem name parts lists, by paths that start from `folder`.
    #[must_use]
    pub fn in_folder(self, folder: impl Into<PathBuf>) -> Self {
        Self {
            folder: Some(folder.into()),
            ..self
        }
    }

    pub(super) fn error(&self, fault: Fault) -> FileError {
        fault.in_file(&self.name, &self.text)
    }

    /// In lower case.
    pub(super) fn extension(&self) -> Option<String> {
        Some(self.name.rsplit_once('.')?.1.to_ascii_lowercase())
    }

    pub(super) fn syntax_by_name(&self) -> Option<Syntax> {
        match self.extension()?.as_str() {
            "toml" => Some(Syntax::Toml),
            "json" => Some(Syntax::Json),
            "csv" | "tsv" => Some(Syntax::Sheet),
            _ => None,
        }
    }

    /// The first character that is not white space. A file must have one.
    pub(super) fn first_character(&self) -> Result<char, Fault> {
        let first = self.text.trim_start().chars().next();
        first.ok_or_else(|| Fault::of_whole_file(FileFault::Syntax, "the file is empty"))
    }
}

fn bytes_at(path: &Path) -> Result<Vec<u8>, FileError> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
    refuse_size(&name, file.metadata().map_or(0, |metadata| metadata.len()))?;
    bytes_from(&name, file)
}

fn bytes_from(name: &str, reader: impl Read) -> Result<Vec<u8>, FileError> {
    let mut bytes = Vec::new();
    let read = reader.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes);
    refuse_size(name, read.map_err(|error| unreadable(name, &error))? as u64)?;
    Ok(bytes)
}

fn unreadable(name: &str, error: &io::Error) -> FileError {
    let cause = format!("cannot be read: {error}");
    Fault::of_whole_file(FileFault::Unreadable(error.kind()), cause).in_file(name, "")
}

fn refuse_size(name: &str, bytes: u64) -> Result<(), FileError> {
    if bytes <= FILE_BYTES as u64 {
        return Ok(());
    }
    let cause = format!(
        "the file is larger than the limit of {} MiB",
        FILE_BYTES >> 20
    );
    Err(Fault::of_whole_file(FileFault::Limit, cause).in_file(name, ""))
}
