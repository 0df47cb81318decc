//! The kernels against exact rationals and against the generic inflater.

use geost_interval::{Interval, Rational, Scalar};
use num_traits::{Signed, Zero};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::closed::{Block, GenericInflater, InnerFitRegion, NoFitRegion};

/// A block whose measures are tenths, most of which no double holds.
#[derive(Clone, Debug)]
struct Tenths {
    sides: Vec<[i32; 2]>,
    radius: i32,
}

fn tenth(count: i32) -> Rational {
    Rational::new(count.into(), 10.into())
}

fn enclose(count: i32) -> Interval {
    Interval::from_rational(&tenth(count), ())
}

impl Tenths {
    fn block(&self) -> Block<f64> {
        let end = |end: usize| {
            self.sides
                .iter()
                .map(|side| enclose(side[end]))
                .collect::<Vec<_>>()
        };
        Block::inside(&end(0), &end(1), &enclose(self.radius))
    }
}

fn tenths(dimensions: usize) -> impl Strategy<Value = Tenths> {
    (
        0..3,
        prop::collection::vec((-5..5, 1..12), dimensions),
        1..12,
    )
        .prop_map(|(kind, sides, radius)| Tenths {
            sides: sides
                .iter()
                .map(|&(lo, size)| [lo, if kind == 1 { lo } else { lo + size }])
                .collect(),
            radius: if kind == 0 { 0 } else { radius },
        })
}

/// An anchor inside an area. Each lies on tenths, or on a double beside one, so contacts are common.
fn request(dimensions: usize) -> impl Strategy<Value = (Vec<Interval>, Vec<Interval>)> {
    let side = (-18..18, any::<bool>(), 0..25, 0..25).prop_map(|(at, above, down, up)| {
        let anchor = Interval::point(if above {
            enclose(at).hi()
        } else {
            enclose(at).lo()
        });
        (
            anchor,
            anchor.hull(&enclose(at - down)).hull(&enclose(at + up)),
        )
    });
    prop::collection::vec(side, dimensions).prop_map(|sides| sides.into_iter().unzip())
}

fn exact(side: &Interval) -> [Rational; 2] {
    [side.lo(), side.hi()].map(|end| end.to_rational().unwrap())
}

/// Whether the blocks conflict for every position in the two boxes.
fn always_conflict(
    own: &Tenths,
    here: &[Interval],
    other: &Tenths,
    there: &[Interval],
    clearance: i32,
) -> bool {
    let gaps = (0..here.len()).map(|k| {
        let ([lo, hi], [first, last]) = (exact(&here[k]), exact(&there[k]));
        let above = hi + tenth(own.sides[k][0] - other.sides[k][1]) - first;
        above.max(last + tenth(other.sides[k][0] - own.sides[k][1]) - lo)
    });
    match tenth(own.radius + other.radius + clearance) {
        radius if radius.is_zero() => gaps.into_iter().all(|gap| gap.is_negative()),
        radius => {
            gaps.filter(Signed::is_positive)
                .map(|gap| gap.pow(2))
                .sum::<Rational>()
                < radius.pow(2)
        }
    }
}

/// Whether the block sticks out of a ball about the origin for every position in the box.
fn always_out(own: &Tenths, here: &[Interval], radius: i32) -> bool {
    let reaches = here.iter().zip(&own.sides).map(|(side, &[lo, hi])| {
        let [first, last] = exact(side);
        let best = (tenth(-lo - hi) / tenth(20)).clamp(first, last);
        (&best + tenth(lo))
            .abs()
            .max((&best + tenth(hi)).abs())
            .pow(2)
    });
    radius < own.radius || reaches.sum::<Rational>() > tenth(radius - own.radius).pow(2)
}

