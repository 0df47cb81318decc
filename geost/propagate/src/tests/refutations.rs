//! The filter is strong enough for plain bisection to refute small cases, and refutes no fit.

use geost_forbid::numbers::best_by;
use geost_interval::Interval;

use super::parse;
use crate::{Network, Propagator, Settings};

/// Whether bisection refutes a problem, rather than meet a box a thousandth wide that survives.
/// The free angles are held to `angles`, as far as that list goes.
fn refute(text: &str, angles: &[Interval]) -> bool {
    const MOST_NODES: usize = 20_000;
    let problem = parse(text);
    let network = Network::centred(&problem, ());
    let mut propagator = Propagator::new(&network, Settings::default());
    let mut root = network.root();
    for (item, &range) in angles.iter().enumerate() {
        root.ranges[network.angle(item).unwrap()] = range;
    }
    let mut open = vec![(root, None)];
    for _ in 0..MOST_NODES {
        let Some((mut domains, changed)) = open.pop() else {
            return true;
        };
        match changed {
            Some(index) => propagator.touch_range(index),
            None => propagator.touch_all(),
        }
        if propagator.propagate(&mut domains).is_err() {
            continue;
        }
        let width = |&index: &usize| match network
            .owner(index)
            .filter(|&item| network.angle(item) == Some(index))
        {
            Some(item) => {
                domains.ranges[index].width().to_radians()
                    * 0.5
                    * network.extent(item, 0).circumradius
            }
            None => domains.ranges[index].width(),
        };
        let Some((index, _)) =
            best_by(0..domains.ranges.len(), width).filter(|(_, width)| *width > 1e-3)
        else {
            return false;
        };
        for half in <[_; 2]>::from(domains.ranges[index].bisect().unwrap()) {
            domains.ranges[index] = half;
            open.push((domains.clone(), Some(index)));
        }
    }
    panic!("undecided: {text}");
}

/// `$` is refuted at the first value, and not at the second.
fn turns_between(text: &str, too_small: f64, large_enough: f64) {
    assert!(
        refute(&text.replace('$', &too_small.to_string()), &[]),
        "{text}"
    );
    assert!(
        !refute(&text.replace('$', &large_enough.to_string()), &[]),
        "{text}"
    );
}

#[test]
fn a_rod_is_too_long_at_every_angle() {
    // On the diagonal of a square the side must be (length + thickness) / √2, and for a capsule
    // length / √2 + thickness.
    let square = "container={shape='box', size=[$, $]}\nobject=[{rotate='free', ";
    turns_between(
        &format!("{square}shape='box', size=[10, 0.2]}}]"),
        7.21,
        7.22,
    );
    turns_between(
        &format!("{square}shape='capsule', radius=0.1, length=10}}]"),
        7.27,
        7.28,
    );
    turns_between(
        "container={shape='ellipse', radii=[$, 3]}\nobject=[{rotate='free', shape='capsule', radius=0.1, length=10}]",
        5.09,
        5.11,
    );
}

#[test]
fn two_parts_cannot_share_a_container() {
    // Stretched to discs, two in a square need a side of 2 + √2.
    let stretched = "container={shape='box', size=['2 * $', $]}\nobject=[{count=2, ";
    turns_between(
        &format!("{stretched}shape='ellipse', radii=[2, 1]}}]"),
        3.41,
        3.42,
    );
    turns_between(
        &format!(
            "{stretched}shape='formula', inside='x^2/4 + y^2 <= 1', bounds=[[-2, 2], [-1, 1]]}}]"
        ),
        3.41,
        3.42,
    );
    turns_between(
        "container={shape='box', size=[$, $, 1.5]}\nobject=[{count=2, shape='cylinder', radius=1, height=1}]",
        3.40,
        3.42,
    );
    turns_between(
        "container={shape='ball', radius=2}\nobject=[{shape='ellipse', radii=[$, 0.9]}, {shape='ball', radius=2, holes=[{shape='ball', radius=1}]}]",
        1.01,
        0.99,
    );
}

#[test]
fn two_turning_parts_cannot_share_a_container() {
    turns_between(
        "container={shape='box', size=[$, $]}\nobject=[{count=2, rotate='free', shape='ellipse', radii=[1, 0.5]}]",
        1.9,
        2.05,
    );
}

#[test]
fn three_turning_squares_miss_a_circle() {
    let text = "container={shape='ball', radius=$}\nobject=[{count=3, rotate='free', shape='box', size=[1, 1]}]";
    // The whole layout may be turned, and each square by quarters. They fit from 1.2885 on.
    let angles = [
        Interval::ZERO,
        Interval::new(0.0, 90.0),
        Interval::new(0.0, 90.0),
    ];
    assert!(refute(&text.replace('$', "1.25"), &angles));
    assert!(!refute(&text.replace('$', "1.29"), &angles));
}
