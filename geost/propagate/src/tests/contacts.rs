//! Convex shapes set against a common tangent plane, which gives contacts far finer than polylines do.

use geost_interval::Interval;
use geost_shape::AxisTurn;
use proptest::prelude::*;

use super::{FILTERS, fixed, parse, propagated, seeded};
use crate::{Filter, Network};

fn norm(vector: &[f64]) -> f64 {
    vector.iter().map(|part| part * part).sum::<f64>().sqrt()
}

/// A shape's text, its farthest point in a direction of length 1, and a point well inside it.
fn convex(kind: usize, toward: &[f64]) -> (String, Vec<f64>, Vec<f64>) {
    let (dimensions, sizes) = (toward.len(), &[1.1, 0.3, 0.7, 0.5][..toward.len()]);
    let (axes, origin) = (0..dimensions, vec![0.0; dimensions]);
    let stretched: Vec<_> = axes.clone().map(|k| sizes[k] * toward[k]).collect();
    let on_ellipsoid = axes
        .clone()
        .map(|k| sizes[k] * stretched[k] / norm(&stretched))
        .collect();
    match kind {
        0 => {
            let corner = axes
                .map(|k| if toward[k] > 0.0 { sizes[k] } else { 0.0 })
                .collect();
            (
                format!("shape='box', size={sizes:?}"),
                corner,
                sizes.iter().map(|size| size / 2.0).collect(),
            )
        }
        1 => (
            "shape='ball', radius='sqrt(2)/3'".into(),
            axes.map(|k| toward[k] * 2_f64.sqrt() / 3.0).collect(),
            origin,
        ),
        3 if dimensions <= 3 => {
            let end = |k| {
                if k == 0 {
                    0.6 * toward[0].signum()
                } else {
                    0.0
                }
            };
            (
                "shape='capsule', radius=0.1, length=1.2".into(),
                axes.map(|k| end(k) + 0.1 * toward[k]).collect(),
                origin,
            )
        }
        4 if dimensions <= 3 => {
            let terms: Vec<_> = axes
                .map(|k| format!("({}/{})^2", ["x", "y", "z"][k], sizes[k]))
                .collect();
            let bounds = vec![[-1.2, 1.2]; dimensions];
            (
                format!(
                    "shape='formula', inside='{} <= 1', bounds={bounds:?}",
                    terms.join("+")
                ),
                on_ellipsoid,
                origin,
            )
        }
        5 if dimensions == 3 => {
            let round_wall = |k: usize| 0.6 * toward[k] / norm(&toward[..2]);
            (
                "shape='cylinder', radius=0.6, height=0.4".into(),
                vec![round_wall(0), round_wall(1), 0.2 * toward[2].signum()],
                origin,
            )
        }
        _ => (
            format!("shape='ellipse', radii={sizes:?}"),
            on_ellipsoid,
            origin,
        ),
    }
}

/// The rotation key, the form to keep, and the matrix.
fn orientation(dimensions: usize, choice: usize) -> (String, usize, Vec<Vec<f64>>) {
    match dimensions {
        2 => {
            let (sin, cos) = (15.0 * choice as f64).to_radians().sin_cos();
            (
                format!(", rotate=[{}]", 15 * choice),
                0,
                vec![vec![cos, -sin], vec![sin, cos]],
            )
        }
        3 => {
            let rows = AxisTurn::all().nth(choice).unwrap().matrix();
            (
                ", rotate='axes'".into(),
                choice,
                rows.iter().map(|row| row.map(f64::from).into()).collect(),
            )
        }
        _ => (
            String::new(),
            0,
            (0..dimensions)
                .map(|row| (0..dimensions).map(|k| f64::from(k == row)).collect())
                .collect(),
        ),
    }
}

proptest! {
    #![proptest_config(seeded(if std::env::var_os("GEOST_FULL").is_some() { 600 } else { 60 }))]

    #[test]
    fn a_billionth_apart_survives_and_a_millionth_in_does_not(
        direction in prop::collection::vec(-1.0..1.0_f64, 2..=4),
        kinds in [0..6_usize, 0..6_usize],
        choices in [0..24_usize, 0..24_usize],
        clearance in prop::sample::select(vec![0.0, 0.1]),
    ) {
        let (dimensions, axes) = (direction.len(), 0..direction.len());
        let normal: Vec<_> = direction.iter().map(|part| part / norm(&direction)).collect();
        let sides = [0, 1].map(|side| {
            let (key, form, rows) = orientation(dimensions, choices[side]);
            let sign = 1.0 - 2.0 * side as f64;
            let toward: Vec<f64> = axes.clone().map(|k| axes.clone().map(|row| sign * rows[row][k] * normal[row]).sum()).collect();
            let (text, tip, middle) = convex(kinds[side], &toward);
            let turned = |point: &[f64]| -> Vec<f64> { rows.iter().map(|row| row.iter().zip(point).map(|(a, b)| a * b).sum()).collect() };
            (format!("{{{text}{key}, within={:?}}}", vec![[-9, 9]; dimensions]), form, turned(&tip), turned(&middle))
        });
        let problem = parse(&format!("clearance={clearance}\nobject=[{}, {}]", sides[0].0, sides[1].0));
        let network = Network::new(&problem, ());
        let placed = |apart: f64, inward: f64| {
            let [(_, _, tip, middle), (_, _, other_tip, _)] = &sides;
            let second = axes.clone().map(|k| tip[k] + inward * (middle[k] - tip[k]) + apart * normal[k] - other_tip[k]);
            let mut domains = fixed(&network, 0, &axes.clone().map(|_| 0.0).chain(second).collect::<Vec<_>>());
            (0..2).for_each(|item| network.keep_form(&mut domains, item, sides[item].1));
            domains
        };

        let planted = placed(clearance + 1e-9, 0.0);
        for (filter, width) in FILTERS.into_iter().zip([1e-2, 1e-8, 1e-5]) {
            let mut wide = planted.clone();
            wide.ranges[network.position(1)].iter_mut().for_each(|range| *range += Interval::new(-width, 0.3 * width));
            let left = propagated(&network, wide, filter);
            prop_assert!(left.is_some_and(|left| planted.ranges.iter().zip(&left.ranges).all(|(a, b)| a.is_subset(b))));
        }
        let overlapping = if clearance > 0.0 { placed(clearance - 1e-6, 0.0) } else { placed(0.0, 1e-5) };
prop_assert!(propagated(&network, overlapping, Filter::Auto).is_none());
    }
}

