//! The discrete choices of an item: its form, and its points on a grid.

use std::ops::Range;

use geost_interval::{Interval, Round, Scalar};
use geost_model::{InspectObject, InspectProblem};
use geost_sweep::Grid;

use super::{Network, form_count};
use crate::domains::Domains;

impl<T: Scalar> Network<'_, T> {
    /// A form is `variant * listed orientations + orientation`.
    pub fn form_count(&self, item: usize) -> usize {
        form_count(self.problem.object_of(item))
    }

    #[inline]
    pub(super) fn words(&self, item: usize) -> Range<usize> {
        self.first_word[item]..self.first_word[item + 1]
    }

    /// The forms that are left, in order.
    #[inline]
    pub fn forms<'d>(
        &self,
        domains: &'d Domains<T>,
        item: usize,
    ) -> impl Iterator<Item = usize> + use<'d, T> {
        let words = match &domains.forms[self.words(item)] {
            [] => &[1],
            words => words,
        };
        words.iter().enumerate().flat_map(|(rank, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests
                .take_while(|&rest| rest != 0)
                .map(move |rest| 64 * rank + rest.trailing_zeros() as usize)
        })
    }

    /// Does nothing to an item that has only ever had one form.
    pub fn remove_form(&self, domains: &mut Domains<T>, item: usize, form: usize) {
        if let Some(word) = domains.forms[self.words(item)].get_mut(form / 64) {
            *word &= !(1 << (form % 64));
        }
    }

    /// Removes all the other forms.
    pub fn keep_form(&self, domains: &mut Domains<T>, item: usize, form: usize) {
        for (rank, word) in domains.forms[self.words(item)].iter_mut().enumerate() {
            *word &= if rank == form / 64 {
                1 << (form % 64)
            } else {
                0
            };
        }
    }

    /// The first form that is provably the same solid.
    pub fn twin(&self, item: usize, form: usize) -> usize {
        self.kind(item).twin(form)
    }

    /// The grid of a range, if it is the position of an item on one.
    pub fn grid(&self, index: usize) -> Option<&Grid<T>> {
        let item = self
            .owner(index)
            .filter(|&item| self.position(item).contains(&index))?;
        self.problem
            .object_of(item)
            .grid_step()
            .and_then(|_| self.kind(item).grid.as_ref())
    }

    /// Narrows a range to the grid points in it, if it is on a grid.
    pub fn snap(&self, index: usize, range: &Interval<T>) -> Interval<T> {
        self.grid(index)
            .map_or_else(|| range.clone(), |grid| grid.snap(range))
    }

    /// Divides the grid points of a range into two sets. `None` if it has no grid, or is too narrow.
    pub fn grid_split(&self, index: usize, range: &Interval<T>) -> Option<[Interval<T>; 2]> {
        let (grid, item) = (self.grid(index)?, self.owner(index)?);
        let step = T::from_rational(
            self.problem.object_of(item).grid_step()?,
            self.precision,
            Round::Down,
        );
        let half_step = step.mean(&T::zero_at(self.precision));
        let range = grid
            .snap(range)
            .non_empty()
            .filter(|range| range.width() > half_step)?;
        // Halfway between two grid points, so that neither half holds a point of the other.
        let below = grid
            .snap(&Interval::new(range.lo(), range.mid()))
            .non_empty()?;
        let cut = below.hi().add_round(&half_step, Round::Down);
        let (low, high) = range.split_at(cut).or_else(|| range.bisect())?;
        Some([grid.snap(&low).non_empty()?, grid.snap(&high).non_empty()?])
    }
}
