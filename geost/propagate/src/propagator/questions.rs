//! Questions about one item or one pair, which change no domain.

use geost_forbid::numbers::{PoseBox, best_by, float, span};
use geost_interval::{Interval, Scalar, float_state};

use super::Propagator;
use crate::constraints::{InflationMode, Neighbour};
use crate::domains::Domains;
use crate::network::Form;
use crate::tuning;

impl<T: Scalar> Propagator<'_, T> {
    /// Whether two items are sure to conflict when both positions lie in `cell`, over all the forms,
    /// angles and starts that are left to them.
    pub fn cannot_share(
        &mut self,
        first: usize,
        second: usize,
        cell: &[Interval<T>],
        domains: &Domains<T>,
    ) -> bool {
        float_state::with_default(|| self.cannot_pair(first, cell, second, cell, domains))
    }

    /// The same with a cell for each.
    pub fn cannot_pair(
        &mut self,
        first: usize,
        first_cell: &[Interval<T>],
        second: usize,
        second_cell: &[Interval<T>],
        domains: &Domains<T>,
    ) -> bool {
        float_state::with_default(|| {
            let network = self.network;
            if network.kind(first).pinned && network.kind(second).pinned {
                return false;
            }
            let poses = [(first, first_cell), (second, second_cell)].map(|(item, cell)| {
                let mut pose = self.sweepable(domains, item).0;
                pose.iter_mut()
                    .zip(cell)
                    .for_each(|(side, cell)| *side = cell.clone());
                pose
            });
            let Some(other) = network
                .forms(domains, second)
                .next()
                .map(|form| network.form(second, form))
            else {
                return false;
            };
            let mut tests = 0;
            network.forms(domains, first).all(|form| {
                let form = network.form(first, network.twin(first, form));
                let mut open = vec![(poses.clone(), 0)];
                while let Some((mut poses, depth)) = open.pop() {
                    let [own, there] = &poses;
                    let (neighbour, mut area) = (
                        Neighbour::new(network, domains, first, second, there),
                        own.clone(),
                    );
                    if neighbour.inflate(
                        network,
                        form,
                        InflationMode::default(),
                        &mut self.tools,
                        own,
                        &mut area,
                    ) {
                        continue;
                    }
                    tests += 1;
                    let decided = form.coarse.exact && neighbour.is_simple()
                        || !neighbour.is_near(&form.coarse, own);
                    let widest = best_by([(0, form), (1, other)], |&(side, form)| {
                        widest_side(form, &poses[side]).1
                    });
                    let Some(((side, form), _)) = widest.filter(|_| {
                        !decided && tests < tuning::PAIR_TESTS && depth < tuning::PAIR_DEPTH
                    }) else {
                        return false;
                    };
                    let dimension = widest_side(form, &poses[side]).0;
                    let Some(halves) = poses[side][dimension].bisect() else {
                        return false;
                    };
                    for half in <[_; 2]>::from(halves) {
                        poses[side][dimension] = half;
                        open.push((poses.clone(), depth + 1));
                    }
                }
                true
            })
        })
    }

    /// Whether the container and the pinned objects are sure to leave an item no pose.
    pub fn fits_nowhere(&mut self, item: usize, domains: &Domains<T>) -> bool {
        float_state::with_default(|| {
            let network = self.network;
            if network.kind(item).pinned || self.refresh_container(domains).is_err() {
                return false;
            }
            self.broad_phase.reset();
            self.gather(domains, item, |other| network.kind(other).pinned);
            self.rules.clear();
            let (start, swept) = self.sweepable(domains, item);
            let mut open: Vec<_> = network
                .forms(domains, item)
                .map(|form| (form, start.clone(), 0))
                .collect();
            for _ in 0..tuning::FIT_BOXES + open.len() {
                let Some((form, mut pose, depth)) = open.pop() else {
                    return true;
                };
                if self
                    .narrow_form(domains, item, form, &swept, &mut pose, self.settings.filter)
                    .is_none()
                {
                    continue;
                }
                let dimension = widest_side(network.form(item, form), &pose).0;
                let hopeful = depth < tuning::FIT_DEPTH && !self.settings.deadline.has_passed();
                let Some(halves) = pose[dimension].bisect().filter(|_| hopeful) else {
                    return false;
                };
                for half in <[_; 2]>::from(halves) {
                    pose[dimension] = half;
                    open.push((form, pose.clone(), depth + 1));
                }
            }
            open.is_empty()
        })
    }
}

/// The side of a pose that moves the shape farthest, and how far.
fn widest_side<T: Scalar>(form: &Form<T>, pose: &PoseBox<T>) -> (usize, f64) {
    let dimensions = form.geometry.dimensions;
    let movement = |&dimension: &usize| match dimension < dimensions {
        true => span(&pose[dimension]),
        false => span(&pose[dimension]).to_radians() * float(&form.geometry.reach),
    };
    best_by(0..dimensions + usize::from(form.turn.is_none()), movement).unwrap_or((0, 0.0))
}

#[cfg(test)]
impl<T: Scalar> Propagator<'_, T> {
    /// Runs `work` on the inflaters of an item's first form.
    pub(crate) fn with_inflaters(
        &mut self,
        domains: &Domains<T>,
        item: usize,
        work: impl FnOnce(&mut crate::constraints::ConstraintSet<'_, T>) -> bool,
    ) -> bool {
        self.refresh_container(domains).expect("a valid container");
        self.gather(domains, item, |_| true);
        let (mut pose, swept) = self.sweepable(domains, item);
        self.with_constraints(
            domains,
            Some((item, 0)),
            &swept,
            &mut pose,
            self.settings.filter,
            |_, constraints, _, _, _| work(constraints),
        )
    }
}
