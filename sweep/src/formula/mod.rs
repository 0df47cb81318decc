//! Sweeping with formulas.
//!
//! A [`FormulaConstraint`] is the [`Inflater`](crate::Inflater) of one formula, and a [`System`]
//! sweeps many of them. Each of these two rules alone allows `x = 0`; together they need `x >= 1`:
//!
//! ```
//! use geost_sweep::{Interval, Outcome, formula::System};
//!
//! let rules = ["x^2 + y^2 >= 2".parse()?, "x^2 + (y - 2)^2 >= 2".parse()?];
//! let mut system = System::new(&rules, &["x", "y"], ())?;
//!
//! let mut domains = [Interval::new(0.0, 4.0), Interval::new(0.0, 2.0)];
//! assert_eq!(system.prune(&mut domains), Outcome::Narrowed);
//! assert!(0.9999 < domains[0].lo() && domains[0].lo() <= 1.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod constraint;
mod groups;
mod members;
mod system;

pub use constraint::FormulaConstraint;
pub use geost_expr::{Expr, Formula};
pub use geost_inner_inflate::{BuildError, FormulaInflater};
pub use system::{System, SystemError};
