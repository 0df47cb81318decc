//! The outline of a union with holes.

use crate::bvh::Aabb;
use crate::edge::Edge;
use crate::outline::Outline;
use crate::vector::Vec2;

/// The boundary of what is inside some part and inside no hole.
pub fn combine(mut parts: Vec<Outline>, holes: Vec<Outline>) -> Outline {
    if parts.len() == 1 && holes.is_empty() {
        return parts.swap_remove(0);
    }
    let extent = parts
        .iter()
        .fold(Aabb::EMPTY, |all, part| all.hull(&part.bounds));
    let tiny = 1e-9 * extent.diagonal();
    let is_near = |outline: &Outline, point: Vec2, reach: f64| {
        outline.bounds.squared_distance(point.lifted()) <= reach * reach
    };
    let covers = |outlines: &[Outline], point: Vec2| {
        outlines
            .iter()
            .any(|one| is_near(one, point, 0.0) && one.distance(point).0 < 0.0)
    };
    let contains = |point: Vec2| covers(&parts, point) && !covers(&holes, point);
    let all: Vec<_> = parts.iter().chain(&holes).collect();

    let mut kept = Vec::new();
    for (rank, outline) in all.iter().enumerate() {
        for edge in &outline.edges {
            let edge = if rank < parts.len() {
                *edge
            } else {
                edge.reversed()
            };
            let others = all[..rank].iter().chain(&all[rank + 1..]).copied();
            let others = others.filter(|other| is_near(other, edge.point(0.0), edge.span + tiny));
            for ends in cuts(&edge, others, tiny).windows(2) {
                let middle = 0.5 * (ends[0] + ends[1]);
                let (point, step) = (edge.point(middle), edge.outward(middle) * tiny);
                // Where two outlines run together, the earlier one supplies the edge.
                let is_shared = |earlier: &&Outline| {
                    is_near(earlier, point, tiny) && earlier.distance(point).0.abs() < 0.5 * tiny
                };
                if contains(point - step)
                    && !contains(point + step)
                    && !all[..rank].iter().any(is_shared)
                {
                    kept.push(if ends == [-edge.span, edge.span] {
                        edge
                    } else {
                        edge.part(ends[0], ends[1])
                    });
                }
            }
        }
    }
    Outline::new(kept)
}

/// The ends of `edge` and the parameters at which other outlines meet it, in order.
fn cuts<'o>(edge: &Edge, others: impl Iterator<Item = &'o Outline>, tiny: f64) -> Vec<f64> {
    let mut cuts = vec![-edge.span, edge.span];
    let is_inner = |cut: &f64| cut.abs() < edge.span - 4.0 * tiny;
    for outline in others {
        outline.edges_near(edge.point(0.0), edge.span + tiny, |other| {
            let is_on_other = |cut: &f64| other.distance(edge.point(*cut)).0 < tiny;
            cuts.extend(
                edge.crossings(other)
                    .into_iter()
                    .filter(is_inner)
                    .filter(is_on_other),
            );
            if edge.distance(other.from).0 < tiny {
                cuts.extend(Some(edge.parameter(other.from)).filter(is_inner));
            }
        });
    }
    cuts.sort_by(f64::total_cmp);
    cuts.dedup_by(|later, earlier| *later - *earlier < 4.0 * tiny);
    cuts
}
