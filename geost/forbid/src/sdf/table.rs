//! Queries of a costly tree, remembered on a lattice. Each node is queried when first needed.

use std::sync::OnceLock;

use super::tuning::{TABLE_BORDER, TABLE_STEPS};
use super::{DepthQuery, SdfTree};
use crate::numbers::{Point, along, distance, dot, norm};

#[derive(Debug)]
pub(super) struct Table {
    origin: Point,
    spacing: Point,
    /// Nodes along each axis.
    steps: usize,
    nodes: Vec<OnceLock<DepthQuery>>,
    /// About how far a query from the table may be off.
    pub error: f64,
}

impl Table {
    /// A table over a box and its surroundings; `None` outside the plane and space.
    pub fn around(bounds: &[[f64; 2]]) -> Option<Self> {
        let steps: usize = *TABLE_STEPS.get(bounds.len().checked_sub(2)?)?;
        let sides: Point = bounds.iter().map(|[lo, hi]| hi - lo).collect();
        let border = TABLE_BORDER * norm(&sides);
        let spacing: Point = sides
            .iter()
            .map(|side| (side + 2.0 * border) / (steps - 1) as f64)
            .collect();
        Some(Self {
            origin: bounds.iter().map(|[lo, _]| lo - border).collect(),
            error: 0.5 * dot(&spacing, &spacing) / norm(&sides),
            spacing,
            steps,
            nodes: (0..steps.pow(bounds.len() as u32))
                .map(|_| OnceLock::new())
                .collect(),
        })
    }

    /// The lowest of the tangent planes at the corners of the point's cell, if it has a cell.
    pub fn query(&self, tree: &SdfTree, point: &[f64]) -> Option<DepthQuery> {
        let mut cell = [0; 3];
        for (k, at) in point.iter().enumerate() {
            let steps = (at - self.origin[k]) / self.spacing[k];
            cell[k] = (0.0..(self.steps - 1) as f64)
                .contains(&steps)
                .then_some(steps as usize)?;
        }
        let (dimensions, mut lowest) = (point.len(), None::<(f64, &DepthQuery)>);
        for corner in 0..1 << dimensions {
            let (mut index, mut node) = (0, [0.0; 3]);
            for k in 0..dimensions {
                let rank = cell[k] + (corner >> k & 1);
                (index, node[k]) = (
                    index * self.steps + rank,
                    self.origin[k] + rank as f64 * self.spacing[k],
                );
            }
            let query = self.nodes[index].get_or_init(|| tree.query(&node[..dimensions]));
            let depth = query.depth + dot(point, &query.inward) - dot(&node, &query.inward);
            if lowest.is_none_or(|(lowest, _)| depth < lowest) {
                lowest = Some((depth, query));
            }
        }
        lowest.map(|(depth, query)| DepthQuery {
            depth,
            ..query.clone()
        })
    }

    /// A rough depth anywhere: beyond the table, it is carried on from the nearest place within.
    pub fn depth(&self, tree: &SdfTree, point: &[f64], falls_outward: bool) -> f64 {
        let far = along(&self.origin, self.steps as f64 - 1.001, &self.spacing);
        let within: Point = (0..point.len())
            .map(|k| point[k].max(self.origin[k]).min(far[k]))
            .collect();
        let beyond = distance(point, &within) * if falls_outward { -0.8 } else { 1.0 };
        self.query(tree, &within)
            .map_or(f64::NAN, |query| query.depth + beyond)
    }
}
