//! Lexicographic sweeping of forbidden boxes over continuous and discrete domains.
//!
//! Propagation narrows a domain with one constraint at a time. Sweeping (Chabert and Beldiceanu,
//! *Sweeping with Continuous Domains*) asks each constraint only for a *forbidden box*, and piles
//! the boxes of all constraints up until they cover a whole strip of the domain.
//!
//! # A tour
//!
//! A constraint takes part through an [`Inflater`]. A closure will do. Neither of these two
//! obstacles spans the height of the domain, so neither alone moves the lower bound of `x`:
//!
//! ```
//! use geost_sweep::{Axis, Free, Grid, Interval, Outcome, Sweeper};
//!
//! let obstacle = |sides: [Interval; 2]| {
//!     move |anchor: &[Interval], area: &mut [Interval]| {
//!         let inside = anchor.iter().zip(&sides).all(|(anchor, side)| anchor.is_subset(side));
//!         if inside {
//!             area.iter_mut().zip(&sides).for_each(|(area, side)| *area = area.intersection(side));
//!         }
//!         inside
//!     }
//! };
//! let mut obstacles = [
//!     obstacle([Interval::new(0.0, 3.0), Interval::new(0.0, 1.0)]),
//!     obstacle([Interval::new(0.0, 2.25), Interval::new(0.5, 2.0)]),
//! ];
//!
//! let mut sweeper = Sweeper::default();
//! let mut domain = [Interval::new(0.0, 10.0), Interval::new(0.0, 2.0)];
//! assert_eq!(sweeper.prune_min(&mut domain, 0, &mut obstacles, &mut ()), Outcome::Narrowed);
//! assert_eq!(domain[0].lo(), 2.25);
//!
//! // On a grid, the sweep jumps from each box to the next grid point.
//! let halves = Grid::new(&"1/2".parse()?, ()).ok_or("the step must be positive")?;
//! sweeper.set_axes([Axis::Grid(halves.clone()), Axis::Grid(halves)]);
//! sweeper.prune_min(&mut domain, 0, &mut obstacles, &mut ());
//! assert_eq!(domain[0].lo(), 2.5);
//!
//! // The first point that nothing forbids is where bottom-left fill puts the next object.
//! let first = sweeper.first_free(&domain, 0, &mut obstacles, &mut ());
//! assert_eq!(first, Free::At(&[Interval::point(2.5), Interval::point(1.5)]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Settings`] chooses the [`Method`] and the floor, an [`Observer`] sees every box and strip, and
//! a [`Fixpoint`] sweeps many [`Group`]s of variables in turn. All of it is generic over the
//! [`Scalar`] of the intervals.
//!
//! # Guarantee
//!
//! A point is removed only if it lies in a box that an inflater returned, or is off its grid. The
//! floor, the limits and the observer can only make a sweep remove less.

mod area;
mod axis;
mod fixpoint;
#[cfg(feature = "formula")]
pub mod formula;
mod grid;
mod heading;
mod inflater;
mod observer;
mod settings;
mod sweeper;

pub use area::WorkingArea;
pub use axis::Axis;
pub use fixpoint::{Fixpoint, Group};
#[cfg(feature = "mpfr")]
pub use geost_interval::Mpfr;
pub use geost_interval::{Interval, Rational, Round, Scalar};
pub use grid::Grid;
pub use inflater::Inflater;
pub use observer::Observer;
pub use settings::{Method, Pick, Settings};
pub use sweeper::{Free, Outcome, Sweeper};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
