//! One output: a file that is replaced atomically, or a stream.

use std::fs::{self, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::failure::Failure;
use crate::input::is_standard_stream;

/// More links in a row than this are taken for a loop.
const MOST_LINKS: usize = 40;

pub struct Target {
    /// As the user gave it.
    path: PathBuf,
    kind: Kind,
}

#[derive(PartialEq, Eq)]
enum Kind {
    StandardOutput,
    /// A device, a pipe or an open descriptor, which must be written in place.
    Stream,
    /// The real path of a regular file, which need not exist yet.
    File(PathBuf),
}

impl Target {
    pub fn standard_output() -> Self {
        Self {
            path: "standard output".into(),
            kind: Kind::StandardOutput,
        }
    }

    /// Makes sure that `path` can be written, and leaves it as it is.
    pub fn prepare(path: &Path) -> Result<Self, Failure> {
        if is_standard_stream(path)
            || path == Path::new("/dev/stdout")
            || path == Path::new("/dev/fd/1")
        {
            return Ok(Self::standard_output());
        }
        match classify(path) {
            Ok(kind) => Ok(Self {
                path: path.to_owned(),
                kind,
            }),
            Err(cause) => Err(Failure::Write {
                path: path.to_owned(),
                cause,
            }),
        }
    }

    pub fn name(&self) -> String {
        self.path.display().to_string()
    }

    pub fn is_standard_output(&self) -> bool {
        self.kind == Kind::StandardOutput
    }

    pub fn is_file(&self) -> bool {
        matches!(self.kind, Kind::File(_))
    }

    pub fn collides_with(&self, other: &Self) -> bool {
        self.kind != Kind::Stream && self.kind == other.kind
    }

    pub fn replaces(&self, path: &Path) -> bool {
        path.canonicalize()
            .is_ok_and(|real| self.kind == Kind::File(real))
    }

    pub fn refuse_input(&self, input: &Path) -> Result<(), Failure> {
        if self.replaces(input) {
            return Err(Failure::usage(format!(
                "{} is an input, and would be overwritten",
                self.name()
            )));
        }
        Ok(())
    }

    pub fn write(&self, bytes: &[u8]) -> Result<(), Failure> {
        let written = match &self.kind {
            Kind::StandardOutput => io::stdout()
                .write_all(bytes)
                .and_then(|()| io::stdout().flush()),
            Kind::Stream => OpenOptions::new()
                .append(true)
                .open(&self.path)
                .and_then(|mut stream| stream.write_all(bytes)),
            Kind::File(real) => replace(real, bytes),
        };
        match written {
            Err(cause) if cause.kind() != ErrorKind::BrokenPipe => Err(Failure::Write {
                path: self.path.clone(),
                cause,
            }),
            _ => Ok(()),
        }
    }
}

fn classify(path: &Path) -> io::Result<Kind> {
    let names_folder = path.to_string_lossy().ends_with(std::path::is_separator);
    let exists = match fs::metadata(path) {
        Ok(metadata) if metadata.is_dir() => return Err(ErrorKind::IsADirectory.into()),
        Ok(metadata) if !metadata.is_file() => return Ok(Kind::Stream),
        Ok(_) => true,
        Err(error) if error.kind() == ErrorKind::NotFound && !names_folder => false,
        Err(error) => return Err(error),
    };
    if exists {
        // Renaming over a file ignores its permissions, so they are asked here.
        OpenOptions::new().append(true).open(path)?;
    }
    match follow_links(path)? {
        Some(real) => draft(&real).map(|_| Kind::File(real)),
        None if exists => Ok(Kind::Stream),
        None => Err(ErrorKind::NotFound.into()),
    }
}

/// The real path, also of a file that is yet to be made. `None` for an open descriptor.
fn follow_links(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else {
            break;
        };
        let folder = folder.canonicalize()?;
        if folder.starts_with("/proc") || folder == Path::new("/dev/fd") {
            return Ok(None);
        }
        let real = folder.join(name);
        match fs::read_link(&real) {
            Ok(link) => path = folder.join(link),
            Err(_) => return Ok(Some(real.canonicalize().unwrap_or(real))),
        }
    }
    Err(ErrorKind::InvalidFilename.into())
}

/// An empty file beside `real`, which is removed unless it is kept.
fn draft(real: &Path) -> io::Result<NamedTempFile> {
    let folder = real.parent().ok_or(ErrorKind::InvalidFilename)?;
    // Opened by hand, to get the permissions of an ordinary new file and the plain error.
    tempfile::Builder::new()
        .prefix(".geost-")
        .make_in(folder, |path| fs::File::create_new(path))
}

fn replace(real: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut draft = draft(real)?;
    if let Ok(metadata) = fs::metadata(real) {
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    draft.as_file_mut().write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft
        .persist(real)
        .map(drop)
        .map_err(|failure| failure.error)
}
