//! The blocks of one run of the search, indexed by what they need and by their size.

use crate::block::Block;
use crate::cargo::{Cargo, Size, volume};
use crate::tuning;

/// What the inner loop reads of a block.
#[derive(Clone, Copy)]
pub struct Entry {
    pub size: Size,
    /// The most that it can score.
    pub merit: f32,
}

/// A block is known by its rank: its place in the order of falling merit.
pub struct Catalogue {
    /// In the order in which they were made, by which joins know their halves.
    pub blocks: Vec<Block>,
    order: Vec<u32>,
    pub entries: Vec<Entry>,
    /// For each kind, how many copies a block needs and its rank, by rising need.
    pub users: Vec<Vec<(u32, u32)>>,
    /// The least side of any block on each axis, and the least volume.
    pub least: (Size, f64),
    sieves: [Sieve; 3],
}

/// For some lengths, the set of the blocks that are no longer on one axis.
struct Sieve {
    lengths: Vec<i32>,
    sets: Vec<Vec<u64>>,
}

impl Sieve {
    fn new(entries: &[Entry], axis: usize) -> Self {
        let mut sides: Vec<(i32, usize)> = entries
            .iter()
            .map(|entry| entry.size[axis])
            .zip(0..)
            .collect();
        sides.sort_unstable();
        let (mut lengths, mut sets) = (Vec::new(), Vec::new());
        let mut set = vec![0; entries.len().div_ceil(64)];
        for band in sides.chunks(entries.len().div_ceil(tuning::SIEVE_BANDS).max(1)) {
            sets.push(set.clone());
            lengths.push(band[0].0);
            band.iter()
                .for_each(|(_, rank)| set[rank / 64] |= 1 << (rank % 64));
        }
        sets.push(set);
        Self { lengths, sets }
    }

    /// Holds every block that is no longer than this, and a few more.
    #[inline]
    fn within(&self, length: i32) -> &[u64] {
        &self.sets[self.lengths.partition_point(|&least| least <= length)]
    }
}

impl Catalogue {
    /// A block's merit is the summed weight of its parts, less for many parts: small ones are
    /// better kept for the gaps.
    pub fn new(blocks: Vec<Block>, cargo: &Cargo, weights: &[f64], thrift: f64) -> Self {
        let merit =
            |block: &Block| block.total(|kind| weights[kind]) * block.total(|_| 1.0).powf(-thrift);
        let merits: Vec<f64> = blocks.iter().map(merit).collect();
        let mut order: Vec<u32> = (0..blocks.len() as u32).collect();
        order.sort_by(|&a, &b| merits[b as usize].total_cmp(&merits[a as usize]));
        let mut users = vec![Vec::new(); cargo.kinds.len()];
        let (mut entries, mut least) = (Vec::new(), ([i32::MAX; 3], f64::INFINITY));
        for (rank, &index) in (0..).zip(&order) {
            let Block {
                size, ref needs, ..
            } = blocks[index as usize];
            needs
                .iter()
                .for_each(|&(kind, count)| users[kind as usize].push((count, rank)));
            least = (
                std::array::from_fn(|axis| least.0[axis].min(size[axis])),
                least.1.min(volume(size)),
            );
            let merit = ((merits[index as usize] / merits[order[0] as usize]) as f32)
                .max(tuning::LEAST_MERIT);
            entries.push(Entry { size, merit });
        }
        users.iter_mut().for_each(|users| users.sort_unstable());
        let sieves = [0, 1, 2].map(|axis| Sieve::new(&entries, axis));
        Self {
            blocks,
            order,
            entries,
            users,
            least,
            sieves,
        }
    }

    #[inline]
    pub fn block(&self, rank: u32) -> &Block {
        &self.blocks[self.order[rank as usize] as usize]
    }

    /// The set of all ranks.
    pub fn everything(&self) -> Vec<u64> {
        self.sieves[0].within(i32::MAX).to_vec()
    }

    /// Three sets whose common members include every block that fits a space.
    #[inline]
    pub fn sets_within(&self, space: Size) -> [&[u64]; 3] {
        [0, 1, 2].map(|axis| self.sieves[axis].within(space[axis]))
    }
}
