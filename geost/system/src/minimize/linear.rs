//! Bounding the cost, and narrowing the box, by a linear relaxation of the network.

use geost_interval::Interval;

use crate::backoff::Backoff;
use crate::contract::{Propagator, gain};
use crate::network::{Network, Node, Slot};
use crate::relaxation::{Dual, LinearProgram, LinearSolver, Relaxed};
use crate::tuning::{
    BOUNDING_PATIENCE, IDLE_NODES, NARROWING_GAIN, RELAXED_SLOTS, WORTHWHILE_GAIN,
};

/// What a relaxation suggests for a box that it does not refute.
#[derive(Default)]
pub(super) struct Advice {
    /// Its best point, over the slots.
    pub point: Vec<f64>,
    /// How much each slot is to blame for that point being no solution.
    pub blame: Vec<(Slot, f64)>,
}

pub(super) struct Relaxer {
    bounding: Backoff,
    narrowing: Backoff,
    /// The unknowns on which a node other than a sum depends.
    nonlinear: Vec<Slot>,
}

impl Relaxer {
    pub fn new(network: &Network<f64>) -> Self {
        let mut is_nonlinear = vec![false; network.stated];
        for (slot, node) in network.nodes[..network.stated].iter().enumerate().rev() {
            if is_nonlinear[slot] || !matches!(node, Node::Sum(_)) {
                node.for_each_operand(|operand| is_nonlinear[operand] = true);
            }
        }
        Self {
            bounding: Backoff::new(BOUNDING_PATIENCE),
            narrowing: Backoff::new(1),
            nonlinear: (0..network.dimension())
                .filter(|&x| is_nonlinear[x])
                .collect(),
        }
    }

    /// `None` if the box has no solution. Curves get a tangent at each of the `hints`.
    pub fn relax(
        &mut self,
        network: &Network<f64>,
        propagator: &mut Propagator<f64>,
        values: &mut [Interval],
        hints: &[&[f64]],
        stop: &dyn Fn() -> bool,
    ) -> Option<Advice> {
        if network.stated > RELAXED_SLOTS || !self.bounding.is_due() {
            return Some(Advice::default());
        }
        let (cost, before) = (network.outputs[0], values.to_vec());
        let advice = self.solve(network, propagator, values, hints, stop);
        let has_risen = gain(&before[cost..=cost], &values[cost..=cost]) > WORTHWHILE_GAIN;
        let has_shrunk = gain(&before[..network.dimension()], values) > WORTHWHILE_GAIN;
        self.bounding
            .record(advice.is_none() || has_risen || has_shrunk);
        advice
    }

    fn solve(
        &mut self,
        network: &Network<f64>,
        propagator: &mut Propagator<f64>,
        values: &mut [Interval],
        hints: &[&[f64]],
        stop: &dyn Fn() -> bool,
    ) -> Option<Advice> {
        let (program, owners) = program_of(network, values, hints);
        let (cost, mut solver) = (network.outputs[0], program.solver());
        let dual = match solver.minimize(&[(cost, 1.0)]) {
            Relaxed::Infeasible(_) => return None,
            Relaxed::Unknown => return Some(Advice::default()),
            Relaxed::Bounded(dual) => dual,
        };
        let blame = blame(network, values, &dual, &owners);
        let ranges = program.ranges_below(&dual, values[cost].hi());
        propagator.restrict(network, values, cost, &Interval::at_least(dual.bound))?;
        for (slot, range) in ranges.iter().enumerate() {
            propagator.restrict(network, values, slot, range)?;
        }
        if self.narrowing.is_due() {
            let before: Vec<Interval> = self.nonlinear.iter().map(|&x| values[x]).collect();
            let outcome = self.narrow(network, propagator, values, &mut solver, &dual.point, stop);
            let after: Vec<Interval> = self.nonlinear.iter().map(|&x| values[x]).collect();
            (self.narrowing).record(outcome.is_none() || gain(&before, &after) > NARROWING_GAIN);
            outcome?;
        }
        propagator.run(network, values)?;
        Some(Advice {
            point: dual.point,
            blame,
        })
    }

