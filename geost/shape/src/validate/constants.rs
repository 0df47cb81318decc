//! Requirements on single measures.

use geost_expr::Expr;
use num_traits::{Signed, Zero};

use super::refuse;
use crate::error::Under;
use crate::{Constant, ModelError, ModelFault, Range, limits};

/// The sign that a measure must have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    /// Any.
    Any,
    /// Zero or more.
    NotNegative,
    /// More than zero.
    Positive,
}

/// Requires a measure to be a defined constant of moderate size and of the given sign.
pub fn require(measure: &Expr, sign: Sign) -> Result<(), ModelError> {
    let (negative, zero, positive) = match measure.as_rational() {
        Some(value) => (value.is_negative(), value.is_zero(), value.is_positive()),
        None => {
            require_defined_constant(measure)?;
            let value = measure.enclosure();
            (
                value.hi() < 0.0,
                value.lo() == 0.0 && value.hi() == 0.0,
                value.lo() > 0.0,
            )
        }
    };
    let size = measure.enclosure().mag();
    if size > limits::MAGNITUDE {
        return refuse(
            ModelFault::Limit,
            format!("is larger than the limit of {:e}", limits::MAGNITUDE),
        );
    }
    match sign {
        Sign::Any => Ok(()),
        _ if negative => refuse(
            ModelFault::Value,
            format!("must not be negative, but is {measure}"),
        ),
        Sign::NotNegative if zero || positive => Ok(()),
        Sign::Positive if positive && size < limits::MAGNITUDE.recip() => refuse(
            ModelFault::Limit,
            format!(
                "is smaller than the limit of {:e}",
                limits::MAGNITUDE.recip()
            ),
        ),
        Sign::Positive if positive => Ok(()),
        _ if zero => refuse(ModelFault::Value, "must be positive, but is zero"),
        _ => refuse(
            ModelFault::Value,
            format!("{measure} is too near zero to tell its sign"),
        ),
    }
}

fn require_defined_constant(measure: &Expr) -> Result<(), ModelError> {
    if let Some(name) = measure.variables().first() {
        let cause = format!(
            "must be a constant, but holds `{name}`; unknowns may appear only in the container, \
             in rules and in the objective"
        );
        return refuse(ModelFault::Name, cause);
    }
    if measure.enclose::<f64>(()).is_none() {
        return refuse(
            ModelFault::Value,
            format!("{measure} is undefined, or cannot be shown to be defined"),
        );
    }
    Ok(())
}

/// Requires each of a list to be a defined constant of moderate size.
pub fn require_all(measures: &[Expr]) -> Result<(), ModelError> {
    measures
        .iter()
        .enumerate()
        .try_for_each(|(index, measure)| require(measure, Sign::Any).under(index))
}

/// Requires constant ends, the lower not above the upper.
pub fn require_range(range: &Range) -> Result<(), ModelError> {
    for (index, end) in [&range.lower, &range.upper].into_iter().enumerate() {
        // A range may be as wide as it likes: a huge end only stands for a missing one.
        if let Some(end) = end.as_ref().filter(|end| end.as_rational().is_none()) {
            require_defined_constant(end).under(index)?;
        }
    }
    let (Some(lower), Some(upper)) = (&range.lower, &range.upper) else {
        return Ok(());
    };
    let reversed = match (lower.as_rational(), upper.as_rational()) {
        (Some(lower), Some(upper)) => lower > upper,
        _ => lower.enclosure().lo() > upper.enclosure().hi(),
    };
    if reversed {
        return refuse(
            ModelFault::Value,
            format!("the lower end {lower} is above the upper end {upper}"),
        );
    }
    Ok(())
}
