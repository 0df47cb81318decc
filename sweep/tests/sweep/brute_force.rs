//! Random blocks, whose uncovered points can be listed.

use geost_interval::{Interval, Rational};
use geost_sweep::{Axis, Free, Grid, Outcome};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::{Block, Record, sweepers};

type Sides = Vec<(i32, i32)>;

/// A domain and blocks with whole corners, in one to three dimensions. Sides may have no width.
fn scenes() -> impl Strategy<Value = (Sides, Vec<Sides>)> {
    (1..=3usize).prop_flat_map(|dimensions| {
        let sides = |starts, widths| {
            prop::collection::vec(
                (starts, widths).prop_map(|(lo, width): (i32, i32)| (lo, lo + width)),
                dimensions,
            )
        };
        (
            sides(-4..0, 0..7),
            prop::collection::vec(sides(-6..3, 1..8), 0..24),
        )
    })
}

/// The whole points of a box, in lexicographic order.
fn points(sides: &[(i32, i32)]) -> Vec<Vec<i32>> {
    sides.iter().fold(vec![Vec::new()], |points, &(lo, hi)| {
        points
            .iter()
            .flat_map(|point| (lo..=hi).map(move |last| [point.as_slice(), &[last]].concat()))
            .collect()
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    /// Closed blocks with whole corners cover a region exactly when they cover its half-points.
    #[test]
    fn continuous_bounds_are_the_hull_of_what_is_uncovered((domain, blocks) in scenes()) {
        let block = |sides: &Sides| Block(sides.iter().map(|&(lo, hi)| Interval::new(lo.into(), hi.into())).collect());
        let mut blocks: Vec<Block> = blocks.iter().map(block).collect();
        let doubled: Sides = domain.iter().map(|&(lo, hi)| (2 * lo, 2 * hi)).collect();
        let free: Vec<Vec<Interval>> = (points(&doubled).iter())
            .map(|point| point.iter().map(|&twice| Interval::point(f64::from(twice) / 2.0)).collect::<Vec<_>>())
            .filter(|point| !blocks.iter().any(|block| block.holds(point)))
            .collect();
        for mut sweeper in sweepers() {
            let (mut narrowed, mut record) = (block(&domain).0, Record::default());
            let outcome = sweeper.prune(&mut narrowed, &mut blocks, &mut record);
            prop_assert_eq!(outcome == Outcome::Empty, free.is_empty());
            for (source, forbidden) in &record.boxes {
                prop_assert!(blocks[*source].holds(forbidden));
            }
            for (_, strip) in record.strips {
                prop_assert!(!free.iter().any(|point| Block(strip.clone()).holds(point)));
            }
            for (dimension, side) in narrowed.iter().enumerate().filter(|_| !free.is_empty()) {
                let hull = free.iter().fold(Interval::EMPTY, |hull, point| hull.hull(&point[dimension]));
                prop_assert_eq!(*side, Interval::new(hull.lo().floor(), hull.hi().ceil()));
            }
        }
    }

    /// Each block is open and ends on grid points, the closest call there is for an inexact step.
    #[test]
    fn grids_keep_exactly_the_uncovered_points(
        (domain, blocks) in scenes(),
        step in prop::sample::select(vec!["1", "1/10", "1/3", "7/1000", "100000000000000000001/3"]),
    ) {
        let step: Rational = step.parse().unwrap();
        let at = |index: i32| Interval::<f64>::from_rational(&(&step * Rational::from_integer(index.into())), ());
        let inside = |point: &[i32], block: &Sides| point.iter().zip(block).all(|(x, (lo, hi))| lo < x && x < hi);
        let free: Vec<_> = points(&domain).into_iter().filter(|point| !blocks.iter().any(|block| inside(point, block))).collect();
        let open = |&(lo, hi): &(i32, i32)| Interval::new(at(lo).lo().next_up(), at(hi).hi().next_down());
        let mut blocks: Vec<Block> = blocks.iter().map(|sides| Block(sides.iter().map(open).collect())).collect();
        let whole: Vec<Interval> = domain.iter().map(|&(lo, hi)| at(lo).hull(&at(hi))).collect();
        let near = |found: f64, expected: f64| (found - expected).abs() <= 1e-12 * at(1).hi();
        for mut sweeper in sweepers() {
            sweeper.set_axes(vec![Axis::Grid(Grid::new(&step, ()).unwrap()); whole.len()]);
            match (sweeper.first_free(&whole, 0, &mut blocks, &mut ()), free.first()) {
                (Free::At(found), Some(first)) => {
                    prop_assert!(found.iter().zip(first).all(|(found, &index)| at(index).is_subset(found) && near(found.lo(), found.hi())));
                }
                (found, first) => prop_assert_eq!((found, first), (Free::Nowhere, None)),
            }
            let mut narrowed = whole.clone();
            prop_assert_eq!(sweeper.prune(&mut narrowed, &mut blocks, &mut ()) == Outcome::Empty, free.is_empty());
            for (dimension, side) in narrowed.iter().enumerate().filter(|_| !free.is_empty()) {
                let hull = free.iter().fold(Interval::EMPTY, |hull, point| hull.hull(&at(point[dimension])));
                prop_assert!(hull.is_subset(side) && near(side.lo(), hull.lo()) && near(side.hi(), hull.hi()));
            }
        }
    }
}
