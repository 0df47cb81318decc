//! Roots, minima, pavings and relaxations, judged in exact arithmetic.

mod minima;
mod pave;
mod planted;
mod relaxation;
mod roots;
mod support;
