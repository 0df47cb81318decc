//! What one container can hold, for a caller that reasons about several.

use geost_check::Incumbent;
use geost_model::InspectProblem;
use geost_propagate::Network;

use super::{CapacityBounds, Room, find_load};
use crate::goal::Goal;
use crate::options::ProofOptions;
use crate::presolve::Presolve;
use crate::rule::Rules;

/// In every layout, with any number of copies, the weights of the parts sum to at most `capacity`.
#[derive(Clone, Debug, PartialEq)]
pub struct Capacity {
    /// Of one copy of each object. None is negative.
    pub weights: Vec<f64>,
    /// It is finite.
    pub capacity: f64,
}

/// What is proved of a container without a search.
#[derive(Clone, Debug, Default)]
pub struct Capacities {
    /// The objects of which not one copy fits.
    pub misfits: Vec<usize>,
    /// By volume, by count and by dual feasible functions.
    pub limits: Vec<Capacity>,
}

impl Capacities {
    /// For the incumbent's problem, which must have no rules and no times. `None` if time ran out.
    pub fn of(incumbent: &Incumbent<'_>, options: &ProofOptions<'_>) -> Option<Self> {
        let problem = incumbent.problem;
        let presolve = Presolve::new(incumbent, options, Network::centred(problem, ()))?;
        let rules = Rules::without(options.disabled_rules);
        let root = presolve.root_for(&Goal::NO_LAYOUT)?;
        let room = Room::around(&presolve, &root);
        let objects_of = |class: usize| {
            let items = presolve.classes[class].items.iter();
            items.map(|&item| problem.items()[item].object)
        };
        let bounds = CapacityBounds::new(&presolve, rules);
        let misfits = bounds.misfits(&presolve, &root, room.as_ref());
        let mut found = Self {
            misfits: misfits.flat_map(objects_of).collect(),
            limits: Vec::new(),
        };
        if let Some(room) = &room {
            find_load(&presolve, room, &[], rules, |load| {
                let mut weights = vec![0.0; problem.objects().len()];
                for (class, &weight) in load.weights.iter().enumerate() {
                    objects_of(class).for_each(|object| weights[object] = weight);
                }
                let capacity = load.capacity;
                found.limits.push(Capacity { weights, capacity });
                None::<()>
            });
        }
        Some(found)
    }
}
