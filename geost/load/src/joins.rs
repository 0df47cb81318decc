//! General blocks: two blocks side by side that nearly fill the box around them (Fanslau and
//! Bortfeldt, INFORMS Journal on Computing 22, 2010).

use std::collections::HashSet;

use rand::seq::SliceRandom;

use crate::block::{Block, Build, Needs};
use crate::cargo::{Cargo, Size, fits, other_axes, volume};
use crate::{Random, tuning};

struct Joiner<'j> {
    cargo: &'j Cargo,
    blocks: &'j mut Vec<Block>,
    /// The size of each block, and the volume of the simple blocks in it.
    measures: Vec<(Size, f64)>,
    known: HashSet<(Size, Needs)>,
    least_fill: f64,
    work: u64,
}

/// Adds joins, and joins of those, until there are `limit` blocks. Returns the work done.
pub fn add_joins(
    blocks: &mut Vec<Block>,
    cargo: &Cargo,
    (limit, least_fill): (usize, f64),
    random: &mut Random,
) -> u64 {
    if blocks.len() >= limit {
        return 0;
    }
    let mut joiner = Joiner {
        cargo,
        measures: (blocks.iter().map(|block| (block.size, volume(block.size)))).collect(),
        known: (blocks.iter().map(|block| (block.size, block.needs.clone()))).collect(),
        blocks,
        least_fill,
        work: 0,
    };
    let mut fresh = 0..joiner.blocks.len();
    while !fresh.is_empty() {
        let by_width = [0, 1, 2].map(|axis| joiner.by_width(axis));
        let mut firsts: Vec<_> = fresh.clone().collect();
        firsts.shuffle(random);
        for first in firsts {
            if joiner.blocks.len() >= limit || joiner.work > tuning::JOIN_WORK * limit as u64 {
                return joiner.work;
            }
            (0..3).for_each(|axis| joiner.join_to(first, axis, &by_width[axis]));
        }
        fresh = fresh.end..joiner.blocks.len();
    }
    joiner.work
}

impl Joiner<'_> {
    /// The blocks by the sides of their face across an axis.
    fn by_width(&self, axis: usize) -> Vec<([i32; 2], u32)> {
        let face = |(size, _): &(Size, f64)| other_axes(axis).map(|side| size[side]);
        let mut faces: Vec<_> = self.measures.iter().map(face).zip(0..).collect();
        faces.sort_unstable();
        faces
    }

    /// Joins a block to each older one whose face is about the same.
    fn join_to(&mut self, first: usize, axis: usize, faces: &[([i32; 2], u32)]) {
        let ratio = 1.0 - tuning::FACE_MISMATCH * (1.0 - self.least_fill);
        let [widths, heights] = other_axes(axis).map(|side| {
            let length = f64::from(self.measures[first].0[side]);
            (length * ratio).ceil() as i32..=(length / ratio) as i32
        });
        let start = faces.partition_point(|(face, _)| face[0] < *widths.start());
        let end = faces.partition_point(|(face, _)| face[0] <= *widths.end());
        self.work += 20 + (end - start) as u64 / 2;
        let partners = (faces[start..end].iter())
            .filter(|(face, second)| heights.contains(&face[1]) && *second as usize <= first);
        for &(_, second) in partners {
            self.join([first as u32, second], axis);
        }
    }

    fn join(&mut self, halves: [u32; 2], axis: usize) -> Option<()> {
        let [first, second] = halves.map(|index| self.measures[index as usize]);
        let mut size: Size = std::array::from_fn(|side| first.0[side].max(second.0[side]));
        size[axis] = first.0[axis] + second.0[axis];
        let filled = first.1 + second.1;
        self.work += 4;
        (fits(size, self.cargo.room) && filled >= self.least_fill * volume(size)).then_some(())?;
        self.work += 30;
        let needs = self.merged(halves)?;
        self.known.insert((size, needs.clone())).then_some(())?;
        self.measures.push((size, filled));
        let build = Build::Join { halves, axis };
        self.blocks.push(Block { size, needs, build });
        Some(())
    }

    /// What two blocks need together, if there is that much.
    fn merged(&self, halves: [u32; 2]) -> Option<Needs> {
        let [first, second] = halves.map(|index| &self.blocks[index as usize].needs);
        let mut needs = first.clone();
        for &(kind, count) in second {
            match needs.binary_search_by_key(&kind, |need| need.0) {
                Ok(at) if count > self.cargo.kinds[kind as usize].count - needs[at].1 => {
                    return None;
                }
                Ok(at) => needs[at].1 += count,
                Err(at) => needs.insert(at, (kind, count)),
            }
        }
        Some(needs)
    }
}
