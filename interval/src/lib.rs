//! Interval arithmetic with exact directed rounding, on f64 and MPFR.
//!
//! An [`Interval`] is a set of reals. An operation returns an interval that holds its value at
//! every point where it is defined, so rounding errors and uncertain inputs are both accounted for.
//!
//! ```
//! use geost_interval::Interval;
//!
//! let radius: Interval = "[0.99, 1.01]".parse()?;
//! let area = Interval::PI * radius.sqr();
//! assert_eq!(format!("{area:.2}"), "[3.07, 3.21]");
//! # Ok::<(), geost_interval::IntervalError>(())
//! ```
//!
//! A double stands for itself: `0.1` is not one tenth. Parse text, or use
//! [`Interval::from_rational`], for a number that no double equals.
//!
//! # Empty and unbounded intervals
//!
//! Points outside a function's domain are left out, as in IEEE 1788. Nothing panics.
//!
//! ```
//! # use geost_interval::Interval;
//! assert_eq!(Interval::new(-4.0, 9.0).sqrt(), Interval::new(0.0, 3.0));
//! assert_eq!(Interval::new(0.0, 1.0).ln(), Interval::at_most(0.0));
//! assert!((Interval::ONE / Interval::ZERO).is_empty());
//! ```
//!
//! # Reverse operations
//!
//! A method named `*_rev` is called on a *result*, and narrows its last argument to where that
//! result is possible. Constraint propagation is built from these.
//!
//! ```
//! # use geost_interval::Interval;
//! let square = Interval::new(4.0, 9.0);
//! assert_eq!(square.sqr_rev(&Interval::new(-1.0, 5.0)), Interval::new(2.0, 3.0));
//! ```
//!
//! # Decorations
//!
//! A [`Decorated`] interval also tells whether every step so far was defined and continuous, as a
//! proof of existence needs.
//!
//! # Any precision
//!
//! Code written for a [`Scalar`] runs on `f64`, whose precision is `()`, and with the `mpfr`
//! feature on `Mpfr`, whose precision is a count of bits.
//!
//! ```
//! use geost_interval::{Interval, Scalar};
//!
//! /// Whether this precision shows that exp(π √163) is no integer.
//! fn is_no_integer<T: Scalar>(precision: T::Precision) -> bool {
//!     let root = Interval::<T>::from_f64_bounds(163.0, 163.0, precision).sqrt();
//!     let value = (Interval::pi(precision) * root).exp();
//!     value.floor().is_disjoint(&value)
//! }
//!
//! assert!(!is_no_integer::<f64>(()));
//! # #[cfg(feature = "mpfr")]
//! assert!(is_no_integer::<geost_interval::Mpfr>(128));
//! ```
//!
//! # Accuracy and speed
//!
//! Algebraic operations are tightest. On `f64`, a bound of an elementary function is at most one
//! float wider than the tightest, and exact where the value is a double. The instructions are
//! chosen at run time ([`InstructionPath`]), and [`slices`] works on several intervals at once.
//! No operation changes the processor's rounding mode, and all need the default [`float_state`].

mod decorated;
mod double;
mod error;
pub mod float_state;
mod interval;
mod interval_box;
#[cfg(feature = "mpfr")]
mod mpfr;
pub mod slices;
mod text;

pub use decorated::{Decorated, Decoration};
pub use double::{ExactSum, InstructionPath};
pub use error::IntervalError;
pub use interval::scalar::{Elementary, Round, Scalar};
pub use interval::{Interval, Overlap};
pub use interval_box::IntervalBox;
#[cfg(feature = "mpfr")]
pub use mpfr::Mpfr;
/// The crate behind [`Mpfr`], in the version that its conversions take.
#[cfg(feature = "mpfr")]
pub use rug;

/// An exact fraction of any size.
pub type Rational = num_rational::BigRational;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
