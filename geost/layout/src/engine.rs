//! What the ways of searching have in common.

use geost_check::{Incumbent, TimeSlice};
use geost_model::Layout;

/// What every engine is given. The best layout of the engines before it is the incumbent.
#[derive(Clone, Copy)]
pub struct Job<'s> {
    pub incumbent: &'s Incumbent<'s>,
    pub seed: u64,
    /// The caller's layout. It may be incomplete or invalid.
    pub start: Option<&'s Layout>,
}

/// A search that can be paused.
pub trait Engine: Send {
    /// Searches for one time slice. Returns `false` to hand over to the next engine, for good.
    fn advance(&mut self, slice: &TimeSlice) -> bool;
}

/// Sets an engine up, or gives `None` for a problem that it does not serve.
pub type Start = for<'s> fn(Job<'s>) -> Option<Box<dyn Engine + 's>>;
