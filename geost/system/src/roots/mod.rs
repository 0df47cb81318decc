//! All the roots of as many equations as unknowns, by branch and prune.

mod clusters;
mod square;

use geost_expr::Truth;
use geost_interval::{Interval, Scalar, float_state};

use self::clusters::{absorb, join, sort, touch};
use self::square::Square;
use crate::branch::{Brancher, halves};
use crate::contract::Contractor;
use crate::network::Network;
use crate::refute::Refuter;
use crate::tuning::{COARSEST_GRAIN, DUST_SPAN, MOST_LISTED_SIDES, MOST_SIDES, RECENT_CLUSTERS};
use crate::{System, SystemError};

/// What [`roots`] proved. Every solution lies in one of these boxes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Roots<T: Scalar = f64> {
    /// Disjoint boxes, each of which holds exactly one solution, also when widened by a float.
    pub proved: Vec<Vec<Interval<T>>>,
    /// Disjoint boxes that hold any number of solutions: multiple roots, curves of roots, and
    /// whatever was not reached.
    pub undecided: Vec<Vec<Interval<T>>>,
    /// Whether the search was stopped, or had as many boxes as it may keep.
    pub is_cut_short: bool,
    /// How many boxes were looked at.
    pub nodes: u64,
}

/// Finds every solution of a system with as many equations as unknowns. Its cost is ignored.
///
/// Other rules select among the roots. Integers, and unknowns whose range is one number, need no
/// equation. `stop` is asked before each box, and now and then within one of a large system.
///
/// ```
/// use geost_system::{System, Unknown, roots};
///
/// let system = System::new([Unknown::free("x")], ["x^3 == 2*x".parse()?])?;
/// let found = roots::<f64>(&system, (), &|| false)?;
/// assert!(found.proved.len() == 3 && found.undecided.is_empty());
/// assert!(found.proved[2][0].sqr().contains(&2.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// The numbers of equations and unknowns differ, or the system is too large.
pub fn roots<T: Scalar>(
    system: &System,
    precision: T::Precision,
    stop: &dyn Fn() -> bool,
) -> Result<Roots<T>, SystemError> {
    float_state::with_default(|| {
        let mut search = Search::new(system, precision)?;
        search.explore(system.domain(precision), stop);
        Ok(search.conclude())
    })
}

impl Roots {
    /// The same roots of `system` at another precision, at which the undecided boxes are searched
    /// again. That parts roots which lie too close for doubles.
    ///
    /// # Errors
    ///
    /// As for [`roots`].
    pub fn refined<T: Scalar>(
        &self,
        system: &System,
        precision: T::Precision,
        stop: &dyn Fn() -> bool,
    ) -> Result<Roots<T>, SystemError> {
        float_state::with_default(|| self.refine(system, precision, stop))
    }

    fn refine<T: Scalar>(
        &self,
        system: &System,
        precision: T::Precision,
        stop: &dyn Fn() -> bool,
    ) -> Result<Roots<T>, SystemError> {
        let convert = |side: &Interval| Interval::from_f64_bounds(side.lo(), side.hi(), precision);
        let convert = |sides: &Vec<Interval>| sides.iter().map(convert).collect::<Vec<_>>();
        let mut search = Search::<T>::new(system, precision)?;
        search.found.nodes = self.nodes;
        for mut sides in self.proved.iter().map(convert) {
            // Fewer bits widen a box, which may then hold a second root.
            if T::significand_bits(precision) < f64::MANTISSA_DIGITS {
                search.explore(sides, stop);
                continue;
            }
            if !float_state::preserving(stop) {
                sides = search.square.krawczyk().refine(sides);
            }
            search.found.proved.push(sides);
        }
        for sides in self.undecided.iter().map(convert) {
            search.explore(sides, stop);
        }
        Ok(search.conclude())
    }
}

struct Search<'a, T: Scalar> {
    square: Square<'a, T>,
    network: Network<T>,
    contractor: Contractor<T>,
    brancher: Brancher,
    refuter: Refuter,
    /// The open boxes, over all slots. The search is depth first, so they are few.
    stack: Vec<Vec<Interval<T>>>,
    /// Where the latest root is the only one.
    settled: Option<Vec<Interval<T>>>,
    found: Roots<T>,
}

impl<'a, T: Scalar> Search<'a, T> {
    fn new(system: &'a System, precision: T::Precision) -> Result<Self, SystemError> {
        let square = Square::new(system, precision)?;
        let network = Network::new(system, &[], precision)?;
        Ok(Self {
            square,
            contractor: Contractor::new(&network),
            brancher: Brancher::new(&network),
            refuter: Refuter::default(),
            network,
            stack: Vec::new(),
            settled: None,
            found: Roots {
                proved: Vec::new(),
                undecided: Vec::new(),
                is_cut_short: false,
                nodes: 0,
            },
        })
    }

