//! A problem, with what it was made from.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use geost_drawing::{Artwork, Unit};

use crate::Problem;

/// A problem as it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Job {
    /// What to solve.
    pub problem: Problem,
    /// What a cut file and a summary need besides.
    pub origin: Origin,
}

/// The drawings and parts lists behind a problem. The default serves one that has none.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Origin {
    /// The unit of the problem's lengths.
    pub unit: Unit,
    /// The files that the problem names, directly or in a parts list.
    pub paths: Vec<PathBuf>,
    /// What came of each file.
    pub files: Vec<FileSummary>,
    /// By the index of the object. Its copies take these in turn.
    pub(super) parts: BTreeMap<usize, Arc<[Artwork]>>,
    /// By the index of the stock, or 0 for the container.
    pub(super) sheets: BTreeMap<usize, Arc<[Artwork]>>,
}

/// What was found in one file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FileSummary {
    /// Its name, for a person.
    pub file: String,
    /// The parts of a drawing.
    pub parts: Vec<PartSummary>,
    /// What was ignored, joined or assumed, a line each.
    pub notes: Vec<String>,
}

/// One part of a drawing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PartSummary {
    /// Made from the name of the file.
    pub name: String,
    /// How often it is drawn.
    pub copies: usize,
    /// Its width and height, in the problem's unit.
    pub size: [f64; 2],
    /// How many holes it has.
    pub holes: usize,
}

impl Origin {
    /// The entities of one copy of the object with this index, if it came from a drawing.
    pub fn part(&self, object: usize, copy: usize) -> Option<&Artwork> {
        let copies = self.parts.get(&object)?;
        copies.get(copy % copies.len())
    }

    /// The entities of the stock with this index, or for 0 of the container, if it came from a drawing.
    pub fn sheet(&self, stock: usize) -> Option<&Artwork> {
        self.sheets.get(&stock)?.first()
    }

    /// The first copy of each object that came from a drawing, in their order.
    pub fn drawn_parts(&self) -> impl Iterator<Item = &Artwork> {
        self.parts.values().filter_map(|copies| copies.first())
    }

    pub(super) fn note(&mut self, file: &str, notes: Vec<String>) {
        let (file, parts) = (file.to_owned(), Vec::new());
        (self.files).extend((!notes.is_empty()).then_some(FileSummary { file, parts, notes }));
    }
}
