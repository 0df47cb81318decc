#![doc = include_str!("../README.md")]

mod arrangement;
mod conditions;
mod container;
mod filter;
mod findings;
mod incumbent;
mod placed;
mod poses;
mod report;
mod schedule;
mod slice;
mod stock;
mod tuning;

use std::sync::Arc;
use std::time::Duration;

use geost_exact::Undecided;
use geost_interval::float_state;
use geost_model::{CheckError, InspectProblem, Layout, Problem};
use geost_shape::{Deadline, Interrupt};
pub use incumbent::{Budget, Certified, Incumbent, Offer, Standing, TightFit};
pub use report::{Report, Verdict, Violation, ViolationKind};
pub use slice::{Pace, TimeSlice};

use self::findings::Findings;
use self::placed::VariantSolid;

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
}

impl Default for CheckOptions {
    fn default() -> Self {
        Self {
            time_limit: Duration::from_secs(10),
            precision: None,
            interrupt: Interrupt::default(),
        }
    }
}

/// Proves or refutes a layout from any source.
///
/// Touching is allowed. It is proved where exact arithmetic can, and otherwise the verdict is
/// [`Unknown`](crate::Verdict::Unknown). The work runs on the current rayon pool.
///
/// ```
/// use geost_check::{CheckOptions, Verdict};
/// use geost_expr::parse_decimal;
/// use geost_model::{Layout, Object, Placement, Problem};
/// use geost_shape::Shape;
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
///     Ok(geost_check::check(&problem, &layout, &CheckOptions::default())?.verdict)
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
    float_state::with_default(|| judge(problem, layout, options, false))
}

/// Like [`check`], but stops at the first condition that is not proved, and measures nothing.
///
/// # Errors
///
/// As for [`check`].
pub fn certify(
    problem: &Problem,
    layout: &Layout,
    options: &CheckOptions,
) -> Result<Report, CheckError> {
    float_state::with_default(|| judge(problem, layout, options, true))
}

fn judge(
    problem: &Problem,
    layout: &Layout,
    options: &CheckOptions,
    verdict_only: bool,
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
    let loads = problem.loads(layout)?;
    let mut findings = Findings::new(problem, verdict_only, &deadline);
    values.check_ranges(&mut findings);
    values.check_rules(&mut findings);
    stock::check_counts(problem, &loads, &mut findings);
    let objective = (values.objective(&mut findings)).or_else(|| stock::cost(problem, &loads));
    let mut outsides = stock::outsides(problem, &loads, &mut findings);
    let outside = container::outside(problem, &values.unknowns, &mut findings);
    outsides.extend(outside.map(|solid| (0, Arc::new(VariantSolid::new(solid)))));
    if !findings.is_enough() {
        match arrangement::Arrangement::new(
            problem,
            &values.poses,
            outsides,
            options.precision,
            &mut findings,
        ) {
            Ok(arrangement) => schedule::run(&arrangement, &mut findings),
            Err(Undecided) => {
                findings.leave_open("the clearance or the margin could not be worked out")
            }
        }
    }
    Ok(findings.into_report(objective))
}
