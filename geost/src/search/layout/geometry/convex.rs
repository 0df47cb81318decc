//! Convex plane solids known by their support functions, and the line that best parts two of them.
//!
//! The energy of a pair is the least, over directions, of the summed squared overlaps of their caps.
//! Two edges that lie flat on each other thus get two contacts, and the energy has no kink there.

use std::f64::consts::PI;

use super::block::Block;
use super::edge::Edge;
use super::outline::Outline;
use super::vector::Flat;

/// A part of the boundary that has no straight edge.
#[derive(Clone, Debug)]
enum Cap {
    Corner(Flat),
    Ellipse { centre: Flat, radii: Flat },
    Arcs(Box<Arcs>),
}

/// Grows with the angle of `direction`, from 0 to 4.
#[inline]
fn rank(direction: Flat) -> f64 {
    let cosine = direction.x / (direction.x.abs() + direction.y.abs());
    if direction.y >= 0.0 {
        1.0 - cosine
    } else {
        3.0 + cosine
    }
}

#[derive(Clone, Debug)]
struct Arcs {
    edges: Vec<Edge>,
    /// For each edge, the [`rank`] of its first normal, counted from `first_normal`.
    ranks: Vec<f64>,
    first_normal: Flat,
    /// For equal steps of rank, the edge at which each begins.
    index: Vec<u32>,
}

impl Arcs {
    fn new(edges: &[Edge]) -> Self {
        let first_normal = -edges[0].start_direction().left();
        let (mut ranks, mut reached) = (Vec::with_capacity(edges.len()), 0.0_f64);
        for edge in edges {
            let next = rank((-edge.start_direction().left()).unturned(first_normal));
            // A fitted arc may turn back a little, also across the start.
            reached = if next - reached > 3.5 {
                reached
            } else {
                reached.max(next)
            };
            ranks.push(reached);
        }
        let edge_at = |step: usize| {
            ranks
                .partition_point(|&rank| rank <= step as f64 / edges.len() as f64)
                .saturating_sub(1) as u32
        };
        Self {
            edges: edges.to_vec(),
            index: (0..=4 * edges.len()).map(edge_at).collect(),
            ranks,
            first_normal,
        }
    }

    fn support(&self, direction: Flat) -> (Flat, f64) {
        let wanted = rank(direction.unturned(self.first_normal));
        let step = (wanted * self.edges.len() as f64) as usize;
        let mut index = self.index.get(step).map_or(0, |&index| index as usize);
        while self
            .ranks
            .get(index + 1)
            .is_some_and(|&rank| rank <= wanted)
        {
            index += 1;
        }
        let ((point, curvature_radius), start) =
            (self.edges[index].support(direction), self.edges[0].from);
        if (start - point).dot(direction) > 0.0 {
            (start, 0.0)
        } else {
            (point, curvature_radius)
        }
    }
}

impl Cap {
    fn arcs(edges: &[Edge]) -> Self {
        Self::Arcs(Box::new(Arcs::new(edges)))
    }

    /// The farthest point in `direction`, and the radius of curvature there.
    #[inline(always)]
    fn support(&self, direction: Flat) -> (Flat, f64) {
        match self {
            Self::Corner(point) => (*point, 0.0),
            Self::Ellipse { centre, radii } => {
                let scaled = Flat::new(radii.x * direction.x, radii.y * direction.y);
                let inverse = scaled.length().recip();
                let point = Flat::new(radii.x * scaled.x, radii.y * scaled.y) * inverse;
                (
                    *centre + point,
                    (radii.x * radii.y * inverse).powi(2) * inverse,
                )
            }
            Self::Arcs(arcs) => arcs.support(direction),
        }
    }
}

/// The convex hull of some caps, grown by a radius.
#[derive(Clone, Debug)]
pub struct Convex {
    caps: Vec<Cap>,
    pub radius: f64,
    /// It is at least this wide in every direction.
    pub least_width: f64,
}

impl Convex {
    pub fn is_rounded(&self) -> bool {
        self.caps.len() == 1
    }

