//! The crate as a program that depends on it sees it.

mod builder;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod float_state;
mod layouts;
mod names;
mod pictures;
mod room;
mod solving;