#[test]
fn exact_contacts_survive_every_filter() {
    let fits = [
        "container={shape='box', size=[0.3, 0.1]}\nobject=[{shape='box', size=[0.1, 0.1], count=3, grid=0.1}]",
        "container={shape='ball', radius='sqrt(2)'}\nobject=[{shape='box', size=[2, 2], rotate='free'}]",
        "container={shape='ball', radius=0.3}\nobject=[{shape='ball', radius=0.1, at=[0, 0]}, {shape='ball', radius=0.1}]",
        "container={shape='ellipse', radii=[0.7, 0.3]}\nobject=[{shape='ellipse', radii=[0.3, 0.7], rotate=[90]}]",
        "container={shape='box', size=[0.6, 0.3]}\nobject=[{shape='polygon', points=[[-0.3, 0], [0.3, 0, 1]], rotate=[180]}]",
        "margin=0.1\ncontainer={shape='capsule', radius=0.3, length=1}\nobject=[{shape='capsule', radius=0.2, length=1}]",
        "container={shape='ball', radius=1}\nobject=[{shape='ball', radius=0.7}, \
         {shape='ball', radius=1, holes=[{shape='ball', radius=0.7}]}]",
        "container={shape='box', size=[1, 1]}\nobject=[{shape='polygon', points=[[0, 0], [1, 0], [0, 1]], rotate=[0, 180], count=2}]",
        "container={shape='box', size=[1, 1]}\nobject=[{shape='ball', radius=0.5, count=3, start=[0, 0.2], duration=0.1}]",
    ];
    for (text, filter) in fits
        .iter()
        .flat_map(|text| FILTERS.map(|filter| (text, filter)))
    {
        let problem = parse(text);
        for network in [Network::new(&problem, ()), Network::centred(&problem, ())] {
            assert!(
                propagated(&network, network.root(), filter).is_some(),
                "{filter:?} refuted {text}"
            );
        }
    }
}

#[test]
fn a_spike_a_millionth_wide_is_respected() {
    let spikes = [
        "shape='polygon', points=[[0,0], [1,0], [1,0.4999995], [3,0.5], [1,0.5000005], [1,1], [0,1]]",
        "shape='formula', inside='x <= 1 or abs(y - 0.5) <= 0.0000005', bounds=[[0, 3], [0, 1]]",
        "shape='union', parts=[{shape='box', size=[1, 1]}, {shape='box', size=[3, 1e-6], offset=[0, 0.5]}]",
    ];
    for spike in spikes {
        let problem = parse(&format!(
            "object=[{{shape='ellipse', radii=[0.2, 0.1], within=[[0, 9], [0, 9]]}}, {{{spike}, at=[0, 0]}}]"
        ));
        let network = Network::new(&problem, ());
        let survives =
            |y| propagated(&network, fixed(&network, 0, &[2.0, y]), Filter::Auto).is_some();
        assert!(!survives(0.53) && survives(0.601), "{spike}");
    }
}

#[test]
fn an_exact_contact_is_kept_among_overlaps() {
    let shapes = [
        "shape='ellipse', radii=[1, 0.3]",
        "shape='polygon', points=[[-1, 0], [0, -0.3], [1, 0], [0, 0.3, 0.2]]",
        "shape='formula', inside='x^4 + 9 * y^4 <= 1', bounds=[[-2, 2], [-2, 2]]",
    ];
    for (own, other) in shapes
        .iter()
        .flat_map(|own| shapes.map(|other| (own, other)))
    {
        let problem = parse(&format!(
            "object=[{{{own}, within=[[1.5, 2], [0, 0]]}}, {{{other}, at=[0, 0]}}]"
        ));
        let network = Network::new(&problem, ());
        for filter in FILTERS {
            let left = propagated(&network, network.root(), filter).unwrap().ranges[0];
            assert!(
                left.contains(&2.0) && left.lo() > 1.9,
                "{own}, {other}, {filter:?}: {left:?}"
            );
        }
    }
}

#[test]
fn the_edge_of_a_formulas_domain_is_a_wall() {
    let problem = parse(
        "container={shape='formula', inside='sqrt(x) + sqrt(y) <= 3', bounds=[[-5, 9], [-5, 9]]}\n\
         object=[{shape='ball', radius=0.2}]",
    );
    let network = Network::new(&problem, ());
    let survives = |x| propagated(&network, fixed(&network, 0, &[x, 1.0]), Filter::Auto).is_some();
    assert!(!survives(-0.5) && !survives(0.19) && survives(0.21));
}