    pub fn of_block(block: &Block) -> Self {
        let (centre, half) = (Flat::of(&block.centre), Flat::of(&block.half));
        let mut corners = [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)]
            .map(|(x, y)| centre + Flat::new(x * half.x, y * half.y))
            .to_vec();
        corners.dedup();
        corners.truncate(if corners.len() == 3 { 2 } else { 4 });
        let caps = match block.oval.is_empty() {
            true => corners.into_iter().map(Cap::Corner).collect(),
            false => vec![Cap::Ellipse {
                centre,
                radii: Flat::of(&block.oval),
            }],
        };
        Self {
            caps,
            radius: block.radius,
            least_width: 2.0 * block.extent(0).min(block.extent(1)),
        }
    }

    /// `None` unless the outline is one loop that never turns right by more than `slack` radians.
    pub fn of_outline(outline: &Outline, slack: f64) -> Option<Self> {
        /// Edges shorter than this share of the whole make too slight a kink to matter.
        const SHORT: f64 = 0.02;
        let [chain] = <[Vec<usize>; 1]>::try_from(outline.loops()).ok()?;
        let mut turned_back = 0.0_f64;
        for turn in chain
            .iter()
            .flat_map(|&index| [outline.edges[index].turning(), outline.turn_after(index)])
        {
            turned_back = (turned_back - turn).max(0.0);
            if turned_back > slack || turn > PI - 1e-9 {
                return None;
            }
        }
        let least_width = outline.area() / outline.bounds.diagonal();
        let mut edges: Vec<_> = chain.iter().map(|&index| outline.edges[index]).collect();
        let shortest = if edges.len() <= 12 {
            0.0
        } else {
            0.5 * SHORT * outline.bounds.diagonal()
        };
        let is_flat =
            |edge: &Edge| edge.curvature * outline.bounds.diagonal() < 1e-3 && edge.span > shortest;
        let Some(flat) = edges.iter().position(is_flat) else {
            return Some(Self {
                caps: vec![Cap::arcs(&edges)],
                radius: 0.0,
                least_width,
            });
        };
        edges.rotate_left(flat);
        let flats: Vec<_> = (0..edges.len())
            .filter(|&index| is_flat(&edges[index]))
            .collect();
        let mut caps = Vec::new();
        for (position, &flat) in flats.iter().enumerate() {
            let run = &edges[flat + 1..flats.get(position + 1).copied().unwrap_or(edges.len())];
            match run {
                [] => caps.push(Cap::Corner(edges[flat].to)),
                // The two ends of a flat edge must lie in different caps.
                [_, _, ..] if flats.len() == 1 => {
                    caps.extend(run.chunks(run.len().div_ceil(2)).map(Cap::arcs))
                }
                [arc] if flats.len() == 1 => {
                    caps.extend(
                        [arc.part(-arc.span, 0.0), arc.part(0.0, arc.span)]
                            .map(|half| Cap::arcs(&[half])),
                    );
                }
                _ => caps.push(Cap::arcs(run)),
            }
        }
        Some(Self {
            caps,
            radius: 0.0,
            least_width,
        })
    }
}

/// A convex solid, turned and then moved.
#[derive(Clone, Copy)]
pub struct Posed<'c> {
    pub convex: &'c Convex,
    pub origin: Flat,
    pub turn: Flat,
}

impl Posed<'_> {
    /// Reports each cap that passes the line `normal · p = limit`: by how much, and where.
    #[inline]
    pub fn beyond(&self, normal: Flat, limit: f64, emit: &mut impl FnMut(f64, Flat)) {
        let own = normal.unturned(self.turn);
        let base = self.origin.dot(normal) + self.convex.radius - limit;
        for cap in &self.convex.caps {
            let point = cap.support(own).0;
            if point.dot(own) + base > 0.0 {
                emit(point.dot(own) + base, self.origin + point.turned(self.turn));
            }
        }
    }

    /// Reports the points of the caps that are locally farthest out through a convex wall.
    /// `wall` gives the signed distance to it, and the gradient.
    pub fn farthest_points(
        &self,
        gap: f64,
        wall: impl Fn(Flat) -> (f64, Flat),
        mut emit: impl FnMut(Flat),
    ) {
        let placed = |point: Flat| self.origin + point.turned(self.turn);
        for cap in &self.convex.caps {
            if let Cap::Corner(point) = cap {
                emit(placed(*point));
                continue;
            }
            // The best point of each quadrant moves without jumps, where a local maximum would not.
            for (x, y) in [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)] {
                let (on_x, on_y) = (
                    cap.support(Flat::new(x, 0.0)).0,
                    cap.support(Flat::new(0.0, y)).0,
                );
                let hull = [on_x, on_y, Flat::new(on_x.x, on_y.y)];
                if hull
                    .iter()
                    .all(|&corner| wall(placed(corner)).0 + gap <= 0.0)
                {
                    continue;
                }
                let mut direction = Flat::new(x, y).unit();
                for _ in 0..40 {
                    let outward = wall(placed(cap.support(direction).0)).1.unturned(self.turn);
                    let kept = match (outward.x * x > 0.0, outward.y * y > 0.0) {
                        (true, true) => outward,
                        _ if outward.x * x > outward.y * y => Flat::new(x, 0.0),
                        _ => Flat::new(0.0, y),
                    };
                    let change = std::mem::replace(&mut direction, kept).cross(kept);
                    if change.abs() < 1e-6 {
                        break;
                    }
                }
                emit(placed(cap.support(direction).0));
            }
        }
    }
}

/// A cap's farthest point, in the frame of the direction tried.
#[derive(Clone, Copy)]
struct Tip {
    at: Flat,
    curvature_radius: f64,
}

