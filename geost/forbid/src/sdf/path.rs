//! An outline of lines and arcs, in doubles.

use geost_collide::{Outline, Vec2};

use super::DepthQuery;
use super::tuning::{MOST_SAMPLED_EDGES, OFF_CORNER, TURN_WITH_ONE_SAMPLE};
use crate::numbers::Point;

#[derive(Debug)]
pub(super) struct Path {
    outline: Outline,
    /// The outline's unit of length: a power of two near its size, so that scaling is exact.
    unit: f64,
}

impl Path {
    /// Each corner comes with the bulge of the edge that leaves it.
    pub(super) fn new(corners: impl Iterator<Item = ([f64; 2], f64)>) -> Self {
        let mut corners: Vec<_> = corners.map(|(at, bulge)| (Vec2::of(&at), bulge)).collect();
        let size = (corners.iter())
            .map(|(at, _)| *at - corners[0].0)
            .fold(f64::MIN_POSITIVE, |size, line| {
                size.max(line.x.abs()).max(line.y.abs())
            });
        let unit = size.log2().floor().exp2();
        corners
            .iter_mut()
            .for_each(|(at, _)| *at = *at * unit.recip());
        Self {
            outline: Outline::polygon(&corners),
            unit,
        }
    }

    pub(super) fn query(&self, point: [f64; 2]) -> DepthQuery {
        match self
            .outline
            .distance_and_corner(Vec2::of(&point) * self.unit.recip())
        {
            Some((distance, outward, sharp)) => DepthQuery {
                depth: -distance * self.unit,
                inward: Point::from_slice(&[-outward.x, -outward.y]),
                sharp,
            },
            None => DepthQuery::nowhere(2),
        }
    }

    /// Adds points on both sides of the sharpest corners, and points along the edges.
    pub(super) fn sample(&self, samples: &mut Vec<Point>) {
        let edges = &self.outline.edges;
        let mut add = |point: Vec2| {
            samples.push(Point::from_slice(&[
                point.x * self.unit,
                point.y * self.unit,
            ]))
        };
        // The sum of the inward normals at the start of an edge: short where the corner is sharp.
        let bisector = |index: usize| {
            let before = &edges[(index + edges.len() - 1) % edges.len()];
            (before.end_direction() + edges[index].start_direction()).left()
        };
        let mut sharpest: Vec<_> = (0..edges.len()).collect();
        sharpest.sort_by(|&a, &b| bisector(a).length().total_cmp(&bisector(b).length()));
        let spread = (0..edges.len()).step_by(edges.len().div_ceil(MOST_SAMPLED_EDGES).max(1));
        let beyond = spread.clone().filter(|_| edges.len() > MOST_SAMPLED_EDGES);
        for index in sharpest.into_iter().take(MOST_SAMPLED_EDGES).chain(beyond) {
            let edge = &edges[index];
            // At a cusp the normals cancel, and the solid lies between the two edges.
            let inward = match bisector(index) {
                sum if sum.length() > 1e-12 => sum,
                _ => edge.point(0.0) - edge.from,
            };
            let step = inward.unit() * (OFF_CORNER * 2.0 * edge.span);
            add(edge.from + step);
            add(edge.from - step);
        }
        for edge in spread.map(|index| &edges[index]) {
            add(edge.point(0.0));
            if edge.turning().abs() > TURN_WITH_ONE_SAMPLE {
                add(edge.point(-0.5 * edge.span));
                add(edge.point(0.5 * edge.span));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Path;

    #[test]
    fn a_half_disc_has_its_closed_form_depths_in_any_unit_and_winding() {
        for (unit, side) in [(1.0, 1.0), (1.0, -1.0), (1e-30, 1.0), (1e30, -1.0)] {
            let corners = [([-unit, 0.0], 0.0), ([unit, 0.0], side)];
            let path = Path::new(corners.into_iter());
            for ([x, y], depth, sharp) in [
                ([0.0, 0.25], 0.25, false),
                ([0.0, 3.0], -2.0, false),
                ([0.48, 0.64], 0.2, false),
                ([4.0, -4.0], -5.0, true),
            ] {
                let found = path.query([x * unit, side * y * unit]);
                assert!((found.depth / unit - depth).abs() < 1e-12, "{found:?}");
                assert_eq!(found.sharp, sharp, "{found:?}");
            }
        }
    }
}
