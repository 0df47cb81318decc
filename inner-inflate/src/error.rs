//! Why an inflater could not be built.

use geost_expr::CompileError;

/// Why a formula has no inflater.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// The formula does not compile for these variables.
    #[error(transparent)]
    Compile(#[from] CompileError),
    /// The formula reuses its `and`s and `or`s so often that visiting each use would take too long.
    #[error("written out in full, the formula has more than {limit} operations")]
    TooLarge {
        /// The most operations allowed.
        limit: usize,
    },
}
