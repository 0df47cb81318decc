//! Why an inflater could not be built.

use geost_expr::CompileError;

/// Why a formula has no inflater.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// The formula does not compile for these variables.
    #[error(transparent)]
    Compile(#[from] CompileError),
}
