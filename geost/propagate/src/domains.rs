//! What is still possible.

use geost_interval::{Interval, Scalar};

/// Whether an item is in the layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Presence {
    /// It is placed.
    Present,
    /// Its ranges hold if it is placed. It narrows nothing else.
    Undecided,
    /// It is left out, and its ranges mean nothing.
    Absent,
}

/// The state of a search. A [`Network`](super::Network) says what each entry stands for.
#[derive(Debug, PartialEq)]
pub struct Domains<T: Scalar = f64> {
    /// The unknowns, then the pose of each item.
    pub ranges: Vec<Interval<T>>,
    /// One bit for each form of each item that has several.
    pub forms: Vec<u64>,
    /// One entry for each item.
    pub presence: Vec<Presence>,
}

impl<T: Scalar> Clone for Domains<T> {
    fn clone(&self) -> Self {
        Self {
            ranges: self.ranges.clone(),
            forms: self.forms.clone(),
            presence: self.presence.clone(),
        }
    }

    fn clone_from(&mut self, source: &Self) {
        self.ranges.clone_from(&source.ranges);
        self.forms.clone_from(&source.forms);
        self.presence.clone_from(&source.presence);
    }
}

/// Where propagation found that the domains hold no solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wipeout {
    /// This item has no pose left.
    Item(usize),
    /// This rule cannot hold, alone or with those that share its unknowns.
    Rule(usize),
    /// The cost cannot stay within its limit.
    Cost,
    /// The container cannot be large enough, or has a negative measure.
    Container,
}
