//! The pairs that may touch, kept until something has moved too far: a Verlet list
//! (Verlet, Physical Review 159, 1967).

use geost_collide::{Aabb, Bvh, Point};

use crate::instance::Instance;
use crate::tuning;

#[derive(Clone, Copy)]
pub struct Pair {
    pub first: u32,
    pub second: u32,
    /// The sum of their reaches.
    pub reach: f64,
}

#[derive(Default)]
pub struct Neighbours {
    pub pairs: Vec<Pair>,
    /// Where each centre was when the pairs were listed, and how far it may move from there.
    anchors: Vec<(Point, f64)>,
    gap: f64,
    /// How often the list was found good, which paces the check in debug builds.
    reuses: usize,
}

impl Neighbours {
    pub fn forget(&mut self) {
        self.anchors.clear();
        self.pairs.clear();
    }

    /// Now and then, finds one slot's neighbours anew, and tells whether all are listed.
    fn passes_spot_check(
        &self,
        instance: &Instance<'_>,
        poses: &[f64],
        reaches: &[f64],
        gap: f64,
    ) -> bool {
        const PERIOD: usize = 32;
        let loose = reaches.len().saturating_sub(instance.pinned);
        if loose == 0 || !self.reuses.is_multiple_of(PERIOD) {
            return true;
        }
        let first = instance.pinned + self.reuses / PERIOD % loose;
        let centre =
            |slot: usize| Point::of(&poses[slot * instance.stride..][..instance.dimensions]);
        // Pairs are listed in the order of their first slots.
        let row = &self.pairs[self
            .pairs
            .partition_point(|pair| (pair.first as usize) < first)..];
        let row = &row[..row.partition_point(|pair| pair.first as usize == first)];
        (0..first)
            .filter(|&second| {
                (centre(first) - centre(second)).length()
                    < (reaches[first] + reaches[second] + gap) * (1.0 - 1e-9)
            })
            .all(|second| row.iter().any(|pair| pair.second as usize == second))
    }

    /// Makes sure that every pair within `gap` of touching is listed. Returns the work done.
    pub fn update(
        &mut self,
        instance: &Instance<'_>,
        poses: &[f64],
        reaches: &[f64],
        gap: f64,
    ) -> u64 {
        let centres = || {
            poses
                .chunks_exact(instance.stride)
                .map(|pose| Point::of(&pose[..instance.dimensions]))
        };
        let has_stayed = |(centre, (anchor, leeway)): (Point, &(Point, f64))| {
            (centre - *anchor).dot(centre - *anchor) <= leeway * leeway
        };
        if self.anchors.len() == reaches.len()
            && gap <= self.gap
            && centres().zip(&self.anchors).all(has_stayed)
        {
            self.reuses += 1;
            debug_assert!(self.passes_spot_check(instance, poses, reaches, gap));
            return 0;
        }
        self.forget();
        self.gap = gap;
        let leeway = |reach: f64| {
            tuning::SKIN_PER_REACH * reach.min(2.0)
                + tuning::LEAST_SKIN * (4.0 * reach).min(1.0)
                + tuning::SKIN_PER_CLEARANCE * instance.clearance
        };
        self.anchors.extend(
            centres()
                .zip(reaches)
                .map(|(centre, &reach)| (centre, leeway(reach))),
        );
        let balls: Vec<_> = self
            .anchors
            .iter()
            .zip(reaches)
            .map(|((centre, leeway), reach)| (*centre, reach + leeway + 0.5 * gap))
            .collect();
        let mut consider = |first: usize, second: usize| {
            let (line, limit) = (
                balls[first].0 - balls[second].0,
                balls[first].1 + balls[second].1,
            );
            if line.dot(line) < limit * limit {
                self.pairs.push(Pair {
                    first: first as u32,
                    second: second as u32,
                    reach: reaches[first] + reaches[second],
                });
            }
        };
        let count = balls.len();
        if count <= tuning::FEW {
            (instance.pinned..count)
                .for_each(|first| (0..first).for_each(|second| consider(first, second)));
            return (count * count / 4) as u64;
        }
        let tree = Bvh::new(
            &balls
                .iter()
                .map(|&(centre, reach)| Aabb::around(centre, reach))
                .collect::<Vec<_>>(),
        );
        for (first, &(centre, reach)) in balls.iter().enumerate().skip(instance.pinned) {
            tree.near(centre, reach, |second| {
                if second < first {
                    consider(first, second);
                }
            });
        }
        150 * count as u64
    }
}
