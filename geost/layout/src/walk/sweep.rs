//! Bottom-left fill: each item at the first pose that the sweep finds free
//! (Chabert and Beldiceanu, *Sweeping with Continuous Domains*, 2010).

use geost_interval::Interval;
use geost_model::InspectObject;
use geost_propagate::{Network, Presence, Propagator, Settings};
use rand::Rng;

use super::Mover;
use crate::state::State;
use crate::tuning;

impl Mover<'_, '_> {
    /// Fills the container with these slots, in order. Returns those for which no room was found.
    pub(super) fn sweep_in(&mut self, state: &mut State, slots: &[usize]) -> Vec<usize> {
        let (instance, dimensions) = (self.instance, self.instance.dimensions);
        let network = Network::<f64>::new(instance.problem, ());
        let settings = Settings {
            deadline: self.relaxer.deadline.clone(),
            ..Settings::default()
        };
        let (mut propagator, mut domains) = (Propagator::new(&network, settings), network.root());
        for &index in &instance.container.unknowns {
            domains.ranges[index] =
                Interval::point(state.values[index] * instance.unknowns[index].unit);
        }
        instance
            .loose_items()
            .for_each(|item| domains.presence[item] = Presence::Absent);
        let leading = self.random.random_range(0..dimensions);
        let mut unplaced = Vec::new();
        for &index in slots {
            let (slot, pose) = (
                &mut state.slots[index],
                &mut state.values[instance.pose(index)],
            );
            let (kind, object) = (
                &instance.kinds[slot.kind],
                &instance.problem.objects()[slot.kind],
            );
            let own_number = |form: usize| {
                instance.forms[form].variant * object.rotation().listed()
                    + instance.forms[form].orientation
            };
            // Once a few items have found no room, the container is full, and failing is the costly case.
            let tries = if unplaced.len() > 3 || self.relaxer.deadline.has_passed() {
                0
            } else {
                tuning::MOST_SWEPT_FORMS
            };
            let forms = kind
                .forms
                .clone()
                .cycle()
                .skip(slot.form - kind.forms.start)
                .take(kind.forms.len().min(tries));
            domains.presence[slot.item] = Presence::Present;
            let free = forms.filter_map(|form| {
                Some((
                    form,
                    propagator.first_free(
                        slot.item,
                        own_number(form),
                        &domains,
                        leading,
                        tuning::MOST_SWEEP_STEPS,
                    )?,
                ))
            });
            let far_end = |(form, free): &(usize, Vec<f64>)| {
                let form = &instance.forms[*form];
                free[leading] / instance.unit + form.pivot[leading] + form.spans[leading][1]
            };
            let free = free.filter(|(_, free)| free.iter().all(|value| value.abs() < 1e100));
            let Some((form, free)) = free.min_by(|a, b| far_end(a).total_cmp(&far_end(b))) else {
                domains.presence[slot.item] = Presence::Absent;
                unplaced.push(index);
                continue;
            };
            network.keep_form(&mut domains, slot.item, own_number(form));
            network
                .pose(slot.item)
                .zip(&free)
                .for_each(|(at, &value)| domains.ranges[at] = Interval::point(value));
            slot.form = form;
            let value = |at: Option<usize>| at.map(|at| domains.ranges[at].lo());
            if let Some((arm, degrees)) = kind.arm.zip(value(network.angle(slot.item))) {
                pose[dimensions] = arm * degrees.to_radians();
            }
            if let Some((at, start)) = instance.start_at.zip(value(network.start(slot.item))) {
                pose[at] = (start - instance.clock_origin) / instance.clock.unit;
            }
            for (axis, lever) in instance.lever(slot, pose).iter().enumerate() {
                pose[axis] = (free[axis] - instance.origin[axis]) / instance.unit + lever;
            }
        }
        unplaced
    }
}
