//! Where to cut a box.
//!
//! The rule is a relative smear (Trombettoni et al., 2011): each row hands a unit of blame for its
//! width down to the unknowns. Here that takes one backward pass, and no derivative.

use geost_interval::{Interval, Round, Scalar};

use crate::network::{Network, Node, Slot};
use crate::tuning::{CUT, FAIRNESS, FLOOR_MARGIN, IDLE_ROWS, NARROW, SMALLEST_SCALE, VAST};

#[derive(Clone, Debug)]
pub(crate) struct Brancher {
    /// For each unknown, the size below which widths count absolutely.
    units: Vec<f64>,
    /// The relative width at which a side is cut no more.
    pub floor: f64,
    blame: Vec<f64>,
    order: Vec<Slot>,
}

fn width<T: Scalar>(x: &Interval<T>) -> f64 {
    x.width().to_f64(Round::Up).min(1e150)
}

fn magnitude<T: Scalar>(x: &Interval<T>) -> f64 {
    x.mag().to_f64(Round::Up).min(1e150)
}

/// The width of `side` over its magnitude, or over `unit` if that is more. It is at most 2.
fn relative<T: Scalar>(side: &Interval<T>, unit: f64) -> f64 {
    let scale = side.mag().to_f64(Round::Up).max(unit);
    (side.width().to_f64(Round::Up) / scale).min(2.0)
}

impl Brancher {
    pub fn new<T: Scalar>(network: &Network<T>) -> Self {
        let ranges = &network.start[..network.dimension()];
        let bits = T::significand_bits(network.precision).min(900);
        Self {
            units: (ranges.iter().map(|x| width(x).clamp(SMALLEST_SCALE, 1.0))).collect(),
            floor: (FLOOR_MARGIN * 0.5f64.powi(bits as i32)).min(NARROW / 2.0),
            blame: Vec::new(),
            order: Vec::new(),
        }
    }

    /// The relative width of each unknown.
    pub fn spans<'a, T: Scalar>(&'a self, values: &'a [Interval<T>]) -> impl Iterator<Item = f64> {
        (values.iter().zip(&self.units)).map(|(side, &unit)| relative(side, unit))
    }

    /// The greatest of those.
    pub fn span<T: Scalar>(&self, values: &[Interval<T>]) -> f64 {
        self.spans(values).fold(0.0, f64::max)
    }

    /// The relative width of the noise that rounding puts around a double root.
    pub fn noise(&self) -> f64 {
        self.floor.sqrt()
    }

    /// Whether a proof of existence is worth a try.
    pub fn is_narrow<T: Scalar>(&self, values: &[Interval<T>]) -> bool {
        self.span(values) < NARROW
    }

    /// The unknowns that can be cut, most blamed first.
    pub fn ranking<T: Scalar>(&mut self, network: &Network<T>, values: &[Interval<T>]) -> &[Slot] {
        let rows = network.rows.iter().map(|&slot| (slot, 1.0));
        self.ranking_by(network, values, rows)
    }

    /// The same, when these slots have this much blame to hand down.
    fn ranking_by<T: Scalar>(
        &mut self,
        network: &Network<T>,
        values: &[Interval<T>],
        blamed: impl Iterator<Item = (Slot, f64)>,
    ) -> &[Slot] {
        self.blame.clear();
        self.blame.resize(network.stated, 0.0);
        blamed.for_each(|(slot, blame)| self.blame[slot] += blame);
        for slot in (network.dimension()..network.stated).rev() {
            hand_down(&network.nodes[slot], values, slot, &mut self.blame);
        }
        for (slot, &unit) in self.units.iter().enumerate() {
            // Rules without nodes blame the widest unknown, and so do ties.
            let share = network.choices.len() as f64 / self.units.len() as f64 + 1e-9;
            self.blame[slot] = (self.blame[slot] + share) * relative(&values[slot], unit);
        }
        self.order.clear();
        self.order.extend((0..network.dimension()).filter(|&slot| {
            let side = &values[slot];
            let is_wide = relative(side, SMALLEST_SCALE.min(self.floor)) > self.floor;
            (is_wide || network.integers[slot]) && side.lo().next_up() < side.hi()
        }));
        (self.order).sort_by(|&a, &b| self.blame[b].total_cmp(&self.blame[a]));
        &self.order
    }

    /// The most blamed unknown that is not far narrower than another. `None` at the floor.
    pub fn choose<T: Scalar>(
        &mut self,
        network: &Network<T>,
        values: &[Interval<T>],
    ) -> Option<Slot> {
        self.ranking(network, values);
        let span = |slot: Slot| relative(&values[slot], self.units[slot]);
        let widest = self
            .order
            .iter()
            .map(|&slot| span(slot))
            .fold(0.0, f64::max);
        (self.order.iter().copied()).find(|&slot| span(slot) >= FAIRNESS * widest)
    }

    /// The same, but where a relaxation has `blamed` some slots, the rows count for little.
    pub fn choose_by<T: Scalar>(
        &mut self,
        network: &Network<T>,
        values: &[Interval<T>],
        blamed: &[(Slot, f64)],
    ) -> Option<Slot> {
        if blamed.is_empty() {
            return self.choose(network, values);
        }
        let share = IDLE_ROWS / network.rows.len() as f64;
        let rows = network.rows.iter().map(|&slot| (slot, share));
        let ranking = self.ranking_by(network, values, rows.chain(blamed.iter().copied()));
        ranking.first().copied()
    }
}

