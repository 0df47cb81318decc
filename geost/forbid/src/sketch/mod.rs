//! Solids in plain doubles. A sketch proposes inscribed balls, and proves nothing.

mod balls;
mod level_set;
mod path;
mod table;

pub use balls::{Ball, Sdf};
use geost_interval::{Interval, Scalar};
use level_set::LevelSet;
pub(super) use level_set::Levels;
use path::Path;

use super::numbers::{
    Point, along, axis_vector, best_by, distance, ends, middles, norm, scaled, unit,
};
use super::solid::{IntervalShape, Rounded, Side, multiplier};

/// How a point lies to the nearest piece of boundary.
#[derive(Clone, Debug)]
struct Probe {
    /// The distance to it, negative outside.
    depth: f64,
    /// The direction in which the depth grows.
    inward: Point,
    /// Whether it is a corner or a ridge, at which no ball fits.
    sharp: bool,
}

impl Probe {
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

#[derive(Debug)]
enum Figure {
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
    Union(Vec<Figure>),
    Intersection(Vec<Figure>),
    Complement(Box<Figure>),
}

impl Figure {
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
            IntervalShape::Outline(outline) => Self::Path(Path::of(outline)),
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
    fn probe(&self, point: &[f64]) -> Probe {
        let pick = |parts: &[Self], sign: f64| {
            let best = best_by(parts.iter().map(|part| part.probe(point)), |probe| {
                sign * probe.depth
            });
            best.map_or_else(|| Probe::nowhere(point.len()), |(probe, _)| probe)
        };
        match self {
            Self::Rounded { lo, hi, radius } => probe_rounded(lo, hi, *radius, point),
            Self::Cylinder {
                centre,
                radius,
                half_height,
            } => {
                let offset = along(point, -1.0, centre);
                let (radial, flat) = (unit(&offset[..2]), [norm(&offset[..2]), offset[2]]);
                let probe = probe_rounded(
                    &[-radius, -half_height],
                    &[*radius, *half_height],
                    0.0,
                    &flat,
                );
                let [across, up] = [probe.inward[0], probe.inward[1]];
                Probe {
                    inward: Point::from_buf([across * radial[0], across * radial[1], up]),
                    ..probe
                }
            }
            Self::Ellipsoid { centre, radii } => {
                probe_ellipsoid(radii, &along(point, -1.0, centre))
            }
            Self::Path(path) => path.probe([point[0], point[1]]),
            Self::LevelSet(level_set) => level_set.probe(point),
            Self::Union(parts) => pick(parts, 1.0),
            Self::Intersection(parts) => pick(parts, -1.0),
            Self::Complement(figure) => figure.probe(point).flipped(),
        }
    }

    /// Adds a probe of each leaf, facing the way that this figure does.
    fn probe_leaves(&self, point: &[f64], probes: &mut Vec<Probe>) {
        match self {
            Self::Union(parts) | Self::Intersection(parts) => {
                parts
                    .iter()
                    .for_each(|part| part.probe_leaves(point, probes));
            }
            Self::Complement(figure) => {
                let first = probes.len();
                figure.probe_leaves(point, probes);
                probes[first..]
                    .iter_mut()
                    .for_each(|probe| *probe = probe.clone().flipped());
            }
            Self::LevelSet(level_set) => probes.extend(level_set.probe_surfaces(point)),
            _ => probes.push(self.probe(point)),
        }
    }

    /// Adds points beside the boundary of each leaf, with one just off each corner.
    fn sample(&self, samples: &mut Vec<Point>) {
        let mut around = |lo: &[f64], hi: &[f64], pad: &[f64]| {
            let lattice = surface_lattice(&along(lo, -1.0, pad), &along(hi, 1.0, pad));
            samples.extend(lattice.iter().map(|point| {
                let probe = self.probe(point);
                along(point, -0.999 * probe.depth, &probe.inward)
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
            Self::Complement(figure) => figure.sample(samples),
        }
    }

    /// Whether leaves cut each other, so that one probe need not find the boundary.
    fn is_cut(&self) -> bool {
        match self {
            Self::Intersection(_) | Self::LevelSet(_) => true,
            Self::Union(parts) => parts.iter().any(Self::is_cut),
            Self::Complement(figure) => figure.is_cut(),
            _ => false,
        }
    }
}

fn probe_rounded(lo: &[f64], hi: &[f64], radius: f64, point: &[f64]) -> Probe {
    let mut toward = Point::from_slice(point);
    for (k, step) in toward.iter_mut().enumerate() {
        *step = step.max(lo[k]).min(hi[k]) - *step;
    }
    let gap = norm(&toward);
    if gap > 0.0 {
        let sharp = radius == 0.0 && toward.iter().filter(|step| **step != 0.0).count() > 1;
        return Probe {
            depth: radius - gap,
            inward: scaled(&toward, gap.recip()),
            sharp,
        };
    }
    let faces =
        (0..point.len()).flat_map(|k| [(k, 1.0, point[k] - lo[k]), (k, -1.0, hi[k] - point[k])]);
    match best_by(faces, |face| -face.2) {
        Some(((axis, sign, depth), _)) => Probe {
            depth: radius + depth,
            inward: axis_vector(point.len(), axis, sign),
            sharp: false,
        },
        None => Probe::nowhere(point.len()),
    }
}

fn probe_ellipsoid(radii: &[f64], point: &[f64]) -> Probe {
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
    Probe {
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
