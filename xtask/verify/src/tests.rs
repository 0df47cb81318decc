//! The verification can fail: it catches a back end with one wrongly rounded operation.

use std::cell::Cell;
use std::fmt;

use geost_interval::{Elementary, Rational, Round, Scalar};
use rug::Float;

use crate::case::{Case, Subject};
use crate::check::{Backend, Fault, check};
use crate::report::Tally;
use crate::run::{Summary, run};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Flaw {
    None,
    ProductToNearest,
    RootRoundedInward,
    ExpRoundedInward,
    SumOneFloatWide,
}

thread_local!(static FLAW: Cell<Flaw> = const { Cell::new(Flaw::None) });

/// A double with the flaw of the current thread. The real generic code runs on it.
#[derive(Clone, Debug, PartialEq, PartialOrd)]
struct Flawed(f64);

impl fmt::Display for Flawed {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl Backend for Flawed {
    const IS_DOUBLE: bool = true;

    fn to_float(&self) -> Float {
        self.0.to_float()
    }
}

fn reversed_by(flaw: Flaw, round: Round) -> Round {
    if FLAW.get() == flaw {
        round.opposite()
    } else {
        round
    }
}

/// Methods of `f64` passed through: operands of the same type come before the semicolon.
macro_rules! unchanged {
    ($($name:ident($($operand:ident),*; $($plain:ident: $kind:ty),*) -> $output:ty,)*) => {$(
        fn $name(&self, $($operand: &Self,)* $($plain: $kind),*) -> $output {
            Scalar::$name(&self.0, $(&$operand.0,)* $($plain),*).into()
        }
    )*};
}

impl From<f64> for Flawed {
    fn from(value: f64) -> Self {
        Self(value)
    }
}

#[allow(clippy::useless_conversion)]
impl Scalar for Flawed {
    type Precision = ();

    fn mul_round(&self, other: &Self, round: Round) -> Self {
        Self(if FLAW.get() == Flaw::ProductToNearest {
            self.0 * other.0
        } else {
            self.0.mul_round(&other.0, round)
        })
    }

    fn sqrt_round(&self, round: Round) -> Self {
        Self(
            self.0
                .sqrt_round(reversed_by(Flaw::RootRoundedInward, round)),
        )
    }

    fn apply(&self, function: Elementary, round: Round) -> Self {
        let round = if function == Elementary::Exp {
            reversed_by(Flaw::ExpRoundedInward, round)
        } else {
            round
        };
        Self(self.0.apply(function, round))
    }

    fn add_round(&self, other: &Self, round: Round) -> Self {
        let sum = self.0.add_round(&other.0, round);
        Self(if FLAW.get() == Flaw::SumOneFloatWide && sum.is_finite() {
            sum.next_toward(round)
        } else {
            sum
        })
    }

    fn precision(&self) {}

    fn significand_bits((): ()) -> u32 {
        f64::MANTISSA_DIGITS
    }

    fn from_f64(value: f64, (): (), _: Round) -> Self {
        Self(value)
    }

    fn from_rational(value: &Rational, (): (), round: Round) -> Self {
        Self(f64::from_rational(value, (), round))
    }

    fn pi((): (), round: Round) -> Self {
        Self(f64::pi((), round))
    }

    fn ordinal_midpoint(&self, other: &Self) -> Option<Self> {
        self.0.ordinal_midpoint(&other.0).map(Self)
    }

    unchanged! {
        to_f64(; round: Round) -> f64, to_rational(;) -> Option<Rational>, quarter_turns(;) -> Option<u8>,
        is_finite(;) -> bool, is_nan(;) -> bool,
        equals_zero(;) -> bool, below_zero(;) -> bool, above_zero(;) -> bool,
        negated(;) -> Self, abs(;) -> Self, floor(;) -> Self, ceil(;) -> Self,
        round_ties_away(;) -> Self, round_ties_even(;) -> Self,
        next_up(;) -> Self, next_down(;) -> Self, mean(other;) -> Self,
        div_round(other; round: Round) -> Self, fma_round(factor, addend; round: Round) -> Self,
        powi_round(; exponent: i32, round: Round) -> Self, root_round(; degree: u32, round: Round) -> Self,
        hypot_round(other; round: Round) -> Self, pow_round(other; round: Round) -> Self,
        atan2_round(other; round: Round) -> Self,
    }
}

fn run_with(flaw: Flaw, threads: usize) -> Summary {
    FLAW.set(flaw);
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .start_handler(move |_| FLAW.set(flaw));
    pool.build().unwrap().install(|| run::<Flawed>(7, 0..1000))
}

#[test]
fn right_rounding_passes_alike_on_any_number_of_threads() {
    let summary = run_with(Flaw::None, 1);
    assert!(summary.failures.is_empty(), "{summary}");
    assert!(
        summary.tally.verdicts.iter().all(|count| *count > 500),
        "{summary}"
    );
    assert_eq!(summary.tally, run_with(Flaw::None, 3).tally);
}

#[test]
fn wrong_rounding_is_caught_and_blamed_on_its_operator() {
    for (flaw, operator) in [
        (Flaw::ProductToNearest, "mul"),
        (Flaw::RootRoundedInward, "sqrt"),
        (Flaw::ExpRoundedInward, "exp"),
    ] {
        let mut summary = run_with(flaw, 1);
        assert!(
            summary.tally.row(operator).unsound > 0,
            "{flaw:?}: {summary}"
        );
        assert!(
            summary.tally.row("atan").unsound == 0,
            "{flaw:?}: {summary}"
        );
        assert!(summary.to_string().contains("--seed 7 --case"));
    }
}

#[test]
fn a_failure_on_a_formula_is_shrunk_and_still_fails() {
    let summary = run_with(Flaw::ProductToNearest, 1);
    let on_formula = summary
        .failures
        .iter()
        .find(|(_, case, _)| matches!(case.subject, Subject::Formula(_)));
    let (index, shrunk, _) = on_formula.unwrap();
    assert!(shrunk.to_string().len() < Case::generate(7, *index).to_string().len());
    assert_eq!(
        check::<Flawed>(shrunk, (), &mut Tally::default())
            .unwrap_err()
            .fault,
        Fault::Unsound
    );
    assert!(check::<f64>(shrunk, (), &mut Tally::default()).is_ok());
}

#[test]
fn needless_width_is_caught_but_not_called_unsound() {
    let mut summary = run_with(Flaw::SumOneFloatWide, 1);
    assert!(summary.tally.row("add").loose > 0, "{summary}");
    assert!(summary.tally.row("add").unsound == 0, "{summary}");
}
