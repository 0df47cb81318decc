//! The operations of IEEE 1788 by their ITF1788 names.

use anyhow::Result;
use geost_interval::Round::{Down, Up};
use geost_interval::{Interval, Scalar};

use crate::value::{Arguments, Value};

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
        let given = arguments
            .words
            .get(index + 1)
            .is_some_and(|word| word.starts_with('['));
        let operand = if given {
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
            let exponent = arguments.integer(arguments.words.len().max(2) - 1)?;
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
    if let Some(truth) = truth_valued(operation, arguments)? {
        return Ok(Some(vec![Value::Word(truth.to_string())]));
    }
    let x = || arguments.interval(0);
    Ok(Some(match operation {
        "inf" => vec![Value::from_number(&x()?.lo(), Down)],
        "sup" => vec![Value::from_number(&x()?.hi(), Up)],
        "wid" => vec![Value::from_number(&x()?.width(), Up)],
        "mag" => vec![Value::from_number(&x()?.mag(), Up)],
        "mig" => vec![Value::from_number(&x()?.mig(), Down)],
        "mid" => vec![centre_and_radius(&x()?).0],
        "rad" => vec![centre_and_radius(&x()?).1],
        "midRad" => <[Value; 2]>::from(centre_and_radius(&x()?)).into(),
        "overlap" => vec![Value::Word(
            format!("{:?}", x()?.overlap(&arguments.interval(1)?)).to_ascii_lowercase(),
        )],
        "mulRevToPair" => <[_; 2]>::from(arguments.interval(1)?.mul_rev_to_pair(&x()?))
            .map(interval)
            .into(),
        "divToPair" => <[_; 2]>::from(x()?.div_to_pair(&arguments.interval(1)?))
            .map(interval)
            .into(),
        _ => return Ok(None),
    }))
}

/// A centre that is no double moves to the nearest one, and the radius grows by as much.
fn centre_and_radius<T: Scalar>(x: &Interval<T>) -> (Value, Value) {
    let (mid, radius) = (x.mid(), x.rad());
    let (below, above) = (mid.to_f64(Down), mid.to_f64(Up));
    if below == above || mid.is_nan() {
        return (Value::Number(below), Value::from_number(&radius, Up));
    }
    let distance = |to: f64| T::from_f64(to, x.precision(), Up).sub_round(&mid, Up).abs();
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
    let (x, y) = (|| arguments.interval(0), || arguments.interval(1));
    Ok(Some(match operation.trim_start_matches("b-") {
        "numsToInterval" => Interval::new(arguments.number(0)?, arguments.number(1)?),
        "textToInterval" => {
            Interval::parse(arguments.word(0)?.trim_matches('"'), arguments.precision)
                .unwrap_or_else(|_| Interval::empty(arguments.precision))
        }
        "pos" => x()?,
        "neg" => -x()?,
        "add" => x()? + y()?,
        "sub" => x()? - y()?,
        "mul" => x()? * y()?,
        "div" => x()? / y()?,
        "recip" => x()?.recip(),
        "sqr" => x()?.sqr(),
        "sqrt" => x()?.sqrt(),
        "cbrt" => x()?.root(3),
        "fma" => x()?.mul_add(&y()?, &arguments.interval(2)?),
        "pown" => x()?.powi(arguments.integer(1)?),
        "rootn" => match arguments.integer(1)? {
            degree @ 0.. => x()?.root(degree.unsigned_abs()),
            degree if degree % 2 == 0 => {
                x()?.powi_rev(degree, &Interval::at_least(T::zero_at(arguments.precision)))
            }
            degree => x()?.powi_rev(degree, &Interval::entire(arguments.precision)),
        },
        "pow" => x()?.pow(&y()?),
        "hypot" => x()?.hypot(&y()?),
        "exp" => x()?.exp(),
        "exp2" => x()?.exp2(),
        "exp10" => x()?.exp10(),
        "log" => x()?.ln(),
        "log2" => x()?.log2(),
        "log10" => x()?.log10(),
        "sin" => x()?.sin(),
        "cos" => x()?.cos(),
        "tan" => x()?.tan(),
        "asin" => x()?.asin(),
        "acos" => x()?.acos(),
        "atan" => x()?.atan(),
        "atan2" => x()?.atan2(&y()?),
        "sinh" => x()?.sinh(),
        "cosh" => x()?.cosh(),
        "tanh" => x()?.tanh(),
        "asinh" => x()?.asinh(),
        "acosh" => x()?.acosh(),
        "atanh" => x()?.atanh(),
        "sign" => x()?.sign(),
        "ceil" => x()?.ceil(),
        "floor" => x()?.floor(),
        "trunc" => x()?.trunc(),
        "roundTiesToEven" => x()?.round_ties_even(),
        "roundTiesToAway" => x()?.round(),
        "abs" => x()?.abs(),
        "min" => x()?.min(&y()?),
        "max" => x()?.max(&y()?),
        "intersection" => x()?.intersection(&y()?),
        "convexHull" => x()?.hull(&y()?),
        "cancelMinus" => x()?.cancel_minus(&y()?),
        "cancelPlus" => x()?.cancel_plus(&y()?),
        _ => return Ok(reverse(operation, arguments)?.map(|reverse| reverse.narrowed)),
    }))
}

fn truth_valued<T: Scalar>(operation: &str, arguments: &Arguments<T>) -> Result<Option<bool>> {
    let (x, y) = (|| arguments.interval(0), || arguments.interval(1));
    Ok(Some(match operation {
        "isEmpty" => x()?.is_empty(),
        "isEntire" => x()?.is_entire(),
        "isSingleton" => x()?.is_point(),
        "isCommonInterval" => x()?.non_empty().is_some_and(|x| x.is_bounded()),
        "isMember" => y()?.contains(&arguments.number(0)?),
        "equal" => x()? == y()?,
        "subset" => x()?.is_subset(&y()?),
        "interior" => x()?.is_interior(&y()?),
        "disjoint" => x()?.is_disjoint(&y()?),
        "less" => x()?.less(&y()?),
        "strictLess" => x()?.strictly_less(&y()?),
        "precedes" => x()?.precedes(&y()?),
        "strictPrecedes" => x()?.strictly_precedes(&y()?),
        _ => return Ok(None),
    }))
}
