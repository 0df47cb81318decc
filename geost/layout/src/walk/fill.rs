//! When the most of many equal parts are wanted: as many as fit on a lattice, side by side.

use geost_collide::Vector;
use rand::Rng;
use rand::seq::IndexedRandom;

use super::Mover;
use super::pattern::Pattern;
use crate::state::State;
use crate::tuning;

impl Mover<'_, '_> {
    /// The fullest of a few lattices, if its value is above `floor`.
    pub(super) fn fill(&mut self, floor: f64) -> Option<State> {
        let (instance, mut full) = (self.instance, self.instance.bare_state());
        instance.container.fixed.as_ref()?;
        self.queue(&full, floor)
            .into_iter()
            .for_each(|item| instance.add(&mut full, item));
        let loose = &full.slots[instance.pinned..];
        if loose.len() < tuning::FEWEST_FILLED || !self.suit_lattice(loose) {
            return None;
        }
        let mut best = (floor, None);
        for rank in 0..(tuning::LATTICE_POINTS / loose.len()).clamp(1, tuning::MOST_FILLS) {
            let state = self.fill_once(full.clone(), rank);
            if instance.value(&state) > best.0 {
                best = (instance.value(&state), Some(state));
            }
            if self.relaxer.deadline.has_passed() {
                break;
            }
        }
        best.1
    }

    /// Puts the items on a lattice, and takes out those that are left over or in the way.
    fn fill_once(&mut self, mut state: State, rank: usize) -> State {
        let instance = self.instance;
        let forms = instance.kinds[state.slots[instance.pinned].kind]
            .forms
            .clone();
        let form = self.random.random_range(forms);
        self.share_form(&mut state, form);
        let points = self.touching_points(&state, rank);
        let count = state.slots.len().min(instance.pinned + points.len());
        state.slots.truncate(count);
        state.values.truncate(instance.offset(count));
        for (slot, point) in (instance.pinned..count).zip(points) {
            let pose = &mut state.values[instance.pose(slot)];
            pose[..instance.dimensions].copy_from_slice(&point);
            instance.snap(&state.slots[slot], pose, 0.5);
        }
        let item_losses = self.relaxer.penalty.item_losses(&state);
        for slot in (instance.pinned..count)
            .rev()
            .filter(|&slot| item_losses[slot] > tuning::FITS * tuning::FITS)
        {
            instance.remove(&mut state, slot);
        }
        state
    }

    /// The points in the container of a lattice at which copies of the first loose item touch.
    /// The first two lattices start in a corner, and later ones anywhere.
    fn touching_points(&mut self, state: &State, rank: usize) -> Vec<Vector> {
        let (instance, dimensions) = (self.instance, self.instance.dimensions);
        let count = state.slots.len() - instance.pinned;
        let patterns: &[Pattern] = match (dimensions, instance.is_all_balls) {
            (1, _) => &[Pattern::Square],
            (3, true) => &[Pattern::Chequered, Pattern::Layered],
            (_, true) => &[Pattern::Chequered, Pattern::Chequered, Pattern::Square],
            (3, false) => &[Pattern::Square, Pattern::Columns, Pattern::Chequered],
            _ => &[Pattern::Square, Pattern::Chequered],
        };
        let pattern = *patterns
            .get(rank)
            .or(patterns.choose(self.random))
            .unwrap_or(&Pattern::Square);
        let plan = self.plan_lattice(state, instance.pinned, pattern);
        let spans = &instance.forms[state.slots[instance.pinned].form].spans;
        let (mut firsts, mut rows) = (Vec::new(), Vec::new());
        for (axis, &along) in plan.axes.iter().enumerate() {
            let (pitch, [low, high]) = (plan.pitch(axis), plan.room[along]);
            let is_shifted = rank > 1 && self.random.random_bool(tuning::FILL_SHIFT_CHANCE);
            let first = low
                + if is_shifted {
                    pitch * self.random.random::<f64>()
                } else {
                    0.0
                };
            rows.push(
                ((high - first) / pitch + 1.0 + tuning::FITS).clamp(1.0, 2.0 * count as f64) as i64,
            );
            firsts.push(first);
        }
        let half_width = spans
            .iter()
            .map(|[low, high]| 0.5 * (high - low))
            .fold(f64::MAX, f64::min);
        let is_too_many = plan.is_too_fine(&rows, 30.0);
        let Some(sized) = self
            .relaxer
            .penalty
            .sized_container()
            .filter(|_| !is_too_many)
        else {
            return Vec::new();
        };
        let place = |indices: &[i64]| {
            plan.point(|axis| firsts[axis] + plan.pitch(axis) * indices[axis] as f64)
        };
        (pattern.points(&rows).map(|indices| place(&indices)))
            .filter(|point| sized.depth(point) >= half_width + instance.margin - tuning::FITS)
            .take(count)
            .collect()
    }
}
