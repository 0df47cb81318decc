//! The least cost of a system, by branch and bound; without a cost, any solution.

mod frontier;
mod linear;
mod local;
mod quadratic;
mod stationary;
mod witness;

use geost_interval::{Interval, float_state};

use self::frontier::{Frontier, Open};
use self::linear::{Advice, Relaxer};
use self::stationary::Stationary;
use self::witness::{Certifier, Witness};
pub use self::witness::{Enclosure, Point};
use crate::backoff::Backoff;
use crate::branch::{Brancher, halves};
use crate::contract::{Contractor, gain};
use crate::network::Network;
use crate::refute::{Refuter, refutes_every_case};
use crate::tuning::{
    IMPROVING_SHARE, LOCAL_UNKNOWNS, PRUNING_SHARE, REVISITING_GAIN, ROUNDING_SHARE,
    SEARCH_PATIENCE,
};
use crate::{System, SystemError};

/// A search that can pause. It proves solutions, and a bound on the cost of all of them.
///
/// ```
/// use geost_system::{Minimizer, System, Unknown};
///
/// let unknowns = [Unknown::free("x"), Unknown::free("y")];
/// let system = System::new(unknowns, ["x^2 + y^2 == 3".parse()?])?.minimizing("x + y".parse()?)?;
/// let mut search = Minimizer::new(&system, 1e-9)?;
/// search.advance(10_000, &|| false);
/// let least = -6f64.sqrt();
/// assert!(search.is_finished() && least - 1e-8 < search.bound() && search.bound() <= least);
/// assert!(search.enclosure().unwrap().cost.hi() < least + 1e-8);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Minimizer {
    network: Network<f64>,
    contractor: Contractor<f64>,
    brancher: Brancher,
    refuter: Refuter,
    relaxer: Relaxer,
    stationary: Option<Stationary>,
    certifier: Certifier,
    searches: Backoff,
    frontier: Frontier,
    has_cost: bool,
    gap: f64,
    /// Some solution costs no more.
    ceiling: f64,
    /// No solution outside the frontier costs less.
    closed: f64,
    point: Option<Point>,
    enclosure: Option<Enclosure>,
    /// The slots at the best solution, where tangents bound the cost best.
    best: Option<Vec<f64>>,
    nodes: u64,
}

impl std::fmt::Debug for Minimizer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Minimizer")
            .field("bound", &self.bound())
            .field("ceiling", &self.ceiling)
            .finish_non_exhaustive()
    }
}

impl Minimizer {
    /// A search that ends when a solution's cost is within `gap` of the bound, relatively.
    ///
    /// # Errors
    ///
    /// The system is too large.
    pub fn new(system: &System, gap: f64) -> Result<Self, SystemError> {
        float_state::with_default(|| {
            let cost = system.cost().cloned().unwrap_or(0.into());
            let network = Network::new(system, std::slice::from_ref(&cost), ())?;
            let mut search = Self {
                contractor: Contractor::new(&network),
                brancher: Brancher::new(&network),
                refuter: Refuter::default(),
                relaxer: Relaxer::new(&network),
                stationary: Stationary::new(system),
                certifier: Certifier::new(system, &cost, &network.implied)?,
                searches: Backoff::new(SEARCH_PATIENCE),
                frontier: Frontier::default(),
                has_cost: system.cost().is_some(),
                gap: gap.max(0.0),
                ceiling: f64::INFINITY,
                closed: f64::INFINITY,
                point: None,
                enclosure: None,
                best: None,
                nodes: 0,
                network,
            };
            let first = search.contractor.propagator.first_box(&search.network);
            if let Some(values) = first.filter(|_| !refutes_every_case(system)) {
                search.open(values, 0);
            }
            Ok(search)
        })
    }

    /// Looks at so many more boxes, unless it finishes first. `stop` is asked between steps.
    pub fn advance(&mut self, nodes: u64, stop: &dyn Fn() -> bool) {
        let stop = &|| float_state::preserving(stop);
        float_state::with_default(|| {
            for _ in 0..nodes {
                if self.is_finished() || stop() {
                    break;
                }
                if let Some(open) = self.frontier.pop() {
                    self.visit(open, stop);
                }
            }
        });
    }

    /// Tells it that a solution which costs at most this is known.
    pub fn lower_ceiling(&mut self, cost: f64) {
        self.ceiling = self.ceiling.min(cost);
    }

    /// Whether more work can change nothing.
    pub fn is_finished(&self) -> bool {
        self.frontier.is_empty() || (!self.has_cost && self.point.is_some())
    }

    /// No solution costs less. Infinity proves that there is none.
    pub fn bound(&self) -> f64 {
        self.closed.min(self.frontier.bound())
    }

    /// The best solution in decimals so far.
    pub fn point(&self) -> Option<&Point> {
        self.point.as_ref()
    }

    /// The best box so far that holds a solution, unless [`point`](Self::point) is as good.
    pub fn enclosure(&self) -> Option<&Enclosure> {
        self.enclosure.as_ref()
    }

    /// How many boxes it has looked at.
    pub fn nodes(&self) -> u64 {
        self.nodes
    }

    /// The ceiling, less a share of the gap.
    fn below_ceiling(&self, share: f64) -> f64 {
        if self.has_cost && self.ceiling.is_finite() {
            self.ceiling - share * self.gap * self.ceiling.abs()
        } else {
            f64::INFINITY
        }
    }

