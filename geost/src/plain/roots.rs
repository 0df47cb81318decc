//! All the roots of a problem of equations.

use std::fmt;
use std::time::{Duration, Instant};

use geost_interval::{Interval, Scalar, float_state};
use geost_model::{Problem, Stats};
use geost_propagate::Bounds;
use geost_shape::{Deadline, Interrupt};
use geost_system::System;

use super::{PlainError, outward, system_of, unknowns_of};

/// Settings of [`roots`]. Start from the default and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RootsOptions {
    /// What has not been searched by then is undecided.
    pub time_limit: Duration,
    /// Refines the roots, and searches the undecided boxes again, at this many bits. It needs the
    /// `mpfr` feature.
    pub precision: Option<u32>,
    /// Stops the search early.
    pub interrupt: Interrupt,
}

impl Default for RootsOptions {
    fn default() -> Self {
        Self {
            time_limit: Duration::from_secs(10),
            precision: None,
            interrupt: Interrupt::default(),
        }
    }
}

/// What [`roots`] proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RootsStatus {
    /// There are roots, and they are all listed.
    Complete,
    /// There is no root.
    Infeasible,
    /// The roots listed are proved, and there may be more in the undecided boxes.
    Unknown,
}

impl fmt::Display for RootsStatus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Complete => "complete",
            Self::Infeasible => "infeasible",
            Self::Unknown => "unknown",
        })
    }
}

/// The result of [`roots`]. A box has one range for each of the `names`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Roots {
    /// What was proved.
    pub status: RootsStatus,
    /// The unknowns, in the order given.
    pub names: Vec<String>,
    /// Each holds exactly one solution, and no two hold the same.
    pub roots: Vec<Vec<Bounds>>,
    /// Every other solution lies in one of these.
    pub undecided: Vec<Vec<Bounds>>,
    /// Why some boxes are undecided.
    pub message: Option<String>,
    /// The work done.
    pub stats: Stats,
}

impl Roots {
    /// What is known before any search: no root, and the whole domain undecided. It reads no rule,
    /// so it serves a caller who cannot wait for [`roots`].
    ///
    /// ```
    /// use geost::{Problem, Roots, RootsStatus, exact_text};
    ///
    /// let problem = Problem::builder().unknown("x", 1, 10).rule("sin(x) == 0").build()?;
    /// let found = Roots::unsearched(&problem)?;
    /// assert_eq!(found.status, RootsStatus::Unknown);
    /// assert_eq!((found.roots.len(), found.undecided.len()), (0, 1));
    /// let side = found.undecided[0][0].clone();
    /// assert_eq!(exact_text(&side.lower.unwrap()), "1");
    /// assert_eq!(exact_text(&side.upper.unwrap()), "10");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// An end of a range cannot be enclosed.
    pub fn unsearched(problem: &Problem) -> Result<Self, PlainError> {
        float_state::with_default(|| {
            let domain = System::new(unknowns_of(problem), [])?.domain::<f64>(());
            Ok(Self {
                status: RootsStatus::Unknown,
                names: problem.unknown_names().map(str::to_owned).collect(),
                roots: Vec::new(),
                undecided: vec![domain.iter().map(outward::bounds).collect()],
                message: None,
                stats: Stats::default(),
            })
        })
    }
}

/// Finds all solutions of as many equations as unknowns, each in a box proved to hold exactly one.
///
/// Other rules select among the roots, and an objective is ignored.
///
/// ```
/// use geost::{Problem, RootsOptions, RootsStatus};
///
/// let problem = Problem::builder().unknown("x", 0, 10).rule("sin(x) == 0").build()?;
/// let found = geost::roots(&problem, &RootsOptions::default())?;
/// assert_eq!((found.status, found.roots.len()), (RootsStatus::Complete, 4));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// The problem has objects, or not as many equations as unknowns, or the precision is refused.
pub fn roots(problem: &Problem, options: &RootsOptions) -> Result<Roots, PlainError> {
    float_state::with_default(|| {
        let started = Instant::now();
        let deadline = Deadline::after(options.time_limit, &options.interrupt);
        let system = system_of(problem)?;
        let bits = options.precision.map(super::valid_precision).transpose()?;
        // Refining gets at least a third of the time.
        let share = if bits.is_some() { 2 } else { 3 };
        let first = deadline.capped(options.time_limit / 3 * share);
        let found = geost_system::roots::<f64>(&system, (), &|| first.has_passed())?;
        let mut roots = match bits {
            #[cfg(feature = "mpfr")]
            Some(bits) if bits > f64::MANTISSA_DIGITS => {
                let stop = || deadline.has_passed();
                let refined = found.refined::<geost_interval::Mpfr>(&system, bits, &stop)?;
                described(problem, &refined, &deadline)
            }
            _ => described(problem, &found, &first),
        };
        roots.stats.seconds = started.elapsed().as_secs_f64();
        Ok(roots)
    })
}

fn described<T: Scalar>(
    problem: &Problem,
    found: &geost_system::Roots<T>,
    deadline: &Deadline,
) -> Roots {
    let (status, message) = match (found.proved.len(), found.undecided.len()) {
        (0, 0) => (RootsStatus::Infeasible, None),
        (_, 0) => (RootsStatus::Complete, None),
        _ if !found.is_cut_short => (
            RootsStatus::Unknown,
            Some(
                "An undecided box may hold a multiple root, a curve of roots, or a root where an equation is not smooth.",
            ),
        ),
        _ if deadline.has_passed() => (
            RootsStatus::Unknown,
            Some(
                "The search was stopped before its end: try a longer time limit, or narrower ranges.",
            ),
        ),
        _ => (
            RootsStatus::Unknown,
            Some("There are too many boxes to list: try narrower ranges."),
        ),
    };
    let in_decimals = |boxes: &[Vec<Interval<T>>]| {
        let sides = |sides: &Vec<Interval<T>>| sides.iter().map(outward::bounds).collect();
        boxes.iter().map(sides).collect()
    };
    let mut stats = Stats::default();
    stats.nodes = found.nodes;
    Roots {
        status,
        names: problem.unknown_names().map(str::to_owned).collect(),
        roots: in_decimals(&found.proved),
        undecided: in_decimals(&found.undecided),
        message: message.map(str::to_owned),
        stats,
    }
}
