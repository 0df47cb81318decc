//! Any two solids, by subdivision with mean-value forms (Moore, *Interval Analysis*, 1966).
//!
//! Each solid is cut into cells in its own frame. In a cell, mean-value forms bound it by
//! half-spaces, which err by the square of the cell's size. Two cells are apart when those bounds
//! keep the clearance along some direction; a point proved to be in each solid shows a clash.

mod agenda;
mod cell;
mod classifier;
mod compile;
mod depth;
mod function;
mod search;
mod slope;
mod term;
mod view;

use geost_interval::{Interval, Scalar};
use search::Search;

use super::number::{Real, dot, length};
use super::pair::{Clash, Outcome, Pair};
use crate::tuning::OVERLAP_STEPS;

/// `precision` is a count of bits for MPFR, or `None` for doubles.
pub(super) fn judge(pair: Pair<'_>, precision: Option<u32>) -> Outcome {
    match precision {
        #[cfg(feature = "mpfr")]
        Some(bits) => judge_on::<geost_interval::Mpfr>(pair, bits),
        _ => judge_on::<f64>(pair, ()),
    }
}

fn judge_on<T: Scalar>(pair: Pair<'_>, precision: T::Precision) -> Outcome {
    let Some(mut search) = Search::<T>::new(pair, precision)? else {
        return Ok(None);
    };
    let Some(witness) = search.next_witness()? else {
        return Ok(None);
    };
    pair.clash(|| {
        if pair.clearance.is_evidently_zero() {
            return depth::of_overlap(&mut search, &witness);
        }
        let effort = &pair.effort.aside(OVERLAP_STEPS);
        match judge_on::<T>(
            Pair {
                clearance: &Real::ZERO,
                effort,
                ..pair
            },
            precision,
        ) {
            Ok(Some(overlap)) => Clash {
                amount: overlap.amount + pair.clearance.approximate(),
                ..overlap
            },
            _ => depth::of_shortfall(&mut search, witness),
        }
    })
}

/// The double itself, or all numbers if it is not finite, so that a wild guess proves nothing.
fn exactly(value: f64) -> Interval {
    Real::from(value).enclosure()
}
