//! Shaving: propagate on slices of an unknown's range, and keep the hull of what they leave.
//!
//! This is 3BCID, with the number of unknowns to shave learnt as in Neveu, Trombettoni and Araya,
//! *Adaptive Constructive Interval Disjunction* (2015).

use geost_interval::{Interval, Round, Scalar};

use super::propagate::Propagator;
use crate::network::{Network, Slot};
use crate::tuning::{LEARNING_BOXES, LEARNING_PERIOD, SHAVING_GAIN, SHAVINGS_A_QUESTION, SLICES};

#[derive(Clone, Debug)]
pub(super) struct Shaver<T: Scalar> {
    boxes: usize,
    /// How many unknowns to shave in a box.
    quota: usize,
    /// While learning: the sum over boxes of the shavings up to the last that paid.
    paid: usize,
    slice: Vec<Interval<T>>,
    hull: Vec<Interval<T>>,
}

impl<T: Scalar> Shaver<T> {
    pub fn new(network: &Network<T>) -> Self {
        Self {
            boxes: 0,
            quota: network.dimension().div_ceil(2),
            paid: 0,
            slice: Vec::new(),
            hull: Vec::new(),
        }
    }

    /// Shaves the first unknowns of `order`, or fewer on `stop`. `None` if nothing is left of the box.
    pub fn run(
        &mut self,
        network: &Network<T>,
        propagator: &mut Propagator<T>,
        values: &mut [Interval<T>],
        order: &[Slot],
        stop: &dyn Fn() -> bool,
    ) -> Option<()> {
        let phase = self.boxes % LEARNING_PERIOD;
        self.boxes += 1;
        if phase == LEARNING_BOXES {
            self.quota = (self.paid + LEARNING_BOXES / 2) / LEARNING_BOXES;
            self.paid = 0;
        }
        let is_learning = phase < LEARNING_BOXES;
        let count = if is_learning {
            (2 * self.quota).max(2)
        } else {
            self.quota
        };
        let mut last_paid = 0;
        let goes_on = |shavings: usize| !(shavings.is_multiple_of(SHAVINGS_A_QUESTION) && stop());
        let slots = order.iter().take(count).zip(1_usize..);
        let mut slots = slots.take_while(|&(_, shavings)| goes_on(shavings));
        let outcome = slots.try_for_each(|(&slot, shavings)| {
            let gain = self.shave(network, propagator, values, slot);
            if gain.is_none_or(|gain| gain > SHAVING_GAIN) {
                last_paid = shavings;
            }
            gain.map(drop)
        });
        self.paid += if is_learning { last_paid } else { 0 };
        outcome
    }

    /// Returns the mean share that the unknowns lose of their widths.
    fn shave(
        &mut self,
        network: &Network<T>,
        propagator: &mut Propagator<T>,
        values: &mut [Interval<T>],
        slot: Slot,
    ) -> Option<f64> {
        let side = values[slot].clone();
        if !side.width().is_finite() {
            return Some(0.0);
        }
        let cut = |index: usize| {
            let share = T::from_f64(index as f64 / SLICES as f64, network.precision, Round::Up);
            let step = side.width().mul_round(&share, Round::Up);
            side.lo().add_round(&step, Round::Up).lesser(&side.hi())
        };
        self.hull.clear();
        let mut survives = |from, to| {
            let range = Interval::new(cut(from), cut(to));
            self.try_slice(network, propagator, values, slot, &range)
        };
        let first = (0..SLICES).find(|&index| survives(index, index + 1))?;
        let last = (first + 1..SLICES).rfind(|&index| survives(index, index + 1));
        if let Some(last) = last.filter(|&last| last > first + 1) {
            survives(first + 1, last);
        }
        let gain = super::gain(&values[..network.dimension()], &self.hull);
        values.clone_from_slice(&self.hull);
        Some(gain)
    }

    fn try_slice(
        &mut self,
        network: &Network<T>,
        propagator: &mut Propagator<T>,
        values: &[Interval<T>],
        slot: Slot,
        range: &Interval<T>,
    ) -> bool {
        self.slice.clear();
        self.slice.extend_from_slice(values);
        let outcome = propagator.restrict(network, &mut self.slice, slot, range);
        if outcome
            .and_then(|()| propagator.run(network, &mut self.slice))
            .is_none()
        {
            return false;
        }
        if self.hull.is_empty() {
            std::mem::swap(&mut self.hull, &mut self.slice);
        } else {
            for (hull, part) in self.hull.iter_mut().zip(&self.slice) {
                *hull = hull.hull(part);
            }
        }
        true
    }
}
