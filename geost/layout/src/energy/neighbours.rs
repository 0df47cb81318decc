//! The pairs that may touch, kept until something has moved too far.

use geost_collide::{Aabb, Bvh, Point};

use super::super::scene::Scene;

/// Up to this many items, trying all pairs is quicker than a tree.
pub const FEW: usize = 250;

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
}

impl Neighbours {
    pub fn forget(&mut self) {
        self.anchors.clear();
        self.pairs.clear();
    }

    /// Makes sure that every pair within `gap` of touching is listed. Returns the work done.
    pub fn update(&mut self, scene: &Scene<'_>, poses: &[f64], reaches: &[f64], gap: f64) -> u64 {
        let centres = || {
            poses
                .chunks_exact(scene.stride)
                .map(|pose| Point::of(&pose[..scene.dimensions]))
        };
        let has_stayed = |(centre, (anchor, leeway)): (Point, &(Point, f64))| {
            (centre - *anchor).dot(centre - *anchor) <= leeway * leeway
        };
        if self.anchors.len() == reaches.len()
            && gap <= self.gap
            && centres().zip(&self.anchors).all(has_stayed)
        {
            return 0;
        }
        self.forget();
        self.gap = gap;
        let leeway = |reach: f64| {
            0.2 * reach.min(2.0) + 0.1 * (4.0 * reach).min(1.0) + 0.15 * scene.clearance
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
        if count <= FEW {
            (scene.pinned..count)
                .for_each(|first| (0..first).for_each(|second| consider(first, second)));
            return (count * count / 4) as u64;
        }
        let tree = Bvh::new(
            &balls
                .iter()
                .map(|&(centre, reach)| Aabb::around(centre, reach))
                .collect::<Vec<_>>(),
        );
        for (first, &(centre, reach)) in balls.iter().enumerate().skip(scene.pinned) {
            tree.near(centre, reach, |second| {
                if second < first {
                    consider(first, second);
                }
            });
        }
        150 * count as u64
    }
}
