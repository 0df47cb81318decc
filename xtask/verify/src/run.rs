//! Many cases, and the account of those that fail.

use std::fmt;
use std::ops::Range;

use geost_interval::Mpfr;
use rayon::prelude::*;

use crate::case::{Case, shrink};
use crate::check::{Backend, Failure, check};
use crate::report::Tally;

/// One case in so many runs on the MPFR back end too, at each of these precisions in turn.
const MPFR_EVERY: u64 = 16;
const MPFR_BITS: [u32; 3] = [53, 113, 256];

/// Failures that are shrunk and shown, each from another row. All of them are counted.
const SHOWN: usize = 8;

pub struct Summary {
    seed: u64,
    cases: Range<u64>,
    pub tally: Tally,
    /// The number of each case that is shown, its shrunk form, and how that fails.
    pub failures: Vec<(u64, Case, Failure)>,
}

/// Runs the numbered cases on the doubles `T`. The result does not depend on the number of threads.
pub fn run<T: Backend<Precision = ()>>(seed: u64, cases: Range<u64>) -> Summary {
    let attempt = |index: u64, case: &Case, tally: &mut Tally| {
        check::<T>(case, (), tally)?;
        if !index.is_multiple_of(MPFR_EVERY) {
            return Ok(());
        }
        let bits = MPFR_BITS[(index / MPFR_EVERY) as usize % MPFR_BITS.len()];
        let on_mpfr = |failure: Failure| Failure {
            message: format!("on the MPFR back end at {bits} bits, {}", failure.message),
            ..failure
        };
        check::<Mpfr>(case, bits, tally).map_err(on_mpfr)
    };
    // The first failure of each row, in the order of the cases.
    let keep_firsts = |failures: &mut Vec<(u64, Failure)>, (index, failure): (u64, Failure)| {
        if failures
            .iter()
            .all(|(_, known)| (known.row, known.fault) != (failure.row, failure.fault))
        {
            failures.push((index, failure));
        }
    };
    let (tally, failures) = cases
        .clone()
        .into_par_iter()
        .fold(Default::default, |(mut tally, mut failures), index| {
            if let Err(failure) = attempt(index, &Case::generate(seed, index), &mut tally) {
                keep_firsts(&mut failures, (index, failure));
            }
            (tally, failures)
        })
        .reduce(
            Default::default,
            |(mut tally, mut failures), (other, later)| {
                tally.absorb(other);
                later
                    .into_iter()
                    .for_each(|failure| keep_firsts(&mut failures, failure));
                (tally, failures)
            },
        );
    let shrunk = failures.into_iter().take(SHOWN).map(|(index, first)| {
        let fails = |case: &Case| {
            attempt(index, case, &mut Tally::default())
                .err()
                .filter(|failure| failure.fault == first.fault)
        };
        let case = shrink(Case::generate(seed, index), |case| fails(case).is_some());
        let failure = fails(&case).unwrap_or(first.clone());
        (index, case, failure)
    });
    Summary {
        seed,
        cases,
        tally,
        failures: shrunk.collect(),
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            seed,
            cases,
            tally,
            failures,
        } = self;
        writeln!(out, "# Verification\n\n{tally}")?;
        for (
            index,
            case,
            Failure {
                fault,
                row,
                message,
            },
        ) in failures
        {
            writeln!(
                out,
                "## {fault:?}: {row}\n\n```\n{case}\n  {message}\n```\n"
            )?;
            writeln!(
                out,
                "Each number is the nearest double. Repeat with `cargo xtask verify --seed {seed} --case {index}`.\n"
            )?;
        }
        let (unsound, loose) = (tally.total(|row| row.unsound), tally.total(|row| row.loose));
        writeln!(
            out,
            "{} cases from seed {seed}: {unsound} unsound, {loose} loose.",
            cases.end - cases.start
        )
    }
}
