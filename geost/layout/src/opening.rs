//! The first layout: the caller's own, repaired, or a loose one.

use geost_check::Incumbent;
use geost_model::{InspectProblem, Layout};

use super::energy::Field;
use super::finish::{Finisher, Polish, magnified_repair};
use super::relax::Relaxer;
use super::scene::{Aim, Scene};
use super::state::State;
use super::walk::Mover;
use super::{MANY, seeded};

/// Puts a layout on the incumbent if one comes cheaply. Returns the caller's start, made complete.
pub fn open(
    incumbent: &Incumbent<'_>,
    scene: &Scene<'_>,
    seed: u64,
    given: Option<&Layout>,
) -> Option<State> {
    let mut relaxer = Relaxer::new(Field::new(scene), incumbent.deadline.clone());
    let (mut random, mut polish) = (seeded(seed, u64::MAX), Polish::default());
    let mut mover = Mover {
        scene,
        relaxer: &mut relaxer,
        random: &mut random,
    };
    let start = given.map(|layout| {
        let mut state = scene.read(layout);
        mover.guess_missing_unknowns(&mut state, layout);
        if scene.aim != Aim::MostValue {
            mover.add_missing(&mut state);
        }
        state
    });
    let mut attempt = |relaxer: &mut Relaxer<'_>, state: &State, is_loose: bool| {
        incumbent.count_steps(1);
        let mut finisher = Finisher::new(incumbent, relaxer, &mut polish);
        if is_loose {
            finisher.offer_loose(state)
        } else {
            finisher.offer_fit(state)
        }
    };
    if let Some(start) = start.as_ref().filter(|_| incumbent.best().is_none()) {
        attempt(&mut relaxer, start, false);
    }
    let given = given.filter(|_| incumbent.best().is_none());
    if let Some(repaired) = given.and_then(|layout| magnified_repair(scene, layout)) {
        incumbent.offer(repaired);
    }
    if incumbent.best().is_none() && scene.aim == Aim::Fit && has_slow_contacts(scene) {
        let mut mover = Mover {
            scene,
            relaxer: &mut relaxer,
            random: &mut random,
        };
        if let Some(state) = mover.spread_as_balls() {
            attempt(&mut relaxer, &state, true);
        }
    }
    if incumbent.best().is_some()
        || scene.aim == Aim::Fit && scene.problem.items().len() <= MANY / 10
    {
        return start;
    }
    let mut scatter = |density: f64| {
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
        mover.size_container(
            &mut state,
            density * 0.75_f64.powi(scene.dimensions as i32 - 2),
            0.0,
        );
        mover.scatter(&mut state);
        !incumbent.deadline.has_passed() && attempt(&mut relaxer, &state, true)
    };
    let can_shrink = scene.unknowns.iter().any(|unknown| unknown.sizes);
    if !scatter(0.5) {
        if can_shrink {
            scatter(0.15);
        }
    } else if can_shrink && scene.aim == Aim::LeastCost && scene.problem.items().len() > MANY {
        // Jamming this many takes long, and a layout short of jamming is quick and nearly as good.
        for density in [0.7, 0.77, 0.8] {
            if !scatter(density) {
                break;
            }
        }
    }
    start
}

/// Whether some pair has only probes to go by.
fn has_slow_contacts(scene: &Scene<'_>) -> bool {
    let mut pieces = scene.forms.iter().flat_map(|form| &form.body.pieces);
    scene.dimensions <= 3 && pieces.any(|piece| piece.block.is_none() && piece.convex.is_none())
}