    fn open(&mut self, values: Vec<Interval>, depth: u32) {
        let bound = values[self.network.outputs[0]].lo();
        if self
            .frontier
            .push(Open {
                bound,
                depth,
                values,
            })
            .is_err()
        {
            self.closed = self.closed.min(bound);
        }
    }

    fn visit(&mut self, mut open: Open, stop: &dyn Fn() -> bool) -> Option<()> {
        let cutoff = self.below_ceiling(PRUNING_SHARE).max(f64::MIN);
        self.closed = self.closed.min(open.bound.max(cutoff));
        (open.bound < cutoff).then_some(())?;
        self.nodes += 1;
        let (values, cost) = (&mut open.values[..], self.network.outputs[0]);
        values[cost] = values[cost]
            .intersection(&Interval::at_most(cutoff))
            .non_empty()?;
        let before = values[..self.network.dimension()].to_vec();
        let advice = self.narrow(values, stop)?;
        let has_improved = self.look_for_solution(values, &advice, stop);
        if has_improved || gain(&before, values) > REVISITING_GAIN {
            self.open(open.values, open.depth + 1);
            return None;
        }
        let Some(slot) = self
            .brancher
            .choose_by(&self.network, values, &advice.blame)
        else {
            self.closed = self.closed.min(values[cost].lo());
            return None;
        };
        for half in halves(&values[slot], self.network.integers[slot]) {
            let mut child = values.to_vec();
            child[slot] = half;
            if self
                .contractor
                .propagator
                .run_all(&self.network, &mut child)
                .is_some()
            {
                self.open(child, open.depth + 1);
            }
        }
        Some(())
    }

    fn narrow(&mut self, values: &mut [Interval], stop: &dyn Fn() -> bool) -> Option<Advice> {
        let network = &self.network;
        self.contractor
            .contract(network, &mut self.brancher, values, stop)?;
        (!self.refuter.refutes_unbounded(network, values)).then_some(())?;
        let propagator = &mut self.contractor.propagator;
        if let Some(stationary) = &mut self.stationary {
            let sides = stationary.narrow(&values[..network.dimension()])?;
            for (slot, side) in sides.iter().enumerate() {
                propagator.restrict(network, values, slot, side)?;
            }
            propagator.run(network, values)?;
        }
        let hints = self.best.as_deref();
        (self.relaxer).relax(network, propagator, values, hints.as_slice(), stop)
    }

    /// Returns whether the ceiling fell by a fair part of the cost's range in this box.
    fn look_for_solution(
        &mut self,
        values: &[Interval],
        advice: &Advice,
        stop: &dyn Fn() -> bool,
    ) -> bool {
        let sides = &values[..self.network.dimension()];
        let guess = |(slot, side): (usize, &Interval)| match advice.point.get(slot) {
            Some(x) if self.nodes % 4 != 1 => x.max(side.lo()).min(side.hi()),
            _ => scattered(side, self.nodes, slot),
        };
        let start: Vec<f64> = sides.iter().enumerate().map(guess).collect();
        let goal = self.below_ceiling(IMPROVING_SHARE);
        let is_due =
            self.searches.is_due() || (self.has_cost && self.certifier.is_promising(&start, goal));
        let is_last_chance = !self.has_cost && self.brancher.is_narrow(values);
        if !(is_due || is_last_chance) || sides.len() > LOCAL_UNKNOWNS {
            return false;
        }
        let (ceiling, cost) = (self.ceiling, values[self.network.outputs[0]]);
        if let Some(witness) =
            (self.certifier).search(&start, goal, ROUNDING_SHARE * self.gap, stop)
        {
            self.keep(witness);
        }
        self.searches.record(self.ceiling < ceiling);
        self.has_cost && self.ceiling < ceiling && self.ceiling <= cost.mid()
    }

    fn keep(&mut self, witness: Witness) {
        let (mut sides, cost) = match witness {
            Witness::Point(point) if point.cost.hi() <= self.ceiling => {
                let sides = point.values.iter().map(|x| Interval::from_rational(x, ()));
                let kept = (sides.collect::<Vec<_>>(), point.cost);
                (self.point, self.enclosure) = (Some(point), None);
                kept
            }
            Witness::Enclosure(enclosure) if enclosure.cost.hi() < self.ceiling => {
                let kept = (enclosure.sides.clone(), enclosure.cost);
                self.enclosure = Some(enclosure);
                kept
            }
            _ => return,
        };
        self.ceiling = cost.hi();
        for (slot, node) in self.network.nodes.iter().enumerate().skip(sides.len()) {
            sides.push(node.image(&sides).unwrap_or(self.network.start[slot]));
        }
        self.best = Some(sides.iter().map(Interval::mid).collect());
    }
}

/// A point of `side` from a sequence that fills it evenly. Of a vast side it takes the near end.
fn scattered(side: &Interval, turn: u64, slot: usize) -> f64 {
    let reach = 10.0 * side.mig().clamp(1.0, 1e300);
    let near = side.intersection(&Interval::new(-reach, reach)).non_empty();
    let near = near.filter(|_| side.width() > 1e3 * reach).unwrap_or(*side);
    let share = (0.5 + (turn % (1 << 20)) as f64 * (slot as f64 + 2.5).sqrt()).fract();
    (near.lo() * (1.0 - share) + near.hi() * share)
        .max(side.lo())
        .min(side.hi())
        .min(f64::MAX)
}
