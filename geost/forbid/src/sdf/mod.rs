//! Signed distance fields in doubles. They propose inscribed balls, and prove nothing.

mod balls;
mod level_set;
mod levels;
mod path;
mod table;
mod tuning;

pub use balls::{Ball, Sdf};
use geost_interval::{Interval, Scalar};
use level_set::LevelSet;
pub(super) use levels::Levels;
use path::Path;

use super::numbers::{
    Point, along, axis_vector, best_by, distance, ends, middle, middles, norm, scaled, unit,
};
use super::solid::{IntervalShape, Rounded, Side, multiplier};

/// How a point lies to the nearest piece of boundary.
#[derive(Clone, Debug)]
struct DepthQuery {
    /// The distance to it, negative outside.
    depth: f64,
    /// The direction in which the depth grows.
    inward: Point,
    /// Whether it is a corner or a ridge, at which no ball fits.
    sharp: bool,
}

impl DepthQuery {
    fn flipped(self) -> Self {
        Self {
            depth: -self.depth,
            inward: scaled(&self.inward, -1.0),
            sharp: self.sharp,
        }
    }

    /// Far outside everything.
    fn nowhere(dimensions: usize) -> Self {
        Self {
            depth: f64::NEG_INFINITY,
            inward: axis_vector(dimensions, 0, 1.0),
            sharp: true,
        }
    }
}

/// Primitives, combined by the least or the greatest of their depths.
#[derive(Debug)]
enum SdfTree {
    Rounded {
        lo: Point,
        hi: Point,
        radius: f64,
    },
    Cylinder {
        centre: Point,
        radius: f64,
        half_height: f64,
    },
    Ellipsoid {
        centre: Point,
        radii: Point,
    },
    Path(Path),
    LevelSet(Box<LevelSet>),
    Union(Vec<SdfTree>),
    Intersection(Vec<SdfTree>),
    Complement(Box<SdfTree>),
}

impl SdfTree {
    /// One side of a solid, with uncertain sizes taken so that the side is small.
    fn of<T: Scalar>(solid: &IntervalShape<T>, side: Side) -> Self {
        let outside = side == Side::Outside;
        let size = |measure: &Interval<T>| ends(measure)[usize::from(outside)];
        let rounded = |solid: &Rounded<T>| Self::Rounded {
            lo: solid
                .lo
                .iter()
                .map(|lo| ends(lo)[usize::from(!outside)])
                .collect(),
            hi: solid.hi.iter().map(size).collect(),
            radius: size(&solid.radius),
        };
        let inside = match solid {
            IntervalShape::Rounded(solid) => rounded(solid),
            IntervalShape::Cylinder {
                centre,
                radius,
                half_height,
            } => Self::Cylinder {
                centre: middles(centre),
                radius: size(radius),
                half_height: size(half_height),
            },
            IntervalShape::Ellipsoid(ellipsoid) => Self::Ellipsoid {
                centre: middles(&ellipsoid.centre),
                radii: ellipsoid.rough_radii(side),
            },
            IntervalShape::Outline(outline) => {
                let corners = outline
                    .edges
                    .iter()
                    .map(|edge| (edge.from.each_ref().map(middle), middle(&edge.bulge)));
                Self::Path(Path::new(corners))
            }
            IntervalShape::Implicit(implicit) => {
                let level_set = Self::LevelSet(Box::new(LevelSet::of(implicit)));
                Self::Intersection(vec![rounded(&implicit.bounds), level_set])
            }
            IntervalShape::Union(parts) => {
                let parts = parts.iter().map(|part| Self::of(part, side)).collect();
                return if outside {
                    Self::Intersection(parts)
                } else {
                    Self::Union(parts)
                };
            }
            IntervalShape::Cut { base, holes } => {
                let holes = holes.iter().map(|hole| Self::of(hole, side.opposite()));
                let parts = std::iter::once(Self::of(base, side)).chain(holes).collect();
                return if outside {
                    Self::Union(parts)
                } else {
                    Self::Intersection(parts)
                };
            }
        };
        if outside {
            Self::Complement(Box::new(inside))
        } else {
            inside
        }
    }

    /// Exact for a leaf. Near the corners that two leaves make, the magnitude comes out too small.
    fn query(&self, point: &[f64]) -> DepthQuery {
        let pick = |parts: &[Self], sign: f64| {
            let best = best_by(parts.iter().map(|part| part.query(point)), |query| {
                sign * query.depth
            });
            best.map_or_else(|| DepthQuery::nowhere(point.len()), |(query, _)| query)
        };
        match self {
            Self::Rounded { lo, hi, radius } => query_rounded(lo, hi, *radius, point),
            Self::Cylinder {
                centre,
                radius,
                half_height,
            } => {
                let offset = along(point, -1.0, centre);
                let (radial, flat) = (unit(&offset[..2]), [norm(&offset[..2]), offset[2]]);
                let query = query_rounded(
                    &[-radius, -half_height],
                    &[*radius, *half_height],
                    0.0,
                    &flat,
                );
                let [across, up] = [query.inward[0], query.inward[1]];
                DepthQuery {
                    inward: Point::from_buf([across * radial[0], across * radial[1], up]),
                    ..query
                }
            }
            Self::Ellipsoid { centre, radii } => {
                query_ellipsoid(radii, &along(point, -1.0, centre))
            }
            Self::Path(path) => path.query([point[0], point[1]]),
            Self::LevelSet(level_set) => level_set.query(point),
            Self::Union(parts) => pick(parts, 1.0),
            Self::Intersection(parts) => pick(parts, -1.0),
            Self::Complement(tree) => tree.query(point).flipped(),
        }
    }

