//! The common part of two areas.
//!
//! Each boundary is cut where it meets the other. A piece then lies inside the other area, outside
//! it, or along its boundary, and one point of it tells which.

use std::collections::BTreeMap;

use geost_interval::Interval;

use super::area::BoundaryEdge;
use super::{Area, Curve};
use crate::box_tree::meet;
use crate::effort::Effort;
use crate::motion::{IntervalBox, Motion};
use crate::number::{Decision, Levels, Real, Undecided, Vector, either};
use crate::pair::{Clash, Outcome, Pair};
use crate::tuning::{MOST_MEASURED, PIECE_SAMPLE};

/// Visits the pairs of edges that may be within `reach`, the second moved to the first's frame,
/// for as long as `visit` says to go on.
pub(super) fn near_edges(
    [first, second]: [&Area; 2],
    to_first: &Motion,
    reach: f64,
    effort: &Effort<'_>,
    mut visit: impl FnMut([usize; 2], [&Curve; 2]) -> Decision<bool>,
) -> Decision<()> {
    for other in second
        .index()
        .find(|bounds| first.near(&to_first.bounds(bounds), reach).next().is_some())
    {
        effort.spend(1)?;
        let moved = second.edges()[other].curve.moved(to_first);
        for edge in first.index().find(|bounds| moved.may_reach(bounds, reach)) {
            let curve = &first.edges()[edge].curve;
            effort.spend(1)?;
            if curve.may_approach(&moved, reach) && !visit([edge, other], [curve, &moved])? {
                return Ok(());
            }
        }
    }
    Ok(())
}

/// What the other boundary does to one edge.
#[derive(Default)]
struct Cuts {
    parameters: Vec<Real>,
    /// Its edges on the same carrier, and whether the two areas are on the same side of that.
    twins: Vec<(usize, bool)>,
}

/// One boundary, cut by the other.
struct Side<'a> {
    own: &'a Area,
    other: &'a Area,
    to_other: &'a Motion,
    cuts: BTreeMap<usize, Cuts>,
    /// Whether a stretch of both boundaries counts for this one.
    keeps_shared: bool,
}

fn sides<'a>(
    [first, second]: [&'a Area; 2],
    [to_first, to_second]: [&'a Motion; 2],
    effort: &Effort<'_>,
) -> Decision<[Side<'a>; 2]> {
    let side = |own, other, to_other, keeps_shared| Side {
        own,
        other,
        to_other,
        cuts: BTreeMap::new(),
        keeps_shared,
    };
    let mut sides = [
        side(first, second, to_second, true),
        side(second, first, to_first, false),
    ];
    let flipped = first.outside ^ second.outside ^ to_first.turn.is_mirror();
    near_edges(
        [first, second],
        to_first,
        0.0,
        effort,
        |edges, [curve, other]| {
            let contacts = curve.contacts(other)?;
            if contacts.parameters.iter().any(|found| !found.is_empty()) {
                for (which, parameters) in contacts.parameters.into_iter().enumerate() {
                    let cuts = sides[which].cuts.entry(edges[which]).or_default();
                    // Carriers that almost coincide leave little of a root's enclosure.
                    cuts.parameters
                        .extend(parameters.iter().map(|parameter| parameter.sharpened(1e-6)));
                    cuts.twins.extend(
                        contacts
                            .same_way
                            .map(|same_way| (edges[1 - which], same_way != flipped)),
                    );
                }
            }
            Ok(true)
        },
    )?;
    Ok(sides)
}

impl Side<'_> {
    /// The pieces of an edge in order, each with whether it bounds the common part.
    fn pieces(&self, edge: usize, effort: &Effort<'_>) -> Decision<Vec<([Real; 2], bool)>> {
        let curve = &self.own.edges()[edge].curve;
        let cuts = self.cuts.get(&edge);
        if cuts.is_none()
            && !meet(
                &self.to_other.bounds(&curve.bounds),
                &self.other.index().bounds(),
            )
        {
            return Ok(vec![(curve.range.clone(), self.other.outside)]);
        }
        let mut levels = Levels::default();
        for parameter in curve
            .range
            .iter()
            .chain(cuts.iter().flat_map(|cuts| &cuts.parameters))
        {
            levels.insert(parameter)?;
        }
        let piece = |ends: &[Real]| {
            effort.spend(2)?;
            let point =
                self.to_other
                    .point(&curve.at(&inner_parameter(&ends[0], &ends[1], PIECE_SAMPLE)));
            let range = [ends[0].clone(), ends[1].clone()];
            for &(twin, same_side) in cuts.iter().flat_map(|cuts| &cuts.twins) {
                if self.other.edges()[twin].curve.locate(&point).0? {
                    return Ok((range, same_side && self.keeps_shared));
                }
            }
            Ok((range, self.other.contains(&point)?))
        };
        levels.values().windows(2).map(piece).collect()
    }

    /// The edges that may lie in the other area.
    fn exposed_edges(&self, to_own: &Motion) -> impl Iterator<Item = usize> {
        let reach = to_own.bounds(&self.other.index().bounds());
        self.own.index().meeting(if self.other.outside {
            [Interval::ENTIRE; 2]
        } else {
            [reach[0], reach[1]]
        })
    }

    /// An edge that meets nothing is on the same side as its neighbours, so only the edges that
    /// are cut and one of each chain are looked at.
    fn has_common_piece(&self, to_own: &Motion, effort: &Effort<'_>) -> Decision<bool> {
        let edges = self.own.edges();
        let seeds = self
            .exposed_edges(to_own)
            .filter(|&edge| edge == 0 || edges[edge - 1].chain != edges[edge].chain);
        let mut verdict = Ok(false);
        for edge in self.cuts.keys().copied().chain(seeds) {
            match self.pieces(edge, effort) {
                Ok(pieces) if pieces.iter().any(|(_, is_common)| *is_common) => return Ok(true),
                Ok(_) => {}
                Err(Undecided) => verdict = Err(Undecided),
            }
        }
        verdict
    }

    /// About the point of this boundary that is deepest in the other area, and how deep.
    fn deepest(&self, to_own: &Motion, effort: &Effort<'_>) -> Option<(f64, Vector)> {
        let common = |edge: usize| {
            let pieces = self.pieces(edge, effort).unwrap_or_default().into_iter();
            pieces
                .filter(|(_, is_common)| *is_common)
                .map(move |(range, _)| (edge, range))
        };
        let pieces: Vec<_> = self.exposed_edges(to_own).flat_map(common).collect();
        let sampled = pieces
            .iter()
            .step_by(pieces.len().div_ceil(MOST_MEASURED).max(1));
        let points = sampled.flat_map(|(edge, [start, end])| {
            let curve = &self.own.edges()[*edge].curve;
            let inner = [0.25, 0.5, 0.75]
                .map(|share| curve.at(&(start + (end - start) * Real::from(share))));
            // At a cut the depth is zero, which is costly to find out.
            let is_corner =
                move |which: usize| ([start, end][which] - &curve.range[which]).is_evidently_zero();
            inner.into_iter().chain(
                (0..2)
                    .filter(move |&which| is_corner(which))
                    .map(|which| curve.ends[which].clone()),
            )
        });
        let depths =
            points.map(|point| (self.other.distance_to(&self.to_other.point(&point)), point));
        depths.max_by(|a, b| a.0.total_cmp(&b.0))
    }
}

