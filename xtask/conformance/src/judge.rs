//! Whether a result conforms.
//!
//! It must hold the expected interval, and equal it for an algebraic operation; for the others each
//! bound may be two floats further out. The vectors of reverse operations are not always tightest,
//! so a result may leave out a part if the forward function shows that no solution is in it.
//! A decoration must be the expected one.

use anyhow::{Context, Result, ensure};
use geost_interval::Round::{Down, Up};
use geost_interval::{Decoration, Interval, Mpfr, Scalar};

use crate::decorated;
use crate::itl::Case;
use crate::operations::{self, Reverse};
use crate::value::{Arguments, Value};

/// Enough to tell the value of a function at a double from that just beside it, near zero too.
const PROOF_BITS: u32 = 2560;
const PROOF_DEPTH: u32 = 8;

/// How a passing result compares to the expected one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pass {
    Equal,
    Tighter,
    Wider,
}

/// `None` if the operation is not offered, and an error if the case fails.
pub fn run<T: Scalar>(
    operation: &str,
    case: &Case,
    precision: T::Precision,
) -> Result<Option<Pass>> {
    let arguments = Arguments::<T> {
        words: case.arguments,
        precision,
    };
    let evaluate = if case.is_decorated {
        decorated::evaluate
    } else {
        operations::evaluate
    };
    let Some(results) = evaluate(operation, &arguments)? else {
        return Ok(None);
    };
    ensure!(results.len() == case.expected.len(), "got {results:?}");
    let mut worst = Pass::Equal;
    for (result, expected) in results.iter().zip(case.expected) {
        let pass = match (result, Value::parse(expected)?) {
            (result, expected) if *result == expected => Some(Pass::Equal),
            (Value::Number(a), Value::Number(b)) if a.is_nan() && b.is_nan() => Some(Pass::Equal),
            (Value::Interval(result), Value::Interval(expected)) => {
                compare(operation, case, *result, expected)?
            }
            (Value::Decorated(result, ours), Value::Decorated(expected, theirs)) => {
                let is_refusal =
                    *ours == Decoration::Ill && case.signal == Some("PossiblyUndefinedOperation");
                compare(operation, case, *result, expected)?
                    .filter(|_| *ours == theirs || is_refusal)
            }
            _ => None,
        };
        worst = worst.max(pass.with_context(|| format!("got {}", describe(result)))?);
    }
    Ok(Some(worst))
}

fn describe(value: &Value) -> String {
    match value {
        Value::Interval(interval) => format!("{interval:x}"),
        Value::Decorated(interval, decoration) => format!("{interval:x}_{}", decoration.name()),
        Value::Number(number) => format!("{number:e}"),
        Value::Word(word) => word.clone(),
    }
}

fn compare(
    operation: &str,
    case: &Case,
    result: Interval,
    expected: Interval,
) -> Result<Option<Pass>> {
    // The standard lets a parser that compares exactly refuse bounds that rounding puts in order.
    if case.signal == Some("PossiblyUndefinedOperation") && result.is_empty() {
        let is_justified = case.arguments.iter().any(|text| is_out_of_order(text));
        return Ok(is_justified.then_some(Pass::Tighter));
    }
    let slack = if operations::is_algebraic(operation) {
        0
    } else {
        2
    };
    let widest = (0..slack).fold(expected, |x, _| match x.bounds() {
        Some((lo, hi)) => Interval::new(lo.next_down(), hi.next_up()),
        None => x,
    });
    if !result.is_subset(&widest) {
        return Ok(None);
    }
    let arguments = Arguments::<Mpfr> {
        words: case.arguments,
        precision: PROOF_BITS,
    };
    let sound = match operations::reverse(operation, &arguments)? {
        _ if expected.is_subset(&result) => true,
        Some(reverse) => left_out(result, expected)
            .iter()
            .all(|part| has_no_solution(&reverse, part, PROOF_DEPTH)),
        None if case.tightest => false,
        None => match operations::evaluate(operation, &arguments)?.as_deref() {
            Some([Value::Interval(tightest)]) => tightest.is_subset(&result),
            _ => false,
        },
    };
    Ok(sound.then_some(if result.is_subset(&expected) {
        Pass::Tighter
    } else {
        Pass::Wider
    }))
}

