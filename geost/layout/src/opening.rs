//! The first layout: the caller's own, repaired, or a loose one.

use geost_check::Incumbent;
use geost_model::{InspectProblem, Layout};

use crate::finish::{Finisher, Polish, magnified_repair};
use crate::instance::{Aim, Instance};
use crate::penalty::Penalty;
use crate::relax::Relaxer;
use crate::seeded;
use crate::state::State;
use crate::tuning;
use crate::walk::Mover;

/// Puts a layout on the incumbent if one comes cheaply. Returns the caller's start, made complete.
pub fn open(
    incumbent: &Incumbent<'_>,
    instance: &Instance<'_>,
    seed: u64,
    given: Option<&Layout>,
) -> Option<State> {
    let mut relaxer = Relaxer::new(Penalty::new(instance), incumbent.deadline.clone());
    let (mut random, mut polish) = (seeded(seed, u64::MAX), Polish::default());
    let mut mover = Mover {
        instance,
        relaxer: &mut relaxer,
        random: &mut random,
    };
    let start = given.map(|layout| {
        let mut state = instance.read(layout);
        mover.guess_missing_unknowns(&mut state, layout);
        if instance.aim != Aim::MostValue {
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
    if let Some(repaired) = given.and_then(|layout| magnified_repair(instance, layout)) {
        log::debug!("opened the contacts of the given layout in exact arithmetic");
        incumbent.offer(repaired);
    }
    if incumbent.best().is_none() && instance.aim == Aim::Fit && has_slow_contacts(instance) {
        let mut mover = Mover {
            instance,
            relaxer: &mut relaxer,
            random: &mut random,
        };
        if let Some(state) = mover.spread_as_balls() {
            attempt(&mut relaxer, &state, true);
        }
    }
    if incumbent.best().is_some()
        || instance.aim == Aim::Fit && instance.problem.items().len() <= tuning::MANY / 10
    {
        return start;
    }
    let mut scatter = |density: f64| {
        let mut state = instance.bare_state();
        if instance.aim != Aim::MostValue {
            instance
                .loose_items()
                .for_each(|item| instance.add(&mut state, item));
        }
        let mut mover = Mover {
            instance,
            relaxer: &mut relaxer,
            random: &mut random,
        };
        mover.size_container(
            &mut state,
            density * tuning::OPENING_DENSITY_PER_DIMENSION.powi(instance.dimensions as i32 - 2),
            0.0,
        );
        mover.scatter(&mut state);
        !incumbent.deadline.has_passed() && attempt(&mut relaxer, &state, true)
    };
    let can_shrink = instance.unknowns.iter().any(|unknown| unknown.sizes);
    if !scatter(tuning::LOOSE_DENSITY) {
        if can_shrink {
            scatter(tuning::SPARSE_DENSITY);
        }
    } else if can_shrink
        && instance.aim == Aim::LeastCost
        && instance.problem.items().len() > tuning::MANY
    {
        // Jamming this many takes long, and a layout short of jamming is quick and nearly as good.
        for density in tuning::DENSITIES_SHORT_OF_JAMMING {
            if !scatter(density) {
                break;
            }
        }
    }
    start
}

/// Whether some pair has only probes to go by.
fn has_slow_contacts(instance: &Instance<'_>) -> bool {
    let mut pieces = instance.forms.iter().flat_map(|form| &form.collider.pieces);
    instance.dimensions <= 3 && pieces.any(|piece| piece.block.is_none() && piece.convex.is_none())
}
