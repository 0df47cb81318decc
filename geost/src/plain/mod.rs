//! Problems of unknowns and rules alone, which `geost-system` works on.

mod outward;
pub(crate) mod pave;
mod roots;
mod search;

use geost_model::{InspectProblem, Problem};
use geost_system::{System, SystemError, Unknown};

pub use self::roots::{Roots, RootsOptions, RootsStatus, roots};
pub use self::search::Enclosure;
pub(crate) use self::search::{BestEnclosure, SystemSearch};

/// Why a problem is not a system that suits the question.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PlainError {
    /// The problem is about placement.
    #[error("the problem has objects or a container, and this needs unknowns and rules alone")]
    Geometry,
    /// The precision is out of range, or the `mpfr` feature is off.
    #[error("{0}")]
    Precision(&'static str),
    /// The unknowns and rules do not suit.
    #[error(transparent)]
    System(#[from] SystemError),
}

fn valid_precision(bits: u32) -> Result<u32, PlainError> {
    let cause = match bits {
        _ if !cfg!(feature = "mpfr") => "a precision needs geost built with the `mpfr` feature",
        2..=65_536 => return Ok(bits),
        _ => "the precision must be 2 to 65536 bits",
    };
    Err(PlainError::Precision(cause))
}

/// The unknowns, rules and objective of a problem. An objective to maximise is negated.
///
/// # Errors
///
/// The problem has objects or a container.
pub fn system_of(problem: &Problem) -> Result<System, PlainError> {
    let has_room = problem.container().is_some() || !problem.stock().is_empty();
    if has_room || !problem.objects().is_empty() {
        return Err(PlainError::Geometry);
    }
    let system = System::new(unknowns_of(problem), problem.rules().iter().cloned())?;
    Ok(match problem.cost() {
        Some(cost) => system.minimizing(cost)?,
        None => system,
    })
}

fn unknowns_of(problem: &Problem) -> Vec<Unknown> {
    let unknowns = problem.unknowns().iter().map(|unknown| Unknown {
        name: unknown.name.clone(),
        lower: unknown.range.lower.clone(),
        upper: unknown.range.upper.clone(),
    });
    unknowns.collect()
}
