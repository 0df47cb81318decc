//! Why a system cannot be worked on.

use geost_expr::CompileError;

/// A system that is malformed, or does not suit the question asked of it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SystemError {
    /// Two unknowns share this name.
    #[error("two unknowns are named `{}`", .0.escape_debug())]
    RepeatedName(String),
    /// An end of this unknown's range names a variable, or is not proved to be defined.
    #[error("the range of `{}` must have numbers for its ends", .0.escape_debug())]
    Range(String),
    /// Roots were asked for, and the numbers of equations and unknowns differ.
    #[error("roots need as many equations as unknowns, and these are {equations} and {unknowns}")]
    NotSquare {
        /// The rules that are equations.
        equations: usize,
        /// The unknowns that are no integers, and have more than one value.
        unknowns: usize,
    },
    /// Roots were asked for, of more than this many equations.
    #[error("roots are found for at most {0} equations")]
    TooManyEquations(usize),
    /// A rule or the cost names something that is no unknown, or is too large.
    #[error(transparent)]
    Compile(#[from] CompileError),
}
