//! Why a drawing was refused.

/// The kind of fault in a drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DrawingFault {
    /// It is not well-formed DXF or SVG.
    Damaged,
    /// One of the [`limits`](crate::limits) is passed.
    Limit,
    /// Its lines make no parts.
    Geometry,
}

/// A drawing that cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
#[non_exhaustive]
pub struct DrawingError {
    /// The kind of fault.
    pub fault: DrawingFault,
    /// What is wrong and where, for a person.
    pub cause: String,
}

impl DrawingError {
    pub(crate) fn damaged(cause: impl Into<String>) -> Self {
        let (fault, cause) = (DrawingFault::Damaged, cause.into());
        Self { fault, cause }
    }

    pub(crate) fn limit(cause: impl Into<String>) -> Self {
        let (fault, cause) = (DrawingFault::Limit, cause.into());
        Self { fault, cause }
    }

    pub(crate) fn geometry(cause: impl Into<String>) -> Self {
        let (fault, cause) = (DrawingFault::Geometry, cause.into());
        Self { fault, cause }
    }
}

pub(crate) type Outcome<T> = Result<T, DrawingError>;
