//! Reads the files that a command names, and remembers which they were.

use std::io;
use std::path::{Path, PathBuf};

use geost::file::{Job, Order, Origin, Source};
use geost::{Layout, Problem};

use crate::clock::Clock;
use crate::failure::Failure;

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub struct Inputs<'c> {
    /// The files read so far.
    pub paths: Vec<PathBuf>,
    /// What was found in the problem's drawings and parts lists.
    pub origin: Origin,
    clock: &'c mut Clock,
    has_read_stdin: bool,
}

impl<'c> Inputs<'c> {
    pub fn new(clock: &'c mut Clock) -> Self {
        Self {
            paths: Vec::new(),
            origin: Origin::default(),
            clock,
            has_read_stdin: false,
        }
    }

    pub fn problem(&mut self, path: &Path) -> Result<Problem, Failure> {
        let source = self.source(path)?;
        let job = self
            .clock
            .bounded("the input was being read", || source.job())?;
        Ok(self.keep(job))
    }

    pub fn order(&mut self, order: &Order) -> Result<Problem, Failure> {
        let job = self
            .clock
            .bounded("the input was being read", || order.job())?;
        Ok(self.keep(job))
    }

    fn keep(&mut self, job: Job) -> Problem {
        self.paths.extend_from_slice(&job.origin.paths);
        self.origin = job.origin;
        job.problem
    }

    /// The layout, and its text, in which to show what the checker may refuse.
    pub fn layout(&mut self, path: &Path) -> Result<(Layout, Source), Failure> {
        let source = self.source(path)?;
        Ok((
            self.clock
                .bounded("the input was being read", || source.layout())?,
            source,
        ))
    }

    /// In `geost solve … | geost check … -`, the search must not use up the time of the check.
    fn source(&mut self, path: &Path) -> Result<Source, Failure> {
        if is_standard_stream(path) {
            if std::mem::replace(&mut self.has_read_stdin, true) {
                return Err(Failure::usage(
                    "only one of the files can be standard input",
                ));
            }
            return Ok(self
                .clock
                .paused(|| Source::from_reader("<stdin>", io::stdin().lock()))?
                .in_folder(""));
        }
        self.paths.push(path.to_owned());
        if path.is_file() {
            return Ok(Source::open(path)?);
        }
        Ok(self.clock.paused(|| Source::open(path))?.in_folder(""))
    }
}