    fn explore(&mut self, sides: Vec<Interval<T>>, stop: &dyn Fn() -> bool) {
        let dimension = sides.len();
        let first = self.contractor.propagator.first_box(&self.network);
        self.stack.extend(first.and_then(|mut values| {
            for (value, side) in values.iter_mut().zip(&sides) {
                *value = value.intersection(side).non_empty()?;
            }
            Some(values)
        }));
        let most = MOST_LISTED_SIDES / dimension.max(1);
        while let Some(mut values) = self.stack.pop() {
            let kept = self.found.proved.len() + self.found.undecided.len();
            let is_full = kept >= most || self.stack.len() * values.len() > MOST_SIDES;
            if self.found.is_cut_short || is_full || float_state::preserving(stop) {
                self.found.is_cut_short = true;
                values.truncate(dimension);
                self.found.undecided.push(values);
            } else {
                self.found.nodes += 1;
                self.visit(values, &|| float_state::preserving(stop));
            }
        }
    }

    fn visit(&mut self, mut values: Vec<Interval<T>>, stop: &dyn Fn() -> bool) -> Option<()> {
        let dimension = self.network.dimension();
        (self.contractor).contract(&self.network, &mut self.brancher, &mut values, stop)?;
        if self.refuter.refutes_unbounded(&self.network, &values) {
            return None;
        }
        if self.brancher.is_narrow(&values) && self.settle(&values[..dimension]) {
            return None;
        }
        let Some(slot) = self.brancher.choose(&self.network, &values) else {
            self.give_up(&values[..dimension]);
            return None;
        };
        let [far, near] = halves(&values[slot], self.network.integers[slot]);
        let mut other = values.clone();
        (other[slot], values[slot]) = (far, near);
        self.stack.extend([other, values]);
        Some(())
    }

    /// Whether the box is proved to hold at most one root, which is then on record.
    fn settle(&mut self, sides: &[Interval<T>]) -> bool {
        let holds =
            |region: &Vec<Interval<T>>| sides.iter().zip(region).all(|(a, b)| a.is_subset(b));
        if self.settled.as_ref().is_some_and(holds) {
            return true;
        }
        if !self.has_fixed_integers(sides) {
            return false;
        }
        let Some(root) = self.square.krawczyk().isolate(sides) else {
            return false;
        };
        if touch(&root.enclosure, sides) {
            match self.square.admits(&root) {
                Truth::True => self.found.proved.push(root.enclosure),
                Truth::Unknown => self.found.undecided.push(root.enclosure),
                Truth::False => {}
            }
            self.settled = Some(root.region);
        }
        true
    }

    fn has_fixed_integers(&self, sides: &[Interval<T>]) -> bool {
        let mut sides = sides.iter().zip(&self.network.integers);
        sides.all(|(side, is_integer)| !is_integer || side.is_point())
    }

    /// Records a box that cannot be cut, and with it the open boxes beside it that are small
    /// against its cluster. So the steps along a curve of roots grow with the length covered.
    fn give_up(&mut self, sides: &[Interval<T>]) {
        let clusters = &mut self.found.undecided;
        let joint_span = |cluster: &[Interval<T>]| {
            let mut hull = sides.to_vec();
            absorb(&mut hull, cluster);
            self.brancher.span(&hull)
        };
        // Rounding refutes some boxes beside a multiple root and not others, and so leaves a dust.
        let recent = clusters.len().saturating_sub(RECENT_CLUSTERS);
        let near = clusters[recent..]
            .iter()
            .filter(|x| joint_span(x) < DUST_SPAN);
        let is_dust = near.count() >= RECENT_CLUSTERS / 2;
        let belongs = |cluster: &mut Vec<Interval<T>>| {
            let reach = (2.0 * self.brancher.span(cluster)).max(self.brancher.noise());
            let reach = if is_dust {
                DUST_SPAN
            } else {
                reach.min(DUST_SPAN)
            };
            touch(cluster, sides) || joint_span(cluster) < reach
        };
        let spans = clusters[recent..]
            .iter()
            .map(|x| (self.brancher.span(x), joint_span(x)));
        let beside = spans
            .filter(|(own, joint)| *joint <= 4.0 * own)
            .map(|(own, _)| own);
        let beside = beside.fold(0.0, f64::max);
        let mut hull = sides.to_vec();
        for cluster in clusters.extract_if(recent.., belongs) {
            absorb(&mut hull, &cluster);
        }
        let grain = (0.5 * self.brancher.span(&hull).max(beside))
            .clamp(self.brancher.floor, COARSEST_GRAIN);
        while let Some(values) = self
            .stack
            .pop_if(|values| self.brancher.span(values) <= grain)
        {
            absorb(&mut hull, &values);
        }
        clusters.push(hull);
    }

    /// A root on a cut was found from both sides. Its boxes are one root if their hull has only one.
    fn conclude(mut self) -> Roots<T> {
        for (hull, count) in join(std::mem::take(&mut self.found.proved)) {
            if count == 1 {
                self.found.proved.push(hull);
                continue;
            }
            let root =
                (self.has_fixed_integers(&hull)).then(|| self.square.krawczyk().isolate(&hull));
            match root.flatten() {
                Some(root) => {
                    let sides = root.enclosure.iter().zip(&hull);
                    self.found
                        .proved
                        .push(sides.map(|(a, b)| a.intersection(b)).collect());
                }
                None => self.found.undecided.push(hull),
            }
        }
        let clusters = join(std::mem::take(&mut self.found.undecided));
        self.found.undecided = clusters.into_iter().map(|(hull, _)| hull).collect();
        sort(&mut self.found.proved);
        sort(&mut self.found.undecided);
        self.found
    }
}
