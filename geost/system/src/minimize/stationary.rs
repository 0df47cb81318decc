//! Where no rule binds, the cost is least only at a stationary point or on the edge of a range.
//!
//! That is the monotonicity test and the Newton step on the gradient of Hansen and Walster,
//! *Global Optimization Using Interval Analysis*. They remove solutions, but never all the best.

use geost_expr::{Expr, Formula, FormulaTape, Scratch, Tape, Truth};
use geost_interval::Interval;

use crate::System;
use crate::contract::Contractor;
use crate::network::Network;
use crate::system::integer_named_by;
use crate::tuning::STATIONARY_UNKNOWNS;

pub(super) struct Stationary {
    rules: FormulaTape,
    cost: Tape,
    /// Its outputs are the partial derivatives of the cost.
    gradient: Network<f64>,
    contractor: Contractor<f64>,
    inner: Vec<Interval>,
    integers: Vec<bool>,
    scratch: Scratch,
}

impl Stationary {
    /// `None` where it would be of no use.
    pub fn new(system: &System) -> Option<Self> {
        let (cost, names) = (system.cost()?, system.names());
        (names.len() <= STATIONARY_UNKNOWNS).then_some(())?;
        let rules = system
            .rules()
            .iter()
            .filter(|x| integer_named_by(x).is_none());
        let rules = FormulaTape::compile(&Formula::all(rules.cloned()), &names, ()).ok()?;
        let mut relations = rules.comparisons().iter().map(|x| x.relation());
        relations
            .all(|x| x != geost_expr::Relation::Eq)
            .then_some(())?;
        let derivatives: Vec<Expr> = names.iter().map(|name| cost.derivative(name)).collect();
        let free = System::new(system.unknowns().to_vec(), []).ok()?;
        let gradient = Network::new(&free, &derivatives, ()).ok()?;
        Some(Self {
            rules,
            cost: Tape::compile(cost, &names, ()).ok()?,
            contractor: Contractor::new(&gradient),
            gradient,
            inner: system.inner_domain(()),
            integers: system.integers(),
            scratch: Scratch::default(),
        })
    }

    /// Whether the rules hold, and the cost is smooth, on the box and a little way around it.
    fn is_free(&mut self, sides: &[Interval]) -> bool {
        let widen = |(side, &is_integer): (&Interval, &bool)| match is_integer {
            true => *side,
            false => Interval::new(side.lo().next_down(), side.hi().next_up()),
        };
        let around: Vec<Interval> = sides.iter().zip(&self.integers).map(widen).collect();
        around.iter().all(Interval::is_bounded)
            && self.rules.truth(&around, &mut self.scratch) == Truth::True
            && (self.cost.gradient(&around, &mut [], &mut self.scratch)).is_some()
    }

    /// Narrows the box to where no small step lowers the cost. `None` if that is nowhere.
    pub fn narrow(&mut self, sides: &[Interval]) -> Option<Vec<Interval>> {
        if !self.is_free(sides) {
            return Some(sides.to_vec());
        }
        let mut values = self.gradient.start.clone();
        values[..sides.len()].copy_from_slice(sides);
        let reals = || (0..sides.len()).filter(|&index| !self.integers[index]);
        for index in reals() {
            let (side, inner) = (sides[index], self.inner[index]);
            let least = if side.hi() < inner.hi() {
                0.0
            } else {
                f64::NEG_INFINITY
            };
            let most = if side.lo() > inner.lo() {
                0.0
            } else {
                f64::INFINITY
            };
            let slope = &mut values[self.gradient.outputs[index]];
            *slope = slope
                .intersection(&Interval::new(least, most))
                .non_empty()?;
        }
        self.contractor
            .propagator
            .run_all(&self.gradient, &mut values)?;
        self.contractor
            .converge(&self.gradient, &mut values, |_| false)?;
        let mut narrowed = values[..sides.len()].to_vec();
        for index in reals().filter(|&index| !self.inner[index].is_empty()) {
            let (slope, inner) = (values[self.gradient.outputs[index]], self.inner[index]);
            let edge = match slope.lo() > 0.0 {
                true => Interval::at_most(inner.lo()),
                false if slope.hi() < 0.0 => Interval::at_least(inner.hi()),
                false => continue,
            };
            narrowed[index] = narrowed[index].intersection(&edge).non_empty()?;
        }
        Some(narrowed)
    }
}
