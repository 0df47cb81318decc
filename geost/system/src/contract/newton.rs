//! An interval Newton step on affine enclosures, for any number of equations and inequalities.
//!
//! Each node is replaced by its central plane, so each row is linear in the unknowns up to a
//! remainder of second order (Kolev, 1998). Gauss-Jordan elimination in floats proposes how to
//! combine the rows, as a preconditioner does. Each combination is then expanded again in
//! intervals, where the errors of shared nodes cancel, and narrows the unknowns as in Gauss-Seidel.

use geost_interval::{Interval, Round, Scalar};

use super::propagate::{Propagator, project_sum};
use crate::matrix::Matrix;
use crate::network::{Network, Node, Plane, Slot, Term};

#[derive(Clone, Debug)]
pub(super) struct Newton<T: Scalar> {
    planes: Vec<Option<Plane<T>>>,
    /// The multiple of each slot that is still to be expanded.
    adjoints: Vec<Option<Interval<T>>>,
    terms: Vec<Term<T>>,
    partial: Vec<[Interval<T>; 2]>,
}

impl<T: Scalar> Newton<T> {
    pub fn new(network: &Network<T>) -> Self {
        Self {
            planes: Vec::new(),
            adjoints: vec![None; network.stated],
            terms: Vec::new(),
            partial: Vec::new(),
        }
    }

    /// Narrows the unknowns, and leaves the changes with the propagator.
    pub fn step(
        &mut self,
        network: &Network<T>,
        propagator: &mut Propagator<T>,
        values: &mut [Interval<T>],
    ) -> Option<()> {
        self.planes.clear();
        (self.planes).extend((0..network.stated).map(|slot| network.central_plane(slot, values)));
        let (dimension, rows) = (network.dimension(), &network.rows);
        let mut tableau = self.tableau(network, values);
        // A pivot below 1 is an unknown that matters less than the row's remainder.
        tableau.eliminate(dimension, 1.0);
        for index in 0..rows.len() {
            let weights = &tableau.row(index)[dimension..];
            let largest = weights.iter().fold(0.0, |most: f64, w| most.max(w.abs()));
            if !largest.is_normal() {
                continue;
            }
            let weights = weights.iter().map(|weight| weight / largest);
            let total = self.expand(network, values, rows.iter().copied().zip(weights));
            let narrow = |values: &mut [Interval<T>], slot, range: Interval<T>| {
                propagator.restrict(network, values, slot, &range)
            };
            project_sum(&self.terms, total, values, &mut self.partial, narrow)?;
        }
        Some(())
    }

    /// For each row, the effect of each unknown over the width of the remainder, and then the
    /// multiples of the network's rows that it is made of.
    fn tableau(&mut self, network: &Network<T>, values: &[Interval<T>]) -> Matrix {
        const WIDEST: f64 = 1e100;
        let dimension = network.dimension();
        let mut tableau = Matrix::zeros(network.rows.len(), dimension + network.rows.len());
        let width = |x: &Interval<T>| x.width().to_f64(Round::Up);
        for (index, &slot) in network.rows.iter().enumerate() {
            let total = self.expand(network, values, [(slot, 1.0)].into_iter());
            let row = tableau.row_mut(index);
            let mut largest: f64 = 0.0;
            for term in &self.terms {
                let slope = term.factor.lo().to_f64(Round::Up);
                row[term.slot] = slope * width(&values[term.slot]).min(WIDEST);
                largest = largest.max(row[term.slot].abs());
            }
            let scale = width(&total).max(largest * f64::EPSILON).recip();
            if scale.is_normal() && largest.is_finite() {
                row[dimension + index] = 1.0;
                row.iter_mut().for_each(|entry| *entry *= scale);
            } else {
                row.fill(0.0);
            }
        }
        tableau
    }

    /// Writes a combination of rows as `terms` in the unknowns, and encloses their sum.
    fn expand(
        &mut self,
        network: &Network<T>,
        values: &[Interval<T>],
        weights: impl Iterator<Item = (Slot, f64)>,
    ) -> Interval<T> {
        let mut total = Interval::point(T::zero_at(network.precision));
        let mut top = 0;
        for (slot, weight) in weights.filter(|(_, weight)| weight.is_normal()) {
            let weight = Interval::from_f64_bounds(weight, weight, network.precision);
            total += &weight * &values[slot];
            self.adjoints[slot] = Some(weight);
            top = top.max(slot + 1);
        }
        self.terms.clear();
        for slot in (0..top).rev() {
            let Some(weight) = self.adjoints[slot].take() else {
                continue;
            };
            let mut pass = |operand: Slot, share: Interval<T>| match &mut self.adjoints[operand] {
                Some(sum) => *sum += share,
                nothing => *nothing = Some(share),
            };
            match (&network.nodes[slot], &self.planes[slot]) {
                (Node::Unknown, _) => self.terms.push(Term::new(slot, weight)),
                (Node::Sum(sum), _) => {
                    (sum.terms.iter()).for_each(|term| pass(term.slot, term.times(&weight)));
                    total -= &weight * &sum.constant;
                }
                (_, Some(plane)) => {
                    for (operand, slope) in plane.slopes.iter().filter(|x| !x.1.equals_zero()) {
                        pass(*operand, &weight * Interval::point(slope.clone()));
                    }
                    total -= &weight * &plane.offset;
                }
                (_, None) => total -= &weight * &values[slot],
            }
        }
        total
    }
}