    /// Adds a query of each leaf, facing the way that this tree does.
    fn query_leaves(&self, point: &[f64], queries: &mut Vec<DepthQuery>) {
        match self {
            Self::Union(parts) | Self::Intersection(parts) => {
                parts
                    .iter()
                    .for_each(|part| part.query_leaves(point, queries));
            }
            Self::Complement(tree) => {
                let first = queries.len();
                tree.query_leaves(point, queries);
                queries[first..]
                    .iter_mut()
                    .for_each(|query| *query = query.clone().flipped());
            }
            Self::LevelSet(level_set) => queries.extend(level_set.query_surfaces(point)),
            _ => queries.push(self.query(point)),
        }
    }

    /// Adds points beside the boundary of each leaf, with one just off each corner.
    fn sample(&self, samples: &mut Vec<Point>) {
        let mut around = |lo: &[f64], hi: &[f64], pad: &[f64]| {
            let lattice = surface_lattice(&along(lo, -1.0, pad), &along(hi, 1.0, pad));
            samples.extend(lattice.iter().map(|point| {
                let query = self.query(point);
                along(point, -0.999 * query.depth, &query.inward)
            }));
        };
        match self {
            Self::Rounded { lo, hi, radius } => {
                around(
                    lo,
                    hi,
                    &Point::from_elem(1.001 * radius + 1e-3 * distance(lo, hi), lo.len()),
                );
            }
            Self::Cylinder {
                centre,
                radius,
                half_height,
            } => {
                around(
                    centre,
                    centre,
                    &scaled(&[*radius, *radius, *half_height], 1.001),
                );
            }
            Self::Ellipsoid { centre, radii } => around(centre, centre, &scaled(radii, 1.001)),
            Self::Path(path) => path.sample(samples),
            Self::LevelSet(level_set) => level_set.sample(samples),
            Self::Union(parts) | Self::Intersection(parts) => {
                parts.iter().for_each(|part| part.sample(samples));
            }
            Self::Complement(tree) => tree.sample(samples),
        }
    }

    /// Whether leaves cut each other, so that one query need not find the boundary.
    fn is_cut(&self) -> bool {
        match self {
            Self::Intersection(_) | Self::LevelSet(_) => true,
            Self::Union(parts) => parts.iter().any(Self::is_cut),
            Self::Complement(tree) => tree.is_cut(),
            _ => false,
        }
    }
}

fn query_rounded(lo: &[f64], hi: &[f64], radius: f64, point: &[f64]) -> DepthQuery {
    let mut toward = Point::from_slice(point);
    for (k, step) in toward.iter_mut().enumerate() {
        *step = step.max(lo[k]).min(hi[k]) - *step;
    }
    let gap = norm(&toward);
    if gap > 0.0 {
        let sharp = radius == 0.0 && toward.iter().filter(|step| **step != 0.0).count() > 1;
        return DepthQuery {
            depth: radius - gap,
            inward: scaled(&toward, gap.recip()),
            sharp,
        };
    }
    let faces =
        (0..point.len()).flat_map(|k| [(k, 1.0, point[k] - lo[k]), (k, -1.0, hi[k] - point[k])]);
    match best_by(faces, |face| -face.2) {
        Some(((axis, sign, depth), _)) => DepthQuery {
            depth: radius + depth,
            inward: axis_vector(point.len(), axis, sign),
            sharp: false,
        },
        None => DepthQuery::nowhere(point.len()),
    }
}

fn query_ellipsoid(radii: &[f64], point: &[f64]) -> DepthQuery {
    let t = multiplier(radii, point);
    let mut foot: Point = radii
        .iter()
        .zip(point)
        .map(|(a, p)| a * a * p / (a * a + t))
        .collect();
    // On the medial axis the shortest axis takes up what the others leave.
    let missing = 1.0
        - foot
            .iter()
            .zip(radii)
            .map(|(q, a)| (q / a).powi(2))
            .sum::<f64>();
    if let Some((k, _)) = best_by(0..radii.len(), |&k| -radii[k]).filter(|_| missing > 1e-9) {
        foot[k] = (foot[k].powi(2) + missing * radii[k].powi(2))
            .sqrt()
            .copysign(point[k]);
    }
    let gradient: Point = foot.iter().zip(radii).map(|(q, a)| -q / (a * a)).collect();
    DepthQuery {
        depth: distance(point, &foot).copysign(-t),
        inward: unit(&gradient),
        sharp: false,
    }
}

/// Points on the faces of a box: a lattice in few dimensions, and the centres of the faces in many.
fn surface_lattice(lo: &[f64], hi: &[f64]) -> Vec<Point> {
    let dimensions = lo.len();
    let at = |share: &dyn Fn(usize) -> f64| {
        (0..dimensions)
            .map(|k| lo[k] + share(k) * (hi[k] - lo[k]))
            .collect()
    };
    let steps: usize = match dimensions {
        2 => 4,
        1 | 3 | 4 => 2,
        _ => {
            let faces = (0..dimensions).flat_map(|axis| [(axis, 0.0), (axis, 1.0)]);
            return faces
                .map(|(axis, end)| at(&|k| if k == axis { end } else { 0.5 }))
                .collect();
        }
    };
    let digit = |index: usize, k: usize| index / (steps + 1).pow(k as u32) % (steps + 1);
    (0..(steps + 1).pow(dimensions as u32))
        .filter(|&index| (0..dimensions).any(|k| digit(index, k) % steps == 0))
        .map(|index| at(&|k| digit(index, k) as f64 / steps as f64))
        .collect()
}
