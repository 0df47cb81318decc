//! The prover alone, against a search of all whole positions.

use std::time::Duration;

use geost_check::{Budget, Incumbent};
use geost_model::{Object, Problem};
use geost_proof::{Checkpoint, CheckpointError, ProofOptions, ProofState, Prover, PruningRule};
use geost_shape::Shape;

const WIDTH: i32 = 4;
const HEIGHT: i32 = 3;

fn budget(steps: u64) -> Budget {
    Budget {
        time_limit: Duration::MAX,
        max_steps: Some(steps),
        ..Budget::default()
    }
}

/// Rectangles with whole sides fit somewhere only if they fit at whole positions.
fn fits(sizes: &[[i32; 2]], taken: u32) -> bool {
    let [[width, height], rest @ ..] = sizes else {
        return true;
    };
    let mask = (0..*height).fold(0, |mask, row| mask | ((1 << width) - 1) << (row * WIDTH));
    let mut shifts =
        (0..=HEIGHT - height).flat_map(|y| (0..=WIDTH - width).map(move |x| y * WIDTH + x));
    shifts.any(|shift| taken & mask << shift == 0 && fits(rest, taken | mask << shift))
}

fn rectangles(sizes: &[[i32; 2]]) -> Problem {
    let empty = Problem::builder().container(Shape::cuboid([WIDTH, HEIGHT]));
    let objects = sizes
        .iter()
        .enumerate()
        .map(|(index, &size)| Object::new(format!("part{index}"), Shape::cuboid(size)).grid(1));
    objects
        .fold(empty, |builder, object| builder.object(object))
        .build()
        .unwrap()
}

#[test]
fn verdicts_agree_with_brute_force_with_and_without_the_rules() {
    let sizes = [[1, 2], [1, 3], [2, 2], [3, 1], [3, 2], [4, 1]];
    let triples = (0..6).flat_map(|a| (a..6).flat_map(move |b| (b..6).map(move |c| [a, b, c])));
    let mut verdicts = [0; 2];
    for parts in triples.map(|triple| triple.map(|index| sizes[index])) {
        let (problem, expected) = (rectangles(&parts), fits(&parts, 0));
        verdicts[usize::from(expected)] += 1;
        for disabled_rules in [&[], &[PruningRule::Raster][..], PruningRule::ALL] {
            let incumbent = Incumbent::new(&problem, budget(10_000), &|_| {});
            let options = ProofOptions {
                disabled_rules,
                ..ProofOptions::default()
            };
            let state = Prover::new(&incumbent, &options).unwrap().run();
            assert_eq!(
                (
                    incumbent.best().is_some(),
                    matches!(state, ProofState::Infeasible(_))
                ),
                (expected, !expected),
                "{parts:?} without {disabled_rules:?}"
            );
        }
    }
    assert!(verdicts.iter().all(|&count| count >= 10), "{verdicts:?}");
}

#[test]
fn a_checkpoint_brings_its_layout_to_its_own_problem_only() {
    let (own, other) = (rectangles(&[[2, 2], [3, 1]]), rectangles(&[[2, 2]]));
    let incumbent = Incumbent::new(&own, budget(1_000), &|_| {});
    let options = ProofOptions::default();
    let mut prover = Prover::new(&incumbent, &options).unwrap();
    prover.run();
    let checkpoint = Checkpoint::from_bytes(&prover.checkpoint().to_bytes()).unwrap();
    let options = ProofOptions {
        resume: Some(&checkpoint),
        ..options
    };
    let resume = |problem| {
        let incumbent = Incumbent::new(problem, budget(1), &|_| {});
        Prover::new(&incumbent, &options)?;
        Ok(incumbent.best().is_some())
    };
    assert_eq!(resume(&own), Ok(true));
    assert_eq!(resume(&other), Err(CheckpointError::OtherProblem));
}
