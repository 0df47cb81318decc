//! The operations of IEEE 1788 by their ITF1788 names.

use anyhow::Result;
use geost_interval::Round::{Down, Up};
use geost_interval::{ExactSum, Interval, Overlap, Scalar};

use crate::value::{self, Arguments, Value};

/// The functions that bare and decorated intervals have by one name. The operands are read on demand.
macro_rules! common_function {
    ($operation:expr, $arguments:ident, $x:ident, $y:ident, $z:ident) => {
        match $operation {
            "pos" => Some($x()?),
            "neg" => Some(-$x()?),
            "add" => Some($x()? + $y()?),
            "sub" => Some($x()? - $y()?),
            "mul" => Some($x()? * $y()?),
            "div" => Some($x()? / $y()?),
            "recip" => Some($x()?.recip()),
            "sqr" => Some($x()?.sqr()),
            "sqrt" => Some($x()?.sqrt()),
            "cbrt" => Some($x()?.root(3)),
            "fma" => Some($x()?.mul_add(&$y()?, &$z()?)),
            "pown" => Some($x()?.powi($arguments.integer(1)?)),
            "pow" => Some($x()?.pow(&$y()?)),
            "hypot" => Some($x()?.hypot(&$y()?)),
            "exp" => Some($x()?.exp()),
            "exp2" => Some($x()?.exp2()),
            "exp10" => Some($x()?.exp10()),
            "log" => Some($x()?.ln()),
            "log2" => Some($x()?.log2()),
            "log10" => Some($x()?.log10()),
            "sin" => Some($x()?.sin()),
            "cos" => Some($x()?.cos()),
            "tan" => Some($x()?.tan()),
            "asin" => Some($x()?.asin()),
            "acos" => Some($x()?.acos()),
            "atan" => Some($x()?.atan()),
            "atan2" => Some($x()?.atan2(&$y()?)),
            "sinh" => Some($x()?.sinh()),
            "cosh" => Some($x()?.cosh()),
            "tanh" => Some($x()?.tanh()),
            "asinh" => Some($x()?.asinh()),
            "acosh" => Some($x()?.acosh()),
            "atanh" => Some($x()?.atanh()),
            "sign" => Some($x()?.sign()),
            "ceil" => Some($x()?.ceil()),
            "floor" => Some($x()?.floor()),
            "trunc" => Some($x()?.trunc()),
            "roundTiesToEven" => Some($x()?.round_ties_even()),
            "roundTiesToAway" => Some($x()?.round()),
            "abs" => Some($x()?.abs()),
            "min" => Some($x()?.min(&$y()?)),
            "max" => Some($x()?.max(&$y()?)),
            "intersection" => Some($x()?.intersection(&$y()?)),
            "convexHull" => Some($x()?.hull(&$y()?)),
            "cancelMinus" => Some($x()?.cancel_minus(&$y()?)),
            "cancelPlus" => Some($x()?.cancel_plus(&$y()?)),
            _ => None,
        }
    };
}

/// The same for the operations that give a truth value.
macro_rules! common_test {
    ($operation:expr, $arguments:ident, $x:ident, $y:ident) => {
        match $operation {
            "isEmpty" => Some($x()?.is_empty()),
            "isEntire" => Some($x()?.is_entire()),
            "isSingleton" => Some($x()?.is_point()),
            "isCommonInterval" => Some($x()?.is_bounded() && !$x()?.is_empty()),
            "isMember" => Some($y()?.contains(&$arguments.number(0)?)),
            "equal" => Some($x()? == $y()?),
            "subset" => Some($x()?.is_subset(&$y()?)),
            "interior" => Some($x()?.is_interior(&$y()?)),
            "disjoint" => Some($x()?.is_disjoint(&$y()?)),
            "less" => Some($x()?.less(&$y()?)),
            "strictLess" => Some($x()?.strictly_less(&$y()?)),
            "precedes" => Some($x()?.precedes(&$y()?)),
            "strictPrecedes" => Some($x()?.strictly_precedes(&$y()?)),
            _ => None,
        }
    };
}

