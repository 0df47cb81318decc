//! Bounds as decimals, rounded outward.

use geost_expr::Expr;
use geost_interval::{Interval, Rational, Round, Scalar};
use geost_shape::{Range, decimal};

use crate::Bounds;

/// The bounds of a range that is not empty, within what was declared and on its grid.
///
/// Those two are exact, so a bound that the problem itself sets comes back as it was typed.
pub(super) fn bounds<T: Scalar>(
    range: &Interval<T>,
    declared: Option<&Range>,
    grid: Option<&Rational>,
) -> Bounds {
    let typed = |end: Option<&Option<Expr>>| end?.as_ref()?.as_rational().cloned();
    let end = |value: T, typed: Option<Rational>, direction: Round| {
        // With more bits, a number next to 0 or to infinity has far too many digits to write out.
        let double = value.to_f64(direction);
        let ordinary = double.is_normal() && double.abs() < f64::MAX;
        let mut bound = if ordinary {
            value.to_rational()
        } else {
            double.to_rational()
        }?;
        if let Some(typed) = typed {
            bound = if direction == Round::Down {
                bound.max(typed)
            } else {
                bound.min(typed)
            };
        }
        if let Some(step) = grid {
            let steps = &bound / step;
            bound = step
                * if direction == Round::Down {
                    steps.ceil()
                } else {
                    steps.floor()
                };
        }
        Some(shorten(
            bound,
            T::significand_bits(value.precision()),
            direction,
        ))
    };
    Bounds {
        lower: end(
            range.lo(),
            typed(declared.map(|range| &range.lower)),
            Round::Down,
        ),
        upper: end(
            range.hi(),
            typed(declared.map(|range| &range.upper)),
            Round::Up,
        ),
    }
}

/// Keeps the digits that the precision gives a meaning to.
fn shorten(bound: Rational, bits: u32, direction: Round) -> Rational {
    let digits = (f64::from(bits) * std::f64::consts::LOG10_2) as u32 + 1;
    if bound.is_integer() && bound.numer().bits() <= u64::from(bits) {
        return bound;
    }
    let binary = bound.denom().magnitude().count_ones() == 1;
    match decimal::places(&bound) {
        Some(_) if !binary => bound,
        _ => decimal::round(&bound, digits, direction),
    }
}
