//! Covers a set with boxes that lie in it, and narrow ones that are undecided.
//!
//! This is set inversion (Jaulin and Walter, 1993) with a separator (Jaulin and Desrochers, 2014):
//! a box is bisected only after the parts that are proved inside or outside have been cut from it.

mod axis;
mod linear;
mod paver;
mod paving;
mod rules;
mod separator;
mod tuning;

pub use axis::Axis;
pub use paver::{Paver, Piece};
pub use paving::{Paving, PavingStatus};
pub use rules::RuleSeparator;
pub use separator::{Cell, Separator, Sides};

/// Why a set cannot be paved.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PaverError {
    /// The width of the undecided boxes is out of range.
    #[error("the width of undecided boxes must be a number from 1e-300 to 1e300")]
    Width,
    /// There is no unknown, or there are too many.
    #[error("paving takes from 1 to {most} unknowns, not {0}", most = tuning::MOST_AXES)]
    Dimension(usize),
    /// The rules are too large.
    #[error(transparent)]
    Rules(#[from] geost_inner_inflate::BuildError),
}
