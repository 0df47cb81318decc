//! Why a problem was refused, and where in it.

use std::fmt;

/// One step of a [`Place`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// A key, spelled as in a problem file.
    Key(String),
    /// A position in a list, from 0.
    Index(usize),
}

impl From<&str> for Step {
    fn from(key: &str) -> Self {
        Self::Key(key.to_owned())
    }
}

impl From<usize> for Step {
    fn from(index: usize) -> Self {
        Self::Index(index)
    }
}

/// A path into a problem, such as `object[2].holes[0].radius`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Place(Vec<Step>);

impl Place {
    /// The steps, outermost first.
    pub fn steps(&self) -> &[Step] {
        &self.0
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, step) in self.0.iter().enumerate() {
            match step {
                Step::Key(key) if position == 0 => write!(f, "{key}")?,
                Step::Key(key) => write!(f, ".{key}")?,
                Step::Index(index) => write!(f, "[{index}]")?,
            }
        }
        Ok(())
    }
}

/// The kind of fault in a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModelFault {
    /// A number or an expression is malformed, undefined or out of its range.
    Value,
    /// A name is unknown, ambiguous or used twice.
    Name,
    /// Two parts of the problem disagree on the number of dimensions.
    Dimensions,
    /// A shape is empty or its outline crosses itself.
    Geometry,
    /// Keys that need or exclude each other.
    Conflict,
    /// One of the [`limits`](crate::limits) is passed.
    Limit,
}

/// A problem that makes no sense as stated.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}{}{cause}", if place.0.is_empty() { "" } else { ": " })]
#[non_exhaustive]
pub struct ModelError {
    /// The kind of fault.
    pub fault: ModelFault,
    /// Where it is.
    pub place: Place,
    /// What is wrong, for a person.
    pub cause: String,
}

impl ModelError {
    /// A fault of the whole problem, until [`Under`] gives it a place.
    pub fn new(fault: ModelFault, cause: impl Into<String>) -> Self {
        Self {
            fault,
            place: Place::default(),
            cause: cause.into(),
        }
    }
}

/// Adds the enclosing key or index to a fault on its way out.
pub trait Under: Sized {
    /// The same fault, seen from one level further out.
    fn under(self, step: impl Into<Step>) -> Self;

    /// The same fault, seen from outside the list `key`.
    fn under_entry(self, key: &str, index: usize) -> Self {
        self.under(index).under(key)
    }
}

impl Under for ModelError {
    fn under(mut self, step: impl Into<Step>) -> Self {
        self.place.0.insert(0, step.into());
        self
    }
}

impl<T> Under for Result<T, ModelError> {
    fn under(self, step: impl Into<Step>) -> Self {
        self.map_err(|error| error.under(step))
    }
}

/// The first fault met by a chain of builder calls, kept until `build`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Deferred(Option<Box<ModelError>>);

impl Deferred {
    /// The value, or `None` with the fault kept if it is the first.
    pub fn keep<T>(&mut self, result: Result<T, ModelError>) -> Option<T> {
        result
            .map_err(|error| self.0.get_or_insert(Box::new(error)))
            .ok()
    }

    /// Fails with the fault that was kept.
    pub fn raise(&self) -> Result<(), ModelError> {
        self.0.as_deref().cloned().map_or(Ok(()), Err)
    }
}
