//! Finds how much the blocks of a file expand to.

use std::collections::HashMap;

use dxfscan::{Block, Entity as Parsed};

use super::{Reader, grid};
use crate::error::{DrawingError, Outcome};
use crate::limits::refuse_depth;

impl<'d> Reader<'_, 'd> {
    /// How much these expand to, found before any is expanded. A block that is being weighed
    /// has `None`.
    pub(super) fn weigh(
        &self,
        entities: &[Parsed],
        depth: usize,
        known: &mut HashMap<&'d [u8], Option<usize>>,
    ) -> Outcome<usize> {
        refuse_depth(depth)?;
        let mut sum = 0_usize;
        for entity in entities {
            let (name, copies, points) = match entity {
                Parsed::Insert(_, insert) => {
                    let [columns, rows] = grid(insert).map(usize::from);
                    (
                        Some(insert.name),
                        columns * rows,
                        insert
                            .attributes
                            .iter()
                            .map(|one| 1 + one.value.len())
                            .sum(),
                    )
                }
                Parsed::Dimension(_, dimension) => (Some(dimension.block_name), 1, 0),
                Parsed::LwPolyline(_, polyline) => (None, 1, polyline.vertices.len()),
                Parsed::Polyline(_, polyline) => (None, 1, polyline.vertices.len()),
                Parsed::Leader(_, leader) => (None, 1, leader.vertices.len()),
                Parsed::Spline(_, spline) => (
                    None,
                    1,
                    spline.control_points.len() + 3 * spline.fit_points.len(),
                ),
                Parsed::Text(_, text) => (None, 1, text.value.len()),
                Parsed::MText(_, text) => (
                    None,
                    1,
                    text.text.len()
                        + text
                            .extended_text
                            .iter()
                            .map(|more| more.len())
                            .sum::<usize>(),
                ),
                _ => (None, 1, 0),
            };
            let inner = match name.and_then(|name| self.block(name)) {
                Some(block) => self.weigh_block(block, depth, known)?,
                None => 0,
            };
            sum = sum.saturating_add(inner.saturating_add(1 + points).saturating_mul(copies));
        }
        Ok(sum)
    }

    fn weigh_block(
        &self,
        block: &'d Block,
        depth: usize,
        known: &mut HashMap<&'d [u8], Option<usize>>,
    ) -> Outcome<usize> {
        if let Some(weight) = known.get(block.name) {
            let cause = || format!("the block `{}` includes itself", self.decode(block.name));
            return weight.ok_or_else(|| DrawingError::damaged(cause()));
        }
        known.insert(block.name, None);
        let weight = self.weigh(&block.entities, depth + 1, known)?;
        known.insert(block.name, Some(weight));
        Ok(weight)
    }
}
