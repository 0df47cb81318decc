//! Proves or refutes a layout. Shares no code with the search.

mod cells;
mod conditions;
mod container;
mod convex;
mod effort;
mod findings;
mod index;
mod judge;
mod layers;
mod motion;
mod number;
mod placed;
mod planar;
mod poses;
mod scene;
mod schedule;
mod solid;
pub(crate) mod solidity;

use std::time::Duration;

use self::findings::Findings;
use self::number::Undecided;
use crate::control::{Deadline, Interrupt};
use crate::model::Problem;
use crate::result::{Layout, Report};

/// The bits that [`CheckOptions::precision`] may ask for.
const PRECISIONS: std::ops::RangeInclusive<u32> = 2..=16_384;

/// Settings of [`check`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckOptions {
    /// What is undecided by then stays undecided.
    pub time_limit: Duration,
    /// Bits of the MPFR intervals to work in. Needs the `mpfr` feature.
    pub precision: Option<u32>,
    /// Stops the work early.
    pub interrupt: Interrupt,
    /// Stop at the first condition that is not proved, and measure nothing.
    pub(crate) verdict_only: bool,
}

impl Default for CheckOptions {
    fn default() -> Self {
        Self {
            time_limit: Duration::from_secs(10),
            precision: None,
            interrupt: Interrupt::default(),
            verdict_only: false,
        }
    }
}

/// Why a layout could not be judged at all.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// A placement does not belong to this problem, or repeats another.
    #[error("placements[{index}]: {cause}")]
    Placement {
        /// Its position in the layout.
        index: usize,
        /// What is wrong.
        cause: String,
    },
    /// An unknown has no value, or is not one of this problem's.
    #[error("unknown `{name}`: {cause}")]
    Unknown {
        /// Its name.
        name: String,
        /// What is wrong.
        cause: String,
    },
    /// The precision is out of range, or the `mpfr` feature is off.
    #[error("{0}")]
    Precision(String),
}

/// Proves or refutes a layout from any source.
///
/// Touching is allowed. It is proved where exact arithmetic can, and otherwise the verdict is
/// [`Unknown`](crate::Verdict::Unknown). The work runs on the current rayon pool.
///
/// ```
/// use geost::{CheckOptions, Layout, Object, Placement, Problem, Shape, Verdict, parse_decimal};
///
/// let problem = Problem::builder()
///     .container(Shape::cuboid([0.4, 0.2]))
///     .object(Object::new("coin", Shape::ball(0.1)).count(2))
///     .build()?;
/// let verdict = |x: &str| -> Result<Verdict, Box<dyn std::error::Error>> {
///     let (tenth, x) = (parse_decimal("0.1")?, parse_decimal(x)?);
///     let layout = Layout::new([
///         Placement::new("coin", 0, [tenth.clone(), tenth.clone()]),
///         Placement::new("coin", 1, [x, tenth]),
///     ]);
///     Ok(geost::check(&problem, &layout, &CheckOptions::default())?.verdict)
/// };
/// assert_eq!(verdict("0.3")?, Verdict::Valid);
/// assert_eq!(verdict("0.29999999999999999999")?, Verdict::Invalid);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the layout is not one of this problem, or the precision cannot be had.
pub fn check(
    problem: &Problem,
    layout: &Layout,
    options: &CheckOptions,
) -> Result<Report, CheckError> {
    match options.precision {
        Some(_) if !cfg!(feature = "mpfr") => {
            return Err(CheckError::Precision(
                "a precision needs MPFR; build with `--features mpfr`".to_owned(),
            ));
        }
        Some(bits) if !PRECISIONS.contains(&bits) => {
            let (least, most) = PRECISIONS.into_inner();
            return Err(CheckError::Precision(format!(
                "the precision must be from {least} to {most} bits, but is {bits}"
            )));
        }
        _ => {}
    }
    let deadline = Deadline::after(options.time_limit, &options.interrupt);
    let values = conditions::Values::read(problem, layout)?;
    let mut findings = Findings::new(problem, options.verdict_only, &deadline);
    values.check_ranges(&mut findings);
    values.check_rules(&mut findings);
    let objective = values.objective(&mut findings);
    let container = container::outside(problem, &values.unknowns, &mut findings);
    if !findings.is_enough() {
        match scene::Scene::new(
            problem,
            &values.poses,
            container,
            options.precision,
            &mut findings,
        ) {
            Ok(scene) => schedule::run(&scene, &mut findings),
            Err(Undecided) => {
                findings.leave_open("the clearance or the margin could not be worked out")
            }
        }
    }
    Ok(findings.into_report(objective))
}
