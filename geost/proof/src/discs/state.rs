//! A node of the disc search.

use super::outline::Outline;

/// One outline and one bit of each mask for each slot of the plan.
#[derive(Clone, Debug, Default)]
pub(crate) struct DiscState {
    pub(super) outlines: Vec<Outline>,
    /// The slots that may hold a disc.
    pub(super) alive: u64,
    /// The slots that do.
    pub(super) present: u64,
    /// The slots whose last change has not reached the others yet.
    pub(super) unsettled: u64,
}

pub(super) fn members(mut mask: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let lowest = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        lowest
    })
}

impl DiscState {
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.outlines.as_slice())
    }

    pub(crate) fn write(&self) -> Vec<u64> {
        let mut words = vec![self.alive, self.present, self.unsettled];
        self.outlines
            .iter()
            .for_each(|outline| outline.write(&mut words));
        words
    }

    /// A state of the same plan as this one, which must be its root.
    pub(crate) fn read_alike(&self, words: &[u64]) -> Option<Self> {
        let mut words = words.iter().copied();
        let [alive, present, unsettled] = [words.next()?, words.next()?, words.next()?];
        let outlines = self
            .outlines
            .iter()
            .map(|_| Outline::read(&mut words))
            .collect::<Option<_>>()?;
        let is_whole = (alive | unsettled) & !self.alive == 0
            && present & !alive == 0
            && self.present & !present == 0;
        (is_whole && words.next().is_none()).then_some(Self {
            outlines,
            alive,
            present,
            unsettled,
        })
    }
}