/// The numbers of an interval, which are the same with a decoration.
macro_rules! common_measure {
    ($operation:expr, $x:ident) => {
        match $operation {
            "inf" => Some(vec![Value::from_number(&$x()?.lo(), Down)]),
            "sup" => Some(vec![Value::from_number(&$x()?.hi(), Up)]),
            "wid" => Some(vec![Value::from_number(&$x()?.width(), Up)]),
            "mag" => Some(vec![Value::from_number(&$x()?.mag(), Up)]),
            "mig" => Some(vec![Value::from_number(&$x()?.mig(), Down)]),
            "mid" => Some(vec![centre_and_radius($x()?.mid(), $x()?.rad()).0]),
            "rad" => Some(vec![centre_and_radius($x()?.mid(), $x()?.rad()).1]),
            "midRad" => {
                Some(<[Value; 2]>::from(centre_and_radius($x()?.mid(), $x()?.rad())).into())
            }
            _ => None,
        }
    };
}

pub(crate) use {common_function, common_measure, common_test};

/// Whether the operation is held to the tightest result on every back end.
pub fn is_algebraic(operation: &str) -> bool {
    let stem = operation.split("Rev").next().unwrap_or(operation);
    !(["exp", "log", "atan"]
        .iter()
        .any(|family| stem.starts_with(family))
        || ["sin", "cos", "tan"]
            .iter()
            .any(|family| stem.trim_start_matches('a').starts_with(family))
        || stem == "pow")
}

/// A reverse operation: where its operands stand, and the function that it undoes.
pub struct Reverse<T: Scalar> {
    pub image: Interval<T>,
    pub operand: Interval<T>,
    pub narrowed: Interval<T>,
    pub forward: Box<Function<T>>,
}

type Function<T> = dyn Fn(&Interval<T>) -> Interval<T>;

/// `None` if it is not a reverse operation with one result.
pub fn reverse<T: Scalar>(operation: &str, arguments: &Arguments<T>) -> Result<Option<Reverse<T>>> {
    type Unary<T> = fn(&Interval<T>) -> Interval<T>;
    type Binary<T> = fn(&Interval<T>, &Interval<T>) -> Interval<T>;
    type Ternary<T> = fn(&Interval<T>, &Interval<T>, &Interval<T>) -> Interval<T>;

    // The operand to narrow follows the image, and is the entire line if it is left out.
    let image_and_operand = |index: usize| -> Result<_> {
        let operand = if arguments.has_interval(index + 1) {
            arguments.interval(index + 1)?
        } else {
            Interval::entire(arguments.precision)
        };
        Ok((arguments.interval(index)?, operand))
    };
    let unary = |forward: Unary<T>, undo: Binary<T>| {
        let (image, operand) = image_and_operand(0)?;
        Ok(Some(Reverse {
            narrowed: undo(&image, &operand),
            image,
            operand,
            forward: Box::new(forward),
        }))
    };
    let binary = |forward: Binary<T>, undo: Ternary<T>| {
        let (other, (image, operand)) = (arguments.interval(0)?, image_and_operand(1)?);
        let narrowed = undo(&image, &other, &operand);
        Ok(Some(Reverse {
            narrowed,
            image,
            operand,
            forward: Box::new(move |x| forward(x, &other)),
        }))
    };
    match operation.trim_end_matches("Bin").trim_end_matches("Ten") {
        "sqrRev" => unary(Interval::sqr, Interval::sqr_rev),
        "absRev" => unary(Interval::abs, Interval::abs_rev),
        "sinRev" => unary(Interval::sin, Interval::sin_rev),
        "cosRev" => unary(Interval::cos, Interval::cos_rev),
        "tanRev" => unary(Interval::tan, Interval::tan_rev),
        "coshRev" => unary(Interval::cosh, Interval::cosh_rev),
        "mulRev" => binary(|x, other| x * other, Interval::mul_rev),
        "powRev1" => binary(Interval::pow, Interval::pow_rev_base),
        "powRev2" => binary(|x, base| base.pow(x), Interval::pow_rev_exponent),
        "atan2Rev1" => binary(Interval::atan2, Interval::atan2_rev_y),
        "atan2Rev2" => binary(|x, y| y.atan2(x), Interval::atan2_rev_x),
        "pownRev" => {
            let exponent = arguments.last_integer()?;
            let (image, operand) = image_and_operand(0)?;
            let narrowed = image.powi_rev(exponent, &operand);
            Ok(Some(Reverse {
                narrowed,
                image,
                operand,
                forward: Box::new(move |x| x.powi(exponent)),
            }))
        }
        _ => Ok(None),
    }
}

