//! Extents, pivots and the spatial index.

use geost_interval::Interval;
use geost_shape::Constant;

use super::oracle::{ERROR, KINDS, figure};
use super::{fixed, parse, propagated};
use crate::{Filter, Network, Propagator, Settings};

#[test]
fn extents_bracket_every_kind_tightly() {
    for kind in KINDS {
        let shape = figure(kind, "1", 1.0);
        let problem = parse(&format!(
            "container={{{0}}}\nobject=[{{{0}, rotate=[0, 90, 37]}}]",
            shape.text
        ));
        let network: Network<'_> = Network::centred(&problem, ());
        for (form, degrees) in [0.0_f64, 90.0, 37.0].into_iter().enumerate() {
            let ((sin, cos), extent) = (degrees.to_radians().sin_cos(), network.extent(0, form));
            let [x, y] = [0, 1].map(|k| {
                network
                    .pivot(0, form)
                    .get(k)
                    .map_or(0.0, Constant::approximate)
            });
            let region = shape.at([sin * y - cos * x, -sin * x - cos * y, degrees]);
            for (axis, end, sign) in [(0, 0, -1.0), (0, 1, 1.0), (1, 0, -1.0), (1, 1, 1.0)] {
                let reach = region
                    .corners()
                    .map(|at| sign * at[axis])
                    .fold(f64::MIN, f64::max);
                assert!(
                    (sign * extent.inner[axis][end] - reach).abs() < ERROR,
                    "{kind} {degrees}: {extent:?} {reach}"
                );
                assert!(
                    sign * extent.outer[axis][end] > reach - 1e-12,
                    "{kind} {degrees}: {extent:?}"
                );
            }
            let depth = region.depth([0.0; 2]).max(0.0);
            assert!(
                extent.inradius <= depth + ERROR && extent.inradius >= 0.7 * depth - ERROR,
                "{kind}: {extent:?} {depth}"
            );
            assert!(
                region
                    .corners()
                    .all(|[x, y]| x.hypot(y) <= extent.circumradius + 1e-12),
                "{kind}"
            );
            let [lower, upper] = extent.volume.map(|volume| volume / shape.area());
            assert!(
                0.95 < lower && lower < 1.001 && 0.999 < upper && upper < 1.05,
                "{kind}: {lower} {upper}"
            );
        }
        let volume = network.container_extent(&network.root()).unwrap().volume / shape.area();
        assert!((0.999..1.05).contains(&volume), "{kind}: {volume}");
    }
}

#[test]
fn a_brick_has_six_distinct_turns() {
    let problem = parse(
        "container={shape='box', size=[9, 9, 9]}\nobject=[{shape='box', size=[1, 2, 3], rotate='axes'}]",
    );
    let distinct = |network: Network<'_>| {
        (0..24)
            .filter(|&form| network.twin(0, form) == form)
            .count()
    };
    assert_eq!(distinct(Network::centred(&problem, ())), 6);
    assert_eq!(distinct(Network::new(&problem, ())), 24);
}

#[test]
fn two_turning_squares_cannot_share_a_small_cell() {
    let problem = parse(
        "container={shape='ball', radius=9}\nobject=[{shape='box', size=[1, 1], rotate='free', count=2}]",
    );
    let network = Network::centred(&problem, ());
    let mut propagator = Propagator::new(&network, Settings::default());
    let mut cannot_share =
        |side| propagator.cannot_share(0, 1, &[Interval::new(0.0, side); 2], &network.root());
    assert!(cannot_share(0.7) && !cannot_share(0.71));
}

#[test]
fn a_push_runs_down_a_long_row_through_the_index() {
    const COUNT: usize = 300;
    let disc = |rank: usize| {
        format!(
            "{{shape='ball', radius=1, within=[[{}, {}], [0, 0]]}}",
            2 * rank,
            2 * rank + if rank == 0 { 0 } else { 1 }
        )
    };
    let row: Vec<_> = (0..COUNT).map(disc).collect();
    let problem = parse(&format!("clearance=0.003\nobject=[{}]", row.join(",")));
    let network: Network<'_> = Network::new(&problem, ());
    let mut settings = Settings::default();
    settings.effort.gain = 0.0;
    let (mut propagator, mut domains) = (Propagator::new(&network, settings), network.root());
    propagator.touch_item(0);
    propagator.propagate(&mut domains).unwrap();
    let last = domains.ranges[network.position(COUNT - 1).start].lo();
    assert!((last - 2.003 * (COUNT - 1) as f64).abs() < 1e-9, "{last}");
}

#[test]
fn the_items_raise_the_size_of_the_container() {
    let problem = parse(
        "margin=0.5\nunknowns={w=[0, 50]}\ncontainer={shape='box', size=['2 * w', 9]}\nobject=[{shape='ellipse', radii=[3, 1], rotate='free'}]",
    );
    let network = Network::new(&problem, ());
    let least = |domains| propagated(&network, domains, Filter::Auto).unwrap().ranges[0].lo();
    assert!((1.4999..=1.5).contains(&least(network.root())));
    assert!((3.4999..=3.5).contains(&least(fixed(&network, 3, &[0.0]))));
}
