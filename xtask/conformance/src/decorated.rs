//! The operations on decorated intervals by their ITF1788 names.

use anyhow::Result;
use geost_interval::Round::{Down, Up};
use geost_interval::{Decorated, Interval, Scalar};

use crate::operations::{self, centre_and_radius, common_function, common_measure, common_test};
use crate::value::{Arguments, Value};

/// The results of an operation, or `None` if the crate does not have it.
pub fn evaluate<T: Scalar>(
    operation: &str,
    arguments: &Arguments<T>,
) -> Result<Option<Vec<Value>>> {
    let decorated = |result: Decorated<T>| Value::from(result.to_f64());
    if let Some(result) = interval_valued(operation, arguments)? {
        return Ok(Some(vec![decorated(result)]));
    }
    let (x, y) = (|| arguments.decorated(0), || arguments.decorated(1));
    if let Some(truth) = common_test!(operation, arguments, x, y) {
        return Ok(Some(vec![Value::Word(truth.to_string())]));
    }
    if let Some(numbers) = common_measure!(operation, x) {
        return Ok(Some(numbers));
    }
    Ok(Some(match operation {
        "isNaI" => vec![Value::Word(x()?.is_nai().to_string())],
        "decorationPart" => vec![Value::Word(x()?.decoration().name().to_owned())],
        "intervalPart" => vec![Value::Interval(x()?.interval().to_f64())],
        "overlap" => Vec::from_iter(x()?.overlap(&y()?).map(operations::state)),
        "mulRevToPair" => <[_; 2]>::from(y()?.mul_rev_to_pair(&x()?))
            .map(decorated)
            .into(),
        _ => return Ok(None),
    }))
}

fn interval_valued<T: Scalar>(
    operation: &str,
    arguments: &Arguments<T>,
) -> Result<Option<Decorated<T>>> {
    let at = |index| arguments.decorated(index);
    let (x, y, z) = (|| at(0), || at(1), || at(2));
    if let Some(result) = common_function!(operation, arguments, x, y, z) {
        return Ok(Some(result));
    }
    // The operand of a reverse is the entire line if it is left out.
    let operand = |index| match arguments.has_interval(index) {
        true => at(index),
        false => Ok(Decorated::new(Interval::entire(arguments.precision))),
    };
    Ok(Some(
        match operation.trim_end_matches("Bin").trim_end_matches("Ten") {
            "d-numsToInterval" => {
                Decorated::from_bounds(arguments.number(0)?, arguments.number(1)?)
            }
            "d-textToInterval" => {
                Decorated::parse(arguments.word(0)?.trim_matches('"'), arguments.precision)
                    .unwrap_or_else(|_| Decorated::nai(arguments.precision))
            }
            "newDec" => Decorated::new(arguments.interval(0)?),
            "setDec" => {
                Decorated::with_decoration(arguments.interval(0)?, arguments.word(1)?.parse()?)
            }
            "sqrRev" => x()?.sqr_rev(&operand(1)?),
            "absRev" => x()?.abs_rev(&operand(1)?),
            "sinRev" => x()?.sin_rev(&operand(1)?),
            "cosRev" => x()?.cos_rev(&operand(1)?),
            "tanRev" => x()?.tan_rev(&operand(1)?),
            "coshRev" => x()?.cosh_rev(&operand(1)?),
            "pownRev" => x()?.powi_rev(arguments.last_integer()?, &operand(1)?),
            "mulRev" => y()?.mul_rev(&x()?, &operand(2)?),
            "powRev1" => y()?.pow_rev_base(&x()?, &operand(2)?),
            "powRev2" => y()?.pow_rev_exponent(&x()?, &operand(2)?),
            "atan2Rev1" => y()?.atan2_rev_y(&x()?, &operand(2)?),
            "atan2Rev2" => y()?.atan2_rev_x(&x()?, &operand(2)?),
            _ => return Ok(None),
        },
    ))
}
