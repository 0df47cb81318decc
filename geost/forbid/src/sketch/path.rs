//! An outline of lines and arcs, in doubles.

use geost_interval::Scalar;

use super::Probe;
use crate::numbers::{Point, along, distance, dot, middle, norm, unit};
use crate::solid::Outline;

type Pair = [f64; 2];

const RUN: usize = 12;

#[derive(Debug)]
pub(super) struct Path {
    edges: Vec<Edge>,
    /// A disc around each run of edges.
    runs: Vec<(Pair, f64)>,
}

#[derive(Debug)]
struct Edge {
    from: Pair,
    direction: Pair,
    length: f64,
    arc: Option<Arc>,
    /// The inward normal of the chord.
    inward: Pair,
    /// The sum of the inward normals on both sides of `from`.
    corner: Pair,
    /// The point halfway along.
    apex: Pair,
}

#[derive(Debug)]
struct Arc {
    centre: Pair,
    radius: f64,
    apex: Pair,
    cosine: f64,
    /// 1 if the centre is on the inner side, else −1.
    convexity: f64,
}

#[inline]
fn between(from: Pair, to: Pair) -> Pair {
    [to[0] - from[0], to[1] - from[1]]
}

impl Edge {
    fn inward_at(&self, point: Pair) -> Pair {
        let Some(arc) = &self.arc else {
            return self.inward;
        };
        let toward = between(point, arc.centre);
        let scale = arc.convexity / norm(&toward);
        if scale.is_finite() {
            toward.map(|part| part * scale)
        } else {
            self.inward
        }
    }

    /// The depth, if the nearest point of the edge is not an end.
    #[inline]
    fn depth(&self, point: Pair) -> Option<f64> {
        let Some(arc) = &self.arc else {
            let offset = between(self.from, point);
            let beside = (0.0..=self.length).contains(&dot(&offset, &self.direction));
            return beside.then(|| dot(&offset, &self.inward));
        };
        let radial = between(arc.centre, point);
        let size = norm(&radial);
        (dot(&radial, &arc.apex) >= size * arc.cosine)
            .then_some(arc.convexity * (arc.radius - size))
    }
}

impl Path {
    pub(super) fn of<T: Scalar>(outline: &Outline<T>) -> Self {
        let area = outline
            .edges
            .first()
            .map(|edge| outline.signed_area(edge.bulge.precision()));
        let winding = area.map_or(1.0, |area| middle(&area).signum());
        let edges = outline.edges.iter().map(|edge| {
            let [from, to] = [&edge.from, &edge.to].map(|end| end.each_ref().map(middle));
            let (chord, bulge) = (between(from, to), middle(&edge.bulge));
            let (direction, length) = (unit(&chord), norm(&chord));
            let arc = edge.arc.as_ref().map(|arc| Arc {
                centre: arc.centre.each_ref().map(middle),
                radius: middle(&arc.radius),
                apex: arc.apex.each_ref().map(middle),
                cosine: middle(&arc.cosine),
                convexity: winding * bulge.signum(),
            });
            Edge {
                from,
                direction: [direction[0], direction[1]],
                length,
                arc,
                inward: [-winding * direction[1], winding * direction[0]],
                corner: [0.0; 2],
                apex: [
                    from[0] + 0.5 * (chord[0] + bulge * chord[1]),
                    from[1] + 0.5 * (chord[1] - bulge * chord[0]),
                ],
            }
        });
        let mut edges: Vec<_> = edges.collect();
        for index in 0..edges.len() {
            let (before, from) = (
                &edges[(index + edges.len() - 1) % edges.len()],
                edges[index].from,
            );
            let (first, second) = (before.inward_at(from), edges[index].inward_at(from));
            let sum = [first[0] + second[0], first[1] + second[1]];
            // At a cusp the normals cancel, and the solid lies between the two edges.
            edges[index].corner = if norm(&sum) > 1e-12 {
                sum
            } else {
                between(from, edges[index].apex)
            };
        }
        let disc = |run: &[Edge]| {
            let centre = run[run.len() / 2].from;
            let reach = |edge: &Edge| {
                distance(&centre, &edge.apex)
                    + distance(&edge.apex, &edge.from).max(
                        edge.arc
                            .as_ref()
                            .filter(|arc| arc.cosine < 0.0)
                            .map_or(0.0, |arc| 2.0 * arc.radius),
                    )
            };
            (centre, run.iter().map(reach).fold(0.0, f64::max))
        };
        Self {
            runs: edges.chunks(RUN).map(disc).collect(),
            edges,
        }
    }

    pub(super) fn probe(&self, point: Pair) -> Probe {
        let starts = self.runs.iter().map(|(centre, _)| distance(centre, &point));
        let horizon = starts.fold(f64::INFINITY, f64::min);
        let (mut nearest, mut found) = (f64::INFINITY, None);
        for (run, (centre, radius)) in self.edges.chunks(RUN).zip(&self.runs) {
            if distance(centre, &point) - radius > nearest.min(horizon) {
                continue;
            }
            for edge in run {
                let depth = edge.depth(point);
                let gap = depth.map_or_else(|| distance(&edge.from, &point), f64::abs);
                if gap < nearest {
                    (nearest, found) = (gap, Some((edge, depth)));
                }
            }
        }
        match found {
            Some((edge, Some(depth))) => Probe {
                depth,
                inward: Point::from_slice(&edge.inward_at(point)),
                sharp: false,
            },
            Some((edge, None)) => {
                let offset = between(edge.from, point);
                let sign = dot(&offset, &edge.corner).signum();
                Probe {
                    depth: sign * nearest,
                    inward: unit(&offset.map(|part| sign * part)),
                    sharp: true,
                }
            }
            None => Probe::nowhere(2),
        }
    }

    pub(super) fn sample(&self, samples: &mut Vec<Point>) {
        const MOST: usize = 96;
        let mut sharpest: Vec<_> = self.edges.iter().collect();
        sharpest.sort_by(|a, b| norm(&a.corner).total_cmp(&norm(&b.corner)));
        let spread = self
            .edges
            .iter()
            .step_by(self.edges.len().div_ceil(MOST).max(1));
        let beyond = spread.clone().filter(|_| self.edges.len() > MOST);
        for edge in sharpest.into_iter().take(MOST).chain(beyond) {
            let step = 1e-6 * edge.length;
            samples.extend([step, -step].map(|step| along(&edge.from, step, &unit(&edge.corner))));
        }
        for edge in spread {
            samples.push(Point::from_slice(&edge.apex));
            let Some(arc) = &edge.arc else { continue };
            let half = arc.cosine.clamp(-1.0, 1.0).acos();
            let steps = (half / 0.5).ceil() as i32;
            samples.extend((1 - steps..steps).filter(|&step| step != 0).map(|step| {
                let (sin, cos) = (half * f64::from(step) / f64::from(steps)).sin_cos();
                let [x, y] = arc.apex;
                along(
                    &arc.centre,
                    arc.radius,
                    &[cos * x - sin * y, sin * x + cos * y],
                )
            }));
        }
    }
}
