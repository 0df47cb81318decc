//! A node as one range for each variable, and the steps that narrow it.

mod items;
mod polygons;
mod reason;

use std::io::Read;
use std::rc::Rc;

use items::Item;
pub use items::Placing;
pub use reason::Reason;

use crate::question::Question;
use crate::stream::{Stop, Stream, require};

/// The unknowns come first. Then each item has its cell, its angle and its coordinates.
#[derive(Clone)]
pub struct Ranges<'q> {
    question: &'q Question,
    pub ranges: Vec<[f64; 2]>,
    items: Rc<[Item<'q>]>,
}

impl<'q> Ranges<'q> {
    pub fn root(question: &'q Question) -> Self {
        Self {
            question,
            ranges: question.unknowns.clone(),
            items: Rc::new([]),
        }
    }

    pub fn has_items(&self) -> bool {
        !self.items.is_empty()
    }

    fn stride(&self) -> usize {
        self.question.dimensions + 2
    }

    /// The ranges of an item's cell, angle and coordinates.
    fn of_item(&self, item: usize) -> &[[f64; 2]] {
        &self.ranges[self.question.unknowns.len() + item * self.stride()..][..self.stride()]
    }

    /// The two ranges that a cut at `value` leaves: up to it, and from it on. A variable that counts
    /// takes whole values, so its second range starts at the next one.
    fn halves(&self, variable: usize, value: f64) -> Result<[[f64; 2]; 2], Stop> {
        let [lo, hi] = *self
            .ranges
            .get(variable)
            .ok_or("there is no such variable")?;
        let counts = variable
            .checked_sub(self.question.unknowns.len())
            .is_some_and(|rank| match rank % self.stride() {
                0 => true,
                1 => self.items[rank / self.stride()].listed_angles().is_some(),
                _ => false,
            });
        require(
            !counts || value.fract() == 0.0 && value.abs() < 1e9,
            "a cut of a counting variable is not whole",
        )?;
        Ok([
            [lo, value.min(hi)],
            [(value + f64::from(counts)).max(lo), hi],
        ])
    }

    /// `None` is a part that holds nothing.
    pub fn split(self, variable: usize, value: f64) -> Result<[Option<Self>; 2], Stop> {
        Ok(self.halves(variable, value)?.map(|[lo, hi]| {
            let mut part = self.clone();
            part.ranges[variable] = [lo, hi];
            (lo <= hi).then_some(part)
        }))
    }

    /// Keeps one part of a cut, if `reason` refutes the other. Returns whether anything is left.
    pub fn narrow(
        &mut self,
        variable: usize,
        value: f64,
        kept: usize,
        reason: &Reason,
    ) -> Result<bool, Stop> {
        let halves = self.halves(variable, value)?;
        let [lo, hi] = halves[1 - kept];
        if lo <= hi {
            self.ranges[variable] = [lo, hi];
            reason.refute(self)?;
        }
        self.ranges[variable] = halves[kept];
        Ok(halves[kept][0] <= halves[kept][1])
    }

    pub fn place(&mut self, placing: &Placing) -> Result<(), Stop> {
        require(!self.has_items(), "the parts are placed twice")?;
        let (items, ranges) = placing.items(self.question, &self.ranges)?;
        self.items = items.into();
        self.ranges.extend(ranges);
        Ok(())
    }
}

/// Reads a variable and the value at which it is cut.
pub fn read_cut(stream: &mut Stream<impl Read>) -> Result<(usize, f64), Stop> {
    Ok((stream.index()?, stream.real()?))
}
