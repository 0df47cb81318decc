//! The working area, and the choice among the boxes offered for it.

use geost_interval::{Interval, Round, Scalar};

use crate::heading::Heading;
use crate::{Axis, Pick, Settings};

/// Where the next forbidden box is wanted, and the best one offered so far.
#[derive(Clone, Debug)]
pub struct WorkingArea<T: Scalar = f64> {
    pub(crate) axes: Vec<Axis<T>>,
    pub(crate) heading: Heading,
    pub(crate) area: Vec<Interval<T>>,
    pub(crate) anchor: Vec<Interval<T>>,
    /// The anchor's first lower ends, rounded down.
    #[cfg(feature = "formula")]
    pub(crate) rough_anchor: [f64; 3],
    pub(crate) best: Vec<Interval<T>>,
    pub(crate) floors: Vec<f64>,
    /// Equals `area` between attempts.
    trial: Vec<Interval<T>>,
    pick: Pick,
    source: Option<usize>,
    /// The share of the area that `best` covers, or `THIN`.
    share: f64,
}

/// The share of a box that is under the floor.
const THIN: f64 = -1.0;

/// The result of one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Inflation {
    /// `best` holds a box from this source.
    Accepted(usize),
    /// The anchor is forbidden, but `best`, from this source, is under the floor.
    Thin(usize),
    /// Nothing forbids the anchor.
    None,
}

impl<T: Scalar> WorkingArea<T> {
    pub(crate) fn new() -> Self {
        Self {
            axes: Vec::new(),
            heading: Heading::Ascending,
            area: Vec::new(),
            anchor: Vec::new(),
            #[cfg(feature = "formula")]
            rough_anchor: [0.0; 3],
            best: Vec::new(),
            floors: Vec::new(),
            trial: Vec::new(),
            pick: Pick::default(),
            source: None,
            share: THIN,
        }
    }

    /// The corner of the area that a box must hold.
    #[inline]
    pub fn anchor(&self) -> &[Interval<T>] {
        &self.anchor
    }

    /// The region in which a box is of use.
    #[inline]
    pub fn area(&self) -> &[Interval<T>] {
        &self.area
    }

    /// Whether further attempts in this step would be wasted.
    #[inline]
    pub fn is_satisfied(&self) -> bool {
        self.share >= if self.pick == Pick::First { 0.0 } else { 1.0 }
    }

    /// Runs `inflate`, which keeps the contract of [`inflate`](crate::Inflater::inflate), and holds on to its box
    /// if that is the best yet. Returns [`is_satisfied`](Self::is_satisfied).
    #[inline]
    pub fn attempt(
        &mut self,
        source: usize,
        inflate: impl FnOnce(&[Interval<T>], &mut [Interval<T>]) -> bool,
    ) -> bool {
        if inflate(&self.anchor, &mut self.trial) {
            self.judge_trial(source);
        }
        self.is_satisfied()
    }

    fn judge_trial(&mut self, source: usize) {
        let mut holds_anchor = true;
        for ((side, area), anchor) in self.trial.iter_mut().zip(&self.area).zip(&self.anchor) {
            *side = side.intersection(area);
            holds_anchor &= anchor.is_subset(side);
        }
        if holds_anchor {
            let share = self.share_of_trial();
            if self.source.is_none() || share > self.share {
                std::mem::swap(&mut self.best, &mut self.trial);
                (self.source, self.share) = (Some(source), share);
            }
        }
        self.trial.clone_from(&self.area);
    }

    fn share_of_trial(&self) -> f64 {
        let mut share = 1.0;
        for (dimension, (side, area)) in self.trial.iter().zip(&self.area).enumerate() {
            let reached = self.heading.far(side);
            if !self.heading.precedes(&reached, &self.heading.far(area)) {
                continue;
            }
            let width = side.width().to_f64(Round::Up);
            let jump = match &self.axes[dimension] {
                Axis::Grid(grid) if grid.resolves(&reached) => grid.step(),
                _ if side.is_point() || width < self.floors[dimension] => return THIN,
                _ => 0.0,
            };
            let (reach, whole) = (width + jump, area.width().to_f64(Round::Up) + jump);
            let part = if whole.is_finite() {
                reach / whole
            } else {
                1.0 / (1.0 + 1.0 / reach)
            };
            share *= part.min(1.0 - f64::EPSILON);
        }
        share
    }

    /// Starts a sweep: the area becomes `domain`, snapped to its grids. False if that is empty.
    pub(crate) fn begin(
        &mut self,
        domain: &[Interval<T>],
        heading: Heading,
        settings: &Settings,
    ) -> bool {
        if self.axes.len() < domain.len() {
            self.axes.resize(domain.len(), Axis::Continuous);
        }
        (self.heading, self.pick) = (heading, settings.pick);
        self.area.clear();
        self.area.extend(
            domain
                .iter()
                .zip(&self.axes)
                .map(|(side, axis)| axis.snap(side)),
        );
        self.floors.clear();
        self.floors.extend(domain.iter().map(|side| {
            let relative = side.width().to_f64(Round::Down) * settings.relative_floor;
            if side.is_bounded() && relative.is_finite() {
                relative.max(settings.floor)
            } else {
                settings.floor
            }
        }));
        !self.area.iter().any(Interval::is_empty)
    }

    /// The paper's `try_inflate`.
    #[inline]
    pub(crate) fn inflate(&mut self, propose: impl FnOnce(&mut Self)) -> Inflation {
        self.anchor.clear();
        let sides = self.area.iter().zip(&self.axes);
        self.anchor
            .extend(sides.map(|(side, axis)| axis.anchor(side, self.heading)));
        #[cfg(feature = "formula")]
        for (rough, side) in self.rough_anchor.iter_mut().zip(&self.anchor) {
            *rough = side.lo().to_f64(Round::Down);
        }
        self.trial.clone_from(&self.area);
        (self.source, self.share) = (None, THIN);
        propose(self);
        match self.source {
            Some(source) if self.share >= 0.0 => Inflation::Accepted(source),
            Some(source) => Inflation::Thin(source),
            None => Inflation::None,
        }
    }

    /// Makes the best box end on grid points, so that what remains beside it does too.
    #[inline]
    pub(crate) fn snap_best(&mut self) {
        for (side, axis) in self.best.iter_mut().zip(&self.axes) {
            if let Axis::Grid(grid) = axis
                && let Some(snapped) = grid.snap(side).non_empty()
            {
                *side = snapped;
            }
        }
    }
}
