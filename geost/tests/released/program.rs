//! A program written against the five libraries of 0.1.0. If it must change, users' code must too.

mod expr;
mod inflate_and_sweep;
mod interval;
mod model;
mod reading;
mod solving;
mod traits;

use geost::Rational;

type Outcome = Result<(), Box<dyn std::error::Error + Send + Sync>>;

fn number(text: &str) -> Rational {
    geost::parse_decimal(text).unwrap()
}

/// Two cans that fill their box.
const CANS: &str = r#"
container = { shape = "box", size = [4, 2] }
object = [{ name = "can", shape = "ball", radius = 1, count = 2 }]
"#;
