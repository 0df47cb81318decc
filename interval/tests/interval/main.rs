//! Tests through the public interface. Those judged by MPFR need the `mpfr` feature.

#[cfg(feature = "mpfr")]
mod against_mpfr;
mod back_ends;
mod boxes_and_traits;
mod decorated;
#[cfg(feature = "mpfr")]
mod mpfr_extremes;
mod reverse;
mod strategies;
mod text;
