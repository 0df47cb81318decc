//! A validated problem: what every later stage reads.

use std::collections::HashMap;

use geost_expr::{Expr, Formula};
use geost_interval::Rational;

use super::builder::ProblemBuilder;
use super::measure::Range;
use super::object::Object;
use super::shape::{AXIS_NAMES, Shape};

/// Objects, a container, rules and perhaps an objective, all known to make sense.
///
/// Make one with [`Problem::builder`], or read one with the [`file`](mod@crate::file) module.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) dimensions: usize,
    pub(crate) unknowns: Vec<Unknown>,
    /// Missing only when every object is pinned or has a bounded `within`.
    pub(crate) container: Option<Shape>,
    pub(crate) objects: Vec<Object>,
    /// Every copy of every object, the copies of one object side by side.
    pub(crate) items: Vec<Item>,
    /// Least distance between two objects: a constant, not negative.
    pub(crate) clearance: Expr,
    /// Least distance from an object to the container's wall: a constant, not negative.
    pub(crate) margin: Expr,
    /// A rule that names an object left out is waived.
    pub(crate) rules: Vec<Formula>,
    pub(crate) objective: Option<Objective>,
    pub(super) index: NameIndex,
}

#[derive(Clone, Debug)]
pub(crate) struct Unknown {
    pub name: String,
    pub range: Range,
}

/// One copy of an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Item {
    pub object: usize,
    pub copy: usize,
}

/// A layout at which the objective is undefined is no solution.
#[derive(Clone, Debug)]
pub(crate) enum Objective {
    Minimize(Expr),
    Maximize(Expr),
    /// The summed value of the placed objects that are not pinned.
    MaximizePlaced,
}

/// What a name in a rule, the objective or the container stands for. Items are indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Variable {
    Unknown(usize),
    Position {
        item: usize,
        axis: usize,
    },
    /// In degrees: as listed, any real under free rotation, and 0 without rotation.
    Angle {
        item: usize,
    },
    Start {
        item: usize,
    },
}

impl Variable {
    pub(crate) fn item(self) -> Option<usize> {
        match self {
            Self::Unknown(_) => None,
            Self::Position { item, .. } | Self::Angle { item } | Self::Start { item } => Some(item),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct NameIndex {
    pub unknowns: HashMap<String, usize>,
    pub objects: HashMap<String, usize>,
    pub first_items: Vec<usize>,
}

impl Problem {
    /// Starts an empty problem.
    pub fn builder() -> ProblemBuilder {
        ProblemBuilder::default()
    }

    /// The number of dimensions of space.
    pub fn dimensions(&self) -> usize {
        self.dimensions
    }

    /// The objects, in the order given.
    pub fn objects(&self) -> &[Object] {
        &self.objects
    }

    /// The names of the unknowns, in the order given.
    pub fn unknown_names(&self) -> impl Iterator<Item = &str> {
        self.unknowns.iter().map(|unknown| unknown.name.as_str())
    }

    pub(crate) fn object_of(&self, item: usize) -> &Object {
        &self.objects[self.items[item].object]
    }

    pub(crate) fn object_index(&self, name: &str) -> Option<usize> {
        self.index.objects.get(name).copied()
    }

    pub(crate) fn unknown_index(&self, name: &str) -> Option<usize> {
        self.index.unknowns.get(name).copied()
    }

    /// The items that are the copies of an object.
    pub(crate) fn items_of(&self, object: usize) -> std::ops::Range<usize> {
        let first = self.index.first_items[object];
        first..first + self.objects[object].count
    }

    /// The item that a placement speaks of.
    pub(crate) fn item_named(&self, name: &str, copy: usize) -> Option<usize> {
        self.items_of(self.object_index(name)?).nth(copy)
    }

    /// `name`, or `name[copy]` when there are several.
    pub(crate) fn item_label(&self, item: usize) -> String {
        let object = self.object_of(item);
        match object.count {
            1 => object.name.clone(),
            _ => format!("{}[{}]", object.name, self.items[item].copy),
        }
    }

    /// Whether a layout may leave this item out.
    pub(crate) fn is_optional(&self, item: usize) -> bool {
        matches!(self.objective, Some(Objective::MaximizePlaced))
            && !self.object_of(item).is_pinned()
    }

    /// Whether a larger objective is better.
    pub(crate) fn maximizes(&self) -> bool {
        matches!(
            self.objective,
            Some(Objective::Maximize(_) | Objective::MaximizePlaced)
        )
    }

    /// The objective as a quantity to minimise, when it is an expression.
    pub(crate) fn cost(&self) -> Option<Expr> {
        match self.objective.as_ref()? {
            Objective::Minimize(expression) => Some(expression.clone()),
            Objective::Maximize(expression) => Some(-expression.clone()),
            Objective::MaximizePlaced => None,
        }
    }

    /// What a name stands for. `Some` for every name in the rules and the objective.
    pub(crate) fn variable(&self, name: &str) -> Option<Variable> {
        self.resolve(name).ok()
    }

    /// The container at these values of the unknowns. Its measures may come out negative or
    /// undefined, and its outline may cross itself: no layout is valid there.
    pub(crate) fn container_at(&self, unknowns: &[Rational]) -> Option<Shape> {
        let value = |name: &str| {
            Some(Expr::constant(
                unknowns.get(self.unknown_index(name)?)?.clone(),
            ))
        };
        let value_unless_axis = |name: &str| {
            if AXIS_NAMES[..self.dimensions.min(3)].contains(&name) {
                None
            } else {
                value(name)
            }
        };
        let container = self.container.as_ref()?;
        Some(
            container.map_measures(&|measure| measure.substitute(value), &|inside| {
                inside.substitute(value_unless_axis)
            }),
        )
    }
}
