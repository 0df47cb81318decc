//! Provisional bounds from the platform's library.
use super::elementary::widen;
use crate::Round;
pub(super) fn fma(a: f64, b: f64, c: f64, round: Round) -> f64 {
    widen(a.mul_add(b, c), round)
}
pub(super) fn powi(a: f64, n: i64, round: Round) -> f64 {
    widen(a.powf(n as f64), round)
}
pub(super) fn root(a: f64, n: u32, round: Round) -> f64 {
    super::exact::with_sign(a < 0.0, round, |round| {
        widen(
            a.abs().powf(1.0 / f64::from(n))
                * if round == Round::Up {
                    1.0 + 1e-13
                } else {
                    1.0 - 1e-13
                },
            round,
        )
    })
}
pub(super) fn hypot(a: f64, b: f64, round: Round) -> f64 {
    widen(a.hypot(b), round)
}