    /// Minimises and maximises each unknown, but for ends that some point has already reached.
    /// See Gleixner et al., *Three Enhancements for Optimization-Based Bound Tightening* (2017).
    fn narrow(
        &self,
        network: &Network<f64>,
        propagator: &mut Propagator<f64>,
        values: &mut [Interval],
        solver: &mut LinearSolver<'_>,
        first: &[f64],
        stop: &dyn Fn() -> bool,
    ) -> Option<()> {
        let mut reached: Vec<Interval> = first.iter().map(|&x| Interval::point(x)).collect();
        for (slot, sign) in self.nonlinear.iter().flat_map(|&x| [(x, 1.0), (x, -1.0)]) {
            let turn = Interval::point(sign);
            let room = (turn * reached[slot]).lo() - (turn * values[slot]).lo();
            if room <= 0.5 * NARROWING_GAIN * values[slot].width().min(f64::MAX) || stop() {
                continue;
            }
            match solver.minimize(&[(slot, sign)]) {
                Relaxed::Infeasible(_) => return None,
                Relaxed::Unknown => {}
                Relaxed::Bounded(dual) => {
                    let range = turn * Interval::at_least(dual.bound);
                    propagator.restrict(network, values, slot, &range)?;
                    for (hull, &x) in reached.iter_mut().zip(&dual.point) {
                        *hull = hull.hull(&Interval::point(x));
                    }
                }
            }
        }
        Some(())
    }
}

/// A column for each stated slot, and the slot that each row belongs to.
fn program_of(
    network: &Network<f64>,
    values: &[Interval],
    hints: &[&[f64]],
) -> (LinearProgram, Vec<Slot>) {
    let mut program = LinearProgram::new(values[..network.stated].to_vec());
    let (mut owners, mut planes) = (Vec::new(), Vec::new());
    for (slot, node) in network.nodes[..network.stated].iter().enumerate() {
        if let Node::Sum(sum) = node {
            let terms = sum.terms.iter().map(|term| (term.slot, -term.factor));
            program.add_row(terms.chain([(slot, Interval::ONE)]), sum.constant);
            owners.push(slot);
        }
        network.envelope(slot, values, hints, &mut planes);
        for plane in planes.drain(..) {
            let terms = plane.slopes.map(|(x, slope)| (x, Interval::point(-slope)));
            program.add_row(
                terms.into_iter().chain([(plane.slot, Interval::ONE)]),
                plane.offset,
            );
            owners.push(slot);
        }
    }
    (program, owners)
}

/// The error of each node at the relaxation's point, weighed by its multipliers: about what the
/// bound would gain if the node were exact. An integer is blamed for lying between two.
fn blame(
    network: &Network<f64>,
    values: &[Interval],
    dual: &Dual,
    owners: &[Slot],
) -> Vec<(Slot, f64)> {
    let clamp = |(&x, range): (&f64, &Interval)| Interval::point(x.max(range.lo()).min(range.hi()));
    let point: Vec<Interval> = dual.point.iter().zip(values).map(clamp).collect();
    let mut weights = vec![0.0; point.len()];
    (owners.iter().zip(&dual.multipliers)).for_each(|(&slot, y)| weights[slot] += y.abs());
    let mut errors = Vec::new();
    for (slot, node) in network.nodes[..network.stated].iter().enumerate() {
        if let Some(image) = node.image(&point).filter(|_| !matches!(node, Node::Sum(_))) {
            let error = (image - point[slot])
                .mig()
                .min(values[slot].width())
                .min(1e150);
            errors.push((
                slot,
                weights[slot] * error,
                (error / values[slot].width()).max(0.0),
            ));
        }
    }
    let total: f64 = errors.iter().map(|error| error.1).sum::<f64>() + f64::MIN_POSITIVE;
    let idle = IDLE_NODES / errors.len() as f64;
    let nodes = errors
        .iter()
        .map(|&(slot, dear, share)| (slot, dear / total + idle * share));
    let integers = (0..network.dimension()).filter(|&slot| network.integers[slot]);
    let integers = integers.map(|slot| {
        (
            slot,
            2.0 * (dual.point[slot] - dual.point[slot].round()).abs(),
        )
    });
    nodes
        .chain(integers)
        .filter(|(_, blame)| blame.is_normal())
        .collect()
}
