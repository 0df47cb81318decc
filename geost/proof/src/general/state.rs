//! A node of the general search.

use geost_interval::Interval;
use geost_propagate::{Domains, Presence};

/// What made a node differ from its parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Change {
    Everything,
    Item(usize),
    Unknown(usize),
}

#[derive(Clone, Debug)]
pub(crate) struct State {
    pub(super) domains: Domains,
    /// The cells dealt to the first copies of the tiled class, in rising order.
    pub(super) dealt: Vec<usize>,
    /// The cells before this one are dealt or empty.
    pub(super) next_cell: usize,
    pub(super) change: Change,
}

const PRESENCES: [Presence; 3] = [Presence::Present, Presence::Undecided, Presence::Absent];

impl State {
    pub(super) fn new(domains: Domains) -> Self {
        Self {
            domains,
            dealt: Vec::new(),
            next_cell: 0,
            change: Change::Everything,
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>()
            + size_of_val(&self.domains.ranges[..])
            + size_of_val(&self.domains.forms[..])
            + self.domains.presence.len()
    }

    pub(crate) fn write(&self) -> Vec<u64> {
        let Domains {
            ranges,
            forms,
            presence,
        } = &self.domains;
        let ends = ranges
            .iter()
            .flat_map(|range| [range.lo(), range.hi()])
            .map(f64::to_bits);
        let presence = presence
            .iter()
            .filter_map(|own| PRESENCES.iter().position(|other| other == own));
        let counts = presence
            .chain([self.next_cell])
            .chain(self.dealt.iter().copied());
        ends.chain(forms.iter().copied())
            .chain(counts.map(|count| count as u64))
            .collect()
    }

    /// A state within this one, which must be the root of a tree with so many cells and copies to deal.
    pub(super) fn read_alike(&self, words: &[u64], cells: usize, copies: usize) -> Option<Self> {
        let mut words = words.iter().copied();
        let mut state = Self::new(self.domains.clone());
        for range in &mut state.domains.ranges {
            *range = Interval::new(f64::from_bits(words.next()?), f64::from_bits(words.next()?));
        }
        for forms in &mut state.domains.forms {
            *forms &= words.next()?;
        }
        for presence in &mut state.domains.presence {
            *presence = *PRESENCES.get(usize::try_from(words.next()?).ok()?)?;
        }
        state.next_cell = usize::try_from(words.next()?)
            .ok()
            .filter(|&next| next <= cells)?;
        state.dealt = words
            .map(|cell| {
                usize::try_from(cell)
                    .ok()
                    .filter(|&cell| cell < state.next_cell)
            })
            .collect::<Option<_>>()?;
        (state.dealt.len() <= copies).then_some(state)
    }
}
