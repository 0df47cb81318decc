//! The crate as a program that depends on it sees it.

mod builder;
mod layouts;
mod pictures;
mod solving;