/// The results of an operation, or `None` if the crate does not have it.
pub fn evaluate<T: Scalar>(
    operation: &str,
    arguments: &Arguments<T>,
) -> Result<Option<Vec<Value>>> {
    let interval = |result: Interval<T>| Value::Interval(result.to_f64());
    if let Some(result) = interval_valued(operation, arguments)? {
        return Ok(Some(vec![interval(result)]));
    }
    if let Some(number) = reduction(operation, arguments.words)? {
        return Ok(Some(vec![Value::Number(number)]));
    }
    let (x, y) = (|| arguments.interval(0), || arguments.interval(1));
    if let Some(truth) = common_test!(operation, arguments, x, y) {
        return Ok(Some(vec![Value::Word(truth.to_string())]));
    }
    if let Some(numbers) = common_measure!(operation, x) {
        return Ok(Some(numbers));
    }
    Ok(Some(match operation {
        "overlap" => vec![state(x()?.overlap(&y()?))],
        "mulRevToPair" => <[_; 2]>::from(arguments.interval(1)?.mul_rev_to_pair(&x()?))
            .map(interval)
            .into(),
        "divToPair" => <[_; 2]>::from(x()?.div_to_pair(&arguments.interval(1)?))
            .map(interval)
            .into(),
        _ => return Ok(None),
    }))
}

pub fn state(overlap: Overlap) -> Value {
    Value::Word(format!("{overlap:?}").to_ascii_lowercase())
}

/// A centre that is no double moves to the nearest one, and the radius grows by as much.
pub fn centre_and_radius<T: Scalar>(mid: T, radius: T) -> (Value, Value) {
    let (below, above) = (mid.to_f64(Down), mid.to_f64(Up));
    if below == above || mid.is_nan() {
        return (Value::Number(below), Value::from_number(&radius, Up));
    }
    let distance = |to: f64| {
        T::from_f64(to, mid.precision(), Up)
            .sub_round(&mid, Up)
            .abs()
    };
    let tie_to_below = distance(below) == distance(above) && below.to_bits().is_multiple_of(2);
    let nearest = if distance(below) < distance(above) || tie_to_below {
        below
    } else {
        above
    };
    (
        Value::Number(nearest),
        Value::from_number(&radius.add_round(&distance(nearest), Up), Up),
    )
}

fn interval_valued<T: Scalar>(
    operation: &str,
    arguments: &Arguments<T>,
) -> Result<Option<Interval<T>>> {
    let at = |index| arguments.interval(index);
    let (x, y, z) = (|| at(0), || at(1), || at(2));
    if let Some(result) = common_function!(operation, arguments, x, y, z) {
        return Ok(Some(result));
    }
    Ok(Some(match operation.trim_start_matches("b-") {
        "numsToInterval" => Interval::new(arguments.number(0)?, arguments.number(1)?),
        "textToInterval" => {
            Interval::parse(arguments.word(0)?.trim_matches('"'), arguments.precision)
                .unwrap_or_else(|_| Interval::empty(arguments.precision))
        }
        "rootn" => match arguments.integer(1)? {
            degree @ 0.. => x()?.root(degree.unsigned_abs()),
            degree if degree % 2 == 0 => {
                x()?.powi_rev(degree, &Interval::at_least(T::zero_at(arguments.precision)))
            }
            degree => x()?.powi_rev(degree, &Interval::entire(arguments.precision)),
        },
        _ => return Ok(reverse(operation, arguments)?.map(|reverse| reverse.narrowed)),
    }))
}

/// The reductions, such as `dot_nearest {1, 2} {3, 4}`. They are on doubles for every back end.
fn reduction(operation: &str, words: &[String]) -> Result<Option<f64>> {
    let Some((name, rounding)) = operation.rsplit_once('_') else {
        return Ok(None);
    };
    let numbers = |list: &[String]| {
        let text = list.join(" ").replace(['}', ','], " ");
        text.split_whitespace()
            .map(value::number)
            .collect::<Result<Vec<_>>>()
    };
    let lists = words.split(|word| word == "{").skip(1).map(numbers);
    let sum = match (name, &lists.collect::<Result<Vec<_>>>()?[..]) {
        ("sum", [terms]) => ExactSum::of(terms.clone()),
        ("sum_abs", [terms]) => ExactSum::of_magnitudes(terms.clone()),
        ("sum_sqr", [terms]) => ExactSum::of_squares(terms.clone()),
        ("dot", [a, b]) => ExactSum::of_products(std::iter::zip(a.clone(), b.clone())),
        _ => return Ok(None),
    };
    Ok(match rounding {
        "nearest" => Some(sum.nearest()),
        "down" => Some(sum.rounded(Down)),
        "up" => Some(sum.rounded(Up)),
        "zero" => Some(sum.truncated()),
        _ => None,
    })
}
