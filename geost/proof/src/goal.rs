//! What one tree sets out to prove.

use crate::tuning;
use geost_interval::Rational;
use geost_model::{InspectObject, InspectProblem, Objective, Problem};
use geost_shape::Constant;
use geost_shape::decimal::common_divisor;
use num_traits::Zero;

/// "No layout costs less than `below`", or without it, "there is no layout".
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Goal {
    pub below: Option<Rational>,
    /// Every layout that would disprove it costs at most this.
    pub limit: f64,
    ceiling: f64,
}

impl Goal {
    pub const NO_LAYOUT: Self = Self {
        below: None,
        limit: f64::INFINITY,
        ceiling: f64::INFINITY,
    };

    /// Whether layouts that cost at least `lower` cannot disprove it.
    pub fn excludes(&self, lower: f64) -> bool {
        lower >= self.ceiling || lower > self.limit
    }

    /// Whether it claims more than `other` does.
    pub fn exceeds(&self, other: &Self) -> bool {
        other
            .below
            .as_ref()
            .is_some_and(|other| self.below.as_ref().is_none_or(|own| own > other))
    }
}

/// The costs that a layout can have.
pub(super) struct Attainable {
    /// Every cost is a whole multiple of this.
    quantum: Option<Rational>,
}

impl Attainable {
    pub fn of(problem: &Problem) -> Self {
        let common = |common: Rational, value: Option<&Rational>| {
            Some(common_divisor(&common, value?))
                .filter(|common| common.denom().bits() < tuning::MOST_QUANTUM_BITS)
        };
        let free = problem
            .objects()
            .iter()
            .filter(|object| !object.is_pinned());
        let mut values: Vec<_> = match problem.objective() {
            Some(Objective::MaximizePlaced) => free.map(|object| object.worth()).collect(),
            _ => Vec::new(),
        };
        values.dedup();
        let quantum = values
            .iter()
            .map(|value| value.as_rational())
            .try_fold(Rational::zero(), common);
        Self {
            quantum: quantum.filter(|quantum| !quantum.is_zero()),
        }
    }

    /// The least cost from `cost` on that a layout might have.
    pub fn at_least(&self, cost: Rational) -> Rational {
        match &self.quantum {
            Some(quantum) => (cost / quantum).ceil() * quantum,
            None => cost,
        }
    }

    pub fn goal(&self, below: Option<Rational>) -> Goal {
        let Some(below) = below.map(|below| self.at_least(below)) else {
            return Goal::NO_LAYOUT;
        };
        let ceiling = below.enclosure().hi();
        let limit = self
            .quantum
            .as_ref()
            .map_or(ceiling, |quantum| (&below - quantum).enclosure().hi());
        Goal {
            below: Some(below),
            limit,
            ceiling,
        }
    }
}
