//! Runs a case on a back end, and puts each claim that it makes to the judges.

mod decoration;
mod formula;
mod lanes;
mod operator;
mod sample;

use std::panic::{AssertUnwindSafe, catch_unwind};

use geost_interval::{Interval, Mpfr, Scalar};
use rand::SeedableRng;
use rug::Float;

pub use self::formula::ROWS as FORMULA_ROWS;
use self::sample::Point;
use crate::case::{Case, Random, Side, Subject};
use crate::oracle::{JUDGES, Judge, Range, Verdict};
use crate::report::{Row, Tally};

/// A scalar whose numbers the judges can read.
pub trait Backend: Scalar {
    /// Whether enclosures and boxes are also held to the tightness of doubles.
    const IS_DOUBLE: bool;
    fn to_float(&self) -> Float;
}

impl Backend for f64 {
    const IS_DOUBLE: bool = true;

    fn to_float(&self) -> Float {
        Float::with_val(53, self)
    }
}

impl Backend for Mpfr {
    const IS_DOUBLE: bool = false;

    fn to_float(&self) -> Float {
        self.as_float().clone()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// A false claim, or a panic.
    Unsound,
    /// Sound, but not as tight or as maximal as promised.
    Loose,
}

#[derive(Clone, Debug)]
pub struct Failure {
    pub fault: Fault,
    pub row: &'static str,
    pub message: String,
}

type Outcome = Result<(), Failure>;

/// One case on one back end.
struct Trial<'a, T: Backend> {
    case: &'a Case,
    anchor: Vec<Interval<T>>,
    area: Vec<Interval<T>>,
    precision: T::Precision,
    random: Random,
    tally: &'a mut Tally,
    /// The row of the report that counts what is being checked.
    row: &'static str,
}

pub fn check<T: Backend>(case: &Case, precision: T::Precision, tally: &mut Tally) -> Outcome {
    let intervals = |sides: &[Side]| {
        sides
            .iter()
            .map(|[lo, hi]| Interval::from_f64_bounds(*lo, *hi, precision))
            .collect()
    };
    let (anchor, area) = (intervals(&case.anchor), intervals(&case.area));
    let random = Random::seed_from_u64(case.seed);
    let mut trial = Trial::<T> {
        case,
        anchor,
        area,
        precision,
        random,
        tally,
        row: "",
    };
    let outcome = catch_unwind(AssertUnwindSafe(|| match &case.subject {
        Subject::Operator {
            operator,
            target,
            accept_undefined,
        } => trial.operator(*operator, *target, *accept_undefined),
        Subject::Formula(logic) => trial.formula(logic),
    }));
    outcome.unwrap_or_else(|_| trial.require(false, Fault::Unsound, || "it panicked".to_owned()))
}

/// The empty interval has the bounds plus and minus infinity, and so holds nothing.
fn range<T: Backend>(interval: &Interval<T>) -> Range {
    Range::closed(interval.lo().to_float(), interval.hi().to_float())
}

fn ranges<T: Backend>(sides: &[Interval<T>]) -> Vec<Range> {
    sides.iter().map(range).collect()
}

fn is_within<T: Backend>(inner: &[Interval<T>], outer: &[Interval<T>]) -> bool {
    inner
        .iter()
        .zip(outer)
        .all(|(a, b)| b.lo() <= a.lo() && a.lo() <= a.hi() && a.hi() <= b.hi())
}

impl<T: Backend> Trial<'_, T> {
    fn counts(&mut self) -> &mut Row {
        self.tally.row(self.row)
    }

    fn require(&mut self, holds: bool, fault: Fault, message: impl FnOnce() -> String) -> Outcome {
        if holds {
            return Ok(());
        }
        match fault {
            Fault::Unsound => self.counts().unsound += 1,
            Fault::Loose => self.counts().loose += 1,
        }
        Err(Failure {
            fault,
            row: self.row,
            message: message(),
        })
    }

    /// Every judge rules on the first point. The others go up the list until one judge decides,
    /// since each verdict is a proof.
    fn claim(
        &mut self,
        points: &[Point],
        holds: impl Fn(Judge, &[Float]) -> Verdict,
        claim: impl Fn() -> String,
    ) -> Outcome {
        let mut undecided = 0;
        for (position, point) in points.iter().enumerate() {
            let mut decided = false;
            for (rank, judge) in JUDGES.into_iter().enumerate() {
                let Some(verdict) = holds(judge, point) else {
                    continue;
                };
                self.require(verdict, Fault::Unsound, || {
                    format!("{}\n  is refuted at {point:?} by {judge}", claim())
                })?;
                self.tally.verdicts[rank] += 1;
                decided = true;
                if position > 0 {
                    break;
                }
            }
            undecided += u64::from(!decided);
        }
        let counts = self.counts();
        counts.claims += 1;
        counts.points += points.len() as u64;
        counts.undecided += undecided;
        Ok(())
    }

    /// What a contraction of the area cut away, which is all of it if it is not `alive`.
    fn removed(&mut self, alive: bool, after: &[Interval<T>]) -> Result<Vec<Vec<Range>>, Failure> {
        if !alive {
            return Ok(vec![ranges(&self.area)]);
        }
        self.require(is_within(after, &self.area), Fault::Unsound, || {
            format!("{after:?} is not in the area")
        })?;
        Ok(sample::removed_slabs(&ranges(&self.area), &ranges(after)))
    }

    fn require_nested(&mut self, inflated: &[Interval<T>]) -> Outcome {
        let nested = is_within(&self.anchor, inflated) && is_within(inflated, &self.area);
        self.require(nested, Fault::Unsound, || {
            format!("{inflated:?} is not between the anchor and the area")
        })
    }
}
