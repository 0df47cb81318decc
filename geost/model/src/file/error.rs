//! Why a file was refused, and where in it.

use std::fmt;
use std::ops::Range;

use geost_shape::ModelFault;

use super::escape::printable;

/// The kind of fault in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileFault {
    /// The file could not be read.
    Unreadable(std::io::ErrorKind),
    /// The bytes are not Unicode text.
    Encoding,
    /// The text is not well-formed TOML, JSON or CSV.
    Syntax,
    /// A key or column is unknown, missing, repeated or at odds with another.
    Key,
    /// A value is malformed, ambiguous or of the wrong type.
    Value,
    /// One of the [`limits`](geost_shape::limits) on files is passed.
    Limit,
    /// The file is well formed, but the problem makes no sense.
    Model(ModelFault),
    /// The layout does not belong to the problem.
    Mismatch,
}

/// A place in a file, with the text around it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The line, from 1.
    pub line: usize,
    /// The character in that line, from 1.
    pub column: usize,
    /// The line, shortened if long, with control characters escaped.
    pub excerpt: String,
    /// The bytes of `excerpt` that are at fault.
    pub marked: Range<usize>,
}

/// A file that cannot be used. It displays as `file:line:column: cause`, safe for a terminal.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct FileError {
    /// The kind of fault.
    pub fault: FileFault,
    /// The name of the file, which may be a parts list that the problem names.
    pub file: String,
    /// Where the fault is, unless it concerns the whole file.
    pub location: Option<Box<Location>>,
    /// What is wrong, for a person.
    pub cause: String,
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(&self.file))?;
        if let Some(location) = &self.location {
            write!(f, ":{}:{}", location.line, location.column)?;
        }
        write!(f, ": {}", printable(&self.cause))
    }
}

/// Bytes of a decoded file. The limit on file size keeps them within 32 bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Span {
    start: u32,
    end: u32,
}

impl Span {
    pub(super) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub(super) fn fault(self, kind: FileFault, cause: impl Into<String>) -> Fault {
        Fault {
            kind,
            span: Some(self),
            cause: cause.into(),
        }
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self {
            start: range.start as u32,
            end: range.end as u32,
        }
    }
}

/// A [`FileError`] that does not yet know its file.
#[derive(Clone, Debug)]
pub(super) struct Fault {
    pub kind: FileFault,
    pub span: Option<Span>,
    pub cause: String,
}

impl Fault {
    pub(super) fn of_whole_file(kind: FileFault, cause: impl Into<String>) -> Self {
        Self {
            kind,
            span: None,
            cause: cause.into(),
        }
    }

    /// Names the key or column whose value is at fault.
    pub(super) fn under(self, key: &str) -> Self {
        Self {
            cause: format!("{}: {}", shortened(key), self.cause),
            ..self
        }
    }

    pub(super) fn in_file(self, file: &str, text: &str) -> FileError {
        let location = self
            .span
            .map(|span| Box::new(Location::of(span.range(), text)));
        FileError {
            fault: self.kind,
            file: file.to_owned(),
            location,
            cause: self.cause,
        }
    }
}

/// The most characters of a line shown before, within and after a fault.
const SHOWN: usize = 60;

/// The start of a text that may be too long to quote.
pub(super) fn shortened(text: &str) -> String {
    match text.char_indices().nth(SHOWN) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// The start of the character that holds the byte `offset`, or the end of the text.
pub(super) fn boundary(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len()))
        .rfind(|&at| text.is_char_boundary(at))
        .unwrap_or(0)
}

impl Location {
    fn of(span: Range<usize>, text: &str) -> Self {
        let (earlier, rest) = text.split_at(boundary(text, span.start));
        let before = earlier.rsplit('\n').next().unwrap_or_default();
        let rest = rest.split('\n').next().unwrap_or_default();
        let (within, after) = rest.split_at(boundary(rest, span.len()));
        let shown = |piece: &str| printable(&shortened(piece).replace('\t', " ")).into_owned();
        let mut excerpt = match before.char_indices().nth_back(SHOWN - 1) {
            Some((cut @ 1.., _)) => format!("…{}", shown(&before[cut..])),
            _ => shown(before),
        };
        let start = excerpt.len();
        excerpt += &shown(within);
        let marked = start..excerpt.len();
        excerpt += &shown(after);
        let line = earlier.bytes().filter(|&byte| byte == b'\n').count() + 1;
        Self {
            line,
            column: before.chars().count() + 1,
            excerpt,
            marked,
        }
    }
}
