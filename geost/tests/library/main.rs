//! The crate as a program that depends on it sees it.

mod builder;
mod checker;
mod pictures;
mod solving;
