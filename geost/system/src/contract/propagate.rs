//! Forward and backward propagation on the network, at only the nodes that a change bears on.
//!
//! See Vu, Schichl and Sam-Haroud, *Interval Propagation and Search on Directed Acyclic Graphs
//! for Numerical Constraint Solving* (2009).

use geost_expr::Scratch;
use geost_interval::{Interval, Round, Scalar};

use crate::network::{Network, Node, Slot, Term};
use crate::tuning::{PROPAGATION_RATIO, PROPAGATION_ROUNDS};

/// A set of slots.
#[derive(Clone, Debug)]
struct Agenda(Vec<u64>);

impl Agenda {
    #[inline(always)]
    fn insert(&mut self, slot: Slot) {
        self.0[slot / 64] |= 1 << (slot % 64);
    }

    /// Takes the slot that `pick` finds in one word of 64.
    #[inline(always)]
    fn take(&mut self, word: usize, pick: impl Fn(u64) -> u32) -> Option<Slot> {
        let bits = &mut self.0[word];
        (*bits != 0).then(|| {
            let bit = pick(*bits);
            *bits ^= 1 << bit;
            word * 64 + bit as usize
        })
    }

    fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }
}

/// Whether `new`, which lies in `old`, is enough narrower to pass on.
#[inline(always)]
fn matters<T: Scalar>(old: &Interval<T>, new: &Interval<T>) -> bool {
    let ends = |x: &Interval<T>| (x.lo().to_f64(Round::Down), x.hi().to_f64(Round::Up));
    let ((a, b), (c, d)) = (ends(old), ends(new));
    // Moving away from zero tells on products and quotients, however wide the range stays.
    d - c < PROPAGATION_RATIO * (b - a)
        || (c > 0.0 && c > 2.0 * a)
        || (d < 0.0 && d < 2.0 * b)
        || (b - a == f64::INFINITY && (a, b) != (c, d))
}

/// Narrows each term of a sum that must lie in `total`, and tells `narrow` of its slot's new range.
#[inline(always)]
pub(super) fn project_sum<T: Scalar>(
    terms: &[Term<T>],
    mut total: Interval<T>,
    values: &mut [Interval<T>],
    partial: &mut Vec<[Interval<T>; 2]>,
    mut narrow: impl FnMut(&mut [Interval<T>], Slot, Interval<T>) -> Option<()>,
) -> Option<()> {
    partial.clear();
    let mut before = Interval::point(T::zero_at(total.precision()));
    for term in terms {
        let own = term.times(&values[term.slot]);
        let after = &before + &own;
        partial.push([before, own]);
        before = after;
    }
    if before.is_disjoint(&total) {
        return None;
    }
    for (term, [before, own]) in terms.iter().zip(partial.iter()).rev() {
        let allowed = &total - before;
        if !own.is_subset(&allowed) {
            let range = term.reverse(&allowed, &values[term.slot]);
            narrow(values, term.slot, range)?;
        }
        total -= own;
    }
    Some(())
}

/// Propagates changes. Every method that gives `None` has proved that the box has no solution.
#[derive(Clone, Debug)]
pub(crate) struct Propagator<T: Scalar> {
    forward: Agenda,
    backward: Agenda,
    partial: Vec<[Interval<T>; 2]>,
    sides: Vec<Interval<T>>,
    scratch: Scratch<T>,
}

impl<T: Scalar> Propagator<T> {
    pub fn new(network: &Network<T>) -> Self {
        let agenda = Agenda(vec![0; network.nodes.len().div_ceil(64)]);
        Self {
            forward: agenda.clone(),
            backward: agenda,
            partial: Vec::new(),
            sides: Vec::new(),
            scratch: Scratch::default(),
        }
    }

    /// The network's first box, in which every operand lies in the domain of its function.
    pub fn first_box(&mut self, network: &Network<T>) -> Option<Vec<Interval<T>>> {
        let mut values = network.start.clone();
        for slot in 0..values.len() {
            let range = values[slot].clone();
            self.narrow(network, &mut values, slot, range, slot)?;
            self.backward.insert(slot);
        }
        self.run_all(network, &mut values).map(|()| values)
    }

    /// Revises every node, and then what that changes.
    pub fn run_all(&mut self, network: &Network<T>, values: &mut [Interval<T>]) -> Option<()> {
        (network.dimension()..values.len()).for_each(|slot| self.forward.insert(slot));
        self.run(network, values)
    }

    /// Cuts a slot to `range`, for the next run to pass on.
    pub fn restrict(
        &mut self,
        network: &Network<T>,
        values: &mut [Interval<T>],
        slot: Slot,
        range: &Interval<T>,
    ) -> Option<()> {
        let range = values[slot].intersection(range);
        self.narrow(network, values, slot, range, slot)
    }

