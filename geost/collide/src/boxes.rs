//! Solids that are made of axis-aligned boxes alone, as plain lists of boxes.

use crate::block::Block;
use crate::csg::{Csg, Primitive};
use crate::tuning::MOST_BOXES;

impl Csg {
    /// Boxes whose union it is, if all its parts and holes are boxes.
    pub fn as_boxes(&self) -> Option<Vec<Block>> {
        let mut boxes = match &self.primitive {
            Primitive::Block(block) if block.is_box() => vec![block.clone()],
            Primitive::Union(parts) => parts
                .iter()
                .map(Self::as_boxes)
                .collect::<Option<Vec<_>>>()?
                .concat(),
            _ => return None,
        };
        for hole in &self.holes {
            for cut in hole.as_boxes()? {
                boxes = boxes
                    .iter()
                    .flat_map(|block| subtract(block, &cut))
                    .collect();
                if boxes.len() > MOST_BOXES {
                    return None;
                }
            }
        }
        Some(boxes)
    }

    /// Its blocks, with their holes filled.
    pub fn filled(&self) -> Vec<Block> {
        match &self.primitive {
            Primitive::Block(block) => vec![block.clone()],
            Primitive::Union(parts) => parts.iter().flat_map(Self::filled).collect(),
            _ => Vec::new(),
        }
    }
}

/// Boxes that cover what `cut` leaves of `whole`.
fn subtract(whole: &Block, cut: &Block) -> Vec<Block> {
    let tiny = 1e-12 * whole.reach();
    let ends = |block: &Block, axis: usize| {
        [-1.0, 1.0].map(|side| block.centre[axis] + side * block.half[axis])
    };
    let narrowed = |block: &Block, axis: usize, [low, high]: [f64; 2]| {
        let mut block = block.clone();
        (block.centre[axis], block.half[axis]) = (0.5 * (low + high), 0.5 * (high - low));
        block
    };
    let (mut rest, mut left) = (whole.clone(), Vec::new());
    for axis in 0..whole.centre.len() {
        let ([low, high], [cut_low, cut_high]) = (ends(&rest, axis), ends(cut, axis));
        if cut_low >= high - tiny || cut_high <= low + tiny {
            return vec![whole.clone()];
        }
        let slabs = [[low, cut_low], [cut_high, high]]
            .into_iter()
            .filter(|[low, high]| high - low > tiny);
        left.extend(slabs.map(|slab| narrowed(&rest, axis, slab)));
        rest = narrowed(&rest, axis, [low.max(cut_low), high.min(cut_high)]);
    }
    left
}
