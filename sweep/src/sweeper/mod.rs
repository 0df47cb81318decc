//! Pruning the bounds of one box.

mod frontier;
mod strips;

pub use frontier::Free;
use frontier::Frontier;
use geost_interval::{Interval, Scalar, float_state};

use crate::heading::Heading;
use crate::{Axis, Inflater, Method, Observer, Settings, WorkingArea};

/// What a sweep did to a domain, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    /// Nothing was removed.
    Unchanged,
    /// A bound moved.
    Narrowed,
    /// The domain holds no solution. One of its sides is now empty.
    Empty,
}

/// The settings and the scratch memory of a sweep. Keep one: it allocates only while it grows.
#[derive(Clone, Debug)]
pub struct Sweeper<T: Scalar = f64> {
    /// May be changed between sweeps.
    pub settings: Settings,
    pub(crate) work: WorkingArea<T>,
    pub(crate) frontier: Frontier<T>,
    /// The domain as the current sweep found it.
    pub(crate) whole: Vec<Interval<T>>,
    pub(crate) cut_short: bool,
    strip: Vec<Interval<T>>,
    steps: u64,
    steps_left: u64,
}

impl<T: Scalar> Default for Sweeper<T> {
    fn default() -> Self {
        Self::new(Settings::default())
    }
}

impl<T: Scalar> Sweeper<T> {
    /// A sweeper whose dimensions are all continuous.
    pub fn new(settings: Settings) -> Self {
        Self {
            settings,
            work: WorkingArea::new(),
            frontier: Frontier::new(),
            whole: Vec::new(),
            cut_short: false,
            strip: Vec::new(),
            steps: 0,
            steps_left: 0,
        }
    }

    /// Says which dimensions are on a grid or held. Those not listed are continuous.
    pub fn set_axes(&mut self, axes: impl IntoIterator<Item = Axis<T>>) {
        self.work.axes.clear();
        self.work.axes.extend(axes);
    }

    /// How many anchors this sweeper has ever offered to an inflater.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Whether a limit or the observer ended any part of the last call.
    pub fn was_cut_short(&self) -> bool {
        self.cut_short
    }

    /// Raises the lower bound of `dimension`. One that is held or does not exist stays unchanged.
    pub fn prune_min(
        &mut self,
        domain: &mut [Interval<T>],
        dimension: usize,
        inflater: &mut (impl Inflater<T> + ?Sized),
        observer: &mut (impl Observer<T> + ?Sized),
    ) -> Outcome {
        self.prune_bound(domain, dimension, Heading::Ascending, inflater, observer)
    }

    /// Lowers the upper bound of `dimension`: the mirror image of [`prune_min`](Self::prune_min).
    pub fn prune_max(
        &mut self,
        domain: &mut [Interval<T>],
        dimension: usize,
        inflater: &mut (impl Inflater<T> + ?Sized),
        observer: &mut (impl Observer<T> + ?Sized),
    ) -> Outcome {
        self.prune_bound(domain, dimension, Heading::Descending, inflater, observer)
    }

    /// Prunes every bound in turn until none moves.
    pub fn prune(
        &mut self,
        domain: &mut [Interval<T>],
        inflater: &mut (impl Inflater<T> + ?Sized),
        observer: &mut (impl Observer<T> + ?Sized),
    ) -> Outcome {
        let bounds = 2 * domain.len();
        let turns = bounds.saturating_mul((self.settings.max_rounds as usize).saturating_add(1));
        let (mut outcome, mut settled, mut cut_short) = (Outcome::Unchanged, 0, false);
        for bound in (0..bounds).cycle().take(turns) {
            let heading = if bound % 2 == 0 {
                Heading::Ascending
            } else {
                Heading::Descending
            };
            let result = self.prune_bound(domain, bound / 2, heading, inflater, observer);
            outcome = outcome.max(result);
            cut_short |= self.cut_short;
            // A bound that spent all its steps must not earn itself more by going round again.
            settled = if result == Outcome::Narrowed && !self.cut_short {
                1
            } else {
                settled + 1
            };
            if outcome == Outcome::Empty || settled == bounds {
                self.cut_short = cut_short;
                return outcome;
            }
        }
        self.cut_short = bounds > 0;
        outcome
    }

    fn prune_bound(
        &mut self,
        domain: &mut [Interval<T>],
        dimension: usize,
        heading: Heading,
        inflater: &mut (impl Inflater<T> + ?Sized),
        observer: &mut (impl Observer<T> + ?Sized),
    ) -> Outcome {
        float_state::with_default(|| {
            self.cut_short = false;
            if dimension >= domain.len() || self.work.axes.get(dimension).is_some_and(Axis::is_held)
            {
                return Outcome::Unchanged;
            }
            if !self.begin(domain, heading) {
                self.cut(domain, dimension, None, observer);
                return Outcome::Empty;
            }
            let before = domain[dimension].clone();
            let first = heading.near(&self.work.area[dimension]);
            self.cut(
                domain,
                dimension,
                Some(heading.span(first, heading.far(&before))),
                observer,
            );
            match self.settings.method {
                Method::Strips => self.sweep_strips(domain, dimension, inflater, observer),
                Method::Frontier => self.sweep_frontier(domain, dimension, inflater, observer),
            }
            match &domain[dimension] {
                after if after.is_empty() => Outcome::Empty,
                after if *after == before => Outcome::Unchanged,
                _ => Outcome::Narrowed,
            }
        })
    }

    pub(crate) fn begin(&mut self, domain: &[Interval<T>], heading: Heading) -> bool {
        self.steps_left = self.settings.max_steps;
        self.work.begin(domain, heading, &self.settings)
    }

    #[inline]
    pub(crate) fn may_step(&mut self, observer: &mut (impl Observer<T> + ?Sized)) -> bool {
        if self.steps_left == 0 || observer.should_stop() {
            self.cut_short = true;
            return false;
        }
        self.steps_left -= 1;
        self.steps += 1;
        true
    }

    /// Removes all of `dimension` that comes before `rest`.
    pub(crate) fn cut(
        &mut self,
        domain: &mut [Interval<T>],
        dimension: usize,
        rest: Option<Interval<T>>,
        observer: &mut (impl Observer<T> + ?Sized),
    ) {
        let (heading, side) = (self.work.heading, &domain[dimension]);
        let (removed, kept) = match rest.map(|rest| heading.near(&rest)) {
            Some(start) if !heading.precedes(&heading.near(side), &start) => return,
            Some(start) => (
                heading.span(heading.near(side), start.clone()),
                heading.span(start, heading.far(side)),
            ),
            None => (side.clone(), Interval::empty(side.precision())),
        };
        self.strip.clear();
        self.strip.extend_from_slice(domain);
        self.strip[dimension] = removed;
        observer.removed(dimension, &self.strip);
        domain[dimension] = kept;
    }
}
