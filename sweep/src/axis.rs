//! How the sweep moves along one dimension.

use geost_interval::{Interval, Scalar};

use crate::Grid;
use crate::heading::Heading;

/// The nature of one dimension.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Axis<T: Scalar = f64> {
    /// Every real number of the domain.
    #[default]
    Continuous,
    /// Only the points of a grid.
    Grid(Grid<T>),
    /// Not swept: the anchor spans the whole domain, so a box must be forbidden for all of it.
    Held,
}

impl<T: Scalar> Axis<T> {
    pub(crate) fn is_held(&self) -> bool {
        matches!(self, Self::Held)
    }

    /// `side` without the values at its ends that the dimension cannot take.
    #[inline]
    pub(crate) fn snap(&self, side: &Interval<T>) -> Interval<T> {
        if let Self::Grid(grid) = self {
            grid.snap(side)
        } else {
            side.clone()
        }
    }

    /// The first value of `side`.
    #[inline]
    pub(crate) fn anchor(&self, side: &Interval<T>, heading: Heading) -> Interval<T> {
        let near = heading.near(side);
        let on_grid = match self {
            Self::Held => return side.clone(),
            Self::Grid(grid) => grid.first(&near, heading, false),
            Self::Continuous => None,
        };
        on_grid
            .and_then(|point| point.intersection(side).non_empty())
            .unwrap_or_else(|| {
                // Infinity is no point: everything past the last finite number stands in for it.
                let far = if near.is_finite() {
                    near.clone()
                } else {
                    heading.next(&near)
                };
                heading.span(near, far)
            })
    }

    /// What is left of `side` once it is covered as far as the end of `covered`.
    #[inline]
    pub(crate) fn rest(
        &self,
        side: &Interval<T>,
        covered: &Interval<T>,
        heading: Heading,
    ) -> Option<Interval<T>> {
        let (reached, end) = (heading.far(covered), heading.far(side));
        if !heading.precedes(&reached, &end) {
            return None;
        }
        let next = match self {
            Self::Grid(grid) => grid.first(&reached, heading, true),
            _ => None,
        };
        let start = next.map_or(reached, |point| heading.near(&point));
        heading.span(start, end).intersection(side).non_empty()
    }
}