/// The parts of `before` that lie strictly beyond `after`, each as wide as `after` on the other axes
/// that were narrowed earlier.
fn strips(before: &[Interval], after: &[Interval]) -> Vec<Vec<Interval>> {
    let strips = (0..before.len()).flat_map(|axis| {
        let ends = [
            (before[axis].lo(), after[axis].lo().next_down()),
            (after[axis].hi().next_up(), before[axis].hi()),
        ];
        let sides = ends
            .into_iter()
            .filter_map(|(lo, hi)| Interval::new(lo, hi).non_empty());
        sides.map(move |side| [&after[..axis], &[side], &before[axis + 1..]].concat())
    });
    strips.collect()
}

type Inflate<'f> = &'f dyn Fn(&mut [Interval]) -> bool;

/// Holds a kernel and the generic inflater to the exact test, and to each other.
fn judge(
    (anchor, area): &(Vec<Interval>, Vec<Interval>),
    forbidden: impl Fn(&[Interval]) -> bool,
    inflaters: [Inflate<'_>; 2],
    narrow: impl Fn(&mut [Interval]) -> bool,
) -> Result<(), TestCaseError> {
    let widened: Vec<_> = anchor
        .iter()
        .map(|side| side + Interval::new(-1e-9, 1e-9))
        .collect();
    for inflate in inflaters {
        let mut found = area.clone();
        if inflate(&mut found) {
            prop_assert!(
                (0..area.len())
                    .all(|k| anchor[k].is_subset(&found[k]) && found[k].is_subset(&area[k]))
            );
            prop_assert!(forbidden(&found), "{found:?} holds a solution");
            let grew = (0..area.len()).all(|k| found[k].width() >= area[k].width().min(1e-10));
            prop_assert!(grew || !forbidden(&widened), "{found:?} is flat");
        } else {
            prop_assert!(
                found == *area && !forbidden(&widened),
                "no box, deep in conflict"
            );
        }
    }
    let mut left = area.clone();
    let removed = if narrow(&mut left) {
        strips(area, &left)
    } else {
        vec![area.clone()]
    };
    prop_assert!(
        removed.iter().all(|strip| forbidden(strip)),
        "{left:?} lost a solution"
    );
    Ok(())
}

fn generic(dimensions: usize) -> &'static GenericInflater<f64> {
    static ALL: std::sync::LazyLock<Vec<GenericInflater<f64>>> = std::sync::LazyLock::new(|| {
        (1..=4)
            .map(|dimensions| GenericInflater::new(dimensions, ()).unwrap())
            .collect()
    });
    &ALL[dimensions - 1]
}

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2010),
        failure_persistence: None,
        ..Config::default()
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn pairs_forbid_only_conflicts(
        (own, other, request, (_, places)) in (1..=4_usize).prop_flat_map(|d| (tenths(d), tenths(d), request(d), request(d))),
        clearance in prop::sample::select(vec![0, 0, 3]),
        spread in prop::sample::select(vec![0.0, 0.0, 0.125]),
    ) {
        let places: Vec<_> = places.iter().map(|side| *side * spread).collect();
        let no_fit = NoFitRegion::between(&own.block(), &other.block(), &places, &enclose(clearance).lo());
        let anchor = &request.0;
        judge(
            &request,
            |sides| always_conflict(&own, sides, &other, &places, clearance),
            [&|area| no_fit.inflate(anchor, area), &|area| generic(anchor.len()).inflate_no_fit(&no_fit, anchor, area, &mut Default::default())],
            |sides| no_fit.narrow(sides),
        )?;
    }

    #[test]
    fn a_round_container_forbids_only_what_sticks_out(
        (own, request) in (1..=4_usize).prop_flat_map(|d| (tenths(d), request(d))),
        radius in 5..35,
    ) {
        let anchor = &request.0;
        let inner_fit = InnerFitRegion::of(&own.block(), &vec![Interval::ZERO; anchor.len()], &enclose(radius).hi());
        judge(
            &request,
            |sides| always_out(&own, sides, radius),
            [&|area| inner_fit.inflate(anchor, area), &|area| generic(anchor.len()).inflate_inner_fit(&inner_fit, anchor, area, &mut Default::default())],
            |sides| inner_fit.narrow(sides),
        )?;
    }
}
