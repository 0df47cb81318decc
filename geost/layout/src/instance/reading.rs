//! Turns an exact layout into a state.

use geost_collide::Vec2;
use geost_interval::Rational;
use geost_model::{InspectObject, InspectProblem, Layout, Placement};
use num_traits::ToPrimitive;

use super::{Form, Instance, Ruler};
use crate::state::State;

fn float(value: &Rational) -> f64 {
    value
        .to_f64()
        .filter(|value| value.is_finite())
        .unwrap_or(0.0)
}

impl Ruler {
    fn measure(&self, value: &Rational) -> f64 {
        float(&geost_expr::exact::ratio::sub(value, &self.origin)) / self.unit
    }
}

impl Instance<'_> {
    /// The nearest state. Items that the layout lacks get no slot, unless they are pinned.
    pub fn read(&self, layout: &Layout) -> State {
        let mut state = self.bare_state();
        for (index, unknown) in self.problem.unknowns().iter().enumerate() {
            state.values[index] =
                layout.unknown(&unknown.name).map_or(0.0, float) / self.unknowns[index].unit;
        }
        for placement in &layout.placements {
            let Some(item) = self.problem.item_named(&placement.object, placement.copy) else {
                continue;
            };
            let index = match self.problem.object_of(item).is_pinned() {
                true if placement.start.is_none() => continue,
                true => state
                    .slots
                    .iter()
                    .position(|slot| slot.item == item)
                    .unwrap_or(0),
                false => {
                    self.add(&mut state, item);
                    state.slots.len() - 1
                }
            };
            let (slot, pose) = (&mut state.slots[index], &mut state.values[self.pose(index)]);
            let kind = &self.kinds[slot.kind];
            if let (Some(at), Some(start)) = (self.start_at, &placement.start) {
                pose[at] = self.clock.measure(start);
            }
            if kind.pin.is_some() {
                continue;
            }
            let shape = self.problem.object_of(item).shape_index(placement);
            let mismatch = |form: &usize| mismatch(&self.forms[*form], placement, shape);
            slot.form = kind
                .forms
                .clone()
                .min_by(|a, b| mismatch(a).total_cmp(&mismatch(b)))
                .unwrap_or(slot.form);
            if let Some(arm) = kind.arm {
                pose[self.dimensions] =
                    arm * placement.angle.as_ref().map_or(0.0, float).to_radians();
            }
            let lever = self.lever(slot, pose);
            for (axis, (at, ruler)) in placement.position.iter().zip(&self.axes).enumerate() {
                pose[axis] = ruler.measure(at) + lever[axis];
            }
        }
        state
    }
}

/// How unlike the placement's shape and turn a form is.
fn mismatch(form: &Form, placement: &Placement, shape: Option<usize>) -> f64 {
    let degrees = placement.angle.as_ref().map_or(0.0, float);
    let mut mismatch =
        (Vec2::at_degrees(degrees) - form.turn).length() + 1e-9 * (degrees - form.degrees).abs();
    if let (Some(axes), Some(rows)) = (form.axes, &placement.rotation) {
        // Turns that give the same solid may share one form, so widths count before entries.
        for (axis, row) in rows.iter().enumerate() {
            let source = (0..3)
                .find(|&column| float(&row[column]).abs() > 0.5)
                .unwrap_or(axis);
            mismatch +=
                (form.collider.span(source)[1] - form.collider.span(axes.source(axis).0)[1]).abs();
            mismatch += 1e-9 * (float(&row[source]) - f64::from(axes.matrix()[axis][source])).abs();
        }
    }
    if shape.is_none_or(|shape| shape == form.variant) {
        mismatch
    } else {
        f64::MAX
    }
}
