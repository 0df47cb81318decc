//! Where everything goes, in exact numbers.

use std::collections::BTreeMap;
use std::fmt;

use geost_interval::Rational;

use crate::model::{AxisTurn, Problem};

/// A value for each unknown and a pose for each placed object.
///
/// The solver's numbers are decimals, unless the problem itself forces a fraction such as a grid
/// of 1/3.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Layout {
    /// The unknowns, by name.
    pub unknowns: BTreeMap<String, Rational>,
    /// The placed objects. Pinned ones may be left out.
    pub placements: Vec<Placement>,
}

impl Layout {
    /// A layout of these placements, with no unknowns.
    pub fn new(placements: impl IntoIterator<Item = Placement>) -> Self {
        Self {
            unknowns: BTreeMap::new(),
            placements: placements.into_iter().collect(),
        }
    }
}

/// The pose of one copy: a point `p` of its shape lands at `position + R·p`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Placement {
    /// The object's name.
    pub object: String,
    /// Which copy, from 0.
    pub copy: usize,
    /// Where the origin of its shape lands.
    pub position: Vec<Rational>,
    /// In 2D, degrees counter-clockwise.
    pub angle: Option<Rational>,
    /// In 3D, the matrix `R`, by rows.
    pub rotation: Option<Box<[[Rational; 3]; 3]>>,
    /// Which variant, from 0.
    pub variant: Option<usize>,
    /// When it appears.
    pub start: Option<Rational>,
}

impl Placement {
    /// A copy at `position`, not turned.
    pub fn new(
        object: impl Into<String>,
        copy: usize,
        position: impl IntoIterator<Item = Rational>,
    ) -> Self {
        Self {
            object: object.into(),
            copy,
            position: position.into_iter().collect(),
            angle: None,
            rotation: None,
            variant: None,
            start: None,
        }
    }

    /// The same placement with an axis-aligned turn.
    #[must_use]
    pub fn turned(self, turn: AxisTurn) -> Self {
        let rows = turn
            .matrix()
            .map(|row| row.map(|entry| Rational::from_integer(entry.into())));
        Self {
            rotation: Some(Box::new(rows)),
            ..self
        }
    }

    pub(crate) fn of_item(problem: &Problem, item: usize, position: Vec<Rational>) -> Self {
        Self::new(
            problem.object_of(item).name(),
            problem.items[item].copy,
            position,
        )
    }
}

/// Names one copy of an object.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct CopyOf {
    /// The object's name.
    pub object: String,
    /// Which copy, from 0.
    pub copy: usize,
    one_of_several: bool,
}

impl CopyOf {
    pub(crate) fn item(problem: &Problem, item: usize) -> Self {
        let object = problem.object_of(item);
        let copy = problem.items[item].copy;
        Self {
            object: object.name.clone(),
            copy,
            one_of_several: object.count > 1,
        }
    }
}

impl fmt::Display for CopyOf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.object)?;
        if self.one_of_several {
            write!(f, "[{}]", self.copy)
        } else {
            Ok(())
        }
    }
}
