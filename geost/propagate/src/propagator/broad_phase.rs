//! Finds the items that may narrow an item, or be narrowed by it.
//!
//! An item whose position is still wide open forbids nothing, so two such items never need to be
//! compared. The others go into an R-tree. Domains only shrink, so it serves a whole propagation.

use geost_forbid::numbers::{ends, float, span};
use geost_interval::{Round, Scalar};
use geost_shape::Deadline;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use crate::domains::{Domains, Presence};
use crate::network::Network;
use crate::tuning;

#[derive(Debug, Default)]
pub(super) struct BroadPhase {
    queries: usize,
    index: Option<Index>,
}

#[derive(Debug)]
struct Index {
    tree: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
    /// Items that were vague when the tree was built, and those of them that no longer are.
    vague: Vec<usize>,
    late: Vec<usize>,
    is_vague: Vec<bool>,
    /// No vague item is larger.
    size: f64,
}

struct Footprint {
    /// The first two axes of all that it may cover, widened by the clearance.
    corners: [[f64; 2]; 2],
    size: f64,
    /// The widest side of its position, or infinity if it may be absent.
    freedom: f64,
}

impl Footprint {
    fn of<T: Scalar>(network: &Network<'_, T>, domains: &Domains<T>, item: usize) -> Self {
        const FARTHEST: f64 = 1e120;
        let (outer, places) = (
            &network.coarse(domains, item).outer,
            &domains.ranges[network.position(item)],
        );
        let clearance = float(&network.clearance);
        let corner = |end: usize, sign: f64| {
            let at = |axis: usize| {
                Some(ends(places.get(axis)?)[end] + outer[axis][end] + sign * clearance)
            };
            [0, 1].map(|axis| {
                at(axis)
                    .filter(|at| !at.is_nan())
                    .unwrap_or(0.0)
                    .clamp(-FARTHEST, FARTHEST)
            })
        };
        let present = domains.presence[item] == Presence::Present;
        Self {
            corners: [corner(0, -1.0), corner(1, 1.0)],
            size: outer
                .iter()
                .map(|[lo, hi]| hi - lo + clearance)
                .fold(0.0, f64::max),
            freedom: if present {
                places.iter().map(span).fold(0.0, f64::max)
            } else {
                f64::INFINITY
            },
        }
    }

    fn is_vague(&self, size: f64) -> bool {
        self.freedom == f64::INFINITY || self.size <= size && self.freedom > self.size + size
    }
}

impl BroadPhase {
    /// To be called whenever the domains may have grown.
    pub fn reset(&mut self) {
        *self = Self::default();
    }

    /// Fills `found` with the other items that are worth comparing with `item`.
    pub fn near<T: Scalar>(
        &mut self,
        network: &Network<'_, T>,
        domains: &Domains<T>,
        item: usize,
        deadline: &Deadline,
        found: &mut Vec<usize>,
    ) {
        let count = domains.presence.len();
        self.queries += 1;
        let stale = self
            .index
            .as_ref()
            .is_none_or(|index| index.late.len().pow(2) > tuning::STALE_TREE_FACTOR * count);
        if stale
            && count >= tuning::TREE_ITEMS
            && (self.queries >= tuning::TREE_QUERIES
                || count > tuning::EAGER_TREE_FACTOR * tuning::TREE_ITEMS)
        {
            self.index = Index::build(network, domains, deadline);
            if self.index.is_none() {
                return found.clear();
            }
        }
        found.clear();
        match &mut self.index {
            None => found.extend(0..count),
            Some(index) => index.near(item, &Footprint::of(network, domains, item), found),
        }
        found.retain(|&other| other != item && domains.presence[other] != Presence::Absent);
        // Ever more seldom, since it takes as long as having no index.
        debug_assert!(
            !self.queries.is_power_of_two()
                || (self.index.as_ref())
                    .is_none_or(|index| index.missed_none(network, domains, item, found)),
            "the index is stale: a domain has grown since it was built"
        );
    }
}

impl Index {
    /// Whether `found` has every item that a scan of the present domains shows to be near `item`.
    fn missed_none<T: Scalar>(
        &self,
        network: &Network<'_, T>,
        domains: &Domains<T>,
        item: usize,
        found: &[usize],
    ) -> bool {
        let own = Footprint::of(network, domains, item);
        let [low, high] = own.corners;
        // Outer bounds need not nest as forms are ruled out, but inner ones lie within them all.
        let is_near = |other: usize| {
            let places = &domains.ranges[network.position(other)];
            let sides = places
                .iter()
                .zip(network.coarse(domains, other).inner.iter());
            (0..2).zip(sides).all(|(axis, (place, [down, up]))| {
                let [least, most] = ends(place);
                least + down.to_f64(Round::Up) < high[axis]
                    && most + up.to_f64(Round::Down) > low[axis]
            })
        };
        let mut is_listed = vec![false; domains.presence.len()];
        for &other in found.iter().chain([&item]) {
            is_listed[other] = true;
        }
        (0..is_listed.len()).all(|other| {
            is_listed[other]
                || domains.presence[other] == Presence::Absent
                || self.is_vague[other] && own.is_vague(self.size)
                || !is_near(other)
        })
    }

    /// `None` if time ran out.
    fn build<T: Scalar>(
        network: &Network<'_, T>,
        domains: &Domains<T>,
        deadline: &Deadline,
    ) -> Option<Self> {
        let footprint =
            |item| (!deadline.has_passed()).then(|| Footprint::of(network, domains, item));
        let footprints: Vec<_> = (0..domains.presence.len())
            .map(footprint)
            .collect::<Option<_>>()?;
        let mut sizes: Vec<_> = footprints.iter().map(|footprint| footprint.size).collect();
        let size = *sizes
            .select_nth_unstable_by(tuning::OUTSIZED_ITEMS, |a, b| b.total_cmp(a))
            .1;
        let is_vague: Vec<_> = footprints
            .iter()
            .map(|footprint| footprint.is_vague(size))
            .collect();
        let (vague, settled): (Vec<_>, Vec<_>) = (0..footprints.len())
            .filter(|&item| domains.presence[item] != Presence::Absent)
            .partition(|&item| is_vague[item]);
        let entry = |item: usize| {
            let [lo, hi] = footprints[item].corners;
            GeomWithData::new(Rectangle::from_corners(lo, hi), item)
        };
        let tree = RTree::bulk_load(settled.into_iter().map(entry).collect());
        Some(Self {
            tree,
            vague,
            late: Vec::new(),
            is_vague,
            size,
        })
    }

    fn near(&mut self, item: usize, footprint: &Footprint, found: &mut Vec<usize>) {
        let [lo, hi] = footprint.corners;
        let window = AABB::from_corners(lo, hi);
        found.extend(
            self.tree
                .locate_in_envelope_intersecting(&window)
                .map(|entry| entry.data),
        );
        if footprint.is_vague(self.size) {
            return found.extend(&self.late);
        }
        if std::mem::take(&mut self.is_vague[item]) {
            self.late.push(item);
        }
        found.extend(&self.vague);
    }
}
