//! What is left of a solid's definition within one cell.

use geost_interval::Interval;

use super::{dot, exactly, length};
use crate::number::Floats;
use crate::solid::Sense;
use crate::tuning::MOST_COMPARED;

/// It is right at all points but a set of no volume.
#[derive(Clone)]
pub(super) enum Term {
    Constant(bool),
    Wall(Wall),
    Curved {
        function: usize,
        sense: Sense,
        slope: Option<Box<Slope>>,
    },
    Outline {
        area: usize,
        outside: bool,
    },
    All(Vec<Term>),
    Any(Vec<Term>),
}

/// One side of a plane across an axis.
#[derive(Clone, Copy)]
pub(super) struct Wall {
    pub axis: usize,
    /// Its place among the solid's planes on that axis.
    pub rank: usize,
    pub below: bool,
}

/// Half-spaces that hem in one side of a surface. Points are offsets from the cell's centre.
#[derive(Clone)]
pub(super) struct Slope {
    pub normal: Floats,
    /// The side lies within `normal·p <= outer`.
    pub outer: f64,
    /// It holds about all of `normal·p < inner`.
    pub inner: f64,
    /// What each axis adds to the difference between the two.
    pub errors: Floats,
    /// Whether the function is strictly monotone along some axis, so that its zeros are thin.
    pub is_steep: bool,
}

impl Term {
    pub(super) fn joined(all: bool, members: impl IntoIterator<Item = Self>) -> Self {
        let mut kept = Vec::new();
        for member in members {
            match member {
                Self::Constant(value) if value == all => {}
                Self::Constant(_) => return member,
                Self::All(inner) if all => kept.extend(inner),
                Self::Any(inner) if !all => kept.extend(inner),
                _ => kept.push(member),
            }
        }
        let has_seam = || {
            kept.iter()
                .enumerate()
                .any(|(position, a)| kept[..position].iter().any(|b| a.is_other_side_of(b)))
        };
        match kept.len() {
            0 => Self::Constant(all),
            1 => kept.swap_remove(0),
            count if count <= MOST_COMPARED && has_seam() => Self::Constant(!all),
            _ if all => Self::All(kept),
            _ => Self::Any(kept),
        }
    }

    fn is_other_side_of(&self, other: &Self) -> bool {
        match (self, other) {
            (
                Self::Outline {
                    area: a,
                    outside: one,
                },
                Self::Outline {
                    area: b,
                    outside: two,
                },
            ) => a == b && one != two,
            (
                Self::Curved {
                    function: a,
                    sense: one,
                    slope,
                },
                Self::Curved {
                    function: b,
                    sense: two,
                    ..
                },
            ) if a == b => {
                let is_thin =
                    slope.as_ref().is_some_and(|slope| slope.is_steep) || one.zero.is_none();
                *two == one.flipped_if(true) || (one.positive != two.positive && is_thin)
            }
            _ => false,
        }
    }

