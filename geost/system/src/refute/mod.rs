//! Refuting rules that contradict each other linearly or by their signs, on ranges of any size.
//!
//! Cutting an infinite range leaves an infinite range, so no search ends there. Instead the sums,
//! the envelopes of the other nodes and the strict bounds go to a simplex in exact arithmetic.

mod signs;
mod simplex;

use geost_expr::{Formula, FormulaNode, Relation};
use geost_interval::{Interval, Rational, Round, Scalar};
use num_traits::{One, Zero};

use self::simplex::Simplex;
use crate::System;
use crate::backoff::Backoff;
use crate::contract::Propagator;
use crate::network::{Form, Network, Node, Slot};
use crate::tuning::{LARGEST_BOUND, MODEST_BOUND, MOST_CASES, REFUTER_PATIENCE, SIMPLEX_SLOTS};

/// Tries unbounded boxes, ever more seldom while that fails.
#[derive(Clone, Debug)]
pub(crate) struct Refuter(Backoff);

impl Default for Refuter {
    fn default() -> Self {
        Self(Backoff::new(REFUTER_PATIENCE))
    }
}

impl Refuter {
    pub fn refutes_unbounded<T: Scalar>(
        &mut self,
        network: &Network<T>,
        values: &[Interval<T>],
    ) -> bool {
        let sides = &values[..network.dimension()];
        if sides
            .iter()
            .all(|x| x.mag().to_f64(Round::Up) < LARGEST_BOUND)
            || !self.0.is_due()
        {
            return false;
        }
        let is_refuted = refutes(network, values);
        self.0.record(is_refuted);
        is_refuted
    }
}

/// Whether the system is refuted in each case of its first few disjunctions.
pub(crate) fn refutes_every_case(system: &System) -> bool {
    let mut pending = vec![system.clone()];
    for _ in 0..MOST_CASES {
        let Some(case) = pending.pop() else {
            return true;
        };
        let Ok(network) = Network::<f64>::new(&case, &[], ()) else {
            return false;
        };
        let first = Propagator::new(&network).first_box(&network);
        if first.is_none_or(|values| refutes(&network, &values)) {
            continue;
        }
        let mut rules = case.rules().to_vec();
        let split = rules
            .iter()
            .map(alternatives)
            .enumerate()
            .find_map(|(i, x)| Some((i, x?)));
        let Some((index, alternatives)) = split.filter(|x| x.1.len() < MOST_CASES) else {
            return false;
        };
        for alternative in alternatives {
            rules[index] = alternative;
            match System::new(case.unknowns().to_vec(), rules.clone()) {
                Ok(case) => pending.push(case),
                Err(_) => return false,
            }
        }
    }
    false
}

fn alternatives(rule: &Formula) -> Option<Vec<Formula>> {
    match rule.node() {
        FormulaNode::Or(members) => Some(members.clone()),
        FormulaNode::Compare(a, Relation::Ne, b) => Some(vec![a.lt(b), a.gt(b)]),
        _ => None,
    }
}

/// Whether the box is proved to hold no solution.
pub(crate) fn refutes<T: Scalar>(network: &Network<T>, values: &[Interval<T>]) -> bool {
    if values.len() > SIMPLEX_SLOTS {
        return false;
    }
    let mut simplex = Simplex::new(values.len());
    for target in &network.targets {
        simplex.require(target.slot, target.relation, &target.bound);
    }
    let nonzero = signs::nonzero(network, values);
    for (slot, range) in values.iter().enumerate().filter(|x| nonzero[x.0]) {
        if !range.lo().below_zero() {
            simplex.require(slot, Relation::Gt, &Rational::zero());
        }
        if !range.hi().above_zero() {
            simplex.require(slot, Relation::Lt, &Rational::zero());
        }
    }
    let [values, modest] = [LARGEST_BOUND, MODEST_BOUND].map(|farthest| {
        values
            .iter()
            .map(|x| moderate(x, farthest))
            .collect::<Vec<_>>()
    });
    let mut planes = Vec::new();
    for (slot, node) in network.nodes.iter().enumerate() {
        confine(&mut simplex, slot, &values[slot]);
        network.envelope(slot, &values, &[], &mut planes);
        if matches!(*node, Node::Curve(_, a) if modest[a] != values[a]) {
            network.envelope(slot, &modest, &[], &mut planes);
        }
        if let Node::Sum(sum) = node {
            let mut form = sum.exact.clone();
            form.add_term(-Rational::one(), slot);
            let column = simplex.define(form);
            simplex.require(column, Relation::Eq, &-&sum.exact.constant);
        }
    }
    for plane in planes {
        let form =
            (plane.slopes.iter()).try_fold(Form::of(One::one(), plane.slot), |mut form, x| {
                form.add_term(-exactly(&x.1)?, x.0);
                Some(form)
            });
        if let Some(form) = form {
            let column = simplex.define(form);
            confine(&mut simplex, column, &plane.offset);
        }
    }
    simplex.refute()
}

/// A range around this one whose ends are neither huge nor tiny, and so are short fractions.
/// It starts no farther from zero than `farthest`.
fn moderate<T: Scalar>(range: &Interval<T>, farthest: f64) -> Interval<T> {
    let lower = |end: f64| match end {
        _ if end < -LARGEST_BOUND => f64::NEG_INFINITY,
        ..0.0 => end.min(-LARGEST_BOUND.recip()),
        _ if end < LARGEST_BOUND.recip() => 0.0,
        _ => end.min(farthest),
    };
    let ends = range.to_f64();
    Interval::from_f64_bounds(lower(ends.lo()), -lower(-ends.hi()), range.precision())
}

/// The value of a number that lies in the range of doubles.
fn exactly<T: Scalar>(number: &T) -> Option<Rational> {
    let is_short = number.equals_zero() || number.abs().to_f64(Round::Up).is_normal();
    is_short.then(|| number.to_rational())?
}

fn confine<T: Scalar>(simplex: &mut Simplex, column: Slot, range: &Interval<T>) {
    for (end, relation) in [(range.lo(), Relation::Ge), (range.hi(), Relation::Le)] {
        if let Some(bound) = exactly(&end) {
            simplex.require(column, relation, &bound);
        }
    }
}
