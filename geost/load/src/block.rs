//! Parts that are loaded together, as one box.

use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use crate::cargo::{Cargo, Cuboid, Placed, Size};
use crate::rows::Rows;

/// How many copies of each kind, by rising kind.
pub type Needs = SmallVec<[(u32, u32); 4]>;

#[derive(Clone, Debug)]
pub struct Block {
    pub size: Size,
    pub needs: Needs,
    pub build: Build,
}

#[derive(Clone, Debug)]
pub enum Build {
    /// One form, repeated along each axis.
    Grid { form: usize },
    /// One layer, repeated along an axis for as long as the block's copies last.
    Stack { layer: Layer, axis: usize },
    /// Two blocks by their indices, the second after the first along an axis.
    Join { halves: [u32; 2], axis: usize },
}

#[derive(Clone, Debug)]
pub enum Layer {
    Listed(Arc<[Placed]>),
    Rows { form: usize, rows: Rows },
}

impl Block {
    pub fn of_one_kind(size: Size, kind: usize, count: u32, build: Build) -> Self {
        let needs = smallvec![(kind as u32, count)];
        Self { size, needs, build }
    }

    /// The sum over its parts of an amount that goes by kind.
    pub fn total(&self, amount: impl Fn(usize) -> f64) -> f64 {
        let amount = |&(kind, count): &(u32, u32)| f64::from(count) * amount(kind as usize);
        self.needs.iter().map(amount).sum()
    }

    /// Lists the blocks of one kind that it is joined from, with its least corner at `at`.
    pub fn take_apart<'b>(
        &'b self,
        mut at: Size,
        blocks: &'b [Self],
        leaves: &mut Vec<(Cuboid, &'b Self)>,
    ) {
        let Build::Join { halves, axis } = self.build else {
            return leaves.push((Cuboid::at(at, self.size), self));
        };
        for half in halves.map(|index| &blocks[index as usize]) {
            half.take_apart(at, blocks, leaves);
            at[axis] += half.size[axis];
        }
    }

    /// Lists the parts of such a block.
    pub fn unpack(&self, at: Size, cargo: &Cargo, parts: &mut Vec<Placed>) {
        let (kind, count) = (self.needs[0].0 as usize, self.needs[0].1 as usize);
        let moved = |part: Placed| Placed {
            at: std::array::from_fn(|axis| at[axis] + part.at[axis]),
            ..part
        };
        let size_of = |form: usize| cargo.kinds[kind].forms[form].size;
        match self.build {
            Build::Grid { form } => {
                let size = size_of(form);
                let steps = |axis: usize| (0..self.size[axis]).step_by(size[axis] as usize);
                for z in steps(2) {
                    for y in steps(1) {
                        let at = |x| [x, y, z];
                        parts.extend(steps(0).map(at).map(|at| moved(Placed { kind, form, at })));
                    }
                }
            }
            Build::Stack { ref layer, axis } => {
                let layer = match *layer {
                    Layer::Listed(ref listed) => listed.to_vec(),
                    Layer::Rows { form, ref rows } => {
                        rows.corners().map(|at| Placed { kind, form, at }).collect()
                    }
                };
                parts.extend((0..count).map(|index| {
                    let mut part = layer[index % layer.len()];
                    part.at[axis] += (index / layer.len()) as i32 * size_of(part.form)[axis];
                    moved(part)
                }));
            }
            Build::Join { .. } => debug_assert!(false, "a join is taken apart first"),
        }
    }
}
