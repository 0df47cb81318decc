//! How hard to filter.

use geost_shape::Deadline;
use geost_sweep::{Method, Pick};

use crate::Filter;
use crate::constraints::InflationMode;
use crate::tuning;

/// Switches for measuring the filters. They are no part of the stable interface.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Tuning {
    /// The floor as a share of each domain.
    pub relative_floor: Option<f64>,
    /// Keep the working area from the inflaters.
    pub blind: bool,
    /// Under the default filter, sweep every object, whether that pays or not.
    pub always_sweeps: bool,
}

/// The work that a domain is worth.
#[derive(Clone, Copy, Debug)]
pub struct SweepEffort {
    /// The floor as a share of each domain.
    pub relative_floor: f64,
    /// Most boxes spent on one bound.
    pub steps: u64,
    /// A domain that loses less than this share wakes nothing.
    pub gain: f64,
    /// Look hard for shallow contacts even while domains are wide.
    pub thorough: bool,
}

impl Default for SweepEffort {
    /// For a node of a search, where splitting soon does more than sweeping on.
    fn default() -> Self {
        Self {
            relative_floor: tuning::NODE_FLOOR,
            steps: tuning::NODE_STEPS,
            gain: tuning::NODE_GAIN,
            thorough: false,
        }
    }
}

/// What a [`Propagator`](super::Propagator) runs, and how long.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// How domains are narrowed.
    pub filter: Filter,
    /// An absolute floor, in place of the relative one.
    pub floor: Option<f64>,
    /// Propagation returns what it has by then.
    pub deadline: Deadline,
    /// The work that a domain is worth.
    pub effort: SweepEffort,
    /// Switches for measuring the filters.
    pub tuning: Tuning,
    /// Sweep only the objects for which that is quicker than splitting them.
    pub is_selective: bool,
}

impl Settings {
    pub(super) fn relative_floor(&self) -> f64 {
        let floor = if self.is_selective {
            tuning::SELECTIVE_FLOOR
        } else {
            self.effort.relative_floor
        };
        self.tuning.relative_floor.unwrap_or(floor)
    }

    pub(super) fn sweep(&self, filter: Filter) -> geost_sweep::Settings {
        let mut settings = geost_sweep::Settings::default();
        settings.method = if filter == Filter::Sweep {
            Method::Strips
        } else {
            Method::Frontier
        };
        settings.pick = Pick::Largest;
        settings.floor = self.floor.unwrap_or(0.0);
        settings.relative_floor = if self.floor.is_some() {
            0.0
        } else {
            self.relative_floor()
        };
        settings.max_steps = self.effort.steps;
        settings
    }

    pub(super) fn mode(&self, filter: Filter) -> InflationMode {
        InflationMode {
            filter,
            thorough: self.effort.thorough,
            blind: self.tuning.blind,
        }
    }
}
