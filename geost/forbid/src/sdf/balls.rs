//! Proposes balls inside one side of a solid.

use std::sync::OnceLock;

use geost_interval::Scalar;

use super::table::Table;
use super::tuning::{
    MOST_ENTERING_STEPS, MOST_SEEDS, NEARLY_FLAT, SAMPLE_COUNTS, SAMPLING_WORK, SHRINK_FACTORS,
};
use super::{DepthQuery, SdfTree};
use crate::numbers::{Point, along, distance, dot, ends, norm, unit};
use crate::solid::{IntervalShape, Side};

/// A ball that is thought to lie inside. At a corner its radius is about 0, of either sign.
#[derive(Clone, Debug)]
pub struct Ball {
    pub centre: Point,
    pub radius: f64,
}

impl Ball {
    /// How far a turn of one radian about the origin moves it.
    pub fn arm(&self) -> f64 {
        norm(&self.centre)
    }
}

/// The signed distance field of one side of a solid, in doubles.
#[derive(Debug)]
pub struct Sdf {
    tree: SdfTree,
    side: Side,
    /// Only for a tree that is costly to query.
    table: Option<Table>,
    /// Whether its parts make corners by cutting each other.
    pub is_cut: bool,
    /// The diagonal of the solid's bounding box.
    pub size: f64,
    /// No ball is grown from more than this.
    largest: f64,
    most_samples: usize,
    seeds: OnceLock<Vec<Ball>>,
}

impl Sdf {
    /// The field of the inside or the outside of `solid`.
    pub fn of<T: Scalar>(
        solid: &IntervalShape<T>,
        side: Side,
        dimensions: usize,
        precision: T::Precision,
    ) -> Self {
        let bounds: Vec<_> = solid
            .bounds(dimensions, precision)
            .iter()
            .map(ends)
            .collect();
        let sides: Point = bounds.iter().map(|[lo, hi]| hi - lo).collect();
        let largest = match side {
            Side::Inside => 0.5 * sides.iter().copied().fold(f64::INFINITY, f64::min),
            Side::Outside => NEARLY_FLAT * norm(&sides),
        };
        let tree = SdfTree::of(solid, side);
        Self {
            is_cut: tree.is_cut(),
            tree,
            side,
            table: solid
                .has_formula()
                .then(|| Table::around(&bounds))
                .flatten(),
            size: norm(&sides),
            largest,
            most_samples: (SAMPLING_WORK / solid.weight())
                .clamp(SAMPLE_COUNTS[0], SAMPLE_COUNTS[1]),
            seeds: OnceLock::new(),
        }
    }

    /// About how deep a point lies; negative outside.
    pub fn depth(&self, point: &[f64]) -> f64 {
        self.tree.query(point).depth
    }

    /// The same, but quick and only fit to rank points.
    pub fn rough_depth(&self, point: &[f64]) -> f64 {
        match &self.table {
            Some(table) => table.depth(&self.tree, point, self.side == Side::Inside),
            None => self.depth(point),
        }
    }

    fn query(&self, point: &[f64], tolerance: f64) -> DepthQuery {
        let table = self.table.as_ref().filter(|table| table.error <= tolerance);
        table
            .and_then(|table| table.query(&self.tree, point))
            .unwrap_or_else(|| self.tree.query(point))
    }

    /// The depth, measured to a point that is inside, where parts cut each other.
    pub fn careful_depth(&self, point: &[f64]) -> f64 {
        let query = self.tree.query(point);
        if query.depth >= 0.0 || !self.is_cut {
            return query.depth;
        }
        let entered = self.enter(point, &query, 1e-9 * self.size).0;
        query
            .depth
            .min(entered.radius - distance(point, &entered.centre))
    }

    /// Balls that touch the boundary all round, corners included, the largest first.
    pub fn seeds(&self) -> &[Ball] {
        self.seeds.get_or_init(|| {
            let (mut samples, tolerance) = (Vec::new(), 1e-9 * self.size);
            self.tree.sample(&mut samples);
            let spread = samples
                .iter()
                .step_by(samples.len().div_ceil(self.most_samples).max(1));
            let corners = spread.clone().filter(|_| self.is_cut).flat_map(|sample| {
                (2..=sample.len().min(3))
                    .filter_map(|leaves| self.corner_near(sample, leaves, tolerance))
            });
            let balls = spread
                .map(|sample| self.ball_toward(sample, tolerance))
                .chain(corners);
            let mut balls: Vec<_> = balls.filter(|ball| ball.radius > -tolerance).collect();
            balls.sort_by(|a, b| b.radius.total_cmp(&a.radius));
            let mut seeds: Vec<Ball> = Vec::new();
            for ball in balls {
                let excess =
                    |seed: &Ball| distance(&seed.centre, &ball.centre) + ball.radius - seed.radius;
                if seeds.iter().all(|seed| {
                    excess(seed) > 1e-4 * self.size.min(100.0 * seed.radius) + tolerance
                }) {
                    seeds.push(ball);
                }
            }
            let stride = seeds.len().div_ceil(MOST_SEEDS).max(1);
            seeds.into_iter().step_by(stride).collect()
        })
    }

