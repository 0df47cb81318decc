//! Interval arithmetic with exact directed rounding, on f64 and MPFR.
