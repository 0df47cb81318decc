//! The first layout: the caller's own, repaired, or a loose one.

use super::super::board::Board;
use super::energy::Field;
use super::finish::{Finisher, Polish, magnified_repair};
use super::relax::Relaxer;
use super::scene::{Aim, Scene};
use super::state::State;
use super::walk::Mover;
use super::{MANY, seeded};

/// Puts a layout on the board if one comes cheaply. Returns the caller's start, made complete.
pub fn open(board: &Board<'_>, scene: &Scene<'_>) -> Option<State> {
    let mut relaxer = Relaxer::new(Field::new(scene), board.deadline.clone());
    let (mut random, mut polish) = (seeded(board.options.seed, u64::MAX), Polish::default());
    let mut mover = Mover {
        scene,
        relaxer: &mut relaxer,
        random: &mut random,
    };
    let start = board.options.start.as_ref().map(|layout| {
        let mut state = scene.read(layout);
        if scene.aim != Aim::MostValue {
            mover.add_missing(&mut state);
        }
        state
    });
    let mut attempt = |relaxer: &mut Relaxer<'_>, state: &State, is_loose: bool| {
        board.count_steps(1);
        let mut finisher = Finisher::new(board, relaxer, &mut polish);
        if is_loose {
            finisher.offer_loose(state)
        } else {
            finisher.offer_fit(state)
        }
    };
    if let Some(start) = start.as_ref().filter(|_| board.best().is_none()) {
        attempt(&mut relaxer, start, false);
    }
    let given = board
        .options
        .start
        .as_ref()
        .filter(|_| board.best().is_none());
    if let Some(repaired) = given.and_then(|layout| magnified_repair(scene, layout)) {
        board.offer(repaired);
    }
    let densities: &[f64] = match scene.aim {
        Aim::Fit if scene.problem.items.len() <= MANY / 10 => &[],
        _ if scene.container.fixed.is_some() => &[0.5],
        _ => &[0.5, 0.15],
    };
    for &density in densities {
        if board.best().is_some() || board.deadline.has_passed() {
            break;
        }
        let mut state = scene.bare_state();
        if scene.aim != Aim::MostValue {
            scene
                .loose_items()
                .for_each(|item| scene.add(&mut state, item));
        }
        let mut mover = Mover {
            scene,
            relaxer: &mut relaxer,
            random: &mut random,
        };
        mover.size_container(&mut state, density, 0.0);
        mover.scatter(&mut state);
        attempt(&mut relaxer, &state, true);
    }
    start
}