/// Strictly between the two, and a double where one fits.
fn inner_parameter(start: &Real, end: &Real, share: f64) -> Real {
    let (above, below) = (start.enclosure().hi(), end.enclosure().lo());
    let guess = above + share * (below - above);
    if above < guess && guess < below {
        guess.into()
    } else {
        (start + end).half()
    }
}

/// Whether the interiors of the pair's areas meet.
pub(super) fn overlap(pair: Pair<'_>, first: &Area, second: &Area) -> Outcome {
    let (motions, effort) = ([pair.to_first, pair.to_second], pair.effort);
    let sides = sides([first, second], motions, effort)?;
    let is_common = |which: usize| sides[which].has_common_piece(motions[which], effort);
    let meet_far_away = first.outside && second.outside;
    if !(meet_far_away || either(is_common(0), || is_common(1))?) {
        return Ok(None);
    }
    pair.clash(|| {
        let effort = effort.aside(100_000);
        let own = sides[0].deepest(motions[0], &effort);
        let other = sides[1]
            .deepest(motions[1], &effort)
            .map(|(depth, point)| (depth, pair.to_first.point(&point)));
        // The wall of a container is no part of what sticks out of it.
        let found = [
            own.filter(|_| !first.outside),
            other.filter(|_| !second.outside),
        ]
        .into_iter()
        .flatten();
        let (depth, point) = found
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .unwrap_or((0.0, Vector::zero(2)));
        let depth = if depth > 0.0 {
            depth
        } else {
            common_width(pair)
        };
        Clash {
            amount: depth + pair.clearance.approximate(),
            point: point.approximate(),
        }
    })
}

/// For areas whose common part is bounded by both at once, as when they coincide.
fn common_width(pair: Pair<'_>) -> f64 {
    let moved: IntervalBox = pair.to_first.bounds(&pair.second.bounds);
    pair.first
        .bounds
        .iter()
        .zip(&moved)
        .map(|(a, b)| a.intersection(b).width())
        .fold(f64::INFINITY, f64::min)
}

impl Area {
    /// The intersection of areas that lie in one frame.
    pub(crate) fn common(areas: &[Self], effort: &Effort<'_>) -> Decision<Self> {
        let (first, second) = match areas {
            [] => return Ok(Self::new(Vec::new(), true)),
            [only] => return Ok(only.clone()),
            _ => areas.split_at(areas.len() / 2),
        };
        let (first, second, still) = (
            Self::common(first, effort)?,
            Self::common(second, effort)?,
            Motion::none(2),
        );
        let outside = first.outside && second.outside;
        let (mut edges, mut chain) = (Vec::new(), 0);
        for side in sides([&first, &second], [&still; 2], effort)? {
            let (mut kept, mut joined_to) = (Vec::new(), None);
            for (position, edge) in side.own.edges().iter().enumerate() {
                for (range, is_common) in side.pieces(position, effort)? {
                    if is_common {
                        chain += usize::from(joined_to != Some(edge.chain));
                        kept.push(BoundaryEdge {
                            curve: edge.curve.trimmed(&range),
                            chain,
                        });
                    }
                    joined_to = is_common.then_some(edge.chain);
                }
            }
            if side.own.outside == outside {
                edges.extend(kept);
            } else {
                edges.extend(kept.into_iter().rev().map(|edge| BoundaryEdge {
                    curve: edge.curve.reversed(),
                    ..edge
                }));
            }
        }
        Ok(Self::new(edges, outside))
    }
}
