//! What is left of a solid's definition within one cell.

use geost_interval::Interval;

use super::slope::{Slope, best_multipliers, clamped, onto_edge, projected};
use super::{exactly, length};
use crate::number::Floats;
use crate::solid::Sense;
use crate::tuning::{MOST_COMPARED, MOST_NORMALS};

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

    fn slope(&self) -> Option<&Slope> {
        match self {
            Self::Curved { slope, .. } => slope.as_deref(),
            _ => None,
        }
    }

    /// Joins bounds on the half-spaces into one on the whole. `bound` is given none for the bare
    /// cell, and two for an edge.
    fn reach_by(&self, bound: &impl Fn(&[&Slope]) -> f64) -> f64 {
        match self {
            Self::All(members) => members
                .iter()
                .map(|member| member.reach_by(bound))
                .chain(edges(members).map(|edge| bound(&edge)))
                .fold(f64::INFINITY, f64::min),
            Self::Any(members) => members
                .iter()
                .map(|member| member.reach_by(bound))
                .fold(f64::NEG_INFINITY, f64::max),
            _ => bound(self.slope().as_slice()),
        }
    }

    /// About the greatest `direction·p` in a cell with these radii.
    pub(super) fn reach(&self, radii: &[f64], direction: &[f64]) -> f64 {
        self.reach_by(&|slopes| best_multipliers(slopes, radii, direction).1)
    }

    /// A proved bound on the same, for every direction in a box.
    pub(super) fn proved_reach(&self, radii: &[f64], direction: &[Interval]) -> f64 {
        let guess: Floats = direction.iter().map(Interval::mid).collect();
        self.reach_by(&|slopes| {
            let multipliers = best_multipliers(slopes, radii, &guess).0.map(exactly);
            let weighed = |part: &dyn Fn(&Slope) -> f64| {
                let terms = slopes.iter().zip(multipliers);
                terms.fold(Interval::ZERO, |sum, (slope, multiplier)| {
                    sum + multiplier * exactly(part(slope))
                })
            };
            let along = |axis: usize| {
                (direction[axis] - weighed(&|slope| slope.normal[axis])).abs()
                    * exactly(radii[axis])
            };
            (0..radii.len())
                .fold(weighed(&|slope| slope.outer), |sum, axis| sum + along(axis))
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
                let near = twice.fold(point.into(), |point: Floats, member| {
                    member.pulled_in(radii, &point, inset)
                });
                // Between the faces of a sharp edge, those projections would take very long.
                edges(members).fold(near, |near, edge| {
                    onto_edge(&near, edge, inset).unwrap_or(near)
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

    /// Whether it is bounded by several surfaces at once.
    pub(super) fn has_edge(&self) -> bool {
        match self {
            Self::Any(members) => members.iter().any(Self::has_edge),
            _ => matches!(self, Self::All(_)),
        }
    }

    /// Whether surfaces meet in it at a corner that sticks out, which `reach` rounds off. It
    /// follows the edge between two.
    pub(super) fn has_corner(&self) -> bool {
        match self {
            Self::Any(members) => members.iter().any(Self::has_corner),
            Self::All(members) => members.len() > 2 || edges(members).next().is_none(),
            _ => false,
        }
    }
}

/// Each two of the first few half-spaces of an intersection.
fn edges(members: &[Term]) -> impl Iterator<Item = [&Slope; 2]> {
    let slopes = || members.iter().filter_map(Term::slope).take(MOST_NORMALS);
    (slopes().enumerate()).flat_map(move |(rank, a)| slopes().take(rank).map(move |b| [a, b]))
}
