//! A validated problem: what every later stage reads.

use std::collections::HashMap;

use geost_expr::{Expr, Formula};
use geost_shape::{Range, Shape};

use super::object::Object;
use super::stock::Stock;

/// Objects, a container, rules and perhaps an objective, all known to make sense.
///
/// Make one with [`Problem::builder`], or read one from a file.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) dimensions: usize,
    pub(crate) unknowns: Vec<Unknown>,
    pub(crate) container: Option<Shape>,
    pub(crate) stock: Vec<Stock>,
    pub(crate) objects: Vec<Object>,
    pub(crate) items: Vec<Item>,
    pub(crate) clearance: Expr,
    pub(crate) margin: Expr,
    pub(crate) rules: Vec<Formula>,
    pub(crate) objective: Option<Objective>,
    pub(crate) index: NameIndex,
}

/// A quantity for the solver to choose.
#[derive(Clone, Debug)]
pub struct Unknown {
    /// As rules spell it.
    pub name: String,
    /// The values that it may take.
    pub range: Range,
}

/// One copy of an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Item {
    /// An index into [`Problem::objects`].
    pub object: usize,
    /// Which copy, from 0.
    pub copy: usize,
}

/// A layout at which the objective is undefined is no solution.
#[derive(Clone, Debug)]
pub enum Objective {
    /// The least value of an expression.
    Minimize(Expr),
    /// The greatest value of an expression.
    Maximize(Expr),
    /// The summed value of the placed objects that are not pinned.
    MaximizePlaced,
}

/// What a name in a rule, the objective or the container stands for. Items are indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Variable {
    /// The unknown with this index.
    Unknown(usize),
    /// One coordinate of a position.
    Position {
        /// Whose it is.
        item: usize,
        /// 0 is x.
        axis: usize,
    },
    /// In degrees: as listed, any real under free rotation, and 0 without rotation.
    Angle {
        /// Whose it is.
        item: usize,
    },
    /// The time at which an item appears.
    Start {
        /// Whose it is.
        item: usize,
    },
}

impl Variable {
    /// The item that it belongs to, unless it is an unknown.
    pub fn item(self) -> Option<usize> {
        match self {
            Self::Unknown(_) => None,
            Self::Position { item, .. } | Self::Angle { item } | Self::Start { item } => Some(item),
        }
    }
}

/// Names are keyed by their normal form.
#[derive(Clone, Debug, Default)]
pub(crate) struct NameIndex {
    pub unknowns: HashMap<String, usize>,
    pub objects: HashMap<String, usize>,
    pub first_items: Vec<usize>,
}

impl Problem {
    /// The number of dimensions of space.
    pub fn dimensions(&self) -> usize {
        self.dimensions
    }

    /// The objects, in the order given.
    pub fn objects(&self) -> &[Object] {
        &self.objects
    }

    /// The kinds of container to choose from, in the order given. Empty with one fixed container.
    pub fn stock(&self) -> &[Stock] {
        &self.stock
    }

    /// The names of the unknowns, in the order given.
    pub fn unknown_names(&self) -> impl Iterator<Item = &str> {
        self.unknowns.iter().map(|unknown| unknown.name.as_str())
    }
}
