//! Inflaters and an observer for the tests.

use geost_interval::Interval;
use geost_sweep::{Inflater, Method, Observer, Pick, Sweeper};

/// Forbids a closed box.
#[derive(Clone, Debug)]
pub struct Block(pub Vec<Interval>);

impl Block {
    pub fn new(sides: &[(f64, f64)]) -> Self {
        Self(
            sides
                .iter()
                .map(|&(lo, hi)| Interval::new(lo, hi))
                .collect(),
        )
    }

    pub fn holds(&self, sides: &[Interval]) -> bool {
        sides
            .iter()
            .zip(&self.0)
            .all(|(inner, outer)| inner.is_subset(outer))
    }
}

impl Inflater for Block {
    fn inflate(&mut self, anchor: &[Interval], area: &mut [Interval]) -> bool {
        let inside = self.holds(anchor);
        if inside {
            area.iter_mut()
                .zip(&self.0)
                .for_each(|(area, side)| *area = area.intersection(side));
        }
        inside
    }
}

#[derive(Default)]
pub struct Record {
    pub boxes: Vec<(usize, Vec<Interval>)>,
    pub strips: Vec<(usize, Vec<Interval>)>,
    pub stop_after: Option<usize>,
}

impl Observer for Record {
    fn forbidden(&mut self, source: usize, forbidden: &[Interval]) {
        self.boxes.push((source, forbidden.to_vec()));
    }

    fn removed(&mut self, dimension: usize, strip: &[Interval]) {
        self.strips.push((dimension, strip.to_vec()));
    }

    fn should_stop(&mut self) -> bool {
        self.stop_after
            .is_some_and(|limit| self.boxes.len() >= limit)
    }
}

/// One sweeper for each method and pick.
pub fn sweepers() -> impl Iterator<Item = Sweeper> {
    [Method::Strips, Method::Frontier]
        .into_iter()
        .flat_map(|method| {
            [Pick::First, Pick::Largest].map(|pick| {
                let mut sweeper = Sweeper::default();
                (sweeper.settings.method, sweeper.settings.pick) = (method, pick);
                sweeper
            })
        })
}