/// The energy along one direction, with half its first two derivatives in the angle.
#[derive(Clone, Copy, Default)]
struct Trial {
    direction: Flat,
    energy: f64,
    deepest: f64,
    contacts: u32,
    slope: f64,
    stiffness: f64,
    bending: f64,
    /// The summed depths, and their moment about the origin.
    force: f64,
    moment: f64,
}

/// What two convex solids do to each other, along the best direction from the first to the second.
#[derive(Default)]
pub struct Overlap {
    pub energy: f64,
    pub deepest: f64,
    /// The gradient of the energy in the first solid's position.
    pub slope: Flat,
    /// Its derivative as the first solid turns about the origin of coordinates.
    pub spin: f64,
}

/// Scratch for the search of a direction.
#[derive(Default)]
pub struct Separator {
    tips: Vec<Tip>,
}

impl Separator {
    #[inline]
    fn attempt(
        &mut self,
        first: &Posed<'_>,
        second: &Posed<'_>,
        growth: f64,
        direction: Flat,
    ) -> Trial {
        let offset = (second.origin - first.origin).unturned(direction);
        let (own, mut highest) = (-direction.unturned(second.turn), f64::NEG_INFINITY);
        self.tips.clear();
        for cap in &second.convex.caps {
            let (point, curvature_radius) = cap.support(own);
            let at = point.unturned(own) - offset;
            highest = if at.x > highest { at.x } else { highest };
            self.tips.push(Tip {
                at,
                curvature_radius,
            });
        }
        let own = direction.unturned(first.turn);
        let mut trial = Trial {
            direction,
            ..Trial::default()
        };
        for cap in &first.convex.caps {
            let (point, curvature_radius) = cap.support(own);
            let at = point.unturned(own);
            if at.x + highest + growth <= 0.0 {
                continue;
            }
            for tip in &self.tips {
                let sum = at + tip.at;
                let depth = sum.x + growth;
                if depth > 0.0 {
                    trial.energy += depth * depth;
                    trial.deepest = if depth > trial.deepest {
                        depth
                    } else {
                        trial.deepest
                    };
                    trial.contacts += 1;
                    trial.slope += depth * sum.y;
                    trial.stiffness += sum.y * sum.y;
                    trial.bending += depth * (curvature_radius + tip.curvature_radius - sum.x);
                    trial.force += depth;
                    trial.moment -= depth * at.y;
                }
            }
        }
        trial
    }

    /// The overlap of two solids that should be `gap` apart, if any. `direction` carries the answer
    /// from one call to the next; `line` leads from the middle of the first to that of the second.
    pub fn overlap(
        &mut self,
        [first, second]: [&Posed<'_>; 2],
        gap: f64,
        line: Flat,
        direction: &mut Flat,
    ) -> Option<Overlap> {
        let growth = gap + first.convex.radius + second.convex.radius;
        let is_warm = direction.dot(line) > 0.0;
        let mut best = self.attempt(
            first,
            second,
            growth,
            if is_warm { *direction } else { line.unit() },
        );
        if !is_warm {
            for side in [
                first.turn,
                second.turn,
                best.direction.turned(Flat::new(0.8, 0.6)),
            ] {
                for axis in [side, side.left()] {
                    if best.energy > 0.0 {
                        let trial = self.attempt(
                            first,
                            second,
                            growth,
                            axis * 1.0_f64.copysign(axis.dot(line)),
                        );
                        best = if trial.energy < best.energy {
                            trial
                        } else {
                            best
                        };
                    }
                }
            }
        }
        for _ in 0..30 {
            let Some(mut step) = newton_step(&best) else {
                break;
            };
            let better = (0..8).find_map(|_| {
                let turned = best.direction.turned(Flat::new(1.0, step)).unit();
                let trial = self.attempt(first, second, growth, turned);
                // The least of the parabola through what is known, kept within reason.
                let fall = -2.0 * best.slope * step;
                step *= (0.5 * fall / (trial.energy - best.energy + fall)).clamp(0.01, 0.5);
                (trial.energy < best.energy).then_some(trial)
            });
            let Some(trial) = better else { break };
            best = trial;
        }
        *direction = best.direction;
        let slope = best.direction * (2.0 * best.force);
        (best.energy > 0.0).then(|| Overlap {
            energy: best.energy,
            deepest: best.deepest,
            slope,
            spin: 2.0 * best.moment + first.origin.cross(slope),
        })
    }
}

/// The next change of angle, or `None` when nothing more is to be gained.
#[inline]
fn newton_step(trial: &Trial) -> Option<f64> {
    let curvature = trial.stiffness + trial.bending.max(0.0);
    if trial.slope.powi(2) <= curvature * (1e-9 * trial.energy + 1e-31) {
        return None;
    }
    let step = match trial.contacts {
        // One contact: go to the least depth, or to a little past where the depth runs out.
        1 if trial.stiffness < 2.0 * trial.bending => -trial.slope / trial.bending,
        1 => -1.5 * trial.slope / trial.stiffness,
        _ => -trial.slope / curvature,
    };
    step.is_finite().then(|| step.clamp(-0.7, 0.7))
}