    /// A tiny ball where the nearest few leaves cut each other, by Newton's method.
    fn corner_near(&self, start: &[f64], leaves: usize, room: f64) -> Option<Ball> {
        let (mut centre, mut queries) = (Point::from_slice(start), Vec::new());
        let mut chosen = Vec::new();
        for _ in 0..8 {
            queries.clear();
            self.tree.query_leaves(&centre, &mut queries);
            if chosen.is_empty() {
                chosen = (0..queries.len()).collect();
                chosen.sort_by(|&a, &b| queries[a].depth.abs().total_cmp(&queries[b].depth.abs()));
                chosen.truncate(leaves);
            }
            // Each move is across the earlier normals, so it keeps what they gained.
            let (from, mut normals) = (centre.clone(), Vec::<Point>::new());
            for query in chosen.iter().map(|&leaf| &queries[leaf]) {
                let across = normals.iter().fold(query.inward.clone(), |rest, normal| {
                    along(&rest, -dot(&rest, normal), normal)
                });
                let shortfall =
                    room - query.depth - dot(&along(&centre, -1.0, &from), &query.inward);
                centre = along(&centre, shortfall / dot(&across, &across), &across);
                normals.push(unit(&across));
            }
            match distance(&from, &centre) {
                step if step < 0.1 * room => break,
                step if step < 0.3 * self.size => {}
                _ => return None,
            }
        }
        let radius = self.depth(&centre);
        (radius > 0.0 && radius < 2.0 * room).then_some(Ball { centre, radius })
    }

    /// A large ball that comes as near to `point`, or holds it as deeply, as any ball can, to
    /// within about `tolerance`.
    pub fn ball_toward(&self, point: &[f64], tolerance: f64) -> Ball {
        let mut query = self.query(point, tolerance);
        let foot = along(point, -query.depth, &query.inward);
        let mut least = Ball {
            centre: point.into(),
            radius: query.depth,
        };
        if query.depth <= 0.0 {
            least = Ball {
                centre: foot.clone(),
                radius: 0.0,
            };
            if self.is_cut {
                // A thin part has room only for a far smaller ball.
                for room in [
                    0.25 * tolerance,
                    1e-3 * tolerance,
                    (1e-12 * self.size).min(tolerance),
                ] {
                    let turned_a_corner;
                    (least, turned_a_corner) = self.enter(point, &query, room);
                    query.sharp |= turned_a_corner;
                    if least.radius > 0.0 {
                        break;
                    }
                }
            }
            if query.sharp {
                return least;
            }
        }
        self.grow(&foot, &query.inward, least.radius, tolerance)
            .unwrap_or(least)
    }

    /// A ball near this one that is clearly inside, and reaches at most `allowance` less far.
    /// If there is none, the ball as it is measured anew.
    pub fn steady(&self, ball: &Ball, allowance: f64) -> Ball {
        let query = self.tree.query(&ball.centre);
        let room = 0.25 * allowance;
        let rooms = [room, 0.1 * room, 1e-3 * room]
            .into_iter()
            .take_while(|&room| query.depth < room);
        let moved = rooms
            .map(|room| self.enter(&ball.centre, &query, room).0)
            .find(|moved| {
                moved.radius > query.depth.max(0.0)
                    && distance(&moved.centre, &ball.centre) - moved.radius < allowance
            });
        moved.unwrap_or_else(|| Ball {
            centre: ball.centre.clone(),
            radius: query.depth.min(ball.radius.max(room)),
        })
    }

    /// Steps `room` deep inside from a point outside, by projecting on the last two tangent
    /// planes. Also says whether one plane was not enough.
    fn enter(&self, point: &[f64], first: &DepthQuery, room: f64) -> (Ball, bool) {
        let mut plane = (first.inward.clone(), room - first.depth);
        let mut centre = along(point, plane.1, &plane.0);
        for step in 0.. {
            let query = self.query(&centre, 4.0 * room);
            if query.depth > 0.25 * room || step == MOST_ENTERING_STEPS {
                return (
                    Ball {
                        centre,
                        radius: query.depth,
                    },
                    step > 0,
                );
            }
            // Each plane is a normal, and how far `point` must move along it.
            let shortfall = dot(&along(&centre, -1.0, point), &query.inward) + room - query.depth;
            let cosine = dot(&plane.0, &query.inward);
            let determinant = 1.0 - cosine * cosine;
            let old = (plane.1 - cosine * shortfall) / determinant;
            let new = (shortfall - cosine * plane.1) / determinant;
            centre = match determinant > 1e-14 && old > 0.0 && new > 0.0 {
                true => along(&along(point, old, &plane.0), new, &query.inward),
                false => along(&centre, room - query.depth, &query.inward),
            };
            plane = (query.inward, shortfall);
        }
        (
            Ball {
                centre,
                radius: f64::NEG_INFINITY,
            },
            true,
        )
    }

    /// Shrinks a ball that is tangent at `foot` until it fits, unless it gets under `least`.
    fn grow(&self, foot: &[f64], inward: &[f64], least: f64, tolerance: f64) -> Option<Ball> {
        let mut radius = self.largest;
        for step in 0..10 {
            if radius <= least {
                break;
            }
            let centre = along(foot, radius, inward);
            let query = self.query(&centre, tolerance);
            if query.depth >= radius - tolerance && query.depth > 0.0 {
                return Some(Ball {
                    centre,
                    radius: query.depth.min(radius),
                });
            }
            // The next ball passes through the point that stopped this one.
            let chord = along(&along(&centre, -query.depth, &query.inward), -1.0, foot);
            let through = dot(&chord, &chord) / (2.0 * dot(&chord, inward));
            let haste = SHRINK_FACTORS[step.min(SHRINK_FACTORS.len() - 1)];
            radius = if through > 0.0 && through < radius {
                haste * through
            } else {
                0.3 * radius
            };
        }
        None
    }
}
