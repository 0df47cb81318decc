//! One round over the bounds of a box, by sweeping or by propagation.

use geost_forbid::numbers::{PoseBox, least, most};
use geost_interval::{Interval, Scalar};
use geost_sweep::{Inflater, Observer, Outcome, Sweeper};

use super::trace::Watcher;
use super::{Settings, gains};
use crate::Filter;
use crate::constraints::ConstraintSet;

/// Prunes each bound once. False if nothing is left.
pub(super) fn narrow<T: Scalar>(
    sweeper: &mut Sweeper<T>,
    constraints: &mut ConstraintSet<'_, T>,
    watcher: &mut Watcher<'_>,
    settings: &Settings,
    sides: &mut [Interval<T>],
) -> bool {
    if constraints.mode.filter == Filter::Hc4 {
        return shave(constraints, watcher, settings, sides);
    }
    // Every sweep from one end starts at the same corner, so if that resists one it resists all.
    let mut corner_resists = [false; 2];
    for dimension in 0..sides.len() {
        for (end, resists) in corner_resists
            .iter_mut()
            .enumerate()
            .filter(|(_, resists)| !**resists)
        {
            let steps = sweeper.steps();
            let outcome = match end {
                0 => sweeper.prune_min(sides, dimension, constraints, watcher),
                _ => sweeper.prune_max(sides, dimension, constraints, watcher),
            };
            if outcome == Outcome::Empty {
                return false;
            }
            *resists = outcome == Outcome::Unchanged && sweeper.steps() == steps + 1;
        }
    }
    true
}

/// Propagation for shapes with no closed form: each source alone cuts off what it forbids across a
/// whole face of the box. False if nothing is left.
fn shave<T: Scalar>(
    constraints: &mut ConstraintSet<'_, T>,
    watcher: &mut Watcher<'_>,
    settings: &Settings,
    sides: &mut [Interval<T>],
) -> bool {
    let faces = (0..sides.len()).flat_map(|dimension| [(dimension, false), (dimension, true)]);
    for (source, (dimension, upper)) in
        (0..constraints.members()).flat_map(|source| faces.clone().map(move |face| (source, face)))
    {
        for _ in 0..settings.effort.steps {
            let (lo, hi) = (least(&sides[dimension]), most(&sides[dimension]));
            let (mut face, mut strip) = (PoseBox::from(&*sides), PoseBox::from(&*sides));
            face[dimension] = Interval::point(if upper { hi.clone() } else { lo.clone() });
            if face[dimension].is_empty()
                || Observer::<T>::should_stop(watcher)
                || !constraints.inflate_by(source, &face, &mut strip)
            {
                break;
            }
            watcher.forbidden(source, &strip);
            watcher.removed(dimension, &strip);
            if strip[dimension] == sides[dimension] {
                return false;
            }
            let rest = if upper {
                Interval::new(lo, least(&strip[dimension]))
            } else {
                Interval::new(most(&strip[dimension]), hi)
            };
            let before = std::mem::replace(&mut sides[dimension], rest);
            if !gains(&before, &sides[dimension], settings.relative_floor()) {
                break;
            }
        }
    }
    true
}
