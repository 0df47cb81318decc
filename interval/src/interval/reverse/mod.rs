//! Reverse operations, as constraint propagation needs them.
//!
//! In each, `self` is the *result* of a function and the last argument is the operand to narrow.
//! They return an interval that holds every member of that operand for which the function is
//! defined and can have a value in `self`.

mod algebraic;
mod real_power;
mod trigonometric;

use crate::Round::Up;
use crate::{Interval, Scalar};

/// Bounds the work of one shave. A good estimate leaves it one or two steps.
const SHAVE_STEPS: usize = 96;

/// Cuts from both ends of `x` what `may_hold` rejects, after an inexact closed form.
fn shave<T: Scalar>(x: &Interval<T>, may_hold: impl Fn(&Interval<T>) -> bool) -> Interval<T> {
    let raised = raise_lower_bound(x, &may_hold, T::clone);
    -raise_lower_bound(&-raised, |part| may_hold(&-part), T::clone)
}

/// Raises the lower bound of `x` past what `may_hold` rejects, with steps that double and then
/// halve. `skip(a)` is a number such that no solution lies from `a` up to just before it.
fn raise_lower_bound<T: Scalar>(
    x: &Interval<T>,
    may_hold: impl Fn(&Interval<T>) -> bool,
    skip: impl Fn(&T) -> T,
) -> Interval<T> {
    if !x.lo.is_finite() {
        return x.clone();
    }
    let mut lo = skip(&x.lo).greater(&x.lo);
    let (mut doublings, mut growing) = (0, true);
    for _ in 0..SHAVE_STEPS {
        if lo > x.hi || !lo.is_finite() {
            break;
        }
        let scale = T::from_f64(2f64.powi(doublings), x.precision(), Up);
        let step = lo.next_up().sub_round(&lo, Up).mul_round(&scale, Up);
        let part = Interval::raw(lo.clone(), lo.add_round(&step, Up).lesser(&x.hi));
        if may_hold(&part) {
            if doublings == 0 {
                break;
            }
            (doublings, growing) = (doublings - 1, false);
        } else if part.hi == x.hi {
            return x.emptied();
        } else if growing {
            // Going this far means that the last skip was lost to rounding.
            lo = if doublings >= 2 {
                skip(&part.hi).greater(&part.hi)
            } else {
                part.hi
            };
            doublings += 1;
        } else {
            lo = part.hi;
        }
    }
    Interval::new(lo, x.hi.clone())
}
