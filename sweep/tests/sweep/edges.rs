//! Infinite sides, the floor, limits, collections and groups.

use geost_interval::Interval;
use geost_sweep::{Axis, Fixpoint, Free, Grid, Group, Inflater, Outcome};

use crate::support::{Block, Record, sweepers};

const INFINITY: f64 = f64::INFINITY;

#[test]
fn unbounded_domains_are_swept_from_infinity() {
    for mut sweeper in sweepers() {
        let mut blocks = [
            Block::new(&[(-INFINITY, 2.0), (-INFINITY, 0.0)]),
            Block::new(&[(-INFINITY, 1.0), (0.0, INFINITY)]),
            Block::new(&[(5.0, INFINITY), (-INFINITY, INFINITY)]),
        ];
        let mut domain = [Interval::ENTIRE; 2];
        assert_eq!(
            sweeper.prune(&mut domain, &mut blocks, &mut ()),
            Outcome::Narrowed
        );
        assert_eq!(domain, [Interval::new(1.0, 5.0), Interval::ENTIRE]);
    }
}

#[test]
fn the_floor_judges_only_sides_that_stop_short() {
    for mut sweeper in sweepers() {
        sweeper.settings.floor = 0.1;
        let mut blocks = [
            Block::new(&[(0.0, 0.05), (0.0, 1.0)]),
            Block::new(&[(0.0, 3.0), (0.0, 0.01)]),
        ];
        let mut thin = [Interval::new(0.0, 9.0), Interval::new(0.0, 0.01)];
        sweeper.prune_min(&mut thin, 0, &mut blocks, &mut ());
        assert_eq!(thin[0].lo(), 3.0);
        let mut wide = [Interval::new(0.0, 9.0), Interval::new(0.0, 1.0)];
        assert_eq!(
            sweeper.prune_min(&mut wide, 0, &mut blocks, &mut ()),
            Outcome::Unchanged
        );
    }
}

#[test]
fn a_lone_free_point_survives_and_is_found() {
    for mut sweeper in sweepers() {
        let mut blocks = [
            Block::new(&[(0.0, 1f64.next_down())]),
            Block::new(&[(1f64.next_up(), 2.0)]),
        ];
        let mut domain = [Interval::new(0.0, 2.0)];
        assert_eq!(
            sweeper.first_free(&domain, 0, &mut blocks, &mut ()),
            Free::At(&[Interval::ONE])
        );
        sweeper.prune(&mut domain, &mut blocks, &mut ());
        assert_eq!(domain[0], Interval::new(1f64.next_down(), 1f64.next_up()));
    }
}

#[test]
fn limits_end_an_endless_sweep_and_keep_its_gain() {
    let mut one_more = |anchor: &[Interval], area: &mut [Interval]| {
        area[0] = area[0].intersection(&(anchor[0] + Interval::new(0.0, 1.0)));
        true
    };
    for mut sweeper in sweepers() {
        sweeper.settings.max_steps = 50;
        let mut domain = [Interval::at_least(0.0)];
        sweeper.prune_min(&mut domain, 0, &mut one_more, &mut ());
        assert_eq!(
            (domain[0].lo(), sweeper.steps(), sweeper.was_cut_short()),
            (50.0, 50, true)
        );
        let mut record = Record {
            stop_after: Some(7),
            ..Record::default()
        };
        sweeper.prune(&mut domain, &mut one_more, &mut record);
        assert_eq!(domain[0].lo(), 57.0);
        assert_eq!(
            sweeper.first_free(&domain, 0, &mut one_more, &mut ()),
            Free::Stopped
        );
    }
}

#[test]
fn sources_are_numbered_through_nested_collections() {
    let step = |from: f64| Block::new(&[(from, from + 1.0)]);
    for mut sweeper in sweepers() {
        let boxed: Vec<Box<dyn Inflater>> =
            vec![Box::new([step(3.0), step(0.0)]), Box::new(step(2.0))];
        let (mut domain, mut record) = ([Interval::new(0.0, 9.0)], Record::default());
        sweeper.prune_min(&mut domain, 0, &mut (boxed, step(1.0)), &mut record);
        assert_eq!(
            record
                .boxes
                .iter()
                .map(|(source, _)| *source)
                .collect::<Vec<_>>(),
            [1, 3, 2, 0]
        );
        let removed = record
            .strips
            .iter()
            .fold(Interval::EMPTY, |hull, (_, strip)| hull.hull(&strip[0]));
        assert_eq!(removed, Interval::new(0.0, 4.0));
    }
}

#[test]
fn bad_input_removes_nothing() {
    let mut misses_the_anchor = |_: &[Interval], area: &mut [Interval]| {
        area[0] = Interval::new(1.0, 2.0);
        true
    };
    for mut sweeper in sweepers() {
        let mut domain = [Interval::new(0.0, 9.0)];
        assert_eq!(
            sweeper.prune(&mut domain, &mut misses_the_anchor, &mut ()),
            Outcome::Unchanged
        );
        assert_eq!(
            sweeper.prune_max(&mut domain, 4, &mut misses_the_anchor, &mut ()),
            Outcome::Unchanged
        );
        assert_eq!(
            sweeper.prune(&mut [], &mut misses_the_anchor, &mut ()),
            Outcome::Unchanged
        );
        assert_eq!(
            sweeper.prune(&mut [Interval::EMPTY], &mut misses_the_anchor, &mut ()),
            Outcome::Empty
        );
    }
    assert!(Grid::<f64>::new(&"0".parse().unwrap(), ()).is_none());
}

#[test]
fn snapping_is_exact_beside_inexact_points() {
    let tenths = Grid::<f64>::new(&"1/10".parse().unwrap(), ()).unwrap();
    let three_tenths = Interval::new(0.3, 0.3f64.next_up());
    assert_eq!(tenths.snap(&Interval::new(0.25, 0.35)), three_tenths);
    assert!(
        tenths
            .snap(&Interval::new(three_tenths.hi(), 0.35))
            .is_empty()
    );
    assert!(
        tenths
            .snap(&Interval::new(0.25, three_tenths.lo()))
            .is_empty()
    );
    assert_eq!(
        tenths.snap(&Interval::at_least(1e300)),
        Interval::at_least(1e300)
    );
}

#[test]
fn a_fixpoint_carries_a_gain_along_a_chain() {
    // Over (later, earlier): forbids later < earlier + 1.5.
    let follows = |anchor: &[Interval], area: &mut [Interval]| {
        let too_early = Interval::at_most((anchor[1] + 1.5).lo().next_down());
        let forbidden = anchor[0].is_subset(&too_early);
        if forbidden {
            area[0] = area[0].intersection(&too_early);
        }
        forbidden
    };
    for mut sweeper in sweepers() {
        sweeper.set_axes(vec![
            Axis::Grid(
                Grid::new(&"1".parse().unwrap(), ()).unwrap()
            );
            4
        ]);
        let mut chain = Fixpoint::new(
            (1..4)
                .rev()
                .map(|later| Group::new([later], [later - 1], follows))
                .collect(),
        );
        let mut domains = [Interval::new(0.0, 6.0); 4];
        assert_eq!(
            chain.run(&mut sweeper, &mut domains, &mut ()),
            Outcome::Narrowed
        );
        assert_eq!(domains.map(|domain| domain.lo()), [0.0, 2.0, 4.0, 6.0]);
        assert_eq!(
            chain.run(&mut sweeper, &mut [Interval::new(0.0, 5.9); 4], &mut ()),
            Outcome::Empty
        );
    }
}
