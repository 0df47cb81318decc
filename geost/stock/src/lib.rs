#![doc = include_str!("../README.md")]

mod bin;
mod bound;
mod clock;
mod cover;
mod job;
mod measure;
mod packer;
mod parts;
mod plan;
mod record;
mod schedule;
mod search;
mod tuning;

pub use measure::{Usage, usage};
pub use schedule::{StockOptions, solve};
