//! A layout in floats.

/// One placed copy of an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub item: usize,
    /// Its object.
    pub kind: usize,
    /// An index into the instance's forms.
    pub form: usize,
}

/// Pinned items come first. Items that are left out have no slot.
#[derive(Clone, Debug, Default)]
pub struct State {
    pub slots: Vec<Slot>,
    /// The unknowns, then for each slot its centre, its angle and its start, where the instance has those.
    pub values: Vec<f64>,
}

impl State {
    /// Like `clone_from`, and keeps the buffers.
    pub fn copy_from(&mut self, other: &Self) {
        self.slots.clone_from(&other.slots);
        self.values.clone_from(&other.values);
    }
}
