//! No-fit regions: where one body overlaps another, by their relative position. Each is computed once.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::ops::Range;

use crate::body::Body;
use crate::envelope::{self, Segment};
use crate::point::{Point, Rect, point, rect};
use crate::tuning::{MOST_CACHED_SEGMENTS, WORK_A_PAIR_OF_RUNS};

/// The open region between a top and a bottom, of one piece of each body.
#[derive(Clone, Debug)]
pub struct Patch {
    pub bounds: Rect,
    /// Among the cache's segments: its top, and its bottom mirrored in the x axis.
    pub borders: [Range<u32>; 2],
}

/// Forbidden positions: a patch, moved.
#[derive(Clone, Debug)]
pub struct Obstacle {
    /// Its bounds are moved already.
    pub patch: Patch,
    pub shift: Point,
}

#[derive(Default)]
struct PairHasher(u64);

impl Hasher for PairHasher {
    fn finish(&self) -> u64 {
        self.0.rotate_left(26)
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn write_u64(&mut self, id: u64) {
        self.0 = (self.0 ^ id).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }
}

/// The regions that one thread has met, and the obstacles of its current question.
#[derive(Debug, Default)]
pub struct NoFit {
    regions: HashMap<(u64, u64), Range<usize>, BuildHasherDefault<PairHasher>>,
    patches: Vec<Patch>,
    pub(crate) segments: Vec<Segment>,
    pub(crate) obstacles: Vec<Obstacle>,
    /// Counts what was done, in units of some 25 ns.
    pub(crate) work: u64,
}

impl NoFit {
    /// Starts a question, with no obstacle.
    pub(crate) fn begin(&mut self) {
        self.obstacles.clear();
        if self.segments.len() > MOST_CACHED_SEGMENTS {
            self.regions.clear();
            self.patches.clear();
            self.segments.clear();
        }
    }

    /// Forbids the positions in `area` at which `moving` overlaps `fixed`, which is at `shift`.
    pub(crate) fn forbid(&mut self, fixed: &Body, shift: Point, moving: &Body, area: Rect) {
        let region = self.region(fixed, moving);
        self.work += 4 + region.len() as u64;
        for patch in &self.patches[region] {
            let bounds = patch.bounds.moved(shift);
            if bounds.meets(area) {
                let patch = Patch {
                    bounds,
                    ..patch.clone()
                };
                self.obstacles.push(Obstacle { patch, shift });
            }
        }
    }

    /// The columns at which the top of a region has a corner.
    pub(crate) fn corners(&mut self, fixed: &Body, moving: &Body) -> Vec<i64> {
        let region = self.region(fixed, moving);
        let tops = self.patches[region]
            .iter()
            .flat_map(|patch| self.border(patch, 0));
        tops.map(|segment| segment.first.into()).collect()
    }

    #[inline]
    pub(crate) fn border(&self, patch: &Patch, rim: usize) -> &[Segment] {
        &self.segments[patch.borders[rim].start as usize..patch.borders[rim].end as usize]
    }

    fn region(&mut self, fixed: &Body, moving: &Body) -> Range<usize> {
        if let Some(region) = self.regions.get(&(fixed.id, moving.id)) {
            return region.clone();
        }
        let start = self.patches.len();
        for own in &fixed.pieces {
            for other in &moving.pieces {
                let pairs = own[0].len() * other[1].len() + own[1].len() * other[0].len();
                self.work += WORK_A_PAIR_OF_RUNS * pairs as u64;
                self.add_patch([0, 1].map(|rim| envelope::of_sums(&own[rim], &other[1 - rim])));
            }
        }
        self.regions
            .insert((fixed.id, moving.id), start..self.patches.len());
        start..self.patches.len()
    }

    fn add_patch(&mut self, borders: [Vec<Segment>; 2]) {
        let [Some(top), Some(bottom)] = borders.each_ref().map(|border| {
            let heights = border
                .iter()
                .flat_map(|line| [line.first, line.last].map(|x| line.ceiling(x.into())));
            Some((
                border.first()?.first,
                border.last()?.last,
                heights.max()? - 1,
            ))
        }) else {
            return;
        };
        let bounds = rect(
            point(top.0.max(bottom.0).into(), -bottom.2),
            point(top.1.min(bottom.1).into(), top.2),
        );
        let borders = borders.map(|border| {
            let start = self.segments.len() as u32;
            self.segments.extend(border);
            start..self.segments.len() as u32
        });
        self.patches.push(Patch { bounds, borders });
    }
}
