//! Roots of whole degree, correctly rounded.

use super::algebraic::powi;
use super::elementary::estimate_root;
use super::emulated::correct;
use super::exact::{scale_round, with_sign};
use crate::{Round, Scalar};

pub(super) fn root(value: f64, degree: u32, round: Round) -> f64 {
    match degree {
        0 => f64::NAN,
        1 => value,
        2 => value.sqrt_round(round),
        _ if value < 0.0 && degree.is_multiple_of(2) => f64::NAN,
        _ if value == 0.0 || !value.is_finite() => value,
        _ => with_sign(value < 0.0, round, |round| {
            let estimate = estimate_root(value.abs(), degree);
            if estimate.decisive() {
                return estimate.round(round);
            }
            let nearest = scale_round(estimate.value.hi, estimate.scale, round);
            correct(
                nearest,
                value.abs() - powi(nearest, degree.into(), round.opposite()),
                round,
            )
        }),
    }
}
