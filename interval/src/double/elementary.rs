//! Provisional bounds from the platform's library.
use crate::{
    Elementary::{self, *},
    Round, Scalar,
};
pub(super) fn widen(x: f64, round: Round) -> f64 {
    (0..3).fold(x, |x, _| x.next_toward(round))
}
pub(super) fn apply(function: Elementary, x: f64, round: Round) -> f64 {
    widen(
        match function {
            Exp => x.exp(),
            Exp2 => x.exp2(),
            Exp10 => 10f64.powf(x),
            Ln => x.ln(),
            Log2 => x.log2(),
            Log10 => x.log10(),
            Sin => x.sin(),
            Cos => x.cos(),
            Tan => x.tan(),
            Asin => x.asin(),
            Acos => x.acos(),
            Atan => x.atan(),
            Sinh => x.sinh(),
            Cosh => x.cosh(),
            Tanh => x.tanh(),
            Asinh => x.asinh(),
            Acosh => x.acosh(),
            Atanh => x.atanh(),
        },
        round,
    )
}
pub(super) fn pow(x: f64, y: f64, round: Round) -> f64 {
    widen(x.abs().powf(y), round)
}
pub(super) fn atan2(y: f64, x: f64, round: Round) -> f64 {
    widen((y + 0.0).atan2(x + 0.0), round)
}
pub(super) fn quarter_turns(x: f64) -> u8 {
    (x / std::f64::consts::FRAC_PI_2).floor().rem_euclid(8.0) as u8
}
