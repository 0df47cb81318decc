//! Paves the poses at which one more copy could join a layout.
//!
//! `geost-propagate` proves where it cannot go, and `geost-exact` where it can.

mod clear;
mod held;
mod poses;

use std::time::Duration;

use geost_check::CheckOptions;
use geost_interval::float_state;
use geost_model::{InspectProblem, Layout, Problem};
use geost_propagate::Network;
use geost_shape::{Deadline, suggestion};
use geost_system::{Paver, Paving};

use crate::{PaveError, PaveOptions};
use poses::PoseSeparator;

/// Covers the poses at which one more copy of `object` could join a layout, with the rest held.
/// [`Infeasible`](crate::PavingStatus::Infeasible) proves that there is no room.
///
/// The copy is the first that the layout leaves out, with the rules that name it, or else one
/// beyond the object's count. The axes are `x`, `y` and `z`, and then those of `angle`, `start`,
/// `turn`, `variant`, `mirrored` and `container` that have a choice. A `turn` counts the entries of
/// [`AxisTurn::all`](crate::AxisTurn::all). The layout itself is not judged.
///
/// ```
/// use geost::{Layout, PaveOptions, PavingStatus, Problem};
///
/// let problem: Problem = r#"
///     container = { shape = "box", size = [5, 2.5] }
///     object = [{ name = "can", shape = "ball", radius = 1 }]
/// "#
/// .parse()?;
/// let room = |layout: &str| -> Result<_, Box<dyn std::error::Error>> {
///     Ok(geost::pave_room(&problem, &layout.parse::<Layout>()?, "can", &PaveOptions::default())?)
/// };
/// assert!(room("object,x,y\ncan,1,1")?.inner_volume > 0.49);
/// assert_eq!(room("object,x,y\ncan,2.5,1")?.status, PavingStatus::Infeasible);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// The object is not known or is pinned, or the layout is not one of this problem.
pub fn pave_room(
    problem: &Problem,
    layout: &Layout,
    object: &str,
    options: &PaveOptions,
) -> Result<Paving, PaveError> {
    let deadline = Deadline::after(options.time_limit, &options.interrupt);
    let Some(index) = problem.object_index(object) else {
        let hint = suggestion(object, problem.objects().iter().map(|object| object.name()));
        return Err(PaveError::Room(format!(
            "the problem has no object named `{object}`{hint}"
        )));
    };
    if problem.objects()[index].is_pinned() {
        return Err(PaveError::Room(format!(
            "`{object}` is pinned, so no copy of it can go elsewhere"
        )));
    }
    // With no time, the checker only matches the layout to the problem.
    let mut matching = CheckOptions::default();
    matching.time_limit = Duration::ZERO;
    geost_check::certify(problem, layout, &matching)?;

    float_state::with_default(|| {
        let rooms = held::rooms(problem, layout, index)?;
        let networks: Vec<_> = rooms
            .iter()
            .map(|room| Network::new(&room.problem, ()))
            .collect();
        let mut separator = PoseSeparator::new(&rooms, &networks, &deadline)?;
        let roots = separator.roots();
        let axes = separator.axes(&roots, options.eps)?;
        let paver = Paver::new(separator, axes, roots)?;
        Ok(paver.finish(options.max_boxes, &|| deadline.has_passed()))
    })
}
