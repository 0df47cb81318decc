//! Plane shapes as fine polylines, with distances by brute force.

use std::f64::consts::TAU;

pub type Point = [f64; 2];

/// No polyline is farther than this from its curve, at scale 1.
pub const ERROR: f64 = 2e-4;

pub const KINDS: [&str; 13] = [
    "box",
    "ball",
    "ellipse",
    "capsule",
    "triangle",
    "ell",
    "arcs",
    "squircle",
    "horseshoe",
    "union",
    "ring",
    "crescent",
    "cross",
];

/// A shape as the problem file gives it, and as closed loops whose parity says what is inside.
#[derive(Clone)]
pub struct Figure {
    pub text: String,
    loops: Vec<Vec<Point>>,
}

fn arc(centre: Point, radii: Point, from: f64, to: f64) -> Vec<Point> {
    let steps = ((to - from).abs() * 256.0).ceil() as usize;
    let angle = |step| TAU * (from + (to - from) * step as f64 / steps as f64);
    (0..=steps)
        .map(angle)
        .map(|at| {
            [
                centre[0] + radii[0] * at.cos(),
                centre[1] + radii[1] * at.sin(),
            ]
        })
        .collect()
}

/// Each `$` multiplies a measure by `scale`, which may be an unknown and stands for `value`.
pub fn figure(kind: &str, scale: &str, value: f64) -> Figure {
    let round = |x, y, radius, from, to| arc([x, y], [radius; 2], from, to);
    let (text, loops): (&str, Vec<Vec<Point>>) = match kind {
        "box" => (
            "shape='box', size=['1.3$', '0.7$']",
            vec![vec![[0., 0.], [1.3, 0.], [1.3, 0.7], [0., 0.7]]],
        ),
        "ball" => (
            "shape='ball', radius='0.7$'",
            vec![round(0., 0., 0.7, 0., 1.)],
        ),
        "ellipse" => (
            "shape='ellipse', radii=['1$', '0.4$']",
            vec![arc([0.; 2], [1., 0.4], 0., 1.)],
        ),
        "capsule" => (
            "shape='capsule', radius='0.3$', length='1.2$'",
            vec![
                [
                    round(0.6, 0., 0.3, -0.25, 0.25),
                    round(-0.6, 0., 0.3, 0.25, 0.75),
                ]
                .concat(),
            ],
        ),
        "triangle" => (
            "shape='polygon', points=[[0, 0], ['0.3$', '0.9$'], ['1.5$', '0.1$']]",
            vec![vec![[0., 0.], [0.3, 0.9], [1.5, 0.1]]],
        ),
        "ell" => (
            "shape='polygon', points=[[0,0], ['1.4$',0], ['1.4$','0.5$'], ['0.5$','0.5$'], ['0.5$','1.2$'], [0,'1.2$']]",
            vec![vec![
                [0., 0.],
                [1.4, 0.],
                [1.4, 0.5],
                [0.5, 0.5],
                [0.5, 1.2],
                [0., 1.2],
            ]],
        ),
        // Three quarters of a disc, with an arc of radius 0.8 bitten out of it.
        "arcs" => (
            "shape='polygon', points=[['0.8$', 0, '1 + sqrt(2)'], [0, '-0.8$', '1 - sqrt(2)']]",
            vec![
                [
                    round(0., 0., 0.8, 0., 0.75),
                    round(0.8, -0.8, 0.8, 0.5, 0.25),
                ]
                .concat(),
            ],
        ),
        "squircle" => (
            "shape='formula', inside='x^4 + y^4 <= (0.7$)^4', bounds=[['-0.9$', '0.9$'], ['-0.9$', '0.9$']]",
            vec![
                round(0., 0., 1., 0., 1.)
                    .into_iter()
                    .map(|[x, y]| {
                        [x, y].map(|part| 0.7 * part / (x.powi(4) + y.powi(4)).powf(0.25))
                    })
                    .collect(),
            ],
        ),
        "horseshoe" => (
            "shape='formula', inside='x^2 + y^2 <= (1$)^2 and x^2 + y^2 >= (0.5$)^2 and y <= 0', \
             bounds=[['-1$', '1$'], ['-1$', 0]]",
            vec![[round(0., 0., 1., 0.5, 1.), round(0., 0., 0.5, 1., 0.5)].concat()],
        ),
        "union" => (
            "shape='union', parts=[{shape='box', size=['1$', '0.8$'], offset=['-1$', '-0.4$']}, {shape='ball', radius='0.4$'}]",
            vec![
                [
                    round(0., 0., 0.4, -0.25, 0.25),
                    vec![[-1., 0.4], [-1., -0.4]],
                ]
                .concat(),
            ],
        ),
        "ring" => (
            "shape='ball', radius='1$', holes=[{shape='box', size=['0.5$', '0.4$'], offset=['-0.1$', '-0.3$']}]",
            vec![
                round(0., 0., 1., 0., 1.),
                vec![[-0.1, -0.3], [0.4, -0.3], [0.4, 0.1], [-0.1, 0.1]],
            ],
        ),
        "crescent" => (
            "shape='ball', radius='0.9$', holes=[{shape='ball', radius='0.9$', offset=['0.9$', 0]}]",
            vec![
                [
                    round(0., 0., 0.9, 1. / 6., 5. / 6.),
                    round(0.9, 0., 0.9, 2. / 3., 1. / 3.),
                ]
                .concat(),
            ],
        ),
        _ => (
            "shape='union', parts=[{shape='box', size=['1.6$', '0.6$'], offset=['-0.8$', '-0.3$']}, \
             {shape='box', size=['0.6$', '1.6$'], offset=['-0.3$', '-0.8$']}]",
            vec![
                [[1., 0.], [0., 1.], [-1., 0.], [0., -1.]]
                    .into_iter()
                    .flat_map(|[c, s]: Point| {
                        [[0.8, -0.3], [0.8, 0.3], [0.3, 0.3]]
                            .map(|[x, y]: Point| [c * x - s * y, s * x + c * y])
                    })
                    .collect(),
            ],
        ),
    };
    let loops = loops.iter().map(|points| {
        points
            .iter()
            .map(|at| at.map(|part| value * part))
            .collect()
    });
    Figure {
        text: text.replace('$', &format!(" * {scale}")),
        loops: loops.collect(),
    }
}