    /// Passes on the changes so far.
    pub fn run(&mut self, network: &Network<T>, values: &mut [Interval<T>]) -> Option<()> {
        let outcome = self.rounds(network, values);
        self.forward.0.fill(0);
        self.backward.0.fill(0);
        outcome
    }

    fn rounds(&mut self, network: &Network<T>, values: &mut [Interval<T>]) -> Option<()> {
        let words = self.forward.0.len();
        for _ in 0..PROPAGATION_ROUNDS + network.dimension() {
            for word in 0..words {
                while let Some(slot) = self.forward.take(word, u64::trailing_zeros) {
                    self.evaluate(network, values, slot)?;
                }
            }
            for word in (0..words).rev() {
                while let Some(slot) = self.backward.take(word, u64::ilog2) {
                    self.project(network, values, slot)?;
                }
            }
            if self.forward.is_empty() {
                self.choose(network, values)?;
                if self.forward.is_empty() && self.backward.is_empty() {
                    break;
                }
            }
        }
        Some(())
    }

    /// Applies the rules that have no nodes.
    fn choose(&mut self, network: &Network<T>, values: &mut [Interval<T>]) -> Option<()> {
        if network.choices.is_empty() {
            return Some(());
        }
        self.sides.clear();
        self.sides.extend_from_slice(&values[..network.dimension()]);
        for choice in &network.choices {
            (choice.contract(&mut self.sides, &mut self.scratch)).then_some(())?;
        }
        for slot in 0..self.sides.len() {
            self.narrow(network, values, slot, self.sides[slot].clone(), slot)?;
        }
        Some(())
    }

    #[inline(always)]
    fn evaluate(
        &mut self,
        network: &Network<T>,
        values: &mut [Interval<T>],
        slot: Slot,
    ) -> Option<()> {
        let node = &network.nodes[slot];
        let Some(image) = node.image(values) else {
            return Some(());
        };
        let range = image.intersection(&values[slot]).non_empty()?;
        let is_cut = match node {
            Node::Sum(_) => !image.is_subset(&range),
            _ => matters(&image, &range),
        };
        if is_cut {
            self.backward.insert(slot);
        }
        if matters(&values[slot], &range) {
            for &user in &network.users[slot] {
                self.forward.insert(user);
            }
        }
        values[slot] = range;
        Some(())
    }

    /// Sets a slot to a part of its range, which the node `source` has found.
    #[inline(always)]
    fn narrow(
        &mut self,
        network: &Network<T>,
        values: &mut [Interval<T>],
        slot: Slot,
        mut range: Interval<T>,
        source: Slot,
    ) -> Option<()> {
        if network.integers.get(slot) == Some(&true) {
            range = Interval::new(range.lo().ceil(), range.hi().floor());
        }
        let range = range.non_empty()?;
        if matters(&values[slot], &range) {
            self.backward.insert(slot);
            for &user in network.users[slot].iter().filter(|&&user| user != source) {
                self.forward.insert(user);
            }
        }
        values[slot] = range;
        Some(())
    }

    #[inline(always)]
    fn project(
        &mut self,
        network: &Network<T>,
        values: &mut [Interval<T>],
        slot: Slot,
    ) -> Option<()> {
        let z = values[slot].clone();
        macro_rules! narrow {
            ($operand:expr, $range:expr) => {{
                let range = $range;
                self.narrow(network, values, $operand, range, slot)
            }};
        }
        match &network.nodes[slot] {
            Node::Unknown | Node::Constant => Some(()),
            Node::Sum(sum) => {
                let mut partial = std::mem::take(&mut self.partial);
                let narrow = |values: &mut [Interval<T>], operand, range| {
                    self.narrow(network, values, operand, range, slot)
                };
                let total = z - &sum.constant;
                let outcome = project_sum(&sum.terms, total, values, &mut partial, narrow);
                self.partial = partial;
                outcome
            }
            &Node::Product(a, b) => {
                narrow!(a, z.mul_rev(&values[b], &values[a]))?;
                narrow!(b, z.mul_rev(&values[a], &values[b]))
            }
            &Node::Quotient { top, bottom, .. } => {
                narrow!(top, values[top].intersection(&(&z * &values[bottom])))?;
                narrow!(bottom, values[top].mul_rev(&z, &values[bottom]))
            }
            Node::Curve(curve, a) => narrow!(*a, curve.reverse(&z, &values[*a])),
            &Node::Pair(op, a, b, _) => {
                narrow!(a, op.reverse_left(&z, &values[a], &values[b]))?;
                narrow!(b, op.reverse_right(&z, &values[a], &values[b]))
            }
        }
    }
}
