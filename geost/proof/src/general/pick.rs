//! Picks an exact value from a range.

use geost_interval::{Interval, Rational, Scalar};
use geost_model::{InspectObject, InspectProblem};
use geost_shape::Constant;

use super::expand::Expander;
use super::order::single_grid_point;
use super::to_layout::declared_value;
use crate::shortest::shortest_between;

/// Which part of a range a value is taken from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Aim {
    Anywhere,
    Middle,
    /// Within this share of the range's magnitude from its lower end.
    Low(f64),
    High(f64),
}

impl Expander<'_> {
    /// The value of a range that is known to hold no other.
    pub(super) fn only_value(&self, index: usize, range: Interval) -> Option<Rational> {
        let network = &self.presolve.network;
        let on_grid = single_grid_point(network, index, range)
            .and_then(|steps| self.grid_point(index, steps));
        let as_printed = || {
            shortest_between(range.lo(), range.hi()).filter(|short| {
                range.is_point() && Some(short) == range.lo().to_rational().as_ref()
            })
        };
        on_grid
            .or_else(|| declared_value(network, index))
            .or_else(as_printed)
    }

    fn grid_point(&self, index: usize, steps: i64) -> Option<Rational> {
        let object = self
            .presolve
            .problem
            .object_of(self.presolve.network.owner(index)?);
        Some(object.grid_step()? * Rational::from_integer(steps.into()))
    }

    pub(super) fn pick(&self, index: usize, range: Interval, aim: Aim) -> Option<Rational> {
        let network = &self.presolve.network;
        if let Some(value) = self.only_value(index, range) {
            return Some(value);
        }
        let (lo, hi) = range.bounds().map(|(lo, hi)| (*lo, *hi))?;
        if network.grid(index).is_some() {
            let from = if matches!(aim, Aim::High(_)) {
                hi
            } else if aim == Aim::Middle {
                range.mid()
            } else {
                lo
            };
            let step = self.grid_point(index, 1)?.approximate();
            return self.grid_point(index, (from / step).round() as i64);
        }
        match aim {
            Aim::Low(share) if lo.is_finite() => shortest_between(
                lo,
                hi.min(lo + share * lo.abs().max(range.width().min(1.0))),
            ),
            Aim::High(share) if hi.is_finite() => shortest_between(
                lo.max(hi - share * hi.abs().max(range.width().min(1.0))),
                hi,
            ),
            Aim::Middle if range.is_bounded() => {
                shortest_between(lo.midpoint(range.mid()), hi.midpoint(range.mid()))
            }
            _ => shortest_between(lo, hi),
        }
    }
}