/// Shares a node's blame among its operands, by what each adds to its width.
fn hand_down<T: Scalar>(node: &Node<T>, values: &[Interval<T>], slot: Slot, blame: &mut [f64]) {
    fn share(own: f64, parts: impl Iterator<Item = (Slot, f64)> + Clone, blame: &mut [f64]) {
        let total: f64 = parts.clone().map(|(_, part)| part).sum();
        if total > 0.0 && total.is_finite() {
            parts.for_each(|(operand, part)| blame[operand] += own * (part / total));
        }
    }
    let own = blame[slot];
    let part = |operand: Slot, factor: f64| (operand, factor * width(&values[operand]));
    match node {
        Node::Unknown | Node::Constant => {}
        Node::Curve(_, a) => blame[*a] += own,
        Node::Sum(sum) => {
            let parts = sum.terms.iter().map(|x| part(x.slot, magnitude(&x.factor)));
            share(own, parts, blame);
        }
        &(Node::Product(a, b)
        | Node::Quotient {
            top: a,
            reciprocal: b,
            ..
        }) => {
            let parts = [(a, b), (b, a)].map(|(x, y)| part(x, magnitude(&values[y])));
            share(own, parts.into_iter(), blame);
        }
        &Node::Pair(_, a, b, _) => share(own, [part(a, 1.0), part(b, 1.0)].into_iter(), blame),
    }
}

/// Two parts that cover a side which [`Brancher`] has ranked, the one nearer to zero last.
pub(crate) fn halves<T: Scalar>(side: &Interval<T>, is_integer: bool) -> [Interval<T>; 2] {
    let (lo, hi) = (side.lo(), side.hi());
    let cut = Some(cut_of(side)).filter(|cut| lo < *cut && *cut < hi);
    let cut = cut.unwrap_or_else(|| side.mid());
    let (below, above) = if is_integer {
        let one = T::one_at(side.precision());
        (cut.floor(), cut.floor().add_round(&one, Round::Down))
    } else {
        (cut.clone(), cut)
    };
    let mut parts = [Interval::new(lo, below), Interval::new(above, hi)];
    if parts[0].mig() < parts[1].mig() {
        parts.reverse();
    }
    parts
}

/// A side over many orders of magnitude is cut by its exponent. Others are cut a little off their
/// centre, where round numbers would lie on the cut.
fn cut_of<T: Scalar>(side: &Interval<T>) -> T {
    let number = |value| T::from_f64(value, side.precision(), Round::Up);
    let (near, far) = (
        side.mig().to_f64(Round::Up).max(1.0),
        side.mag().to_f64(Round::Up),
    );
    let crosses_zero = side.lo().below_zero() && side.hi().above_zero();
    if far > VAST * near {
        let size = (near.sqrt() * far.sqrt()).min(VAST * near * near) * 2.0 * CUT;
        return match (crosses_zero, side.hi().above_zero()) {
            (true, _) => number(0.0),
            (_, true) => number(size),
            (_, false) => number(-size),
        };
    }
    let step = side.width().mul_round(&number(CUT), Round::Down);
    side.lo().add_round(&step, Round::Down)
}
