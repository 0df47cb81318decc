//! Where everything goes, in exact numbers.

use std::collections::BTreeMap;
use std::fmt;

use geost_expr::normal_name;
use geost_interval::Rational;
use geost_shape::AxisTurn;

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
    /// With stock, the containers that placements refer to. One that holds nothing is not used.
    pub containers: Vec<Container>,
}

/// One container of a layout, taken from the stock.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Container {
    /// The name of its [`Stock`](crate::Stock).
    pub stock: String,
}

impl Container {
    /// One of the stock with this name.
    pub fn new(stock: impl Into<String>) -> Self {
        let stock = stock.into();
        Self { stock }
    }
}

impl Layout {
    /// A layout of these placements, with no unknowns.
    pub fn new(placements: impl IntoIterator<Item = Placement>) -> Self {
        Self {
            unknowns: BTreeMap::new(),
            placements: placements.into_iter().collect(),
            containers: Vec::new(),
        }
    }

    /// The same layout with these values of the unknowns.
    #[must_use]
    pub fn with_unknowns(self, unknowns: BTreeMap<String, Rational>) -> Self {
        Self { unknowns, ..self }
    }

    /// The same layout with these containers.
    #[must_use]
    pub fn with_containers(self, containers: impl IntoIterator<Item = Container>) -> Self {
        let containers = containers.into_iter().collect();
        Self { containers, ..self }
    }

    /// The value of an unknown, whether the accents of its name are composed or not.
    pub fn unknown(&self, name: &str) -> Option<&Rational> {
        self.unknowns.get(name).or_else(|| {
            let name = normal_name(name);
            let mut all = self.unknowns.iter();
            all.find_map(|(own, value)| (normal_name(own) == name).then_some(value))
        })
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
    /// In 2D, whether x becomes −x in its own frame, before the turn.
    pub mirrored: bool,
    /// With stock, an index into [`Layout::containers`]. The position is in that container's frame.
    pub container: Option<usize>,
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
            mirrored: false,
            container: None,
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
}

/// Names one copy of an object.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct CopyOf {
    /// The object's name.
    pub object: String,
    /// Which copy, from 0.
    pub copy: usize,
    pub(crate) one_of_several: bool,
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

/// Why a layout could not be judged at all.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// A placement does not belong to this problem, or repeats another.
    #[error("placements[{index}]: {cause}")]
    Placement {
        /// Its position in the layout.
        index: usize,
        /// What is wrong.
        cause: String,
    },
    /// An unknown has no value, or is not one of this problem's.
    #[error("unknown `{name}`: {cause}")]
    Unknown {
        /// Its name.
        name: String,
        /// What is wrong.
        cause: String,
    },
    /// The precision is out of range, or the `mpfr` feature is off.
    #[error("{0}")]
    Precision(String),
}
