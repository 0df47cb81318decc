//! The maximal empty boxes of a room (Lai and Chan, 1997; Parreño et al., 2008).

use smallvec::SmallVec;

use crate::cargo::{Cuboid, Size, volume};

/// How spaces are ranked: by how near a corner of theirs is to the like corner of the room.
#[derive(Clone, Copy)]
pub struct Corners {
    pub room: Size,
    /// The weight of each axis in that distance.
    pub weights: [f32; 3],
    /// Whether the far end of an axis counts too.
    pub is_two_ended: [bool; 3],
}

impl Corners {
    /// Whether a space is filled from its far end on an axis.
    #[inline]
    pub fn is_far(&self, space: &Cuboid, axis: usize) -> bool {
        self.is_two_ended[axis] && self.room[axis] - space.high[axis] < space.low[axis]
    }

    /// Less for a nearer space, and then for a larger one.
    #[inline]
    fn rank(&self, space: &Cuboid) -> u64 {
        let distance = |axis: usize| match self.is_far(space, axis) {
            true => self.weights[axis] * (self.room[axis] - space.high[axis]) as f32,
            false => self.weights[axis] * space.low[axis] as f32,
        };
        let distance = distance(0) + distance(1) + distance(2);
        u64::from(distance.to_bits()) << 32 | u64::from(!(volume(space.size()) as f32).to_bits())
    }

    /// Where a block of this size goes in a space.
    #[inline]
    pub fn anchor(&self, space: &Cuboid, size: Size) -> Cuboid {
        let low = |axis| match self.is_far(space, axis) {
            true => space.high[axis] - size[axis],
            false => space.low[axis],
        };
        Cuboid::at(std::array::from_fn(low), size)
    }
}

#[derive(Clone, Default)]
pub struct Spaces(Vec<(Cuboid, u64)>);

impl Spaces {
    pub fn new(room: Size) -> Self {
        Self(vec![(Cuboid::at([0; 3], room), 0)])
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.0.clone_from(&other.0);
    }

    /// The space to fill next, and its index.
    pub fn foremost(&self) -> Option<(usize, Cuboid)> {
        let (index, (space, _)) = self
            .0
            .iter()
            .enumerate()
            .min_by_key(|(_, (_, rank))| *rank)?;
        Some((index, *space))
    }

    pub fn discard(&mut self, index: usize) {
        self.0.swap_remove(index);
    }

    /// Takes a box out of the spaces. What is left with less than the `least` sides or volume is dropped.
    pub fn occupy(&mut self, taken: &Cuboid, corners: &Corners, least: (Size, f64)) {
        // What is left on one side of the box can lie only within another space that ends there.
        let mut rests: [SmallVec<[Cuboid; 16]>; 6] = Default::default();
        let mut touching: SmallVec<[Cuboid; 32]> = SmallVec::new();
        let mut index = 0;
        while let Some(&(space, _)) = self.0.get(index) {
            if !space.meets(taken) {
                index += 1;
            } else if !space.overlaps(taken) {
                touching.push(space);
                index += 1;
            } else {
                self.0.swap_remove(index);
                for axis in 0..3 {
                    let (mut before, mut after) = (space, space);
                    (before.high[axis], after.low[axis]) = (taken.low[axis], taken.high[axis]);
                    for (side, rest) in [before, after].into_iter().enumerate() {
                        if rest.high[axis] - rest.low[axis] >= least.0[axis]
                            && volume(rest.size()) >= least.1
                        {
                            rests[2 * axis + side].push(rest);
                        }
                    }
                }
            }
        }
        for rests in &rests {
            for (index, rest) in rests.iter().enumerate() {
                let is_held = rests[..index].iter().any(|other| other.holds(rest))
                    || rests[index + 1..]
                        .iter()
                        .any(|other| other.holds(rest) && other != rest)
                    || touching.iter().any(|other| other.holds(rest));
                if !is_held {
                    self.0.push((*rest, corners.rank(rest)));
                }
            }
        }
    }
}
