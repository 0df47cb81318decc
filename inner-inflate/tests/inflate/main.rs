//! The inflaters against exact rationals, series and MPFR.

mod allocation;
mod batches;
mod compositions;
mod exact;
mod formulas;
mod known_boxes;
mod operators;
mod random_formulas;
mod support;
