//! Collects the records of all threads in a file with no name, parents before their parts.

use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::steps::{Record, Steps, Tag};

pub(crate) struct Log(Mutex<Sink>);

struct Sink {
    /// The first failure ends the log.
    writer: io::Result<BufWriter<File>>,
    /// The number that the next part of a node gets.
    next_number: u64,
    buffer: Steps,
}

/// The folder in which `path` is.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// Replaces a file whole, or not at all.
pub(crate) fn replace(
    path: &Path,
    fill: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<()> {
    let create = |path: &Path| {
        File::options()
            .read(true)
            .write(true)
            .create_new(true)
            .open(path)
    };
    let mut temporary = tempfile::Builder::new().make_in(folder_of(path), create)?;
    fill(temporary.as_file_mut())?;
    temporary.as_file().sync_all()?;
    temporary.persist(path)?;
    Ok(())
}

impl Log {
    /// It is kept beside `target`, where there must be room for it anyway.
    pub fn new(target: &Path, opening: &[u8]) -> Self {
        let writer = tempfile::tempfile_in(folder_of(target)).and_then(|file| {
            let mut writer = BufWriter::with_capacity(1 << 16, file);
            writer.write_all(opening).map(|()| writer)
        });
        Self(Mutex::new(Sink {
            writer,
            next_number: 1,
            buffer: Steps::default(),
        }))
    }

    fn sink(&self) -> MutexGuard<'_, Sink> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Writes a node's record and empties it. Returns the number of its first part, if it was split.
    pub fn write(&self, number: u64, record: &mut Record, is_refuted: bool) -> u64 {
        let Sink {
            writer,
            next_number,
            buffer,
        } = &mut *self.sink();
        let first_part = *next_number;
        buffer.0.clear();
        buffer
            .tag(Tag::Enter)
            .natural(number)
            .0
            .append(&mut record.steps.0);
        if record.split.0.is_empty() {
            buffer.tag(if is_refuted { Tag::Close } else { Tag::Keep });
        } else {
            *next_number += 2;
            buffer.0.append(&mut record.split.0);
            buffer.natural(first_part);
            for (number, steps) in (first_part..)
                .zip(&mut record.parts)
                .filter(|(_, steps)| !steps.0.is_empty())
            {
                buffer
                    .tag(Tag::Enter)
                    .natural(number)
                    .0
                    .append(&mut steps.0);
                buffer.tag(Tag::Keep);
            }
        }
        if let Ok(Err(error)) = writer.as_mut().map(|writer| writer.write_all(&buffer.0)) {
            *writer = Err(error);
        }
        first_part
    }

    pub fn next_number(&self) -> u64 {
        self.sink().next_number
    }

    /// Moves all that was written so far to `target`.
    pub fn drain(&self, target: &mut impl Write) -> io::Result<()> {
        let mut sink = self.sink();
        let writer = sink
            .writer
            .as_mut()
            .map_err(|error| io::Error::new(error.kind(), error.to_string()))?;
        writer.rewind()?;
        let file = writer.get_mut();
        io::copy(file, target)?;
        file.set_len(0)?;
        file.rewind()
    }

    /// Forgets the opening, to go on from steps that are kept elsewhere.
    pub fn resume_at(&self, next_number: u64) -> io::Result<()> {
        self.sink().next_number = next_number;
        self.drain(&mut io::sink())
    }
}
