//! Inner boxes around a point for any arithmetic formula, with proof.
//!
//! Interval evaluation gives a box that holds every solution. An *inflater* does the opposite: it
//! grows a point into a box that holds no solution, or nothing but solutions. The method is that of
//! Chabert and Beldiceanu, *Sweeping with Continuous Domains*.
//!
//! # A tour
//!
//! The point `(1, 1)` is too near the origin. So is a whole square around it, which stops one
//! float short of the solution `(3, 3)`:
//!
//! ```
//! use geost_inner_inflate::{FormulaInflater, Interval, Scratch};
//!
//! let outside = FormulaInflater::new(&"x^2 + y^2 >= 18".parse()?, &["x", "y"], ())?;
//! let mut scratch = Scratch::default();
//!
//! let anchor = [Interval::point(1.0); 2];
//! let mut area = [Interval::new(0.0, 10.0); 2];
//! assert!(outside.forbidden(&anchor, &mut area, &mut scratch));
//! assert!(area.iter().all(|side| side.lo() == 0.0 && 2.999 < side.hi() && side.hi() < 3.0));
//!
//! // Around a solution there is no forbidden box, but an allowed one.
//! let anchor = [Interval::point(5.0); 2];
//! let mut area = [Interval::new(0.0, 10.0); 2];
//! assert!(!outside.forbidden(&anchor, &mut area, &mut scratch));
//! assert!(outside.allowed(&anchor, &mut area, &mut scratch));
//! assert_eq!(area, [Interval::new(3.0, 10.0); 2]);
//!
//! // The anchor is a box. These `x` are forbidden for every `y` from 0 to 4.
//! let anchor = [Interval::point(0.0), Interval::new(0.0, 4.0)];
//! let mut area = [Interval::ENTIRE, Interval::new(0.0, 4.0)];
//! assert!(outside.forbidden(&anchor, &mut area, &mut scratch));
//! assert!(area[0].contains(&-1.414) && area[0].contains(&1.414));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`FormulaInflater::forbidden_each`] inflates many boxes at once, in vector lanes.
//! [`FormulaInflater::forbidden_grown`] wins back most of what repeated variables cost, and
//! [`operator`] has the inflater of each single operator. All of it is generic over the
//! [`Scalar`]: `f64`, or MPFR at any precision with the `mpfr` feature. The types of `geost-expr`
//! and `geost-interval` that these calls take are exported here too.
//!
//! # Guarantee
//!
//! A box lies in its area and holds its anchor. What is claimed of it is true at every real point,
//! with constants taken exactly. The same input gives the same box.

mod error;
mod formula;
pub mod operator;

pub use error::BuildError;
pub use formula::{BatchScratch, FormulaInflater, Scratch};
pub use geost_expr::{CompileError, Expr, Formula, ParseError};
#[cfg(feature = "mpfr")]
pub use geost_interval::Mpfr;
pub use geost_interval::{Interval, Rational, Round, Scalar};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