/// Whether a quoted literal has a lower bound above its upper one, when each is read alone.
fn is_out_of_order(text: &str) -> bool {
    let read = |bound| Interval::<Mpfr>::parse(bound, PROOF_BITS).ok();
    let bounds = text.trim_matches(['"', '[', ']']).split_once(',');
    bounds
        .and_then(|(lo, hi)| read(lo).zip(read(hi)))
        .is_some_and(|(lo, hi)| hi.strictly_precedes(&lo))
}

/// The parts of `expected` on each side of `result`, up to 2^-1200 from its bounds.
fn left_out(result: Interval, expected: Interval) -> Vec<Interval<Mpfr>> {
    let whole = Interval::from_f64_bounds(expected.lo(), expected.hi(), PROOF_BITS);
    if result.is_empty() {
        return vec![whole];
    }
    let precise = |value: f64| Mpfr::from_f64(value, PROOF_BITS, Up);
    let gap = precise(2.0).powi_round(-1200, Up);
    vec![
        whole.intersection(&Interval::at_most(precise(result.lo()).sub_round(&gap, Up))),
        whole.intersection(&Interval::at_least(
            precise(result.hi()).add_round(&gap, Down),
        )),
    ]
}

fn has_no_solution(reverse: &Reverse<Mpfr>, part: &Interval<Mpfr>, depth: u32) -> bool {
    let part = part.intersection(&reverse.operand);
    if (reverse.forward)(&part).is_disjoint(&reverse.image) {
        return true;
    }
    let halves = part
        .split_at(Mpfr::zero_at(PROOF_BITS))
        .or_else(|| part.bisect());
    depth > 0
        && halves.is_some_and(|halves| {
            <[_; 2]>::from(halves)
                .iter()
                .all(|half| has_no_solution(reverse, half, depth - 1))
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verdict(text: &str, lo: f64, hi: f64) -> Option<Pass> {
        let statement = &crate::itl::statements(text)[0];
        let case = statement.case().unwrap();
        let expected = crate::value::interval(&case.expected[0]).unwrap();
        compare(
            statement.operation(),
            &case,
            Interval::new(lo, hi),
            expected,
        )
        .unwrap()
    }

    #[test]
    fn a_reverse_may_drop_only_what_holds_no_solution() {
        let loose = "sqrRevBin [4, 9] [0, 5] = [1, 4]";
        assert_eq!(verdict(loose, 2.0, 3.0), Some(Pass::Tighter));
        assert_eq!(verdict(loose, 2f64.next_up(), 3.0), None);
        assert_eq!(verdict(loose, 2.0, 3f64.next_down()), None);
        assert_eq!(verdict(loose, f64::NAN, f64::NAN), None);
    }

    #[test]
    fn a_doubtful_text_may_be_refused_only_if_it_is_out_of_order() {
        let refusal = |bounds: &str| {
            let signal = "signal PossiblyUndefinedOperation";
            let case = format!(r#"b-textToInterval "[{bounds}]" = [0.3, 0.4] {signal}"#);
            verdict(&case, f64::NAN, f64::NAN)
        };
        assert_eq!(refusal("1/3, 0.33333333333333333333"), Some(Pass::Tighter));
        assert_eq!(refusal("0.33333333333333333333, 1/3"), None);
    }

    #[test]
    fn only_elementary_functions_have_slack() {
        let beyond = |floats: u64| f64::from_bits(1f64.to_bits() + floats);
        assert_eq!(
            verdict("exp [0, 0] = [1, 1]", 1.0, beyond(2)),
            Some(Pass::Wider)
        );
        assert_eq!(verdict("exp [0, 0] = [1, 1]", 1.0, beyond(3)), None);
        assert_eq!(verdict("exp [0, 0] = [1, 1]", beyond(1), beyond(1)), None);
        assert_eq!(verdict("pown [1, 1] 3 = [1, 1]", 1.0, beyond(1)), None);
    }
}