fn gap([x, y]: Point, [u, v]: Point) -> f64 {
    ((x - u).powi(2) + (y - v).powi(2)).sqrt()
}

fn foot(point: Point, [from, to]: [Point; 2]) -> Point {
    let chord = [to[0] - from[0], to[1] - from[1]];
    let along = (point[0] - from[0]) * chord[0] + (point[1] - from[1]) * chord[1];
    let share = (along / (chord[0] * chord[0] + chord[1] * chord[1]).max(1e-300)).clamp(0.0, 1.0);
    [from[0] + share * chord[0], from[1] + share * chord[1]]
}

fn cross([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    let side = |p: Point, q: Point, r: Point| {
        (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]) > 0.0
    };
    side(a, b, c) != side(a, b, d) && side(c, d, a) != side(c, d, b)
}

/// The edges of a figure at a pose, or of all that lies outside it.
pub struct Region {
    edges: Vec<[Point; 2]>,
    starts: Vec<Point>,
    outside: bool,
}

impl Figure {
    pub fn at(&self, [x, y, degrees]: [f64; 3]) -> Region {
        let (sin, cos) = degrees.to_radians().sin_cos();
        let place = |&[u, v]: &Point| [x + cos * u - sin * v, y + sin * u + cos * v];
        let edges = self.loops.iter().flat_map(|points| {
            points
                .iter()
                .zip(points.iter().cycle().skip(1))
                .map(|(from, to)| [place(from), place(to)])
        });
        Region {
            edges: edges.collect(),
            starts: self.loops.iter().map(|points| place(&points[0])).collect(),
            outside: false,
        }
    }

    pub fn complement(&self) -> Region {
        Region {
            outside: true,
            ..self.at([0.0; 3])
        }
    }

    pub fn area(&self) -> f64 {
        let area = |points: &Vec<Point>| {
            let pairs = points.iter().zip(points.iter().cycle().skip(1));
            0.5 * pairs
                .map(|(a, b)| a[0] * b[1] - a[1] * b[0])
                .sum::<f64>()
                .abs()
        };
        area(&self.loops[0]) - self.loops[1..].iter().map(area).sum::<f64>()
    }
}

impl Region {
    pub fn corners(&self) -> impl Iterator<Item = Point> {
        self.edges.iter().map(|edge| edge[0])
    }

    fn contains(&self, [x, y]: Point) -> bool {
        let crossings = self.edges.iter().filter(|[a, b]| {
            (a[1] > y) != (b[1] > y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])
        });
        (crossings.count() % 2 == 1) != self.outside
    }

    /// Negative outside.
    pub fn depth(&self, point: Point) -> f64 {
        let distance = self
            .edges
            .iter()
            .map(|&edge| gap(point, foot(point, edge)))
            .fold(f64::INFINITY, f64::min);
        if self.contains(point) {
            distance
        } else {
            -distance
        }
    }

    /// The nearest point of each and their distance, or `None` if they meet.
    pub fn nearest(&self, other: &Self) -> Option<([Point; 2], f64)> {
        const RUN: usize = 12;
        let holds =
            |outer: &Self, inner: &Self| inner.starts.iter().any(|&start| outer.contains(start));
        if holds(self, other) || holds(other, self) {
            return None;
        }
        let disc = |run: &[[Point; 2]]| {
            run.iter()
                .map(|edge| gap(run[0][0], edge[1]))
                .fold(0.0, f64::max)
        };
        let theirs: Vec<_> = other
            .edges
            .chunks(RUN)
            .map(|run| (run, disc(run)))
            .collect();
        let mut pairs = Vec::new();
        for (own, radius) in self.edges.chunks(RUN).map(|run| (run, disc(run))) {
            pairs.extend(
                theirs
                    .iter()
                    .map(|&(run, reach)| (gap(own[0][0], run[0][0]) - radius - reach, own, run)),
            );
        }
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut best = ([[0.0; 2]; 2], f64::INFINITY);
        for (at_least, own, run) in pairs {
            if at_least > best.1 {
                break;
            }
            for (&first, &second) in own
                .iter()
                .flat_map(|first| run.iter().map(move |second| (first, second)))
            {
                if cross(first, second) {
                    return None;
                }
                for points in [
                    [first[0], foot(first[0], second)],
                    [foot(second[0], first), second[0]],
                ] {
                    if gap(points[0], points[1]) < best.1 {
                        best = (points, gap(points[0], points[1]));
                    }
                }
            }
        }
        Some(best)
    }

    pub fn distance(&self, other: &Self) -> f64 {
        self.nearest(other).map_or(0.0, |(_, distance)| distance)
    }
}
