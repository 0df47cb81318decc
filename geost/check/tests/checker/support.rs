//! An oracle in plain floats: distances between convex sets, from their support functions.

use std::rc::Rc;

/// The greatest `direction·p` over a convex set, for a unit direction.
pub type Support = Rc<dyn Fn(&[f64]) -> f64>;

/// A shape as a problem file spells it, and convex parts that have the same outer surface.
#[derive(Clone)]
pub struct Figure {
    pub kind: &'static str,
    pub keys: String,
    pub parts: Vec<Support>,
    pub is_convex: bool,
    /// A point well inside its hull.
    pub middle: Vec<f64>,
}

pub fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}

pub fn unit(vector: &[f64]) -> Vec<f64> {
    let length = dot(vector, vector).sqrt();
    vector.iter().map(|entry| entry / length).collect()
}

fn cuboid(low: Vec<f64>, high: Vec<f64>) -> Support {
    Rc::new(move |n| {
        (0..n.len())
            .map(|axis| (n[axis] * low[axis]).max(n[axis] * high[axis]))
            .sum()
    })
}

/// The ball of a `power`-norm, stretched by `radii`.
fn norm_ball(radii: Vec<f64>, power: f64) -> Support {
    let dual = power / (power - 1.0);
    Rc::new(move |n| {
        n.iter()
            .zip(&radii)
            .map(|(n, radius)| (n * radius).abs().powf(dual))
            .sum::<f64>()
            .powf(dual.recip())
    })
}

/// One figure of each kind, with about these half-widths.
pub fn figures(sizes: &[f64]) -> Vec<Figure> {
    let (dimensions, sizes) = (sizes.len(), sizes.to_vec());
    let (a, b, origin) = (sizes[0], sizes[1], vec![0.0; dimensions]);
    let figure = |kind, keys: String, parts: Vec<Support>| Figure {
        kind,
        keys,
        is_convex: parts.len() == 1,
        parts,
        middle: origin.clone(),
    };
    let holed = |figure: Figure, hole: String| Figure {
        kind: "holed",
        keys: format!("{}, holes = [{{ {hole} }}]", figure.keys),
        is_convex: false,
        ..figure
    };
    let doubled: Vec<_> = sizes.iter().map(|size| 2.0 * size).collect();
    let ball = figure(
        "ball",
        format!("shape = 'ball', radius = {a}"),
        vec![Rc::new(move |_| a)],
    );
    let block = Figure {
        middle: sizes.clone(),
        ..figure(
            "box",
            format!("shape = 'box', size = {doubled:?}"),
            vec![cuboid(origin.clone(), doubled.clone())],
        )
    };
    let mut all = vec![
        figure(
            "ellipsoid",
            format!("shape = 'ellipsoid', radii = {sizes:?}"),
            vec![norm_ball(sizes.clone(), 2.0)],
        ),
        figure(
            "union",
            format!(
                "shape = 'union', parts = [{{ {} }}, {{ {} }}]",
                ball.keys, block.keys
            ),
            vec![ball.parts[0].clone(), block.parts[0].clone()],
        ),
        holed(
            ball.clone(),
            format!("shape = 'ball', radius = {}", a / 2.0),
        ),
        ball,
        block,
    ];
    if dimensions > 3 {
        return all;
    }
    let formula = |term: &dyn Fn(String) -> String| {
        let terms: Vec<_> = ["x", "y", "z"]
            .iter()
            .zip(&sizes)
            .map(|(axis, size)| term(format!("{axis}/{size}")))
            .collect();
        let bounds: Vec<_> = doubled.iter().map(|reach| [-reach, *reach]).collect();
        format!(
            "shape = 'formula', inside = '{} <= 1', bounds = {bounds:?}",
            terms.join(" + ")
        )
    };
    all.push(figure(
        "capsule",
        format!("shape = 'capsule', radius = {a}, length = {b}"),
        vec![Rc::new(move |n| a + n[0].abs() * b / 2.0)],
    ));
    all.push(figure(
        "formula",
        formula(&|ratio| format!("({ratio})^4")),
        vec![norm_ball(sizes.clone(), 4.0)],
    ));
    if dimensions == 3 {
        let drum = figure(
            "cylinder",
            format!("shape = 'cylinder', radius = {a}, height = {}", 2.0 * b),
            vec![Rc::new(move |n| a * n[0].hypot(n[1]) + b * n[2].abs())],
        );
        all.push(Figure {
            kind: "tube",
            ..holed(
                drum.clone(),
                format!(
                    "shape = 'cylinder', radius = {}, height = {}",
                    a / 9.0,
                    2.0 * b
                ),
            )
        });
        all.push(drum);
        return all;
    }
    let arch: Support = Rc::new(move |n| {
        if n[1] > 0.0 {
            a
        } else {
            (a * n[0].abs()).max(-2.0 * b * n[1])
        }
    });
    let ell = format!(
        "shape = 'polygon', points = {:?}",
        [
            [0.0, 0.0],
            [0.0, 2.0 * b],
            [a, 2.0 * b],
            [a, b],
            [2.0 * a, b],
            [2.0 * a, 0.0]
        ]
    );
    all.extend([
        figure(
            "real power",
            formula(&|ratio| format!("abs({ratio})^2.5")),
            vec![norm_ball(sizes.clone(), 2.5)],
        ),
        figure(
            "creased formula",
            formula(&|ratio| format!("abs({ratio})")),
            vec![Rc::new(move |n| (a * n[0].abs()).max(b * n[1].abs()))],
        ),
        figure(
            "arch",
            format!(
                "shape = 'polygon', points = [[{a}, 0, 1], [-{a}, 0], [0, -{}]]",
                2.0 * b
            ),
            vec![arch],
        ),
        Figure {
            middle: vec![a / 2.0, b / 2.0],
            ..figure(
                "ell",
                ell,
                vec![
                    cuboid(origin.clone(), vec![a, 2.0 * b]),
                    cuboid(origin.clone(), vec![2.0 * a, b]),
                ],
            )
        },
    ]);
    all
}

/// The greatest value of a function of a unit direction, by sampling and then climbing.
pub fn greatest(dimensions: usize, value: impl Fn(&[f64]) -> f64) -> f64 {
    let side: i32 = [0, 0, 25, 7, 5][dimensions];
    let points = (0..side.pow(dimensions as u32)).map(|index| {
        (0..dimensions as u32)
            .map(|axis| f64::from(index / side.pow(axis) % side - side / 2))
            .collect::<Vec<_>>()
    });
    let on_rim = |point: &Vec<f64>| point.iter().any(|entry| entry.abs() == f64::from(side / 2));
    let mut starts: Vec<_> = points
        .filter(on_rim)
        .map(|point| unit(&point))
        .map(|direction| (value(&direction), direction))
        .collect();
    starts.sort_by(|a, b| b.0.total_cmp(&a.0));
    let climb = |(mut best, mut direction): (f64, Vec<f64>)| {
        let mut step = 0.1;
        for _ in 0..300 {
            if step < 1e-11 {
                break;
            }
            let before = best;
            for (axis, change) in (0..dimensions).flat_map(|axis| [(axis, step), (axis, -step)]) {
                let mut trial = direction.clone();
                trial[axis] += change;
                let trial = unit(&trial);
                let height = value(&trial);
                if height > best {
                    (best, direction) = (height, trial);
                }
            }
            step *= if best > before + 1e-14 { 1.2 } else { 0.3 };
        }
        best
    };
    starts
        .into_iter()
        .take(5)
        .map(climb)
        .fold(f64::NEG_INFINITY, f64::max)
}
