//! The incumbent's best layout, in floats.

use std::sync::Arc;

use geost_check::{Certified, Incumbent};
use geost_shape::Constant;

use crate::instance::Instance;
use crate::state::State;

#[derive(Clone, Default)]
pub struct Record(Option<Arc<Best>>);

struct Best {
    certified: Arc<Certified>,
    cost: f64,
    state: State,
}

impl Record {
    pub fn refresh(&mut self, incumbent: &Incumbent<'_>, instance: &Instance<'_>) {
        let Some(certified) = incumbent.best() else {
            return;
        };
        if self
            .0
            .as_ref()
            .is_none_or(|known| !Arc::ptr_eq(&known.certified, &certified))
        {
            let (cost, state) = (
                certified.cost.approximate(),
                instance.read(&certified.layout),
            );
            self.0 = Some(Arc::new(Best {
                certified,
                cost,
                state,
            }));
        }
    }

    /// Infinite while there is no layout.
    pub fn cost(&self) -> f64 {
        self.0.as_ref().map_or(f64::INFINITY, |best| best.cost)
    }

    pub fn state(&self) -> Option<&State> {
        self.0.as_ref().map(|best| &best.state)
    }
}