    pub(super) fn visit_leaves<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        match self {
            Self::All(members) | Self::Any(members) => {
                members.iter().for_each(|member| member.visit_leaves(visit))
            }
            leaf => visit(leaf),
        }
    }

    /// The walls that every point of it is behind.
    pub(super) fn binding_walls(&self) -> impl Iterator<Item = Wall> {
        let members = if let Self::All(members) = self {
            members
        } else {
            std::slice::from_ref(self)
        };
        members.iter().filter_map(|member| {
            if let Self::Wall(wall) = member {
                Some(*wall)
            } else {
                None
            }
        })
    }

    /// Joins bounds on the half-spaces into one on the whole. `bound(None)` is for the bare cell.
    fn reach_by(&self, bound: &impl Fn(Option<&Slope>) -> f64) -> f64 {
        match self {
            Self::All(members) => members
                .iter()
                .map(|member| member.reach_by(bound))
                .fold(f64::INFINITY, f64::min),
            Self::Any(members) => members
                .iter()
                .map(|member| member.reach_by(bound))
                .fold(f64::NEG_INFINITY, f64::max),
            Self::Curved { slope, .. } => bound(slope.as_deref()),
            _ => bound(None),
        }
    }

    /// About the greatest `direction·p` in a cell with these radii.
    pub(super) fn reach(&self, radii: &[f64], direction: &[f64]) -> f64 {
        self.reach_by(&|slope| best_multiplier(slope, radii, direction).1)
    }

    /// A proved bound on the same, for every direction in a box.
    pub(super) fn proved_reach(&self, radii: &[f64], direction: &[Interval]) -> f64 {
        let guess: Floats = direction.iter().map(Interval::mid).collect();
        self.reach_by(&|slope| {
            let multiplier = exactly(best_multiplier(slope, radii, &guess).0);
            let along = |axis: usize| {
                let normal = slope.map_or(0.0, |slope| slope.normal[axis]);
                (direction[axis] - multiplier * exactly(normal)).abs() * exactly(radii[axis])
            };
            let level = multiplier * exactly(slope.map_or(0.0, |slope| slope.outer));
            (0..radii.len())
                .fold(level, |sum, axis| sum + along(axis))
                .hi()
        })
    }

    /// About the point of the cell nearest to `point` that is inside by `inset` or more.
    pub(super) fn pulled_in(&self, radii: &[f64], point: &[f64], inset: f64) -> Floats {
        let limits = || -> Floats {
            radii
                .iter()
                .map(|radius| radius - inset.min(0.5 * radius))
                .collect()
        };
        match self {
            Self::All(members) => {
                let twice = members.iter().cycle().take(2 * members.len());
                twice.fold(point.into(), |point, member| {
                    member.pulled_in(radii, &point, inset)
                })
            }
            Self::Any(members) => {
                let moved = |to: &Floats| {
                    to.iter()
                        .zip(point)
                        .map(|(a, b)| (a - b).powi(2))
                        .sum::<f64>()
                };
                let options = members
                    .iter()
                    .map(|member| member.pulled_in(radii, point, inset));
                options
                    .min_by(|a, b| moved(a).total_cmp(&moved(b)))
                    .unwrap_or_default()
            }
            Self::Curved {
                slope: Some(slope), ..
            } => projected(
                point,
                &limits(),
                &slope.normal,
                slope.inner - inset * length(&slope.normal),
            ),
            _ => clamped(point.iter().copied(), &limits()),
        }
    }

    /// Whether two surfaces meet in it at a corner that sticks out, which `reach` rounds off.
    pub(super) fn has_corner(&self) -> bool {
        match self {
            Self::Any(members) => members.iter().any(Self::has_corner),
            _ => matches!(self, Self::All(_)),
        }
    }
}

fn clamped(point: impl Iterator<Item = f64>, limits: &[f64]) -> Floats {
    point
        .zip(limits)
        .map(|(entry, &limit)| entry.min(limit).max(-limit))
        .collect()
}

/// The point of a box with `normal·p <= level` that is nearest to `point`; if there is none, one
/// just outside the box.
///
/// It is `point - t·normal`, clamped, for some `t >= 0`, and its height is piecewise linear in `t`.
fn projected(point: &[f64], limits: &[f64], normal: &[f64], level: f64) -> Floats {
    let at = |step: f64| {
        clamped(
            point
                .iter()
                .zip(normal)
                .map(|(entry, along)| entry - step * along),
            limits,
        )
    };
    let (mut above, mut below) = ((0.0, dot(normal, &at(0.0)) - level), (f64::INFINITY, 0.0));
    if above.1 <= 0.0 {
        return at(0.0);
    }
    let bends = (0..point.len()).flat_map(|axis| {
        [-1.0, 1.0].map(|side| (point[axis] + side * limits[axis]) / normal[axis])
    });
    for step in bends {
        if above.0 < step && step < below.0 {
            let height = dot(normal, &at(step)) - level;
            *(if height > 0.0 { &mut above } else { &mut below }) = (step, height);
        }
    }
    if below.0.is_finite() {
        return at(above.0 + (below.0 - above.0) * above.1 / (above.1 - below.1));
    }
    let rest = above.1 / dot(normal, normal).max(f64::MIN_POSITIVE);
    at(above.0)
        .iter()
        .zip(normal)
        .map(|(entry, along)| entry - rest * along)
        .collect()
}

/// For any `λ >= 0`, `direction·p` is at most `λ·outer + Σ |directionᵢ - λ·normalᵢ|·radiusᵢ`. The
/// least such bound is at zero or where a term vanishes. Gives that `λ` and about that bound.
fn best_multiplier(slope: Option<&Slope>, radii: &[f64], direction: &[f64]) -> (f64, f64) {
    let mut best = (
        0.0,
        direction
            .iter()
            .zip(radii)
            .map(|(entry, radius)| entry.abs() * radius)
            .sum(),
    );
    let Some(Slope { normal, outer, .. }) = slope else {
        return best;
    };
    for multiplier in direction
        .iter()
        .zip(normal)
        .map(|(entry, normal)| entry / normal)
        .filter(|&multiplier| multiplier > 0.0)
    {
        let terms = (0..radii.len())
            .map(|axis| (direction[axis] - multiplier * normal[axis]).abs() * radii[axis]);
        let bound = multiplier * outer + terms.sum::<f64>();
        if bound < best.1 && bound.is_finite() {
            best = (multiplier, bound);
        }
    }
    best
}
