//! Interval arithmetic with exact directed rounding, on f64 and MPFR.

mod double;
mod error;
mod interval;
mod interval_box;
#[cfg(feature = "mpfr")]
mod mpfr;
mod scalar;
pub mod slices;
mod text;

pub use double::InstructionPath;
pub use error::IntervalError;
pub use interval::{Interval, Overlap};
pub use interval_box::IntervalBox;
#[cfg(feature = "mpfr")]
pub use mpfr::Mpfr;
pub use scalar::{Elementary, Round, Scalar};

/// An exact fraction of any size.
pub type Rational = num_rational::BigRational;
