//! A whole paving in memory, with proved volumes.

use std::fmt;

use geost_interval::Round::{Down, Up};
use geost_interval::{Interval, Scalar, float_state};

use super::axis::{self, Axis};
use super::paver::Paver;
use super::separator::Separator;
use super::tuning;

/// How far a paving got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PavingStatus {
    /// Every undecided box is narrow. With no inner box, the set may yet be empty.
    Paved,
    /// The set is proved to be empty.
    Infeasible,
    /// Some undecided boxes are still wide.
    Unknown,
}

impl fmt::Display for PavingStatus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Paved => "paved",
            Self::Infeasible => "infeasible",
            Self::Unknown => "unknown",
        })
    }
}

/// Closed boxes that together hold every solution, whatever the status.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Paving {
    /// How far it got.
    pub status: PavingStatus,
    /// Why it got no farther.
    pub message: Option<String>,
    /// At most the volume of the inner boxes, and so of the set.
    pub inner_volume: f64,
    /// At least the volume of the undecided boxes. With the inner volume, it is at least the set's.
    pub undecided_volume: f64,
    /// How many boxes were separated.
    pub nodes: u64,
    axes: Vec<Axis>,
    inner: Vec<Interval>,
    undecided: Vec<Interval>,
}

impl Paving {
    /// What the sides of a box stand for.
    pub fn axes(&self) -> &[Axis] {
        &self.axes
    }

    /// The boxes of which every point is a solution.
    pub fn inner(&self) -> impl ExactSizeIterator<Item = &[Interval]> + Clone {
        self.inner.chunks_exact(self.axes.len())
    }

    /// The boxes that may hold both solutions and other points.
    pub fn undecided(&self) -> impl ExactSizeIterator<Item = &[Interval]> + Clone {
        self.undecided.chunks_exact(self.axes.len())
    }

    fn measure(&mut self) {
        let total = |boxes: &[Interval], round| {
            let volumes = boxes
                .chunks(self.axes.len())
                .map(|sides| axis::volume(&self.axes, sides, round));
            volumes.fold(0.0, |sum, volume| sum.add_round(&volume, round))
        };
        let (least, most) = (total(&self.inner, Down), total(&self.inner, Up));
        // What rounding took from the inner volume is undecided too.
        let lost = if least.is_finite() {
            most.sub_round(&least, Up)
        } else {
            0.0
        };
        self.inner_volume = least.abs();
        self.undecided_volume = total(&self.undecided, Up).add_round(&lost, Up);
    }

    fn conclude(&mut self, cause: Option<String>) {
        let is_wide = |sides: &[Interval]| {
            let mut sides = sides.iter().zip(&self.axes);
            sides.any(|(side, axis)| side.width() >= axis.width())
        };
        (self.status, self.message) = if self.inner.is_empty() && self.undecided.is_empty() {
            (PavingStatus::Infeasible, None)
        } else if cause.is_some() {
            (PavingStatus::Unknown, cause)
        } else if self.undecided().any(is_wide) {
            let cause = "some undecided boxes lie too far out for doubles to cut them that finely";
            (PavingStatus::Unknown, Some(cause.to_owned()))
        } else {
            (PavingStatus::Paved, None)
        };
    }
}

impl<S: Separator> Paver<S> {
    /// Gathers the boxes that the iterator has not yet given, refining the widest first.
    ///
    /// At about `max_boxes`, or once `stop` says so, all that is not settled is left undecided.
    pub fn finish(mut self, max_boxes: usize, stop: &dyn Fn() -> bool) -> Paving {
        let dimension = self.axes.len();
        let max_boxes = max_boxes.min(tuning::KEPT_SIDES / dimension);
        let (mut inner, mut undecided) = (Vec::new(), Vec::new());
        let cause = loop {
            for piece in self.ready.drain(..) {
                let boxes = if piece.is_inner {
                    &mut inner
                } else {
                    &mut undecided
                };
                boxes.extend_from_slice(&piece.sides);
            }
            if self.waiting.is_empty() {
                break None;
            } else if (inner.len() + undecided.len()) / dimension + self.waiting.len() > max_boxes {
                break Some(format!(
                    "the limit of {max_boxes} boxes was reached; a greater width needs fewer"
                ));
            } else if float_state::preserving(stop) {
                break Some("stopped before every undecided box was narrow".to_owned());
            }
            self.advance(true);
        };
        undecided.extend(self.waiting.iter().flat_map(|(sides, _)| sides));
        let mut paving = Paving {
            status: PavingStatus::Unknown,
            message: None,
            inner_volume: 0.0,
            undecided_volume: 0.0,
            nodes: self.nodes,
            axes: self.axes,
            inner,
            undecided,
        };
        float_state::with_default(|| {
            paving.measure();
            paving.conclude(cause);
        });
        paving
    }
}
