//! What is put to the test: an operator or a formula, with an anchor inside an area.

mod generate;
mod number;
mod shrink;
mod tree;

use std::fmt;

pub use shrink::shrink;
pub use tree::{Logic, NAMES, Operator, Tree};

pub type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// The bounds of an interval that is not empty.
pub type Side = [f64; 2];

#[derive(Clone, Debug, PartialEq)]
pub enum Subject {
    Operator {
        operator: Operator,
        target: Side,
        accept_undefined: bool,
    },
    Formula(Logic),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    pub subject: Subject,
    pub anchor: Vec<Side>,
    pub area: Vec<Side>,
    /// Decides the sample points and the settings of the sweep.
    pub seed: u64,
}

impl fmt::Display for Case {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.subject {
            Subject::Formula(logic) => writeln!(out, "  formula: {logic}")?,
            Subject::Operator {
                operator,
                target,
                accept_undefined,
            } => {
                let undefined = if *accept_undefined {
                    "accepted"
                } else {
                    "rejected"
                };
                writeln!(
                    out,
                    "  {} in {target:?}, undefined points {undefined}",
                    operator.on_variables()
                )?;
            }
        }
        write!(out, "  anchor: {:?}\n  area: {:?}", self.anchor, self.area)
    }
}
