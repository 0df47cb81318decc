//! The working memory of the two phases.

use geost_interval::{Interval, Scalar};

/// Three intervals for each instruction of a tape.
#[derive(Clone, Debug)]
pub(super) struct Slots<T: Scalar> {
    /// Its enclosure on the anchor.
    pub anchor: Vec<Interval<T>>,
    /// Its enclosure on the area.
    pub area: Vec<Interval<T>>,
    /// Where its users need it to stay. This always holds `anchor`.
    pub needed: Vec<Interval<T>>,
}

impl<T: Scalar> Default for Slots<T> {
    fn default() -> Self {
        Self {
            anchor: Vec::new(),
            area: Vec::new(),
            needed: Vec::new(),
        }
    }
}
